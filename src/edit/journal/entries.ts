/* The journal's files: one for each change, whose name says how far it got. See docs/journal.md. */
import {
  chownSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { isProblem, messageOf, type Problem } from '../../model/problem.ts';
import { maskSecrets } from '../../model/secrets.ts';
import { readBuffer, statOf } from '../../reader/files.ts';
import {
  entryPath,
  type JournalFile,
  journalFiles,
  journalFolder,
  type Progress,
  underWay,
} from '../../reader/journal.ts';
import { refusal } from '../recipe.ts';
import type { Change, Summary } from './change.ts';
import { readHeading, readParts, VERSION } from './format.ts';

export const LIMITS = { entries: 100, days: 30, bytes: 64 * 2 ** 20 };
const LONGEST_TITLE = 500;
const HEADING_BYTES = 4096;

export type Entry = JournalFile & Summary;

/** An entry that is passed over, and why. */
export interface Unreadable extends JournalFile {
  fault: string;
}

const cannotWrite = (error: unknown): Problem =>
  refusal(`Cannot write the undo journal: ${messageOf(error)}.`, "Check the git folder's permissions and free space.");

/** What root makes in another user's repository must stay that user's to remove. */
function handOver(path: string, commonDir: string): void {
  const owner = process.geteuid?.() === 0 ? statOf(commonDir) : undefined;
  if (owner?.uid) chownSync(path, owner.uid, owner.gid);
}

/** Whole or not at all. */
function write(path: string, { title, kind, ...parts }: Change): void {
  const [draft, folder] = [`${path}.draft`, dirname(path)];
  const heading = { version: VERSION, kind, title: maskSecrets(title).slice(0, LONGEST_TITLE) };
  try {
    if (mkdirSync(folder, { recursive: true, mode: 0o700 })) handOver(folder, dirname(folder));
    const descriptor = openSync(draft, 'w', 0o600);
    try {
      writeFileSync(descriptor, `${JSON.stringify(heading)}\n${JSON.stringify(parts)}\n`);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    handOver(draft, dirname(folder));
    renameSync(draft, path);
  } catch (error) {
    if (statOf(draft)) rmSync(draft);
    throw cannotWrite(error);
  }
}

/** Drops the oldest finished entries that are over a limit, and drafts that nothing will finish. */
function trim(commonDir: string, now: number): void {
  let [count, bytes] = [0, 0];
  for (const { path, progress, at, busy } of journalFiles(commonDir, true)) {
    bytes += statOf(path)?.size ?? 0;
    const over = ++count >= LIMITS.entries || bytes > LIMITS.bytes || now - at > LIMITS.days * 86_400_000;
    if (!busy && (progress === 'draft' || (progress === 'done' && over))) rmSync(path, { force: true });
  }
}

/** Writes down a change that is about to be made. If this throws, the change must not be. */
export function begin(commonDir: string, change: Change): Entry {
  const now = Date.now();
  // Later than every other entry, even if the clock has been set back.
  const at = Math.max(now, (journalFiles(commonDir)[0]?.at ?? 0) + 1);
  const path = entryPath(journalFolder(commonDir), at, 'doing');
  try {
    trim(commonDir, now);
    write(path, change);
  } catch (error) {
    const { message, next } = isProblem(error) ? error : cannotWrite(error);
    throw refusal(`${message} Nothing was changed.`, next);
  }
  underWay.add(at);
  return { path, at, progress: 'doing', busy: true, mine: true, title: maskSecrets(change.title), kind: change.kind };
}

export const rewrite = ({ path }: Entry, change: Change): void => write(path, change);

/** A rename, which a full disk still allows. */
export function mark(entry: Entry, progress: Progress): Entry {
  const path = entryPath(dirname(entry.path), entry.at, progress);
  try {
    renameSync(entry.path, path);
  } catch (error) {
    throw cannotWrite(error);
  }
  if (progress !== 'done') underWay.add(entry.at);
  return { ...entry, path, progress };
}

export function drop({ path }: Pick<JournalFile, 'path'>): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw cannotWrite(error);
  }
}

/** This process has stopped working on the entry, however far it got. */
export const release = ({ at }: Entry): void => void underWay.delete(at);

function firstLine(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const start = Buffer.alloc(HEADING_BYTES);
    return start.toString('utf8', 0, readSync(descriptor, start)).split('\n')[0] ?? '';
  } finally {
    closeSync(descriptor);
  }
}

/** Newest first. Only the first line of each is read. */
export function entriesOf(commonDir: string): (Entry | Unreadable)[] {
  return journalFiles(commonDir).map((file) => {
    try {
      return { ...file, ...readHeading(firstLine(file.path)) };
    } catch (error) {
      return { ...file, fault: messageOf(error) };
    }
  });
}

export function changeOf(entry: Entry): Change | Unreadable {
  const { path, title, kind } = entry;
  try {
    return { ...readParts(readBuffer(path)?.toString().split('\n')[1] ?? ''), title, kind };
  } catch (error) {
    return { ...entry, fault: messageOf(error) };
  }
}

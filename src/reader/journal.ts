/* Where the undo journal is, and what its file names say. edit/journal reads and writes what is in them. */
import { join } from 'node:path';
import { errorCode, type Listed, listDirectory, statOf } from './files.ts';

export type Progress = 'doing' | 'done' | 'undoing' | 'draft';

export interface JournalFile {
  path: string;
  /** When the change was begun. No two entries share it. */
  at: number;
  progress: Progress;
  /** A refscope is at work on it now. */
  busy: boolean;
  /** This process began it. */
  mine: boolean;
}

/** The entries that this process is working on. */
export const underWay = new Set<number>();

const NAME = /^(\d{13,16})-(\d+)\.(doing|done|undoing)(\.draft)?$/;
/** After this long, a process with the writer's id is taken to be another one. */
const LONGEST_WORK_MS = 3_600_000;

/** Where several users share a repository, each has a folder that the others cannot read. */
export function journalFolder(commonDir: string): string {
  const user = process.geteuid?.();
  return join(commonDir, !user || statOf(commonDir)?.uid === user ? 'refscope' : `refscope-${user}`);
}

export const entryPath = (folder: string, at: number, progress: Progress): string =>
  join(folder, `${at}-${process.pid}.${progress}`);

function isAtWork(pid: number, at: number, path: string): boolean {
  if (pid === process.pid) return underWay.has(at);
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return Date.now() - (statOf(path)?.ctimeMs ?? 0) < LONGEST_WORK_MS;
}

/** A journal that root left behind is not this user's, and must not keep them from looking. */
const listIfAllowed = (folder: string): Listed[] =>
  [undefined, 0, statOf(folder)?.uid].includes(process.geteuid?.()) ? listDirectory(folder) : [];

/** Newest first. */
export function journalFiles(commonDir: string, withDrafts = false): JournalFile[] {
  const folder = journalFolder(commonDir);
  const files = listIfAllowed(folder).flatMap(({ name }): JournalFile[] => {
    const [, time, pid, state, draft] = NAME.exec(name) ?? [];
    if (!state || (draft && !withDrafts)) return [];
    const [path, at, progress] = [join(folder, name), Number(time), draft ? 'draft' : (state as Progress)];
    const mine = Number(pid) === process.pid && at >= Math.floor(performance.timeOrigin);
    return [{ path, at, progress, mine, busy: progress !== 'done' && isAtWork(Number(pid), at, path) }];
  });
  return files.sort((a, b) => b.at - a.at);
}

export const isHalfDone = ({ progress, busy }: JournalFile): boolean => progress !== 'done' && !busy;

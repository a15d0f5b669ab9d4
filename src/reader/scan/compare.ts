/*
 * Compares a small, plain worktree with its index. Wherever the answer could turn on more than is known here, it gives
 * none. Only plain data goes in and comes out, so that another thread can do it.
 */

import { createHash } from 'node:crypto';
import { type Dirent, lstatSync, readdirSync, readFileSync, readlinkSync, type Stats } from 'node:fs';
import { type IndexEntry, LINK_MODE, SUBMODULE_MODE } from '../../model/index-entry.ts';
import type { WorkTreeChanges } from '../../model/knowledge.ts';
import { readBytes } from '../files.ts';
import { type IgnoreRule, isIgnored, parseIgnoreRules } from './ignore.ts';
import { readIndex, type StampedEntry } from './index-file.ts';
import { formOf, type Subfolders } from './walk.ts';

export interface Survey {
  workTree: string;
  indexFile: string;
  oidLength: number;
  /** null before the first commit. */
  headTree: string | null;
  foldCase: boolean;
  /** Those outside the worktree; null where only git can find them. */
  ignoreFiles: string[] | null;
}

export interface Compared {
  /** null where only git can tell. */
  changes: WorkTreeChanges | null;
  subfolders: Subfolders;
}

export type Compare = (survey: Survey) => Compared | Promise<Compared>;

/** Beyond these, git is quicker. */
const MOST_FILES = 600;
const MOST_BYTES_HASHED = 2 * 1024 * 1024;
const PLAIN_NAME = /^[ -~]*$/;

class AskGit {}

export function isBlob(content: Buffer, oid: string): boolean {
  const hash = createHash(oid.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${content.length}\0`).update(content).digest('hex') === oid;
}

export const contentOf = (path: string | Buffer, stats: Stats): Buffer =>
  stats.isSymbolicLink() ? readlinkSync(path, 'buffer') : readFileSync(path);

const seconds = (ms: number): number => Math.floor(ms / 1000);

function rulesIn(file: string, folder: string): IgnoreRule[] {
  const rules = parseIgnoreRules(readBytes(file) ?? '', folder);
  if (!rules) throw new AskGit();
  return rules;
}

class Comparison {
  readonly changes: WorkTreeChanges = { staged: [], unstaged: [], untracked: [], unmerged: [] };
  /** The entries whose files have not been met yet. */
  readonly unmet: Map<string, StampedEntry>;
  private readonly trackedFolders = new Set<string>();
  private files = 0;
  private hashed = 0;

  constructor(
    private readonly survey: Survey,
    entries: readonly StampedEntry[],
    private readonly indexWrittenAt: number,
    private readonly subfolders: Subfolders,
  ) {
    this.unmet = new Map(entries.map((entry) => [entry.name, entry]));
    for (const { name } of entries)
      for (let slash = name.lastIndexOf('/'); slash > 0; slash = name.lastIndexOf('/', slash - 1)) {
        const folder = name.slice(0, slash);
        if (this.trackedFolders.has(folder)) break;
        this.trackedFolders.add(folder);
      }
  }

  /** `outer` gives the rules from above, or null in an ignored folder. Most folders never need theirs. */
  visit(folder: string, outer: () => readonly IgnoreRule[] | null): void {
    const path = `${this.survey.workTree}/${folder}`;
    const listed = readdirSync(path, { withFileTypes: true });
    if (folder && !formOf(listed))
      this.subfolders.set(
        path.slice(0, -1),
        listed.filter((entry) => entry.isDirectory()).map(({ name }) => name),
      );
    let known: readonly IgnoreRule[] | null | undefined;
    const rules = (): readonly IgnoreRule[] | null => {
      const hasOwn = listed.some((entry) => entry.name === '.gitignore' && entry.isFile());
      known ??= hasOwn ? (outer()?.concat(rulesIn(`${path}.gitignore`, folder)) ?? null) : outer();
      return known;
    };
    for (const entry of listed) {
      if (entry.name === '.git' && folder === '') continue;
      if (entry.name === '.git' || !PLAIN_NAME.test(entry.name) || ++this.files > 2 * MOST_FILES) throw new AskGit();
      this.meet(folder + entry.name, entry, rules);
    }
  }

  private meet(name: string, entry: Dirent, rules: () => readonly IgnoreRule[] | null): void {
    const ignored = (): boolean => {
      const inForce = rules();
      return inForce === null || isIgnored(inForce, name, entry.isDirectory(), this.survey.foldCase);
    };
    const tracked = this.unmet.get(name);
    if (tracked) {
      this.unmet.delete(name);
      if (this.differs(tracked)) this.changes.unstaged.push(name);
    } else if (entry.isDirectory()) {
      if (this.trackedFolders.has(name) || !ignored()) this.visit(`${name}/`, () => (ignored() ? null : rules()));
    } else if ((entry.isFile() || entry.isSymbolicLink()) && !ignored()) this.changes.untracked.push(name);
  }

  private differs(entry: StampedEntry): boolean {
    const path = `${this.survey.workTree}/${entry.name}`;
    const stats = lstatSync(path);
    const sameKind =
      entry.mode === LINK_MODE ? stats.isSymbolicLink() : stats.isFile() && !((stats.mode ^ entry.mode) & 0o100);
    if (!sameKind) throw new AskGit();
    if (entry.size !== 0 && entry.size !== stats.size) return true;
    const untouched =
      entry.size === stats.size &&
      entry.mtime === seconds(stats.mtimeMs) &&
      entry.ctime === seconds(stats.ctimeMs) &&
      entry.inode === stats.ino % 2 ** 32;
    // A file may have changed again within the second in which the index was written. git then notes its size as 0.
    if (untouched && entry.size > 0 && entry.mtime < seconds(this.indexWrittenAt)) return false;
    this.hashed += stats.size;
    // Other bytes may still be the same content, once line ends are converted.
    if (this.hashed > MOST_BYTES_HASHED || !isBlob(contentOf(path, stats), entry.oid)) throw new AskGit();
    return false;
  }
}

const isPlain = ({ name, mode, overlooked }: IndexEntry): boolean =>
  !overlooked && mode !== SUBMODULE_MODE && PLAIN_NAME.test(name);

function changesIn(survey: Survey, subfolders: Subfolders): WorkTreeChanges | null {
  const { indexFile, oidLength, headTree, foldCase, ignoreFiles } = survey;
  const index = readIndex(indexFile, oidLength, MOST_FILES);
  const nothingStaged = headTree === null ? index?.entries.length === 0 : index?.tree === headTree;
  if (!index || !nothingStaged || !index.entries.every(isPlain)) return null;
  const comparison = new Comparison(survey, index.entries, index.writtenAt, subfolders);
  let outer: IgnoreRule[] | undefined;
  comparison.visit('', () => {
    if (!ignoreFiles) throw new AskGit();
    outer ??= ignoreFiles.flatMap((file) => rulesIn(file, ''));
    return outer;
  });
  const { changes, unmet } = comparison;
  // A name that differs only in case may be a tracked file's.
  if (foldCase && unmet.size > 0) return null;
  return { ...changes, unstaged: [...changes.unstaged, ...unmet.keys()].sort(), untracked: changes.untracked.sort() };
}

export function compare(survey: Survey): Compared {
  const subfolders: Subfolders = new Map();
  try {
    return { changes: changesIn(survey, subfolders), subfolders };
  } catch (error) {
    // git has the words for a file that cannot be read, too.
    if (error instanceof AskGit || (error instanceof Error && 'code' in error)) return { changes: null, subfolders };
    throw error;
  }
}

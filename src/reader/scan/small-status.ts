/*
 * `git status` for a small, plain worktree, which takes less time than starting git does. Wherever the answer could
 * turn on more than is known here, it gives none, and git is asked.
 */

import { createHash } from 'node:crypto';
import { type Dirent, lstatSync, readdirSync, readFileSync, readlinkSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { type IndexEntry, LINK_MODE, SUBMODULE_MODE } from '../../git/unsaved.ts';
import type { WorkTreeChanges } from '../../model/knowledge.ts';
import type { Repository } from '../../model/repository.ts';
import type { Sources } from '../answers/batch.ts';
import { linkStatOf, readBuffer, readBytes } from '../files.ts';
import { type IgnoreRule, isIgnored, parseIgnoreRules } from './ignore.ts';
import type { Index, StampedEntry } from './index-file.ts';
import { parseIndex } from './index-file.ts';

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

function outerRules({ git, repo }: Sources): IgnoreRule[] {
  const { config, configSources, location } = repo;
  const { XDG_CONFIG_HOME } = git.env;
  const usual = XDG_CONFIG_HOME ? join(XDG_CONFIG_HOME, 'git/ignore') : '~/.config/git/ignore';
  const personal = configSources.expandHome(config.last('core.excludesfile')?.value ?? usual);
  if (personal === null) throw new AskGit();
  const files = [resolve(location.workTree ?? '', personal), join(location.commonDir, 'info/exclude')];
  return files.flatMap((file) => rulesIn(file, ''));
}

class Comparison {
  readonly changes: WorkTreeChanges = { staged: [], unstaged: [], untracked: [], unmerged: [] };
  /** The entries whose files have not been met yet. */
  readonly unmet: Map<string, StampedEntry>;
  readonly listings = new Map<string, Dirent[]>();
  private readonly trackedFolders = new Set<string>();
  private readonly foldCase: boolean;
  private files = 0;
  private hashed = 0;

  constructor(
    private readonly repo: Repository,
    entries: readonly StampedEntry[],
    private readonly indexWrittenAt: number,
  ) {
    this.unmet = new Map(entries.map((entry) => [entry.name, entry]));
    this.foldCase = repo.config.isOn('core.ignorecase');
    for (const { name } of entries)
      for (let slash = name.lastIndexOf('/'); slash > 0; slash = name.lastIndexOf('/', slash - 1)) {
        const folder = name.slice(0, slash);
        if (this.trackedFolders.has(folder)) break;
        this.trackedFolders.add(folder);
      }
  }

  /** `outer` gives the rules from above, or null in an ignored folder. Most folders never need theirs. */
  visit(folder: string, outer: () => readonly IgnoreRule[] | null): void {
    const path = `${this.repo.location.workTree}/${folder}`;
    const listed = readdirSync(path, { withFileTypes: true });
    if (folder) this.listings.set(path.slice(0, -1), listed);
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
      return inForce === null || isIgnored(inForce, name, entry.isDirectory(), this.foldCase);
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
    const path = `${this.repo.location.workTree}/${entry.name}`;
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

async function nothingStaged({ repo, objects }: Sources, { entries, tree }: Index): Promise<boolean> {
  const { oid } = repo.head;
  if (oid === null) return entries.length === 0;
  if (tree === null || (!objects.inProcess && repo.version !== null)) return false;
  const commit = (await objects.read([oid])).get(oid);
  return commit?.body.toString('latin1', 0, 5 + tree.length) === `tree ${tree}`;
}

const isPlain = ({ name, mode, overlooked }: IndexEntry): boolean =>
  !overlooked && mode !== SUBMODULE_MODE && PLAIN_NAME.test(name);

const listings = new WeakMap<Repository, ReadonlyMap<string, Dirent[]>>();

/** The folders inside the worktree that were listed for this reading, by their paths. */
export const listedIn = (repo: Repository): Iterable<[string, Dirent[]]> => listings.get(repo) ?? [];

async function smallStatus(sources: Sources, index: Index, writtenAt: number): Promise<WorkTreeChanges | null> {
  const { repo } = sources;
  const { entries } = index;
  if (entries.length > MOST_FILES || !entries.every(isPlain) || !(await nothingStaged(sources, index))) return null;
  const comparison = new Comparison(repo, entries, writtenAt);
  listings.set(repo, comparison.listings);
  let outer: IgnoreRule[] | undefined;
  try {
    comparison.visit('', () => {
      outer ??= outerRules(sources);
      return outer;
    });
  } catch (error) {
    // git has the words for a file that cannot be read, too.
    if (error instanceof AskGit || (error instanceof Error && 'code' in error)) return null;
    throw error;
  }
  const { changes, unmet } = comparison;
  // A name that differs only in case may be a tracked file's.
  if (repo.config.isOn('core.ignorecase') && unmet.size > 0) return null;
  return { ...changes, unstaged: [...changes.unstaged, ...unmet.keys()].sort(), untracked: changes.untracked.sort() };
}

/** Each is null where only git can tell. */
interface Glance {
  index: Index | null;
  changes: WorkTreeChanges | null;
}

async function glance(sources: Sources): Promise<Glance> {
  const { location, oidLength } = sources.repo;
  if (!location.workTree || sources.git.env.GIT_INDEX_FILE !== undefined) return { index: null, changes: null };
  const file = join(location.gitDir, 'index');
  const stats = linkStatOf(file);
  const writtenAt = stats?.mtimeMs ?? 0;
  const bytes = readBuffer(file, stats?.isFile() ? stats : undefined);
  const index = bytes ? parseIndex(bytes, oidLength) : { entries: [], tree: null };
  return { index, changes: index && (await smallStatus(sources, index, writtenAt)) };
}

const glances = new WeakMap<Sources, Promise<Glance>>();

/** Once for each reading of a repository. */
export function glanceAt(sources: Sources): Promise<Glance> {
  const known = glances.get(sources) ?? glance(sources);
  glances.set(sources, known);
  return known;
}

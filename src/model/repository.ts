import type { Config } from './config/config.ts';
import type { ConfigSources } from './config/resolve.ts';
import type { Ref, RefTable } from './refs.ts';
import type { GitVersion } from './version.ts';

export interface Location {
  gitDir: string;
  /** Where config, refs and objects are; differs from gitDir in a linked worktree. */
  commonDir: string;
  /** null in a bare repository. */
  workTree: string | null;
}

export interface Head {
  /** null when detached. */
  ref: string | null;
  /** null when unborn. */
  oid: string | null;
}

/** A ref that leads to no object id. */
export type BrokenRef = { name: string; kind: 'damaged' } | { name: string; kind: 'dangling'; target: string };

export interface LegacyFile {
  kind: 'remotes-file' | 'branches-file';
  name: string;
  path: string;
  text: string;
}

/** A repository as plain facts, read at one moment. */
export interface Repository {
  location: Location;
  version: GitVersion;
  oidLength: number;
  config: Config;
  configSources: ConfigSources;
  legacyFiles: readonly LegacyFile[];
  head: Head;
  refs: RefTable;
  brokenRefs: readonly BrokenRef[];
  /** The refs that have a lock file beside their own. */
  lockedRefs: readonly string[];
  /** Branches in use, each with its worktree. */
  checkedOut: ReadonlyMap<string, string>;
  /** The commits at which a shallow clone's history stops. */
  shallow: ReadonlySet<string>;
  fetchHead: { text: string; at: number } | null;
  /** When a fetch or clone last wrote each of some remote-tracking refs, by their reflogs. */
  fetchTimes: ReadonlyMap<string, number>;
  unfinishedMerge: boolean;
}

/** A ref as it is stored, even a symbolic one that leads nowhere, whose id is then empty. */
export function presentValue({ refs, brokenRefs }: Repository, name: string): Ref | null {
  const broken = brokenRefs.find((ref) => ref.name === name);
  return refs.get(name) ?? (broken?.kind === 'dangling' ? { name, oid: '', target: broken.target } : null);
}

export const usesReftable = ({ config }: Repository): boolean =>
  config.raw('extensions.refstorage').at(-1)?.value === 'reftable';

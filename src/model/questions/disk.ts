import type { Config } from '../config/config.ts';
import type { ObjectInfo, WorkTreeChanges } from '../knowledge.ts';
import type { Repository } from '../repository.ts';
import type { AccessAnswers } from './access.ts';

/** A repository on this computer: this one, a remote at a local path, or a submodule. */
export interface Neighbour {
  /** Names it in further questions; empty for this repository. */
  id: string;
  repo: Repository;
}

/** The lock files that are in a repository now, by their paths. */
export interface Locks {
  /** By the name of the ref. */
  refs: ReadonlyMap<string, string>;
  /** On `packed-refs`, which each deletion needs. */
  packed: string | null;
  /** On a reftable, which each change needs. */
  table: string | null;
  index: string | null;
}

export interface LogEntry {
  /** What the ref was set to. */
  oid: string;
  /** In seconds. */
  at: number;
  message: string;
}

export interface Submodules {
  /** Where the index has one. */
  paths: string[];
  gitmodules: Config;
  /** The git directory keeps some, which need not be checked out. */
  stored: boolean;
}

/** Questions about files on this computer. An `id` is that of a Neighbour. */
export interface DiskAnswers extends AccessAnswers {
  /** () */
  workTree: WorkTreeChanges;
  /** (path): whether a local URL leads to anything. */
  pathExists: boolean;
  /** (path, time): the repository there, read anew for each time; or why it cannot be read. */
  neighbour: Neighbour | string | null;
  /** (id, oid) */
  objectAt: ObjectInfo | null;
  /** (id, tips joined by spaces, ...commits): those of the commits that a tip reaches. */
  reachedAt: ReadonlySet<string>;
  /** (id) */
  workTreeAt: WorkTreeChanges;
  /** (id) */
  locks: Locks;
  /** (id, name): the path of the hook's file, if git would run it. */
  hookFile: string | null;
  /** (ref): the file that stores it. */
  refFile: string;
  /** (ref): its reflog, newest first. */
  logOf: LogEntry[];
  /** (): null where nothing speaks of submodules. With any argument, the index is looked at all the same. */
  submodules: Submodules | null;
  /** (id, tips joined by spaces, known tips likewise): by path, the submodule commits that the new history brings. */
  submoduleMoves: ReadonlyMap<string, string[]>;
}

import type { WorkTreeChanges } from '../knowledge.ts';

/** Changes as `git status` lists them, and those that it is told to overlook. */
export interface UnsavedFiles extends WorkTreeChanges {
  /** The folders of the submodules that are checked out. */
  submodules: string[];
}

/** What a worktree holds apart from the refs that all of them share. */
export interface Worktree {
  path: string;
  /** The one that the repository was read from. */
  own: boolean;
  /** A detached HEAD, refs of its own, and what an operation under way remembers. */
  tips: { name: string; oid: string }[];
  /** Changes that a merge or rebase has put aside. `git stash list` does not show them. */
  autostashes: number;
  /** null where it has no files; text says why they could not be read. */
  files: UnsavedFiles | string | null;
}

/** Questions about work that no shared ref holds. */
export interface UnsavedAnswers {
  /** (): all of them from the main one; from a linked one, only itself. */
  worktrees: Worktree[];
  /** (): the submodules that the git directory keeps, each by its folder if it is checked out. */
  storedSubmodules: string[];
}

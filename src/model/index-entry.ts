import type { Bytes } from './bytes.ts';

export const [LINK_MODE, SUBMODULE_MODE] = [0o120000, 0o160000];

export interface IndexEntry {
  name: Bytes;
  mode: number;
  oid: string;
  /** Marked assume-unchanged or skip-worktree, so that `git status` does not look at the file. */
  overlooked: boolean;
}

import type { WorkTreeChanges } from '../knowledge.ts';

export interface ReflogEntry {
  /** null where the ref was made. */
  from: string | null;
  to: string;
  /** In milliseconds. */
  at: number;
  email: string;
  message: string;
}

/** Who works in this repository, and what the reflogs of its HEADs say that they made. */
export interface Authorship {
  /** In lower case. */
  emails: ReadonlySet<string>;
  /** Commits that hold a change made here. */
  written: ReadonlySet<string>;
  /** Commits that a rebase here copied, whoever wrote them. */
  copied: ReadonlySet<string>;
  /** The reflogs say nothing of what was done before this time. */
  since: number;
}

export interface Operation {
  kind: 'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'am' | 'bisect';
  /** The branch that a rebase or bisection returns to. */
  branch: string | null;
}

/** Questions about what was done here. An empty `worktree` stands for this one. */
export interface EvidenceAnswers {
  /** (ref): newest first. */
  reflog: ReflogEntry[];
  /** () */
  authorship: Authorship;
  /** (worktree): what is under way there; 'missing' if its folder is gone. */
  operation: Operation | 'missing' | null;
  /** (worktree): for one other than this. */
  changesIn: WorkTreeChanges;
  /** (path): when the file was last written, in milliseconds; null if it is gone. */
  writtenAt: number | null;
}

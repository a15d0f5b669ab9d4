import type { CommitLine } from '../knowledge.ts';

export type MergeStyle = 'merge' | 'rebase' | 'squash';

/** The base has a commit into which merging `upTo` changes nothing. */
export interface Merged {
  how: MergeStyle;
  /** The base's commit that proves it. */
  into: string;
  /** The branch's newest merged commit: its tip, or an earlier one if it was merged and then continued. */
  upTo: string;
}

/** Neither merged nor unmerged is known. `why` is a clause, such as "some of its files are not here". */
export interface Unjudged {
  how: null;
  why: string;
}

/** Questions about what commits change. */
export interface ContentAnswers {
  /** (upstream, head): what a rebase would replay, oldest first. */
  replay: CommitLine[];
  /** (from, to): with an empty `from`, every path in `to`. */
  changedPaths: string[];
  /** (tip, base's tip): null if no part of the branch is merged. An ancestor of the base counts as 'merge'. */
  merged: Merged | Unjudged | null;
  /**
   * ('merge' or 'rebase', ours, theirs, from?): the paths that would conflict; null where git cannot tell. For a
   * rebase onto theirs, those of the first commit of from..ours that conflicts; `from` is theirs unless given.
   * With 'apply', the difference between `from` and ours is made on theirs, as one commit.
   * With 'pick', ours is a list of commits, parted by spaces, which are applied in that order.
   */
  conflicts: string[] | null;
}

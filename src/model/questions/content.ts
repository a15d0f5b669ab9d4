import type { CommitLine } from '../knowledge.ts';

/** Questions about what commits change. */
export interface ContentAnswers {
  /** (upstream, head): what a rebase would replay, oldest first. */
  replay: CommitLine[];
  /** (from, to): with an empty `from`, every path in `to`. */
  changedPaths: string[];
}

import type { CommitLine, Counts, Divergence, ObjectInfo } from '../knowledge.ts';

export interface Person {
  name: string;
  email: string;
  /** In milliseconds. */
  at: number;
}

export interface Commit extends CommitLine {
  tree: string;
  parents: string[];
  author: Person;
  committer: Person;
}

/** Questions about commits, and what leads to them. */
export interface HistoryAnswers {
  /** (ours, theirs) */
  counts: Counts | { state: 'missing'; oid: string };
  /** (oid): null if it is not here. */
  object: ObjectInfo | null;
  /** (expression): its object id. */
  revision: string | null;
  /** (ours, theirs): the newest few commits on each side, and where they part. */
  divergence: Divergence;
  /** (tips joined by spaces, ...commits): those of the commits that a tip reaches. */
  reached: ReadonlySet<string>;
  /** (tip, ...stops): the commits that only the tip reaches, children first. A stop that is not here stops nothing. */
  range: string[];
  /** (...oids) */
  commits: Commit[];
  /** (oids joined by spaces): when each was committed; 0 for what is no commit here. Far less to keep than `commits`. */
  dates: number[];
  /** (tip): how many of its commits no remote-tracking ref reaches; null if one is missing. */
  onlyHere: number | null;
  /** (tips, tags; each joined by spaces): tags whose commits a tip reaches. Quick for old ones, but may miss some. */
  plainlyReached: ReadonlySet<string>;
  /** (commit, tip): whether first parents alone lead from the tip to the commit. */
  onMainLine: boolean;
  /** (remote-tracking ref, head) */
  forkPoint: string | null;
}

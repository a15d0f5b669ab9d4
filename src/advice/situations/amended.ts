/* A pushed commit was amended here, while someone else made a copy of it. */
import type { Commit } from '../../model/questions/history.ts';
import { commitsOf, need, rangeOf } from './asking.ts';
import { type Comparison, likeness, logOf, MOST_EXAMINED, oursOf, theirsOf } from './comparison.ts';

const MOST_REWRITES = 12;

export interface Amendment {
  /** The commit on the branch. */
  version: Commit;
  /** Two versions with the same parents, so that all that they differ by is the amendment. */
  before: Commit;
  after: Commit;
}

/** The versions of a commit that these tips had, and that neither side has now. */
function formerVersions({ context, tip, there }: Comparison, commit: Commit, tips: readonly string[]): Commit[] {
  const gone = tips
    .filter((each) => need(context, 'object', each))
    .flatMap((each) => rangeOf(context, each, there.oid, tip));
  return commitsOf(context, [...new Set(gone)].slice(0, MOST_EXAMINED)).filter(
    (each) => likeness(each) === likeness(commit),
  );
}

function pairOf(version: Commit, befores: readonly Commit[], afters: readonly Commit[]): Amendment | undefined {
  return afters
    .flatMap((after) => befores.map((before) => ({ version, before, after })))
    .find(({ before, after }) => before.parents.join() === after.parents.join() && before.tree !== after.tree);
}

/** How the oldest kept commit differs from the version that was pushed, if the counterpart has a copy of that. */
export function amendedMeanwhile(
  comparison: Comparison,
  kept: readonly Commit[],
  formerTips: readonly string[],
): Amendment | undefined {
  const { context, branch } = comparison;
  const version = kept.at(-1);
  const newest = oursOf(comparison).slice(0, kept.length);
  if (!version || newest.some((commit) => !kept.includes(commit))) return undefined;
  const twins = theirsOf(comparison).filter((commit) => likeness(commit) === likeness(version));
  if (twins.length === 0) return undefined;
  const pushed = formerVersions(comparison, version, formerTips);
  const unmoved = pairOf(version, pushed, [version]);
  if (unmoved || pushed.length === 0) return unmoved;

  // It was rebased here too, so another commit with the same patch has to stand in for one of the two.
  const rewritten = logOf(comparison, branch.ref).flatMap(({ from, message }) =>
    from !== null && /^(commit \(amend\)|rebase|pull)/.test(message) ? from : [],
  );
  const earlier = formerVersions(comparison, version, rewritten.slice(0, MOST_REWRITES));
  const samePatch = (a: Commit, b: Commit): boolean =>
    need(context, 'replay', b.oid, a.oid).every(({ oid }) => oid !== a.oid);
  const befores = [...twins, ...earlier].filter((commit) => pushed.some((each) => samePatch(commit, each)));
  // Later commits would have to pass over the older base, where their conflicts are not foreseen.
  const afters = kept.length > 1 ? [] : earlier.filter((commit) => samePatch(commit, version));
  return pairOf(version, [...pushed, ...befores], [version, ...afters]);
}

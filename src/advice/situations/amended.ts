/* A pushed commit was amended here, while someone else made a copy of it. */
import type { Commit } from '../../model/questions/history.ts';
import { commitsOf, need, rangeOf } from './asking.ts';
import { type Comparison, likeness, MOST_EXAMINED, oursOf, theirsOf } from './comparison.ts';

/** The pushed version of the oldest kept commit, if that was amended here while the counterpart made a copy of it. */
export function amendedMeanwhile(
  comparison: Comparison,
  kept: readonly Commit[],
  formerTips: readonly string[],
): Commit | undefined {
  const { context, there } = comparison;
  const version = kept.at(-1);
  if (
    !version ||
    oursOf(comparison)
      .slice(0, kept.length)
      .some((commit) => !kept.includes(commit))
  )
    return undefined;
  if (!theirsOf(comparison).some((commit) => likeness(commit) === likeness(version))) return undefined;
  const gone = formerTips
    .filter((tip) => need(context, 'object', tip))
    .flatMap((tip) => rangeOf(context, tip, there.oid, comparison.tip));
  return commitsOf(context, gone.slice(0, MOST_EXAMINED)).find(
    (old) =>
      likeness(old) === likeness(version) && old.parents.join() === version.parents.join() && old.tree !== version.tree,
  );
}

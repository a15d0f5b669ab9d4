/* Replays some of a branch's commits on its counterpart, and leaves the rest behind. */

import type { Step } from '../../edit/step.ts';
import { refWord } from '../../model/operands.ts';
import type { Commit } from '../../model/questions/history.ts';
import { type Join, local, type Way } from '../way.ts';
import { rangeOf, want } from './asking.ts';
import { ancestorsAmong, type Comparison, isMerge, oursOf, shapeOf } from './comparison.ts';
import { assuming, idWord, pushSteps, revisionOf, spareName } from './steps.ts';
import { autostash, moving, stashed } from './work-tree.ts';

interface Plan {
  steps(dirty: boolean): Step[];
  joins: Join[];
  afterAbort?: Step[];
}

const rebase = (dirty: boolean, ...words: string[]): Step => local('rebase', ...autostash(dirty), ...words);

/** The commit after which come all that are kept and no others, if there is one. */
function cutOf({ context, tip }: Comparison, ours: readonly Commit[], kept: ReadonlySet<string>): string | null {
  const cut = ours.find((commit) => !kept.has(commit.oid) && !isMerge(commit));
  const candidates = [...ours.filter(isMerge).slice(0, 20), ...(cut ? [cut] : [])];
  const found = candidates.findLast(({ oid }) => {
    const before = ancestorsAmong(ours, oid);
    return ours.every((commit) => isMerge(commit) || before.has(commit.oid) !== kept.has(commit.oid));
  });
  const extra = new Set(ours.map(({ oid }) => oid));
  return found && rangeOf(context, tip, found.oid).every((oid) => extra.has(oid)) ? found.oid : null;
}

/** Unlike a rebase, an aborted cherry-pick does not bring the branch back. So a spare one holds it meanwhile. */
function oneByOne({ context, name, tip, there }: Comparison, kept: readonly Commit[]): Plan {
  const picks = kept.map(({ oid }) => oid).toReversed();
  const spare = spareName(context, name, 'old', tip);
  const tidy = local('branch', '-D', spare);
  const steps = [
    local('branch', spare),
    local('reset', '--keep', revisionOf(context, there)),
    local('cherry-pick', '--keep-redundant-commits', ...picks.map(idWord)),
    tidy,
  ];
  return {
    steps: (dirty) => (dirty ? stashed(steps) : steps),
    joins: [{ how: 'pick', ours: picks.join(' '), theirs: there.oid }],
    afterAbort: [local('reset', '--keep', idWord(tip)), tidy],
  };
}

function planOf(comparison: Comparison, kept: readonly Commit[]): Plan {
  const { context, tip, there, counts } = comparison;
  const ours = oursOf(comparison);
  const onto = revisionOf(context, there);
  const join: Join = { how: 'rebase', ours: tip, theirs: there.oid };
  if (kept.length === 0)
    return {
      steps: (dirty) => [dirty ? rebase(dirty, '--onto', onto, 'HEAD') : local('reset', '--keep', onto)],
      joins: [],
    };
  if (kept.length === ours.filter((commit) => !isMerge(commit)).length)
    return { steps: (dirty) => [rebase(dirty, onto)], joins: counts.behind > 0 || ours.some(isMerge) ? [join] : [] };
  const oids = new Set(kept.map(({ oid }) => oid));
  const from = cutOf(comparison, ours, oids);
  if (from) return { steps: (dirty) => [rebase(dirty, '--onto', onto, idWord(from))], joins: [{ ...join, from }] };
  // A rebase leaves out by itself each commit whose patch is there already.
  const replayed = new Set((want(context, 'replay', there.oid, tip) ?? ours).map(({ oid }) => oid));
  if ([...replayed].every((oid) => oids.has(oid))) return { steps: (dirty) => [rebase(dirty, onto)], joins: [join] };
  const picks = kept.filter(({ oid }) => replayed.has(oid));
  return picks.length > 0 ? oneByOne(comparison, picks) : planOf(comparison, []);
}

/** `kept` holds no merges, and is in the order of `oursOf`. `lost` are left behind with no copy on the other side. */
export function replayWay(
  comparison: Comparison,
  goal: string,
  kept: readonly Commit[],
  lost: readonly Commit[] = [],
): Way {
  const { context, branch, there, worktree } = comparison;
  const way = {
    goal,
    assumes: assuming(there),
    shape: shapeOf(comparison, 'rebase', kept.length),
    ...(lost.length > 0 ? { drops: { from: 'here', commits: lost, count: lost.length } as const } : {}),
  };
  if (kept.length === 0 && worktree === null && refWord(context, branch.ref) === branch.name)
    return { ...way, steps: [local('branch', '-f', '--no-track', branch.name, revisionOf(context, there))] };
  const after = kept.length > 0 ? pushSteps(comparison, there) : [];
  return moving(comparison, { ...way, ...planOf(comparison, kept), onto: there.oid, after });
}

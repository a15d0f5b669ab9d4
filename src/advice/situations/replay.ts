/* Replays some of a branch's commits on its counterpart, and leaves the rest behind. */

import type { Step } from '../../edit/step.ts';
import { refWord } from '../../model/operands.ts';
import type { Commit } from '../../model/questions/history.ts';
import { type Join, local, type Way } from '../way.ts';
import { rangeOf } from './asking.ts';
import { ancestorsAmong, type Comparison, isMerge, oursOf, shapeOf } from './comparison.ts';
import { assuming, idWord, pushSteps, revisionOf } from './steps.ts';
import { autostash, moving, stashed } from './work-tree.ts';

interface Plan {
  steps(dirty: boolean): Step[];
  joins: Join[];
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

/** Takes out each run of unwanted commits, newest first so that the ids of older ones hold. Each step can be aborted. */
function runByRun({ context, there }: Comparison, ours: readonly Commit[], kept: ReadonlySet<string>): Plan {
  const starts = ours.filter(({ oid }, index) => index === 0 || kept.has(oid) !== kept.has(ours[index - 1]?.oid ?? ''));
  const onto = revisionOf(context, there);
  const rebases: string[][] = [];
  const joins: Join[] = [];
  for (const [index, { oid }] of starts.entries()) {
    const next = starts[index + 1]?.oid;
    if (kept.has(oid)) joins.push({ how: 'rebase', ours: oid, theirs: there.oid, ...(next ? { from: next } : {}) });
    else rebases.push(['--onto', next ? idWord(next) : onto, idWord(oid)]);
    if (kept.has(oid) && !next) rebases.push([onto]);
  }
  return { steps: (dirty) => rebases.map((words) => rebase(dirty, ...words)), joins };
}

function oneByOne({ context, there }: Comparison, kept: readonly Commit[]): Plan {
  const picks = kept.toReversed();
  const steps = [
    local('reset', '--keep', revisionOf(context, there)),
    local('cherry-pick', '--keep-redundant-commits', ...picks.map(({ oid }) => idWord(oid))),
  ];
  return {
    steps: (dirty) => (dirty ? stashed(steps) : steps),
    joins: picks.map(({ oid, parents }) => ({ how: 'rebase', ours: oid, theirs: there.oid, from: parents[0] })),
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
  return ours.some(isMerge) ? oneByOne(comparison, kept) : runByRun(comparison, ours, oids);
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

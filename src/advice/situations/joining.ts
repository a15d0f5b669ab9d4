/* The ways of bringing a branch and its counterpart together. */
import { NO_WORDS } from '../../model/command-line.ts';
import { configuredFastForward, type PullSettings, pullSettings } from '../../model/pull/settings.ts';
import { attempt, Refusal } from '../../model/reason.ts';
import { local, type Way } from '../way.ts';
import { type Comparison, fromBase, isMerge, logOf, MOST_EXAMINED, oursOf, shapeOf, theirsOf } from './comparison.ts';
import { assuming, exactLease, fetchIntoStep, pullStep, pushSteps, revisionOf } from './steps.ts';
import { asCheckedOut } from './verdicts.ts';
import { named } from './wording.ts';
import { autostash, moving } from './work-tree.ts';

const MOST_LISTED = 50;

export const andPush = ({ there }: Comparison): string => (there.takesPushes ? ', and push' : '');

export function pushWays(comparison: Comparison, goal: string): Way[] {
  const { there } = comparison;
  const steps = pushSteps(comparison, there);
  return steps.length > 0 ? [{ goal, steps, assumes: assuming(there), shape: shapeOf(comparison, 'push') }] : [];
}

export function fastForward(comparison: Comparison): Way {
  const { name, there, worktree } = comparison;
  const way = { goal: `Fast-forward ${name} to ${there.name}`, shape: shapeOf(comparison, 'fast-forward') };
  if (worktree === null) return { ...way, steps: [fetchIntoStep(comparison, there)] };
  return moving(comparison, {
    ...way,
    onto: there.oid,
    steps: (dirty) => [pullStep(comparison, there, '--ff-only', ...autostash(dirty))],
  });
}

export function mergeWay(comparison: Comparison, ...flags: string[]): Way {
  const { context, tip, there } = comparison;
  const onlyForwards = configuredFastForward(context.repo, 'merge.ff')?.value === 'only';
  const all = ['--no-rebase', ...(onlyForwards ? ['--ff'] : []), '--no-edit', ...flags];
  return moving(comparison, {
    goal: `Merge ${there.name}${andPush(comparison)}`,
    onto: there.oid,
    steps: (dirty) => [pullStep(comparison, there, ...all, ...autostash(dirty))],
    after: pushSteps(comparison, there),
    assumes: assuming(there),
    joins: [{ how: 'merge', ours: tip, theirs: there.oid }],
    shape: shapeOf(comparison, 'merge'),
  });
}

export function rebaseWay(comparison: Comparison): Way {
  const { context, tip, there } = comparison;
  const ours = oursOf(comparison);
  // A pull leaves out whatever the remote-tracking ref once held.
  const held = new Set(logOf(comparison, there.tracking).flatMap(({ from, to }) => [from, to]));
  const pullWouldDrop = ours.some(({ oid }) => held.has(oid));
  return moving(comparison, {
    goal: `Replay your commits on top of ${there.name}${andPush(comparison)}`,
    onto: there.oid,
    steps: (dirty) => [
      pullWouldDrop
        ? local('rebase', ...autostash(dirty), revisionOf(context, there))
        : pullStep(comparison, there, '--rebase', ...autostash(dirty)),
    ],
    after: pushSteps(comparison, there),
    assumes: assuming(there),
    joins: [{ how: 'rebase', ours: tip, theirs: there.oid }],
    shape: shapeOf(comparison, 'rebase', ours.filter((commit) => !isMerge(commit)).length),
  });
}

function settingsSayMerge({ context, branch, tip }: Comparison): boolean {
  const { repo } = asCheckedOut(context, branch.ref, tip);
  const settings: PullSettings | Refusal = attempt(() => pullSettings(repo, NO_WORDS));
  if (settings instanceof Refusal) return false;
  return settings.rebase ? !settings.rebase.value : settings.ff !== null && settings.ff.value !== 'only';
}

/** Both keep every change. A rebase would flatten merges, and copy commits that the base already has. */
export function joiningWays(comparison: Comparison): Way[] {
  if (comparison.counts.ahead > MOST_EXAMINED) return [mergeWay(comparison)];
  const ours = oursOf(comparison);
  if (fromBase(comparison, ours).length > 0) return [mergeWay(comparison)];
  const ways = [rebaseWay(comparison), mergeWay(comparison)];
  return ours.some(isMerge) || settingsSayMerge(comparison) ? ways.reverse() : ways;
}

/** The last resort, which names what it drops. */
export function forceWays(comparison: Comparison): Way[] {
  const { there, counts } = comparison;
  const steps = pushSteps(comparison, there, exactLease(comparison, there));
  if (steps.length === 0 || counts.behind === 0) return [];
  const commits = theirsOf(comparison, MOST_LISTED);
  return [
    {
      goal: `Overwrite ${there.name}, dropping ${named(commits, counts.behind)}`,
      steps,
      drops: { from: 'remote', commits, count: counts.behind },
      needsWord: true,
      assumes: assuming(there),
      shape: shapeOf(comparison, 'force'),
    },
  ];
}

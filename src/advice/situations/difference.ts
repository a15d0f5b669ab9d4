/* Gets a rewrite onto the counterpart without force: the old version stays, and the difference goes on top. */

import type { Step } from '../../edit/step.ts';
import { operands } from '../../model/operands.ts';
import type { Commit } from '../../model/questions/history.ts';
import { shortName } from '../../model/refname.ts';
import { type Join, local, type Way } from '../way.ts';
import type { Amendment } from './amended.ts';
import { want } from './asking.ts';
import { ancestorsAmong, type Comparison, fromBase, isMerge, oursOf, shapeOf } from './comparison.ts';
import { andPush } from './joining.ts';
import { replayWay } from './replay.ts';
import { assuming, idWord, pushSteps, revisionOf } from './steps.ts';
import { autostash, moving, stashed } from './work-tree.ts';

/** Undoes a rebase that changed nothing but the base, and merges that base instead. */
function mergeInstead(comparison: Comparison, newBase: string): Way {
  const { context, base, there } = comparison;
  const name = base?.oid === newBase ? shortName(base.ref) : idWord(newBase);
  const steps = [local('reset', '--keep', revisionOf(context, there)), local('merge', '--ff', '--no-edit', name)];
  return moving(comparison, {
    goal: `Keep ${there.name} as it is, merge ${name} in place of your rebase, and push`,
    onto: there.oid,
    steps: (dirty) => (dirty ? stashed(steps) : steps),
    after: pushSteps(comparison, there),
    assumes: assuming(there),
    joins: [{ how: 'merge', ours: there.oid, theirs: newBase }],
    shape: shapeOf(comparison, 'rebase', 1),
  });
}

/** Leaves HEAD at a new commit after `old` that has the files of `version`. None of these steps can conflict. */
function commitSteps(
  { context, tip, there, base }: Comparison,
  old: Commit,
  version: string,
  newBase?: string,
): Step[] {
  const start = old.oid === there.oid ? revisionOf(context, there) : idWord(old.oid);
  if (!newBase)
    return [
      ...(version === tip ? [] : [local('switch', '--detach', idWord(version))]),
      local('reset', '--soft', start),
      local('commit', '-m', `Revise "${old.subject}"`),
    ];
  return [
    local('switch', '--detach', start),
    local('merge', '--no-ff', '--no-commit', '-s', 'ours', idWord(newBase)),
    local('read-tree', '-u', '--reset', idWord(version)),
    local('commit', '-m', `Merge ${shortName(base?.branch ?? newBase)}`),
  ];
}

/** Puts that commit in the place of `version`, below whatever the branch has after it. */
const restStep = ({ name }: Comparison, version: string): Step =>
  local('rebase', '--onto', 'HEAD', ...operands(idWord(version), name));

/** Both sides rewrote a commit: the counterpart has its own version, so only the amendment is added. */
export function revisionWay(comparison: Comparison, { version, before, after }: Amendment, kept: number): Way {
  const { context, tip, there } = comparison;
  const steps = [
    ...commitSteps(comparison, before, after.oid),
    ...(after.oid === tip ? [] : [restStep(comparison, version.oid)]),
    local('rebase', '--onto', revisionOf(context, there), idWord(before.oid)),
  ];
  const applied = new Set([after.oid, ...(kept > 1 ? [tip] : [])]);
  return moving(comparison, {
    goal: `Add what you amended as a new commit on ${there.name}${andPush(comparison)}`,
    onto: there.oid,
    steps: (dirty) => (dirty ? stashed(steps) : steps),
    after: pushSteps(comparison, there),
    assumes: assuming(there),
    joins: [...applied].map((ours) => ({ how: 'apply', ours, theirs: there.oid, from: before.oid })),
    shape: shapeOf(comparison, 'rebase', kept),
  });
}

/** `old` is the counterpart's newest commit that was rewritten, and `version` what it became here. */
export function differenceWay(comparison: Comparison, old: Commit, version: string): Way {
  const { context, tip, there } = comparison;
  const ours = oursOf(comparison);
  const before = ancestorsAmong(ours, version);
  const later = ours.filter(({ oid }) => !before.has(oid));
  const taken = fromBase(comparison, ours);
  const newBase = taken.find(({ oid }) => before.has(oid))?.oid;
  if (!newBase && ours.find(({ oid }) => oid === version)?.tree === old.tree)
    return replayWay(comparison, `Go back to the version on ${there.name}, which has the same files`, later);
  const onlyMoved = newBase && later.length === 0 && !ours.some((commit) => isMerge(commit) && !taken.includes(commit));
  if (
    onlyMoved &&
    want(context, 'replay', there.oid, tip)?.every(({ oid }) => taken.some((commit) => commit.oid === oid))
  )
    return mergeInstead(comparison, newBase);

  const rest = version === tip && !newBase ? [] : [restStep(comparison, version)];
  const rebuild = [...commitSteps(comparison, old, version, newBase), ...rest];
  const catchUp = (dirty: boolean): Step =>
    local(...(newBase ? ['merge', '--ff', '--no-edit'] : ['rebase']), ...autostash(dirty), revisionOf(context, there));
  const behind = old.oid !== there.oid;
  // The commits that are to be joined do not exist yet. Replaying theirs on ours meets the same conflicts.
  const joins: Join[] = behind
    ? [...new Set([version, tip])].map((theirs) => ({ how: 'rebase', ours: there.oid, theirs, from: old.oid }))
    : [];
  return moving(comparison, {
    goal: `Keep what is on ${there.name}, add your change as a new commit, and push`,
    onto: there.oid,
    steps: (dirty) => [...(dirty ? stashed(rebuild) : rebuild), ...(behind ? [catchUp(dirty)] : [])],
    after: pushSteps(comparison, there),
    assumes: assuming(there),
    joins,
    shape: shapeOf(comparison, 'rebase', later.length + 1),
  });
}

/* The base has the branch's work, or the first part of it. */

import type { Step } from '../../edit/step.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { branchOf } from '../../model/branch.ts';
import { few } from '../../model/few.ts';
import { operands, refWord } from '../../model/operands.ts';
import type { Merged } from '../../model/questions/content.ts';
import type { Commit } from '../../model/questions/history.ts';
import { shortName } from '../../model/refname.ts';
import type { Base } from '../base.ts';
import { byHand, local, transfer, type Way } from '../way.ts';
import { commitsOf, countsOf, mergeOf, need, rangeOf } from './asking.ts';
import type { Account } from './codes.ts';
import { allOwn, ancestorsAmong, compare, isMerge, logOf, oursOf } from './comparison.ts';
import { contributedTo } from './elsewhere.ts';
import { replayWay } from './replay.ts';
import { exactLease, pushSteps, switchStep } from './steps.ts';
import { counterpartOf, isGone, isKnown, isTrunk, type Known, type Subject, worktreeOf } from './subject.ts';
import { unloggedRewrite } from './unlogged-rewrite.ts';
import { commits, fewCommits } from './wording.ts';
import { changedFiles, changesOf, inTheWay, runIn } from './work-tree.ts';

/** A tip that the base reaches was merged only if the branch ever had commits of its own. */
function hadOwnCommits(subject: Subject, base: Base): boolean {
  const { context, branch, tip, home } = subject;
  if (isGone(subject)) return true;
  const log = logOf(subject, branch.ref);
  const [last] = log;
  if (last?.to === tip && /^(commit|cherry-pick|revert|am)\b/.test(last.message)) return true;
  const justMade = log.length === 1 && !isKnown(home);
  return !justMade && tip !== base.oid && !need(context, 'onMainLine', tip, base.oid);
}

/** How much of the branch the base has; null for none, and for a branch that is never done with. */
export function mergeInto(subject: Subject): Merged | null {
  const { context, tip, base } = subject;
  if (!base || isTrunk(subject)) return null;
  const { ahead, behind } = countsOf(context, tip, base.oid);
  if (ahead === 0 ? !hadOwnCommits(subject, base) : behind === 0) return null;
  return mergeOf(context, tip, base.oid);
}

/** Steps that take this worktree to the base, and the commits whose files they check out. */
function toBase({ context }: Subject, base: Base, dirty: boolean): { steps: Step[]; visits: string[] } {
  const { repo } = context;
  const { name, ref } = branchOf(repo, base.branch);
  const tip = repo.refs.get(ref)?.oid;
  const theirs = refWord(context, base.ref);
  if (worktreeOf(context, ref) !== null) return { steps: [local('switch', '--detach', theirs)], visits: [base.oid] };
  if (!tip) return { steps: [local('switch', '-c', name, '--track', theirs)], visits: [base.oid] };
  const { ahead, behind } = countsOf(context, tip, base.oid);
  if (ahead > 0 || behind === 0) return { steps: [switchStep(name)], visits: [tip] };
  // Changed files may well be ones that the old base lacks, so then it is updated first.
  if (dirty)
    return {
      steps: [transfer('fetch', '.', `${theirs}:${refWord(context, ref)}`), switchStep(name)],
      visits: [base.oid],
    };
  return { steps: [switchStep(name), local('merge', '--ff-only', theirs)], visits: [tip, base.oid] };
}

function deletionWay(subject: Subject, base: Base): Way {
  const { context, name, tip, worktree } = subject;
  const deletion = local('branch', '-D', ...operands(name));
  if (worktree === null) return { goal: `Delete ${name}`, steps: [deletion] };
  if (worktree)
    return {
      goal: `Detach its worktree, and delete ${name}`,
      steps: [...runIn(worktree, [local('switch', '--detach')]), deletion],
    };
  const changes = changesOf(context, '');
  const changed = changedFiles(changes);
  const { steps, visits } = toBase(subject, base, changed.length > 0);
  const blocking = visits.flatMap((to) => inTheWay(context, [...changed, ...changes.untracked], tip, to));
  if (blocking.length > 0)
    return byHand(`Commit or stash ${few([...new Set(blocking)])}, which a switch would overwrite`);
  return { goal: `Switch to ${shortName(base.branch)}, update it, and delete ${name}`, steps: [...steps, deletion] };
}

/** By custom these are merged again and again, and go on. */
const LONG_LIVED = /^refs\/heads\/(develop|development|next|staging|production|stable)$/;

const HOW = { merge: 'merged', rebase: 'rebased and merged', squash: 'squash-merged' } as const;

function proofOf(subject: Subject, base: Base, { how, into, upTo }: Merged): string[] {
  const whose = upTo === subject.tip ? subject.name : `${subject.name} up to ${shortId(upTo)}`;
  const proof =
    how === 'merge'
      ? `${shortName(base.ref)} holds every commit of ${whose}.`
      : `${shortName(base.ref)} has every change of ${whose}, as of its commit ${shortId(into)}.`;
  return [
    proof,
    ...(isGone(subject) ? [`${subject.upstream?.name} was deleted, and a push would make it again.`] : []),
  ];
}

const publishedAs = (subject: Subject): Subject['home'] => contributedTo(subject) ?? subject.home;

/** With no reflog, nothing will show afterwards that the published commits are old versions. So they go now. */
function withUnloggedPush(subject: Subject, home: Known, old: Commit[], way: Way): Way {
  if (way.steps.length === 0 || logOf(subject, subject.branch.ref).length > 0) return way;
  const push = old.length > 0 ? pushSteps(subject, home, exactLease(subject, home)) : [];
  if (push.length === 0) return way;
  return {
    ...way,
    goal: `${way.goal}, and replace the old version on ${home.name}`,
    steps: [...way.steps, ...push],
    drops: { from: 'remote', commits: old, count: old.length },
  };
}

function continued(subject: Subject, base: Base, merge: Merged): Account | null {
  const { context, name } = subject;
  const home = publishedAs(subject);
  if (merge.how === 'merge' && (!isGone(subject) || need(context, 'onMainLine', merge.upTo, base.oid))) return null;
  const comparison = compare(subject, { ...counterpartOf(context, base.remote, base.branch), oid: base.oid });
  const ours = oursOf(comparison);
  const published = isKnown(home) ? commitsOf(context, rangeOf(context, home.oid, base.oid)) : [];
  // A rebase of a published branch ends in a force-push, which is only for one's own commits.
  if (isKnown(home) && !allOwn(subject, published)) return null;
  // That push must not put back what may have been withdrawn.
  if (isKnown(home) && unloggedRewrite(compare(subject, home))) return null;
  const done = ancestorsAmong(ours, merge.upTo);
  const kept = ours.filter((commit) => !done.has(commit.oid) && !isMerge(commit));
  const goal = `Move the later ${fewCommits(kept.length)} onto ${shortName(base.ref)}`;
  const way = replayWay(comparison, goal, kept);
  return {
    code: 'merged-then-continued',
    label: `merged, +${kept.length} more`,
    summary: `${name} was ${HOW[merge.how]} into ${shortName(base.ref)}, and has ${commits(kept.length)} since.`,
    evidence: proofOf(subject, base, merge),
    ways: [isKnown(home) ? withUnloggedPush(subject, home, published, way) : way],
  };
}

export function merged(subject: Subject): Account | null {
  const { context, name, tip, base } = subject;
  const home = publishedAs(subject);
  const merge = mergeInto(subject);
  if (!merge || !base || (isKnown(home) && LONG_LIVED.test(home.ref))) return null;
  // What the published branch has beyond this one is still to be dealt with.
  if (
    isKnown(home) &&
    countsOf(context, tip, home.oid).behind > 0 &&
    mergeOf(context, home.oid, base.oid)?.upTo !== home.oid
  )
    return null;
  if (merge.upTo !== tip) return continued(subject, base, merge);
  return {
    code: 'merged',
    label: merge.how === 'merge' ? 'merged' : `merged (${merge.how})`,
    summary: `${name} was ${HOW[merge.how]} into ${shortName(base.ref)}. Nothing is left to push.`,
    evidence: proofOf(subject, base, merge),
    ways: [deletionWay(subject, base)],
  };
}

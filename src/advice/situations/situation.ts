/* What happened to a branch, and what to type next. The first situation that holds is the one to deal with. */
import { branchOf } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { isProblem } from '../../model/problem.ts';
import type { MergeStyle } from '../../model/questions/content.ts';
import { shortName } from '../../model/refname.ts';
import type { Tone } from '../../text/span.ts';
import { baseOf, listingOf } from '../base.ts';
import { obstacleTo } from '../obstacles.ts';
import { byHand } from '../way.ts';
import { need, Unanswered } from './asking.ts';
import { type Account, TONES } from './codes.ts';
import { compare } from './comparison.ts';
import { contributorBranch, leftBehind, pullRequest, unpublished, untracked } from './elsewhere.ts';
import { detached, looseConflicts, noCommit, underWay } from './head.ts';
import { merged, mergeInto } from './merged.ts';
import { standingOf } from './standing.ts';
import { type Counterpart, isKnown, isTriangular, type Subject, subjectOf, worktreeOf } from './subject.ts';
import { defaultRenamed, gone, remoteChanged } from './vanished.ts';
import { asCheckedOut, pullVerdict, pushVerdict, type Verdict } from './verdicts.ts';

export interface Situation extends Account {
  /** null: detached. */
  name: string | null;
  tone: Tone;
  /** Questions are open: ask again once they are answered. Until then the code is `unknown` and the label "…". */
  pending: boolean;
}

/** A situation with its figures. These cost more, since a pull's verdict looks at the files and at every ref. */
export interface Status extends Situation {
  base: { ref: string; ahead: number | null; behind: number | null } | null;
  onlyHere: number | null;
  merged: MergeStyle | null;
  pull: Verdict;
  push: Verdict;
}

function noRemote({ name }: Subject): Account {
  const summary = `There is no remote, so ${name} is only here.`;
  return { code: 'no-remote', label: 'no remote', summary, evidence: [], ways: [byHand('Add a remote to push to')] };
}

/** As in a bare clone, or where pushes go to a URL. */
function unrecorded({ name }: Subject, { remote }: Counterpart): Account {
  return {
    code: 'unknown',
    label: 'not recorded',
    summary: `Nothing here records how ${name} stands on ${remote.name}.`,
    evidence: ['No remote-tracking ref stands for it.'],
    ways: [byHand('Check the remote, which shows what it has')],
  };
}

function published(subject: Subject): Account {
  const { context, upstream, home, push } = subject;
  if (!home) return noRemote(subject);
  if (home.tracking === null && !listingOf(context, home.remote)) return unrecorded(subject, home);
  if (!isKnown(home)) return unpublished(subject, home);
  const { tracking } = home;
  const lost = !upstream || (upstream !== home && (push.refused || !isKnown(upstream)) && !isTriangular(subject));
  if (lost && tracking) return untracked(subject, { ...home, tracking });
  const standing = standingOf(compare(subject, home));
  return (standing.code === 'level' && leftBehind(subject, home)) || standing;
}

function branchAccount(subject: Subject): Account {
  return (
    defaultRenamed(subject) ??
    remoteChanged(subject) ??
    merged(subject) ??
    gone(subject) ??
    pullRequest(subject) ??
    contributorBranch(subject) ??
    published(subject)
  );
}

const tipOf = ({ repo }: Context, ref: string | null): string | null =>
  ref === null ? repo.head.oid : (repo.refs.get(ref)?.oid ?? null);

function accountOf(context: Context, ref: string | null, now: number): Account {
  const tip = tipOf(context, ref);
  const worktree = ref === null ? '' : worktreeOf(context, ref);
  const stopped =
    obstacleTo(context, ref === null ? null : branchOf(context.repo, ref), now) ??
    (worktree === null ? null : underWay(context, worktree));
  if (stopped) return stopped;
  if (!tip) return noCommit(context, ref ?? 'HEAD');
  if (ref === null) return detached(context, tip);
  const account = branchAccount(subjectOf(context, ref, tip, now));
  // Looking at the files is slow. It waits for a step that would touch them, or a stash that may not have applied.
  const touchesFiles = account.ways.some(({ shape }) => shape && !['push', 'force'].includes(shape.after));
  const suspect = worktree !== null && (touchesFiles || context.repo.refs.get('refs/stash') !== undefined);
  return (suspect && looseConflicts(context, worktree)) || account;
}

function answered<T>(work: () => T): T | Unanswered {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unanswered) return error;
    if (isProblem(error)) return new Unanswered(error.message);
    throw error;
  }
}

function unknown({ why }: Unanswered): Account {
  const [label, summary] = why === null ? ['…', 'Looking…'] : ['unknown', `What happened cannot be told. ${why}`];
  return { code: 'unknown', label, summary, evidence: [], ways: [] };
}

/** `ref` is a branch's full name, or null for what is checked out. */
export function situationOf(context: Context, ref: string | null, now: number): Situation {
  const chosen = ref ?? context.repo.head.ref;
  const { misses } = context.knowledge;
  const found = answered(() => accountOf(context, chosen, now));
  const pending = context.knowledge.misses !== misses;
  const account = pending ? unknown(new Unanswered(null)) : found instanceof Unanswered ? unknown(found) : found;
  return { name: chosen === null ? null : shortName(chosen), tone: TONES[account.code], pending, ...account };
}

function onlyHereOf(context: Context, tip: string, published: readonly (string | null | undefined)[]): number | null {
  const reaches = (oid: string | null | undefined): boolean => {
    const counts = oid ? need(context, 'counts', tip, oid) : null;
    return counts?.state === 'counted' && counts.ahead === 0;
  };
  return published.some(reaches) ? 0 : need(context, 'onlyHere', tip);
}

const WAITING: Verdict = { ok: null, summary: 'Looking…' };

export function statusOf(context: Context, ref: string | null, now: number): Status {
  const { repo, knowledge } = context;
  const { misses } = knowledge;
  const situation = situationOf(context, ref, now);
  const chosen = ref ?? repo.head.ref;
  const tip = tipOf(context, chosen);
  const base = baseOf(context);
  const distance = base && tip ? knowledge.distance(tip, base.oid) : null;
  const counts = distance?.state === 'counted' ? distance : { ahead: null, behind: null };
  const subject = chosen && tip ? subjectOf(context, chosen, tip, now) : null;
  const onlyHere = tip
    ? answered(() => onlyHereOf(context, tip, [subject?.home?.tracking && subject.home.oid, base?.oid]))
    : 0;
  const merge = subject && answered(() => mergeInto(subject));
  const there = chosen ? asCheckedOut(context, chosen, tip) : context;
  return {
    ...situation,
    base: base && { ref: base.ref, ahead: counts.ahead, behind: counts.behind },
    onlyHere: onlyHere instanceof Unanswered ? null : onlyHere,
    merged: merge instanceof Unanswered || merge?.upTo !== tip ? null : merge.how,
    // A preview goes over every ref, so it is not repeated for each round of the situation's questions.
    pull: situation.pending ? WAITING : pullVerdict(there),
    push: situation.pending ? WAITING : pushVerdict(there),
    pending: knowledge.misses !== misses,
  };
}

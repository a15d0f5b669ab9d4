/* The branch pulls from one place and belongs in another, or in none yet. */
import { lastFetchOf, parseFetchHead } from '../../model/fetch-head.ts';
import { operands } from '../../model/operands.ts';
import type { Commit } from '../../model/questions/history.ts';
import { HEADS, shortName } from '../../model/refname.ts';
import { listingOf } from '../base.ts';
import { byHand, local, type Way } from '../way.ts';
import { commitsOf, countsOf, need, rangeOf } from './asking.ts';
import type { Account } from './codes.ts';
import { allOwn, type Comparison, compare, likeness, logOf, MOST_EXAMINED, oursOf, theirsOf } from './comparison.ts';
import { fastForward, mergeWay } from './joining.ts';
import { ageSentence, behind, diverged, standingOf } from './standing.ts';
import { freeName, pushSteps, trackStep } from './steps.ts';
import {
  type Counterpart,
  counterpartOf,
  isKnown,
  isTriangular,
  isTrunk,
  type Known,
  onceTracked,
  type Subject,
} from './subject.ts';
import { theirRewrite } from './their-rewrite.ts';
import { strangersAccount, strangersOf } from './unlogged-rewrite.ts';
import { are, authorsOf, commits, named, them } from './wording.ts';

const adding = (way: Way, before: Way['steps'], after: Way['steps']): Way =>
  way.steps.length > 0 ? { ...way, steps: [...before, ...way.steps, ...after] } : way;

const baseCounterpart = ({ context, base }: Subject): Known | null =>
  base && { ...counterpartOf(context, base.remote, base.branch), oid: base.oid };

const renamedHere = (subject: Subject, upstream: Counterpart): boolean =>
  logOf(subject, subject.branch.ref).some(({ message }) => message.includes(`renamed ${upstream.ref} to `));

export function pullRequest(subject: Subject): Account | null {
  const { name, upstream, home } = subject;
  if (!upstream || upstream.ref.startsWith(HEADS) || isKnown(home)) return null;
  const request = /^refs\/(pull|pull-requests|merge-requests|changes)\//.test(upstream.ref);
  return {
    code: 'pull-request',
    label: request ? 'pull request' : 'not a branch',
    summary: `${name} follows ${upstream.ref}, which ${request ? 'a push cannot change' : 'is not a branch'}.`,
    evidence: [`A push under the name ${name} would only make a stray branch on ${upstream.remote.name}.`],
    ways: [
      byHand(
        request
          ? "Send any change to the author's own branch, which the pull request's page names"
          : 'Choose the branch that any change should go to',
      ),
    ],
  };
}

/** A URL has no remote-tracking refs, but FETCH_HEAD may remember its branch. */
function lastSeen({ context }: Subject, { remote, ref }: Counterpart): string | null {
  const lines = parseFetchHead(context.repo.fetchHead?.text ?? '');
  const url = remote.urls[0]?.value ?? '';
  return (
    lines.find(({ what, from }) => what === `branch '${shortName(ref)}'` && url.includes(from.replace(/^\w+:\/\//, '')))
      ?.oid ?? null
  );
}

/** The branch of someone else's fork that this one is a copy of. */
export function contributedTo(subject: Subject): Counterpart | null {
  const { context, branch, base, upstream } = subject;
  if (!upstream || (upstream.ref === branch.ref && upstream.tracking)) return null;
  const ownRemotes = ['origin', base?.remote.name, context.repo.config.last('remote.pushdefault')?.value];
  return ownRemotes.includes(upstream.remote.name) || renamedHere(subject, upstream) ? null : upstream;
}

export function contributorBranch(subject: Subject): Account | null {
  const { context, name, push } = subject;
  const upstream = contributedTo(subject);
  if (!upstream) return null;
  const { remote } = upstream;
  const plainPush = push.destinations.some(({ ref, update }) => ref === upstream.ref && update.place.remote === remote);
  const there = {
    ...upstream,
    oid: upstream.oid ?? lastSeen(subject, upstream),
    takesPushes: true,
    plainPush: plainPush && upstream.plainPush,
  };
  const standing = isKnown(there) ? standingOf(compare(subject, there)) : null;
  if (standing && (plainPush || (standing.code !== 'level' && standing.code !== 'ahead'))) return standing;
  const stray = `A push under the name ${name} would make a stray branch there.`;
  const rename = context.repo.refs.get(upstream.ref)
    ? []
    : [
        {
          goal: 'Give it their name, so that a plain push works',
          steps: [local('branch', '-m', ...operands(name, shortName(upstream.ref)))],
        },
      ];
  const send = standing?.ways ?? [{ goal: 'Push to their branch', steps: pushSteps(subject, there) }];
  return {
    code: 'contributor-branch',
    label: 'their branch',
    summary: `${name} is your copy of ${there.name}.`,
    evidence: [standing?.summary ?? 'Only a check can tell what is there now.', ...(plainPush ? [] : [stray])],
    ways: send.length > 0 ? [...send, ...rename] : [],
  };
}

function nothingYet({ name }: Subject, start: Known): Account {
  const summary = `${name} has no commit of its own yet.`;
  return { code: 'nothing-yet', label: 'nothing yet', summary, evidence: [`All of it is in ${start.name}.`], ways: [] };
}

/** Their branch may have been deleted, and its reflog with it. */
function maybeWithdrawn({ name }: Subject, others: readonly Commit[], publish: readonly Way[]): Account {
  return {
    ...strangersAccount(others),
    evidence: [`No remote has ${named(others)}.`, `Pushing ${name} would publish ${them(others.length)}.`],
    ways: [byHand(`Ask ${authorsOf(others)} before you publish ${name}`), ...publish],
  };
}

/** The branch does not exist where it would be published. */
export function unpublished(subject: Subject, home: Counterpart): Account {
  const { context, name, tip, upstream } = subject;
  const renamed = upstream !== null && upstream.ref !== home.ref && renamedHere(subject, upstream);
  const start = isKnown(upstream) ? upstream : baseCounterpart(subject);
  const comparison = start && compare(subject, start);
  const withdrawn = comparison && theirRewrite(comparison);
  if (withdrawn) return withdrawn;
  if (comparison?.counts.ahead === 0 && !renamed)
    return upstream && comparison.counts.behind > 0 ? behind(comparison) : nothingYet(subject, comparison.there);

  // Pulling from one remote and pushing to another is a choice, so that upstream stays.
  const triangular = isTriangular(subject);
  const steps = pushSteps(subject, home, ...(triangular ? [] : ['-u']));
  const ways = [
    steps.length > 0
      ? { goal: `Publish it as ${home.name}`, steps }
      : byHand(`Choose a remote to publish it on, since ${home.remote.name} takes no pushes`),
  ];
  const count = need(context, 'onlyHere', tip) ?? 0;
  const held = count > 0 ? `${commits(count)} ${are(count)} only here` : 'No commit is only here';
  const examined = comparison && !isKnown(upstream) && count > 0 && comparison.counts.ahead <= MOST_EXAMINED;
  const others = examined ? strangersOf(comparison).filter((commit) => !allOwn(subject, [commit])) : [];
  if (others.length > 0) return maybeWithdrawn(subject, others, ways);
  if (!isKnown(upstream) || triangular) {
    const summary = `${name} has not been pushed to ${home.remote.name}. ${held}.`;
    const seen = listingOf(context, home.remote) ?? lastFetchOf(context.repo, home.remote);
    const evidence =
      seen === null ? [`No fetch from ${home.remote.name} is on record, so it may have a ${name} already.`] : [];
    return {
      code: 'never-pushed',
      label: count > 0 ? `${count} only here` : 'never pushed',
      summary,
      evidence,
      ways,
    };
  }
  return {
    code: 'other-name',
    label: renamed ? 'renamed here' : count > 0 ? `${count} only here` : 'never pushed',
    summary: `${name} was ${renamed ? 'renamed here' : 'never pushed'}, and still tracks ${upstream.name}.`,
    evidence: [`${held}.`, ...(subject.push.refused ? ['A plain push refuses, since the two names differ.'] : [])],
    ways,
  };
}

/** Whether a remote's branch of the same name is this one, and not someone else's. */
function isSameWork(comparison: Comparison): boolean {
  const { context, tip, base, there, counts } = comparison;
  if (counts.ahead === 0 || counts.behind === 0 || there.isDefault || !base) return true;
  if (counts.ahead < countsOf(context, tip, base.oid).ahead) return true;
  if (logOf(comparison, there.tracking).some(({ message }) => message === 'update by push')) return true;
  const { emails } = need(context, 'authorship');
  if (theirsOf(comparison, 1).some(({ author }) => emails.has(author.email))) return true;
  // After a rebase on either side, all that the two share is copies.
  const likenesses = (of: string): string[] =>
    commitsOf(context, rangeOf(context, of, base.oid).slice(0, MOST_EXAMINED)).map(likeness);
  const ours = new Set(likenesses(tip));
  return likenesses(there.oid).some((each) => ours.has(each));
}

function nameTaken(comparison: Comparison, track: Way): Account {
  const { context, name, tip, there } = comparison;
  const free = freeName(context, name, tip);
  return {
    code: 'name-taken',
    label: 'name taken',
    summary: `${there.name} is other work with the same name, by ${authorsOf(theirsOf(comparison, 1))}.`,
    evidence: [`Beyond the base they share no commit, nor a copy of one, and no reflog shows a push from here.`],
    ways: [{ goal: `Rename yours to ${free}`, steps: [local('branch', '-m', ...operands(name, free))] }, track],
  };
}

/** The branch exists where it would be published, but does not track it. */
export function untracked(subject: Subject, home: Known & { tracking: string }): Account {
  const { name, upstream } = subject;
  const comparison = compare(subject, onceTracked(subject, home));
  const step = trackStep(subject, home);
  const track = { goal: `Make ${home.name} its upstream`, steps: [step] };
  if (!isSameWork(comparison)) return nameTaken(comparison, track);
  const standing = standingOf(comparison);
  const lacking = `${name} ${upstream ? `tracks ${upstream.name}, not` : 'does not track'} ${home.name}`;
  if (!['level', 'ahead', 'behind'].includes(standing.code))
    return {
      ...standing,
      evidence: [...standing.evidence, `${lacking}.`],
      ways: standing.ways.map((way) => adding(way, [step], [])),
    };
  return {
    code: 'no-upstream',
    label: 'not tracking',
    summary: `${lacking}, its copy on ${home.remote.name}.`,
    evidence: [standing.summary],
    ways: [track],
  };
}

function forkBehind(comparison: Comparison, fork: Known): Account {
  const { there, counts } = comparison;
  const way = adding(fastForward(comparison), [], pushSteps(comparison, fork));
  return {
    code: 'fork-behind',
    label: 'fork is behind',
    summary: `Your fork's ${fork.name} is ${commits(counts.behind)} behind its parent, ${there.name}.`,
    evidence: [
      `${comparison.name} is level with the fork, which does not follow its parent by itself.`,
      ageSentence(comparison),
    ],
    ways: [way.steps.length > 0 && fork.takesPushes ? { ...way, goal: `${way.goal}, and push` } : way],
  };
}

/** The branch is level with where it is published. What it pulls from, or a fork's parent, may have moved on. */
export function leftBehind(subject: Subject, home: Known): Account | null {
  const { upstream } = subject;
  const source =
    isKnown(upstream) && upstream !== home
      ? upstream
      : isTrunk(subject) && home.isDefault
        ? baseCounterpart(subject)
        : null;
  if (!source || source.tracking === home.tracking) return null;
  const comparison = compare(subject, source);
  if (comparison.counts.behind === 0) return null;
  if (comparison.counts.ahead === 0) return home.isDefault ? forkBehind(comparison, home) : behind(comparison);
  if (source !== upstream || need(subject.context, 'divergence', subject.tip, source.oid).base === null) return null;
  const account = diverged(comparison);
  // A rebase ends in a force-push, which is only for one's own commits on a branch of one's own.
  const mayRebase = !home.isDefault && allOwn(subject, oursOf(comparison));
  return mayRebase ? account : { ...account, ways: [adding(mergeWay(comparison), [], pushSteps(subject, home))] };
}

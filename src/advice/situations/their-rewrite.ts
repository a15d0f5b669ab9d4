/* The branch holds commits that its counterpart once had, and has no longer. */

import { ago } from '../../explain/places.ts';
import type { ReflogEntry } from '../../model/questions/evidence.ts';
import type { Commit } from '../../model/questions/history.ts';
import type { Way } from '../way.ts';
import { amendedMeanwhile } from './amended.ts';
import { commitsOf, mergeOf, need, rangeOf, want } from './asking.ts';
import type { Account } from './codes.ts';
import {
  ancestorsAmong,
  type Comparison,
  fromBase,
  isMerge,
  isOwn,
  likeness,
  logOf,
  MOST_EXAMINED,
  oursOf,
  theirsOf,
  twinsAmong,
} from './comparison.ts';
import { revisionWay } from './difference.ts';
import { andPush, forceWays, pushWays } from './joining.ts';
import { shedOf } from './own-rewrite.ts';
import { replayWay } from './replay.ts';
import { are, commits, fewCommits, named, them } from './wording.ts';

const MOST_FORCED_UPDATES = 20;

/** Fetches that may have taken commits away. A push from here settles whatever came before it. */
function forcedUpdates(comparison: Comparison): (ReflogEntry & { from: string })[] {
  const log = logOf(comparison, comparison.there.tracking);
  const pushed = log.findIndex(({ message }) => message === 'update by push');
  const checks = comparison.context.repo.config.flag('fetch.showforcedupdates')?.on !== false;
  const surelyForwards = ({ message }: ReflogEntry): boolean =>
    checks && message.endsWith(': fast-forward') && !message.includes('--no-show-forced-updates');
  return log
    .slice(0, pushed < 0 ? undefined : pushed)
    .flatMap((entry) => (entry.from === null || surelyForwards(entry) ? [] : [{ ...entry, from: entry.from }]))
    .slice(0, MOST_FORCED_UPDATES);
}

/** The branch's commits that were taken away, with the copies that a rebase here made of other people's. */
function droppedOf(comparison: Comparison, formerTips: readonly string[]): Commit[] {
  const { context, there } = comparison;
  const here = formerTips.filter((tip) => need(context, 'object', tip));
  const gone = new Set(here.flatMap((tip) => rangeOf(context, tip, there.oid).slice(0, MOST_EXAMINED)));
  if (gone.size === 0) return [];
  const authorship = need(context, 'authorship');
  const originals = new Set(commitsOf(context, [...gone]).map(likeness));
  return oursOf(comparison).filter(
    (commit) => gone.has(commit.oid) || (originals.has(likeness(commit)) && !isOwn(authorship, commit)),
  );
}

/** Whether the person rewrote what they had pushed, so that a like commit over there may be the older version. */
function revisedAfterPush(comparison: Comparison): boolean {
  const published = new Set(logOf(comparison, comparison.there.tracking).map(({ to }) => to));
  return logOf(comparison, comparison.branch.ref).some(
    ({ from, message }) => from !== null && published.has(from) && /^(commit \(amend\)|rebase|reset)/.test(message),
  );
}

/** Those of the commits whose change the counterpart has in another form. */
export function replacedAmong(comparison: Comparison, dropped: readonly Commit[]): Set<string> {
  const { context, there } = comparison;
  const [newest] = dropped;
  // Measured from the dropped commit, since the branch may have merged the new versions in.
  const news = newest ? rangeOf(context, there.oid, newest.oid).slice(0, MOST_EXAMINED) : [];
  if (!newest || news.length === 0) return new Set();
  const authorship = need(context, 'authorship');
  const { written, copied } = authorship;
  const madeThere = commitsOf(context, news).filter(({ oid }) => !written.has(oid) && !copied.has(oid));
  const twins = new Set(madeThere.map(likeness));
  const doubtful = revisedAfterPush(comparison);
  const samePatch = ancestorsAmong(oursOf(comparison), newest.oid);
  for (const { oid } of want(context, 'replay', there.oid, newest.oid) ?? dropped) samePatch.delete(oid);
  const squashed = ancestorsAmong(oursOf(comparison), mergeOf(context, newest.oid, there.oid)?.upTo ?? '');
  const hasTwin = (commit: Commit): boolean => twins.has(likeness(commit)) && !(doubtful && isOwn(authorship, commit));
  return new Set(
    dropped
      .filter((commit) => samePatch.has(commit.oid) || squashed.has(commit.oid) || hasTwin(commit))
      .map(({ oid }) => oid),
  );
}

export function keptOf(comparison: Comparison, left: readonly Commit[]): Commit[] {
  const ours = oursOf(comparison);
  const leftOut = new Set([...left, ...fromBase(comparison, ours)].map(({ oid }) => oid));
  const rest = ours.filter((commit) => !isMerge(commit) && !leftOut.has(commit.oid));
  // A rebase here may have copied commits that the counterpart still has.
  const twins = new Set(twinsAmong(comparison, rest));
  return rest.filter((commit) => !twins.has(commit) || isOwn(need(comparison.context, 'authorship'), commit));
}

export function followGoal(comparison: Comparison, kept: readonly Commit[]): string {
  const { name, there } = comparison;
  if (kept.length === 0) return `Move ${name} to where ${there.name} is now`;
  return `Replay only your own ${fewCommits(kept.length)} on ${there.name}${andPush(comparison)}`;
}

export function ownShare({ counts }: Comparison, kept: readonly Commit[]): string {
  if (kept.length === 0) return 'You have no commit of your own to keep.';
  return `Only ${kept.length} of your ${counts.ahead} extra commits ${are(kept.length)} your own new work.`;
}

function undoWays(comparison: Comparison, withdrawn: readonly Commit[]): Way[] {
  if (comparison.counts.behind > 0) return forceWays(comparison);
  return pushWays(comparison, `If that was a mistake, put back ${named(withdrawn)}`);
}

/** Those of the commits that the counterpart has a copy of, with the same patch. */
function copiedAmong(comparison: Comparison, own: readonly Commit[]): Commit[] {
  const { context, tip, there } = comparison;
  const alike = twinsAmong(comparison, own);
  if (alike.length === 0) return [];
  const differing = new Set(need(context, 'replay', there.oid, tip).map(({ oid }) => oid));
  return alike.filter(({ oid }) => !differing.has(oid));
}

/** The branch has none of the old history left, because it was amended or rebased here too. */
function bothRewrote(comparison: Comparison, formerTips: readonly string[], fetched: string): Account | null {
  const own = keptOf(comparison, []);
  const copied = copiedAmong(comparison, own);
  const kept = own.filter((commit) => !copied.includes(commit));
  const amendment = amendedMeanwhile(comparison, kept, formerTips);
  if (!amendment && copied.length === 0) return null;
  const twice = amendment ? [amendment.version, ...copied] : copied;
  return {
    code: 'they-rewrote',
    label: 'they rewrote',
    summary: `${comparison.there.name} was rewritten, and so was ${comparison.name}.`,
    evidence: [fetched, `Each side has its own version of ${named(twice)}.`],
    ways: [
      amendment
        ? revisionWay(comparison, amendment, kept.length)
        : replayWay(comparison, followGoal(comparison, kept), kept),
      ...forceWays(comparison),
    ],
  };
}

export function theirRewrite(comparison: Comparison): Account | null {
  const { context, now, there, counts } = comparison;
  if (counts.ahead === 0 || counts.ahead > MOST_EXAMINED) return null;
  const forced = forcedUpdates(comparison);
  if (forced.length === 0) return null;
  const formerTips = forced.map(({ from }) => from);
  const dropped = droppedOf(comparison, formerTips).filter((commit) => !isMerge(commit));
  const fetched = `${there.name} was force-pushed; you fetched that ${ago(forced[0]?.at ?? now, now)}.`;
  // The branch followed the rewrite, and was rewritten afterwards. Any old commits came back with the base.
  if (fromBase(comparison, dropped).length === dropped.length && shedOf(comparison).length > 0) return null;
  if (dropped.length === 0) return bothRewrote(comparison, formerTips, fetched);

  const authorship = need(context, 'authorship');
  const replaced = replacedAmong(comparison, dropped);
  const missing = dropped.filter(({ oid }) => !replaced.has(oid));
  const overrun = missing.filter((commit) => isOwn(authorship, commit));
  const withdrawn = missing.filter((commit) => !overrun.includes(commit));
  const kept = keptOf(
    comparison,
    dropped.filter((commit) => !overrun.includes(commit)),
  );
  const amendment = withdrawn.length === 0 && amendedMeanwhile(comparison, kept, formerTips);
  const follow = amendment
    ? revisionWay(comparison, amendment, kept.length)
    : replayWay(comparison, followGoal(comparison, kept), kept, withdrawn);
  const evidence = [
    fetched,
    ...(replaced.size > 0 ? [`It holds ${replaced.size} of the commits that you have in a new form.`] : []),
    ...(withdrawn.length > 0 ? [`It no longer has ${named(withdrawn)}.`] : []),
  ];
  if (overrun.length > 0) {
    const goal = `Put your ${fewCommits(kept.length)} back on top of ${there.name}${andPush(comparison)}`;
    const onlyPush = counts.behind === 0 && overrun.length === dropped.length;
    if (onlyPush && !there.takesPushes) return null;
    return {
      code: 'they-forced-over',
      label: 'forced over you',
      summary: `A force-push took ${overrun.length} of your commits off ${there.name}. You still have ${them(overrun.length)}.`,
      evidence: [...evidence, `It dropped your own ${named(overrun)}.`],
      ways: onlyPush
        ? pushWays(comparison, goal)
        : [{ ...follow, goal: follow.steps.length > 0 ? goal : follow.goal }, ...forceWays(comparison)],
    };
  }
  const ways = [follow, ...undoWays(comparison, withdrawn)];
  const dates = new Set(theirsOf(comparison).map(({ author }) => `${author.email} ${author.at}`));
  if (replaced.size > 0 || withdrawn.some(({ author }) => dates.has(`${author.email} ${author.at}`)))
    return {
      code: 'they-rewrote',
      label: 'they rewrote',
      summary: `${there.name} was rewritten, and you still have ${commits(dropped.length)} of the old history.`,
      evidence: [...evidence, ownShare(comparison, kept)],
      ways,
    };
  return {
    code: 'they-withdrew',
    label: 'they withdrew',
    summary: `${commits(withdrawn.length)} that you had pulled ${withdrawn.length === 1 ? 'was' : 'were'} withdrawn from ${there.name}.`,
    evidence: [
      ...evidence,
      ...(counts.behind === 0 ? [`git says "ahead", but a push would put ${them(withdrawn.length)} back.`] : []),
    ],
    ways,
  };
}

/* The counterpart holds commits that the branch once had, and has no longer. */
import { ago } from '../../explain/places.ts';
import type { ReflogEntry } from '../../model/questions/evidence.ts';
import type { Commit } from '../../model/questions/history.ts';
import { commitsOf, mergeOf, need, rangeOf } from './asking.ts';
import type { Account } from './codes.ts';
import {
  allOwn,
  ancestorsAmong,
  type Comparison,
  isMerge,
  likeness,
  logOf,
  MOST_EXAMINED,
  oursOf,
  shapeOf,
  theirsOf,
} from './comparison.ts';
import { differenceWay } from './difference.ts';
import { forceWays, joiningWays } from './joining.ts';
import { assuming, pushSteps } from './steps.ts';
import { authorsOf, commits, named } from './wording.ts';

const FORWARDS =
  /^commit( \((initial|merge|cherry-pick)\))?:|^(cherry-pick|revert|am):|: (Fast-forward|Merge made .*)$/;
const REWRITES = /^commit \(amend\)|^(rebase|pull)\b.*\(finish\)|^rebase.* finished|^filter-branch/;
const MOST_MOVES = 100;
const MOST_TRACED = 12;

type Move = ReflogEntry & { from: string };

/** The times when the branch may have left commits behind, newest first. */
function movesOf(comparison: Comparison): Move[] {
  return logOf(comparison, comparison.branch.ref)
    .flatMap((entry) =>
      entry.from === null || entry.from === entry.to || FORWARDS.test(entry.message)
        ? []
        : [{ ...entry, from: entry.from }],
    )
    .slice(0, MOST_MOVES);
}

/** The counterpart's commits that the branch once had, children first. */
export function shedOf(comparison: Comparison): Commit[] {
  const { context, tip, there } = comparison;
  const formerTips = movesOf(comparison).map(({ from }) => from);
  if (formerTips.length === 0) return [];
  const news = new Set(rangeOf(context, there.oid, tip, ...formerTips));
  if (news.size === comparison.counts.behind) return [];
  const shed = rangeOf(context, there.oid, tip).filter((oid) => !news.has(oid));
  return shed.length > MOST_EXAMINED ? [] : commitsOf(context, shed);
}

function takenOffBy({ context }: Comparison, { from, to }: Move, shed: readonly Commit[]): Commit[] {
  const oids = shed.map(({ oid }) => oid);
  const [before, after] = [from, to].map((tip) => need(context, 'reached', tip, ...oids));
  return shed.filter(({ oid }) => before?.has(oid) && !after?.has(oid));
}

/** Those of the commits that an amend or rebase took off, unless a later reset may have discarded what it made. */
function carriedOver(comparison: Comparison, shed: readonly Commit[]): ReadonlySet<string> {
  const moves = movesOf(comparison);
  const ours = new Set(oursOf(comparison).map(({ oid }) => oid));
  const lastReset = moves.findIndex(({ message }) => !REWRITES.test(message));
  const standing = moves.filter(
    ({ to, message }, index) => REWRITES.test(message) && (lastReset < 0 || index < lastReset || ours.has(to)),
  );
  if (standing.length === 0) return new Set();
  return need(comparison.context, 'reached', standing.map(({ from }) => from).join(' '), ...shed.map(({ oid }) => oid));
}

/**
 * Those of the shed commits whose place the branch's own have taken. An amend or rebase replaces what it takes off.
 * A reset only discards, so then the change has to be found again.
 */
function replacedAmong(comparison: Comparison, shed: readonly Commit[]): Commit[] {
  const { context, tip } = comparison;

  const ours = oursOf(comparison);
  const twins = new Set(ours.map(likeness));
  const subjects = new Set(ours.map(({ subject }) => subject));
  const unlike = shed.filter((commit) => !twins.has(likeness(commit)));
  const [newest] = unlike;
  if (!newest) return [...shed];
  const carried = carriedOver(comparison, unlike);
  const rewritten = (commit: Commit): boolean =>
    allOwn(comparison, [commit]) && (carried.has(commit.oid) || subjects.has(commit.subject) || isMerge(commit));
  const open = unlike.filter((commit) => !rewritten(commit));
  const contained =
    open[0] &&
    (ours.find(({ tree }) => tree === open[0]?.tree) ? open[0].oid : mergeOf(context, open[0].oid, tip)?.upTo);
  const found = ancestorsAmong(shed, contained ?? '');
  return shed.filter((commit) => !open.includes(commit) || found.has(commit.oid));
}

/** The newest shed commit that was replaced along with all before it, if no other was. */
function oldVersionOf(shed: readonly Commit[], replaced: readonly Commit[]): Commit | null {
  const [newest] = replaced;
  const before = ancestorsAmong(shed, newest?.oid ?? '');
  return newest && before.size === replaced.length && replaced.every(({ oid }) => before.has(oid)) ? newest : null;
}

/** The branch's commit that stands for the old version; what follows it is new work. */
function newVersionOf(comparison: Comparison, replaced: readonly Commit[]): string {
  const ours = oursOf(comparison);
  const originals = new Set(replaced.map(likeness));
  const twins = ours.filter((commit) => originals.has(likeness(commit)));
  const ends = new Set(movesOf(comparison).flatMap(({ to, message }) => (REWRITES.test(message) ? to : [])));
  const found =
    twins.length === replaced.length
      ? twins[0]
      : ours.find(({ oid, tree }) => ends.has(oid) || tree === replaced[0]?.tree);
  const before = ancestorsAmong(ours, found?.oid ?? '');
  return found && !ours.some((commit) => isMerge(commit) && !before.has(commit.oid)) ? found.oid : comparison.tip;
}

function deedOf(comparison: Comparison, replaced: readonly Commit[]): { verb: string; at: number | null } {
  const move = movesOf(comparison)
    .slice(0, MOST_TRACED)
    .find((each) => takenOffBy(comparison, each, replaced).length > 0);
  const at = move?.at ?? null;
  if (move?.message.startsWith('commit (amend)') && replaced.length === 1) return { verb: 'amended', at };
  if (comparison.counts.ahead < replaced.length) return { verb: 'squashed', at };
  return { verb: move && /^(rebase|pull)/.test(move.message) ? 'rebased' : 'rewrote', at };
}

export function ownRewrite(comparison: Comparison): Account | null {
  const { name, now, there, counts } = comparison;
  if (Math.max(counts.ahead, counts.behind) > MOST_EXAMINED || !there.takesPushes) return null;
  const shed = shedOf(comparison);
  const replaced = shed.length > 0 ? replacedAmong(comparison, shed) : [];
  if (replaced.length === 0) return null;

  const { verb, at } = deedOf(comparison, replaced);
  const deed = `You ${verb} ${commits(replaced.length)}`;
  const pushed = `that ${replaced.length === 1 ? 'was' : 'were'} already pushed`;
  const evidence = [
    `The reflog of ${name} shows that it held ${named(replaced)}${at === null ? '' : ` until ${ago(at, now)}`}.`,
  ];
  const old = oldVersionOf(shed, replaced);
  const keeping = old ? [differenceWay(comparison, old, newVersionOf(comparison, replaced))] : joiningWays(comparison);
  const superseded = new Set(replaced.map(({ oid }) => oid));
  const others = theirsOf(comparison).filter((commit) => !superseded.has(commit.oid) || !allOwn(comparison, [commit]));
  if (others.length > 0)
    return {
      code: 'you-rewrote-shared',
      label: `${verb}, shared`,
      summary: `${deed}, but ${there.name} also holds work by ${authorsOf(others)}.`,
      evidence: [
        ...evidence,
        `A force-push would drop ${named(others)}, and since you have fetched, a lease would allow it.`,
      ],
      ways: [...keeping, ...forceWays(comparison)],
    };
  if (there.isDefault)
    return {
      code: 'you-rewrote-default',
      label: `you ${verb}`,
      summary: `${deed} ${pushed} to the default branch.`,
      evidence: [...evidence, `Others build on ${there.name}, so its history should stay as it is.`],
      ways: [...keeping, ...forceWays(comparison)],
    };
  const lease =
    there.tracking === null
      ? (forceWays(comparison)[0]?.steps ?? [])
      : pushSteps(comparison, there, '--force-with-lease');
  const force = {
    goal: `Replace the old version on ${there.name}`,
    steps: lease,
    drops: { from: 'remote', commits: replaced, count: replaced.length } as const,
    assumes: assuming(there),
    shape: shapeOf(comparison, 'force'),
  };
  return {
    code: 'you-rewrote',
    label: `you ${verb}`,
    summary: `${deed} ${pushed}. Nobody else has built on it.`,
    evidence: [...evidence, `All that ${there.name} would lose is your own old version.`],
    ways: [force, ...keeping],
  };
}

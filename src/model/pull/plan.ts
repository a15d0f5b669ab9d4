import { currentBranch, fetchRemoteOf, mergeLinesOf } from '../branch.ts';
import { type CommandLine, isOn } from '../command-line.ts';
import type { Context } from '../context.ts';
import { planFetch } from '../fetch/plan.ts';
import type { CommitLine, Counts, Divergence } from '../knowledge.ts';
import { lockOnIntegration } from '../locks.ts';
import { attempt, because, type Reason, Refusal } from '../reason.ts';
import { HEADS, REMOTES, TAGS } from '../refname.ts';
import { upstreamOf } from '../tracking.ts';
import { sifted, type Transfer, type Update, uncounted, withResult } from '../update.ts';
import { has } from '../version.ts';
import type { Work } from '../work.ts';
import { configuredFastForward, type PullSettings, pullSettings } from './settings.ts';
import { nothingOverwritten, requireReadyToPull } from './work-tree.ts';

export type Outcome = 'up-to-date' | 'fast-forward' | 'merge' | 'rebase' | 'refused' | 'unknown';

/** What a pull does after its fetch. */
export interface Integration {
  outcome: Outcome;
  /** The settings that decided, then the conclusion. */
  why: Reason[];
  /** The fetched refs that are integrated. */
  heads: Update[];
  /** The current branch against the first head. */
  counts: Counts | null;
  divergence: Divergence | null;
  replayed: CommitLine[] | null;
}

type Conclusion = [Outcome, Reason];

/** An annotated tag may not be here yet, though the commit that it points at is. */
const commitOf = ({ place, src, newOid }: Update): string => place.refs.get(src ?? '')?.peeled ?? newOid ?? '';

const isTag = ({ knowledge }: Context, head: Update): boolean =>
  commitOf(head) !== head.newOid || knowledge.ask('object', head.newOid)?.type === 'tag';

function nothingToMerge(context: Context, line: CommandLine): Refusal {
  const branch = currentBranch(context.repo);
  const [merge] = mergeLinesOf(branch);
  const named = line.operands[0];
  if (line.operands.length > 1) return new Refusal('no-merge-candidates');
  if (!branch) return new Refusal('detached-pull');
  if (named !== undefined && named !== branch.remote?.value) return new Refusal('pull-needs-branch', [named]);
  return merge
    ? new Refusal('upstream-not-on-remote', [merge.value], merge)
    : new Refusal('pull-needs-upstream', [branch.name]);
}

/** The remote-tracking ref whose reflog tells a rebase where the branch left its upstream. */
function forkPointRef(context: Context, line: CommandLine): string | null {
  const branch = currentBranch(context.repo);
  const [remote, refspec] = line.operands;
  if (!branch) return null;
  if (refspec === undefined) {
    return (remote ?? fetchRemoteOf(context, branch).value) === branch.remote?.value
      ? upstreamOf(context, branch).ref
      : null;
  }
  const name = refspec.replace(/^\+|:.*/gs, '').replace(/^(refs\/)?heads\//, '') || 'HEAD';
  if (/^(refs|tags|remotes)\//.test(name)) return null;
  return remote === '.' ? HEADS + name : `${REMOTES}${remote}/${name}`;
}

function replayed(context: Context, line: CommandLine, ours: string, theirs: string): CommitLine[] | null {
  const { repo, knowledge } = context;
  const tracking = forkPointRef(context, line);
  const forkPoint = tracking && repo.refs.get(tracking) ? knowledge.ask('forkPoint', tracking, ours) : null;
  if (forkPoint === undefined) return null;
  const lacking = knowledge.ask('replay', theirs, ours);
  const sinceFork = forkPoint ? knowledge.ask('replay', forkPoint, ours) : lacking;
  // git picks what came after the fork point, and drops as empty whatever the new upstream has.
  const own = new Set(sinceFork?.map(({ oid }) => oid));
  return lacking && sinceFork ? lacking.filter(({ oid }) => own.has(oid)) : null;
}

/** The part of the rules that `git merge` applies, once the pull has decided not to rebase. */
function merged(
  context: Context,
  line: CommandLine,
  settings: PullSettings,
  { updates }: Transfer,
  result: Integration,
  counts: Counts[],
): Conclusion {
  const { repo, knowledge } = context;
  const ff = settings.ff ?? configuredFastForward(repo, 'merge.ff');
  if (ff && !settings.ff) result.why.push(ff.why);
  // Heads that another head contains add nothing.
  const oids = [...new Set(result.heads.filter((_, index) => counts[index]?.behind).map(commitOf))];
  const contains = (ours: string, theirs: string): boolean => {
    const distance = knowledge.distance(ours, theirs);
    return distance.state === 'counted' && distance.behind === 0;
  };
  const news = oids.filter(
    (oid, index) =>
      !oids.some((other, at) => at !== index && contains(other, oid) && (at < index || !contains(oid, other))),
  );
  const index = result.heads.findIndex((each) => commitOf(each) === news[0]);
  const head = result.heads[index];
  // A tag that is not kept under its own name would be lost by a fast-forward, so git makes a merge to hold it.
  const keptAs =
    head?.src?.startsWith(TAGS) &&
    (repo.refs.get(head.src)?.oid === head.newOid ||
      updates.some(({ dst, newOid }) => dst === head.src && newOid === head.newOid));
  const looseTag = head && isTag(context, head) && !keptAs;
  const straight = news.length === 1 && counts[index]?.ahead === 0;
  if (straight && ff?.value !== 'never' && (!looseTag || ff?.value === 'only'))
    return ['fast-forward', because('pull-fast-forwards')];
  if (ff?.value === 'only') throw new Refusal('cannot-fast-forward', [], ff.why.setting);
  const tips = [repo.head.oid ?? '', ...news];
  // For each head, whether it is a stranger to each of the histories that are merged before it.
  const strangers = news.map((tip, at) =>
    tips.slice(0, at + 1).map((other) => knowledge.ask('divergence', other, tip)?.base === null),
  );
  // Even when told to, an octopus cannot take in a history that has nothing in common with the rest.
  const impossible = news.length > 1 && strangers.some((row) => row.every(Boolean));
  if (impossible || (strangers.flat().includes(true) && !isOn(line, 'allow-unrelated-histories')))
    throw new Refusal('unrelated-histories');
  return ['merge', because(news.length > 1 ? 'octopus' : 'merge-commit', [String(news.length)])];
}

function conclude(
  context: Context,
  line: CommandLine,
  settings: PullSettings,
  transfer: Transfer,
  result: Integration,
): Conclusion {
  const { repo, knowledge } = context;
  const { heads } = result;
  const { ff, rebase } = settings;
  if (transfer.failures.length > 0 || withResult(transfer.updates, 'rejected').length > 0)
    throw new Refusal('fetch-fails');
  const [first] = heads;
  if (!first) throw nothingToMerge(context, line);
  if (heads.length > 1 && (!repo.head.oid || rebase?.value || ff?.value === 'only')) throw new Refusal('several-heads');
  const unknown = heads.find(({ newOid, verdict }) => !newOid || verdict.rule === 'unadvertised');
  if (unknown || !first.newOid) return ['unknown', (unknown ?? first).verdict];
  if (!repo.head.oid) {
    if (isTag(context, first)) throw new Refusal('branch-needs-commit', [repo.head.ref ?? '', 'tag']);
    return ['fast-forward', because('pull-into-unborn')];
  }

  const ours = repo.head.oid;
  const counts: Counts[] = [];
  for (const distance of heads.map((head) => knowledge.distance(ours, commitOf(head)))) {
    if (distance.state === 'missing') return ['unknown', because('pull-needs-commits', [distance.oid])];
    if (distance.state !== 'counted') return ['unknown', uncounted(distance).verdict];
    counts.push(distance);
  }
  result.counts = counts[0] ?? null;
  result.divergence = knowledge.ask('divergence', ours, commitOf(first)) ?? null;
  const upToDate = counts.every(({ behind }) => behind === 0);
  const straight = heads.length === 1 && counts[0]?.ahead === 0;
  if (!upToDate && !straight) {
    if (ff?.value === 'only') throw new Refusal('cannot-fast-forward', [], ff.why.setting);
    if (!ff && !rebase && has(repo.version, 'pullRefusesDivergence')) throw new Refusal('diverged-needs-choice');
  }
  if (rebase?.value && ff?.value !== 'only' && !straight) {
    result.replayed = replayed(context, line, ours, commitOf(first));
    const drops = result.replayed !== null && result.replayed.length !== counts[0]?.ahead;
    if (!upToDate || drops)
      return [
        'rebase',
        because('rebase', [String(result.replayed?.length ?? counts[0]?.ahead), String(counts[0]?.ahead)]),
      ];
  }
  if (upToDate) return ['up-to-date', because('nothing-to-integrate')];
  if (rebase?.value && straight) return ['fast-forward', because('pull-fast-forwards')];
  return merged(context, line, settings, transfer, result, counts);
}

/** null for a dry run that would have been refused, had it gone further than its fetch. */
export function* planPull(context: Context, line: CommandLine, transfer: Transfer): Work<Integration | null> {
  const settings = pullSettings(context.repo, line);
  const rebasing = settings.rebase?.value ?? false;
  requireReadyToPull(context, line, rebasing);
  // A pull lets its fetch move the checked-out branch. Its own -n is about the diffstat, not tags.
  const flags = [
    ...line.flags.filter(({ name }) => name !== 'n'),
    { name: 'update-head-ok', on: true, value: null, modelled: true },
  ];
  yield* planFetch(context, { ...line, flags }, transfer);

  const why = [settings.rebase?.why, settings.ff?.why].filter((reason) => reason !== undefined);
  const heads = sifted(transfer.updates).notable.filter(({ forMerge }) => forMerge);
  const result: Integration = { outcome: 'unknown', why, heads, counts: null, divergence: null, replayed: null };
  const conclusion = attempt((): Conclusion => {
    const { head } = context.repo;
    const moved = sifted(transfer.updates).notable.find(
      ({ dst, result: change }) => dst !== null && dst === head.ref && change !== 'up-to-date' && change !== 'rejected',
    );
    if (moved) return ['unknown', because('fetch-moves-head', [head.ref ?? ''])];
    const [outcome, reason] = conclude(context, line, settings, transfer, result);
    if (outcome === 'fast-forward' || outcome === 'merge' || outcome === 'rebase') {
      for (const theirs of heads.map(commitOf)) {
        const parting = head.oid ? context.knowledge.ask('divergence', head.oid, theirs) : { base: null };
        const safe = parting && nothingOverwritten(context, line, outcome, rebasing, [parting.base?.oid ?? '', theirs]);
        if (safe === false) return ['unknown', because('pull-needs-commits', [theirs])];
      }
    }
    const lock = outcome === 'unknown' ? null : lockOnIntegration(context, outcome !== 'up-to-date');
    return lock ? ['refused', lock] : [outcome, reason];
  });
  const [outcome, reason]: Conclusion = conclusion instanceof Refusal ? ['refused', conclusion.reason] : conclusion;
  if (outcome !== 'refused' || reason.rule === 'fetch-fails' || !isOn(line, 'dry-run'))
    return { ...result, outcome, why: [...why, reason] };
  transfer.notes.push(because('dry-run-only-fetches'), reason);
  return null;
}

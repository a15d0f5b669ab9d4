import type { Commit } from '../../model/questions/history.ts';
import { REMOTES } from '../../model/refname.ts';
import { local } from '../way.ts';
import { need } from './asking.ts';
import type { Account } from './codes.ts';
import { type Comparison, isMerge, logOf, MOST_EXAMINED, oursOf, twinsAmong } from './comparison.ts';
import { forceWays, joiningWays, pushWays } from './joining.ts';
import { replayWay } from './replay.ts';
import { idWord, spareName } from './steps.ts';
import { followGoal, keptOf, ownShare, replacedAmong } from './their-rewrite.ts';
import { are, authorsOf, commits, named, them } from './wording.ts';

/** Whether the reflogs would show a forced update, had there been one since the branch was made. */
function logsReachBack(comparison: Comparison): boolean {
  const made = logOf(comparison, comparison.branch.ref).at(-1);
  const first = logOf(comparison, comparison.there.tracking).at(-1);
  const remade = first !== undefined && first.from === null && first.message !== 'update by push';
  return made?.from === null && !(remade && first.at >= made.at);
}

/** Commits that someone else made, and that no remote has: they can only have come from one. */
export function strangersOf(comparison: Comparison): Commit[] {
  const { context } = comparison;
  const { emails, written, copied, since } = need(context, 'authorship');
  const unexplained = oursOf(comparison).filter(
    (commit) => !isMerge(commit) && !written.has(commit.oid) && !copied.has(commit.oid),
  );
  let twins: Set<Commit> | undefined;
  // One that the person committed for someone else may be a rebase's copy, whose original is gone.
  const orphanCopy = (commit: Commit): boolean => {
    if (emails.has(commit.author.email) || commit.committer.at > since) return false;
    twins ??= new Set(twinsAmong(comparison, unexplained));
    return !twins.has(commit);
  };
  const foreign = unexplained.filter((commit) => !emails.has(commit.committer.email) || orphanCopy(commit));
  if (foreign.length === 0 || emails.size === 0) return [];
  const tips = new Set(context.repo.refs.under(REMOTES).map(({ oid }) => oid));
  const published = need(context, 'reached', [...tips].join(' '), ...foreign.map(({ oid }) => oid));
  return foreign.filter(({ oid }) => !published.has(oid));
}

export const strangersAccount = (strangers: readonly Commit[]): Pick<Account, 'code' | 'label' | 'summary'> => ({
  code: 'maybe-withdrawn',
  label: 'withdrawn?',
  summary: `${commits(strangers.length)} by ${authorsOf(strangers)} ${are(strangers.length)} here but on no remote, and may have been withdrawn.`,
});

/** As `theirRewrite`, where no reflog can tell: the way has to be safe whether they were withdrawn or not. */
export function unloggedRewrite(comparison: Comparison): Account | null {
  const { context, name, tip, there, counts } = comparison;
  if (counts.ahead === 0 || counts.ahead > MOST_EXAMINED || !there.tracking || logsReachBack(comparison)) return null;
  const strangers = strangersOf(comparison);
  if (strangers.length === 0) return null;
  const { emails } = need(context, 'authorship');
  const replaced = replacedAmong(comparison, strangers);
  const doubtful = strangers.filter(({ oid, author }) => !replaced.has(oid) && !emails.has(author.email));
  const left = strangers.filter((commit) => replaced.has(commit.oid) || doubtful.includes(commit));
  if (left.length === 0) return null;
  const kept = keptOf(comparison, left);
  const follow = replayWay(comparison, followGoal(comparison, kept), kept);
  if (doubtful.length === 0)
    return {
      code: 'they-rewrote',
      label: 'they rewrote',
      summary: `${there.name} has other versions of ${commits(left.length)} that you got from ${authorsOf(left)}.`,
      evidence: [`No reflog says when that happened.`, ownShare(comparison, kept)],
      ways: [follow, ...forceWays(comparison)],
    };
  const spare = spareName(context, name, 'before', tip);
  const goal = `Keep a copy as ${spare}, and go on without ${them(doubtful.length)}`;
  const aside = { ...follow, goal, steps: [local('branch', spare, idWord(tip)), ...follow.steps] };
  const publish = `If ${doubtful.length === 1 ? 'it belongs' : 'they belong'} there, push ${them(doubtful.length)}`;
  return {
    ...strangersAccount(doubtful),
    evidence: [
      `No remote has ${named(doubtful)}.`,
      `No reflog goes back far enough to say whether ${there.name} once did.`,
    ],
    ways: [
      follow.steps.length > 0 ? aside : follow,
      ...(counts.behind === 0 ? pushWays(comparison, publish) : joiningWays(comparison)),
    ],
  };
}

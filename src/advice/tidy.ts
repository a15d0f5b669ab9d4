/* What tidying would do with each local branch, and why. */

import { shortId } from '../explain/reasons/wording.ts';
import type { Context } from '../model/context.ts';
import type { Overview } from '../model/overview.ts';
import { type BranchState, overviewOf, type RemoteState } from '../model/overview.ts';
import type { Merged, MergeStyle } from '../model/questions/content.ts';
import { HEADS, shortName } from '../model/refname.ts';
import { finished, mapped, type Work } from '../model/work.ts';
import { plural } from '../text/span.ts';
import { type Base, baseOf, defaultBranchOf } from './base.ts';
import { obstacleToFastForward } from './tidy-work-tree.ts';

export type KeepCode =
  'base' | 'in-use' | 'tracked' | 'symbolic' | 'unmerged' | 'continued' | 'unjudged' | 'blocked' | 'pending';

/** Each `reason` is a clause, to follow the branch's name. */
export type TidyAction =
  | { action: 'delete'; merged: Merged; reason: string }
  /** Merged, but perhaps level with the base on purpose, so it stays unless it is asked for. */
  | { action: 'unmarked'; merged: Merged; reason: string }
  /** With `checkedOut`, the work tree has to move too. */
  | { action: 'fast-forward'; to: string; checkedOut: boolean; reason: string }
  | { action: 'keep'; code: KeepCode; reason: string };

export type TidyRow = TidyAction & {
  name: string;
  ref: string;
  /** Where the branch was when this was planned; empty if its ref is damaged. */
  oid: string;
  /** Its commits that no remote-tracking ref reaches; null if that is not known. */
  onlyHere: number | null;
  /** What it takes to delete it by marking it: `word` where work that is nowhere else may be lost. */
  deleting: 'free' | 'word' | 'never';
};

export interface TidyPlan {
  base: Base | null;
  /** Sorted by name. */
  rows: TidyRow[];
  /** False while a row may still change, as answers come in. */
  settled: boolean;
  /** The oldest last fetch of the remotes that the plan rests on; null if one is not known. */
  asOf: number | null;
}

type Keep = TidyAction & { action: 'keep' };

const keep = (code: KeepCode, reason: string): Keep => ({ action: 'keep', code, reason });
const unjudged = (why: string): Keep => keep('unjudged', `could not be judged: ${why}`);
const PENDING = keep('pending', 'still being looked at');
const STYLES: Record<MergeStyle, string> = { merge: 'merged', rebase: 'merged by rebase', squash: 'merged by squash' };

/** What all the rows of one plan share. */
interface Surroundings {
  context: Context;
  base: Base | null;
  /** The full names that remotes give their default branches. */
  defaults: ReadonlySet<string>;
  /** Local refs that a branch tracks or stands for, each with that branch's name. */
  followers: ReadonlyMap<string, string>;
  everyMerged: boolean;
}

function isGone({ upstream, upstreamNews }: BranchState): boolean {
  return upstreamNews === 'deleted' || (upstream.ref !== null && upstream.oid === null && !upstream.damaged);
}

/** Why the branch may be neither deleted nor moved from here. */
function whyUntouchable({ repo }: Context, branch: BranchState): Keep | null {
  if (!branch.oid) return unjudged('its ref is damaged');
  const target = repo.refs.get(branch.ref)?.target;
  if (target) return keep('symbolic', `another name for ${shortName(target)}`);
  const worktree = repo.checkedOut.get(branch.ref);
  return worktree !== undefined && !branch.current ? keep('in-use', `in use in the worktree ${worktree}`) : null;
}

/** Why the branch stays, merged or not. */
function whyNeeded({ base, defaults, followers }: Surroundings, branch: BranchState): Keep | null {
  if (branch.ref === base?.branch) return keep('base', 'the base branch');
  if (defaults.has(branch.ref)) return keep('base', "a remote's default branch");
  if (branch.current) return keep('in-use', 'checked out');
  const follower = followers.get(branch.ref);
  return follower === undefined ? null : keep('tracked', `${follower} tracks it`);
}

/** The proof that the whole branch is merged, or why there is none. */
function proofOf({ context: { knowledge }, base }: Surroundings, branch: BranchState, tip: string): Merged | Keep {
  if (!base) return unjudged("no remote's default branch is known here");
  const merged = knowledge.ask('merged', tip, base.oid);
  if (merged === undefined) {
    const failure = knowledge.failure('merged', tip, base.oid);
    return failure === undefined ? PENDING : unjudged(failure);
  }
  const gone = isGone(branch) ? ', though its upstream is gone' : '';
  if (merged === null) return keep('unmerged', `not merged into ${shortName(base.ref)}${gone}`);
  if (merged.how === null) return unjudged(merged.why);
  if (merged.upTo === tip) return merged;
  return keep('continued', `${STYLES[merged.how]} up to ${shortId(merged.upTo)}, then continued`);
}

/** null unless the branch is only behind its upstream. */
function fastForwardOf(context: Context, branch: BranchState, tip: string): TidyAction | null {
  const { distance, oid: to, ref } = branch.upstream;
  if (distance?.state === 'pending') return PENDING;
  if (!to || distance?.state !== 'counted' || distance.ahead > 0 || distance.behind === 0 || isGone(branch))
    return null;
  const reason = `${plural(distance.behind, 'commit')} behind ${shortName(ref ?? '')}`;
  const checkedOut = branch.current && context.repo.location.workTree !== null;
  const obstacle = checkedOut ? obstacleToFastForward(context, tip, to) : null;
  if (obstacle === undefined) return PENDING;
  return obstacle ? keep('blocked', `${reason}, but ${obstacle}`) : { action: 'fast-forward', to, checkedOut, reason };
}

function actionOf(surroundings: Surroundings, branch: BranchState, tip: string, proof: Merged | Keep): TidyAction {
  const { context, everyMerged } = surroundings;
  if ('action' in proof) return proof.code === 'pending' ? proof : (fastForwardOf(context, branch, tip) ?? proof);
  const merged = `${STYLES[proof.how]} in ${shortId(proof.into)}`;
  if (isGone(branch)) return { action: 'delete', merged: proof, reason: `${merged}, and its upstream is gone` };
  if (everyMerged) return { action: 'delete', merged: proof, reason: merged };
  const reason = `${merged}, but ${branch.upstream.oid ? 'its upstream still exists' : 'no upstream of it is known to be gone'}`;
  return fastForwardOf(context, branch, tip) ?? { action: 'unmarked', merged: proof, reason };
}

function rowOf(surroundings: Surroundings, branch: BranchState): TidyRow {
  const { context } = surroundings;
  const oid = branch.oid ?? '';
  const onlyHere = oid ? (context.knowledge.ask('onlyHere', oid) ?? null) : null;
  const facts = { name: branch.name, ref: branch.ref, oid, onlyHere };
  const untouchable = whyUntouchable(context, branch);
  if (untouchable) return { ...facts, ...untouchable, deleting: 'never' };
  const needed = whyNeeded(surroundings, branch);
  if (needed) return { ...facts, ...(fastForwardOf(context, branch, oid) ?? needed), deleting: 'never' };
  const proof = proofOf(surroundings, branch, oid);
  // A remote-tracking ref that a check has found deleted or moved no longer vouches for its commits.
  const safe = !('action' in proof) || (onlyHere === 0 && branch.upstreamNews === null);
  return { ...facts, ...actionOf(surroundings, branch, oid, proof), deleting: safe ? 'free' : 'word' };
}

function followersAmong({ repo }: Context, branches: readonly BranchState[]): Map<string, string> {
  const links = branches.flatMap(({ name, ref, upstream }) =>
    [upstream.ref, repo.refs.get(ref)?.target].flatMap((followed) =>
      followed?.startsWith(HEADS) && followed !== ref ? [[followed, name] as const] : [],
    ),
  );
  return new Map(links);
}

function oldestFetch(
  remotes: readonly RemoteState[],
  base: Base | null,
  branches: readonly BranchState[],
): number | null {
  const used = new Set([base?.remote.name, ...branches.map(({ remote }) => remote?.value)]);
  const times = remotes.filter(({ remote }) => used.has(remote.name)).map(({ lastFetch }) => lastFetch);
  return times.length > 0 && times.every((time) => time !== null) ? Math.min(...times) : null;
}

/** With `everyMerged`, a merged branch is deleted even if its upstream is not gone. */
export function* planningTidy(context: Context, { remotes, branches }: Overview, everyMerged = false): Work<TidyPlan> {
  function* judge(): Work<Omit<TidyPlan, 'settled'>> {
    const base = baseOf(context);
    const defaults = new Set(remotes.flatMap(({ remote }) => defaultBranchOf(context, remote)?.branch ?? []));
    const surroundings = { context, base, defaults, followers: followersAmong(context, branches), everyMerged };
    const rows = yield* mapped(branches, (branch) => rowOf(surroundings, branch));
    return { base, rows, asOf: oldestFetch(remotes, base, branches) };
  }
  const { result, lacking } = yield* context.knowledge.watching(judge());
  return { ...result, settled: !lacking };
}

export function tidyPlanOf(context: Context, everyMerged = false): TidyPlan {
  const { misses } = context.knowledge;
  const plan = finished(planningTidy(context, overviewOf(context), everyMerged));
  return { ...plan, settled: context.knowledge.misses === misses };
}

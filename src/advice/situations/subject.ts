import { type Branch, branchOf, mergeLinesOf, pushDefaultOf, pushRemoteOf } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { type PlainPush, plainPushes } from '../../model/push/destinations.ts';
import { HEADS, REMOTES, shortName } from '../../model/refname.ts';
import { firstUnder } from '../../model/refs.ts';
import { destinationOf, localNameOf } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { blocksPushes } from '../../model/url.ts';
import { type Base, baseOf, defaultBranchOf, listingOf } from '../base.ts';

/** A branch on a remote that a local branch is compared with. */
export interface Counterpart {
  remote: Remote;
  /** The remote's own full name for it. */
  ref: string;
  tracking: string | null;
  /** As people write it: `origin/main`. */
  name: string;
  /** null where it does not exist, or nothing is known of it. */
  oid: string | null;
  isDefault: boolean;
  /** Whether a plain pull takes it, and whether a plain push goes to it alone. */
  plainPull: boolean;
  plainPush: boolean;
  /** Whether the local branch's commits belong there. */
  takesPushes: boolean;
}

export type Known = Counterpart & { oid: string };

export const isKnown = (there: Counterpart | null): there is Known => Boolean(there?.oid);

/** The branch that advice is about. */
export interface Subject {
  context: Context;
  now: number;
  branch: Branch;
  name: string;
  tip: string;
  /** Where it is checked out: empty for this worktree, null for none. */
  worktree: string | null;
  base: Base | null;
  upstream: Counterpart | null;
  /** Where it is published, or would be. */
  home: Counterpart | null;
  push: PlainPush;
}

export function counterpartOf(context: Context, remote: Remote, ref: string): Counterpart {
  const tracking = destinationOf(remote.fetch, ref)?.name ?? null;
  const known = tracking === null ? listingOf(context, remote)?.refs.get(ref) : context.repo.refs.get(tracking);
  return {
    remote,
    ref,
    tracking,
    name: tracking === null ? `${shortName(ref)} at ${remote.name}` : shortName(tracking),
    oid: known?.oid ?? null,
    isDefault: (defaultBranchOf(context, remote)?.branch ?? listingOf(context, remote)?.head) === ref,
    plainPull: false,
    plainPush: false,
    takesPushes: false,
  };
}

export const sameBranch = (one: Counterpart | null, other: Counterpart | null): boolean =>
  one !== null && one.remote === other?.remote && one.ref === other.ref;

function upstreamCounterpart(context: Context, branch: Branch): Counterpart | null {
  const [merge, second] = mergeLinesOf(branch);
  if (!merge || !branch.remote || branch.remote.value === '.') return null;
  const remote = context.remotes.get(branch.remote.value);
  return { ...counterpartOf(context, remote, localNameOf(merge.value)), plainPull: !second };
}

/** Whether a plain push would send the checked-out branch and nothing else, given a fitting upstream. */
function pushesOneBranch({ repo }: Context, remote: Remote): boolean {
  return remote.push.length === 0 && !['matching', 'nothing'].includes(pushDefaultOf(repo).value);
}

function homeOf(context: Context, branch: Branch, push: PlainPush, base: Base | null): Counterpart | null {
  const { remotes } = context;
  const chosen = pushRemoteOf(context, branch);
  const named = chosen.why.setting && chosen.value !== '.' ? remotes.get(chosen.value) : remotes.find(chosen.value);
  // A branch that was started from a fork's parent belongs in the fork, unless it is on the parent or meant to be.
  const unsent = named?.push.length === 0 && push.destinations.every(({ update }) => update.oldOid === null);
  const inherited = chosen.why.rule === 'branch-remote' && chosen.value === 'upstream' && (push.refused || unsent);
  const fork = inherited && branch.merge[0]?.value !== branch.ref ? remotes.find('origin') : undefined;
  const remote = fork ?? named ?? remotes.find('origin') ?? base?.remote ?? remotes.all[0];
  if (!remote) return null;
  const sent = push.destinations.find(({ ref, update }) => update.place.remote === remote && ref.startsWith(HEADS));
  const blocked = remote.pushUrls.length === 0 || remote.pushUrls.some(({ value }) => blocksPushes(value));
  return {
    ...counterpartOf(context, remote, sent?.ref ?? branch.ref),
    plainPush: sent !== undefined && pushesOneBranch(context, remote),
    // A push to a mirror overwrites and deletes whatever differs, so it is never advised.
    takesPushes: !blocked && !remote.mirror?.on,
  };
}

/** The counterpart as it will be once it is the branch's upstream. */
export function onceTracked<T extends Counterpart>({ context, branch }: Subject, there: T): T {
  const chosen = pushRemoteOf(context, branch);
  const follows = chosen.value === there.remote.name || chosen.why.rule === 'branch-remote' || !chosen.why.setting;
  return { ...there, plainPull: true, plainPush: follows && pushesOneBranch(context, there.remote) };
}

export function worktreeOf({ repo }: Context, ref: string): string | null {
  if (!repo.location.workTree && ref === repo.head.ref && !repo.checkedOut.has(ref)) return null;
  const path = repo.checkedOut.get(ref);
  return ref === repo.head.ref || path === repo.location.workTree ? '' : (path ?? null);
}

interface Pusher {
  live: Context['live'];
  of: ReturnType<typeof plainPushes>;
  /** By branch and tip, once nothing is lacking. */
  settled: Map<string, PlainPush>;
}

/** Patterns are matched once for all the branches of a context, and not again for each round of questions. */
const pushers = new WeakMap<Context, Pusher>();

function plainPushOf(context: Context, branch: Branch, tip: string): PlainPush {
  const { live, knowledge } = context;
  const known = pushers.get(context);
  const pusher = known?.live === live ? known : { live, of: plainPushes(context), settled: new Map() };
  pushers.set(context, pusher);
  const [key, { misses }] = [`${branch.ref} ${tip}`, knowledge];
  const push = pusher.settled.get(key) ?? pusher.of(branch, tip);
  if (knowledge.misses === misses) pusher.settled.set(key, push);
  return push;
}

export function subjectOf(context: Context, ref: string, tip: string, now: number): Subject {
  const branch = branchOf(context.repo, ref);
  const base = baseOf(context);
  const push = plainPushOf(context, branch, tip);
  const pulled = upstreamCounterpart(context, branch);
  const pushed = homeOf(context, branch, push, base);
  const both = pushed && sameBranch(pushed, pulled) ? { ...pushed, plainPull: pulled?.plainPull ?? false } : null;
  const worktree = worktreeOf(context, ref);
  return {
    context,
    now,
    branch,
    name: branch.name,
    tip,
    worktree,
    base,
    upstream: both ?? pulled,
    home: both ?? pushed,
    push,
  };
}

/** Whether the settings say to pull from one remote and push to another. */
export const isTriangular = ({ context, branch, upstream, home }: Subject): boolean =>
  upstream !== null && upstream.remote !== home?.remote && pushRemoteOf(context, branch).value === home?.remote.name;

/** Whether it is the local copy of a default branch, and so never done with. */
export const isTrunk = ({ branch, base, home }: Subject): boolean =>
  branch.ref === base?.branch || home?.isDefault === true;

/** In a clone of an empty repository the upstream is set before it exists, and so is missing without being gone. */
export function isGone({ context: { repo }, upstream }: Subject): boolean {
  if (!upstream?.tracking || upstream.oid !== null) return false;
  const folder = `${REMOTES}${upstream.remote.name}/`;
  return firstUnder(repo.refs, folder) !== undefined || repo.brokenRefs.some(({ name }) => name === `${folder}HEAD`);
}

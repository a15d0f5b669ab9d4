import {
  type Branch,
  branchOf,
  currentBranch,
  deadEnd,
  fetchRemoteOf,
  pushRemoteOf,
  requireSoundBranchSettings,
} from './branch.ts';
import type { Context } from './context.ts';
import { lastFetchOf } from './fetch-head.ts';
import { Gradual } from './gradual.ts';
import type { Distance } from './knowledge.ts';
import { answerFrom, type Endpoint, endpointsOf, type Listing, uniqueEndpoints } from './live.ts';
import { type PlainPush, plainPushes } from './push/destinations.ts';
import { because } from './reason.ts';
import { byName, HEADS, REMOTES } from './refname.ts';
import { type Ref, refsCalled } from './refs.ts';
import { sourcesOf } from './refspec.ts';
import type { Remote } from './remote.ts';
import { classifying, type RemoteBranch, remoteHeadOf } from './remote-refs.ts';
import { pushRefOf, type TrackingRef, upstreamOf } from './tracking.ts';

export interface Tracking extends TrackingRef {
  /** null where the ref does not exist. */
  oid: string | null;
  /** The ref's file exists but cannot be read. */
  damaged: boolean;
  distance: Distance | null;
  /** What a check found on the remote, if that is not what the last fetch left in the ref. */
  news: 'moved' | 'deleted' | null;
}

export interface RemoteState {
  remote: Remote;
  pullDefault: boolean;
  pushDefault: boolean;
  /** The remote's default branch, as last recorded here. */
  head: string | null;
  lastFetch: number | null;
  /** What the fetch URL answered, if it was asked. */
  listing: Listing | undefined;
  pushListings: { url: string; listing: Listing }[];
  /** Its branches, by the check or else by the last fetch. In the interface, undefined while very many are gone through. */
  branches(): RemoteBranch[] | undefined;
}

export interface Overview {
  remotes: RemoteState[];
  /** Sorted by name. */
  branches: BranchState[];
}

function remoteState(context: Context, remote: Remote): RemoteState {
  const { repo, live, knowledge } = context;
  const branch = currentBranch(repo);
  const listing = answerFrom(live, remote, remote.urls[0], 'fetch');
  const branches = new Gradual(knowledge, () => classifying(repo, remote, listing?.ok ? listing.refs : undefined));
  return {
    remote,
    pullDefault: fetchRemoteOf(context, branch).value === remote.name,
    pushDefault: pushRemoteOf(context, branch).value === remote.name,
    head: remoteHeadOf(repo, remote),
    lastFetch: lastFetchOf(repo, remote),
    listing,
    pushListings: remote.pushUrls.flatMap((url) => {
      const answer = answerFrom(live, remote, url, 'push');
      return answer ? [{ url: url.value, listing: answer }] : [];
    }),
    branches: () => branches.read(),
  };
}

/** What all the branches of one overview share. */
interface Surroundings {
  context: Context;
  remotes: RemoteState[];
  damaged: ReadonlySet<string>;
  plainPush: ReturnType<typeof plainPushes>;
}

export interface BranchState extends Branch {
  /** null where the ref is damaged. */
  oid: string | null;
  current: boolean;
  /** The ref names a commit that is not in the repository. */
  commitMissing: boolean;
  upstream: Tracking;
  push: Tracking;
  plainPush: PlainPush;
  /** What a check found of the upstream, if that is not what the last fetch left. */
  upstreamNews: 'moved' | 'deleted' | null;
}

/** A branch whose standing is worked out when it is first looked at. */
export interface BranchRow {
  name: string;
  current: boolean;
  state(): BranchState;
}

function newsOf(ref: Ref, remotes: RemoteState[]): Tracking['news'] {
  for (const { remote, listing } of remotes) {
    const source = listing?.ok ? sourcesOf(remote.fetch, ref.name)[0] : undefined;
    if (!listing?.ok || !source) continue;
    const [now] = refsCalled(listing.refs, source.name);
    return now ? (now.oid === ref.oid ? null : 'moved') : 'deleted';
  }
  return null;
}

function branchState(
  { context, remotes, damaged, plainPush }: Surroundings,
  ref: string,
  oid: string | null,
): BranchState {
  const { repo, knowledge } = context;
  const branch = branchOf(repo, ref);
  const measured = ({ ref: name, why }: TrackingRef): Tracking => {
    const theirs =
      name === null ? undefined : name.startsWith('refs/') ? repo.refs.get(name) : refsCalled(repo.refs, name)[0];
    const distance = oid && theirs ? knowledge.distance(oid, theirs.oid) : null;
    return {
      ref: name,
      why,
      oid: theirs?.oid ?? null,
      damaged: damaged.has(name ?? ''),
      distance,
      news: theirs?.name.startsWith(REMOTES) ? newsOf(theirs, remotes) : null,
    };
  };
  const upstream = measured(upstreamOf(context, branch));
  return {
    ...branch,
    oid,
    commitMissing: oid !== null && knowledge.distance(oid, oid).state === 'missing',
    current: ref === repo.head.ref,
    upstream,
    push: measured(pushRefOf(context, branch)),
    plainPush: oid
      ? plainPush(branch, oid)
      : { destinations: [], why: [], none: because('damaged-ref', [ref]), refused: true },
    upstreamNews: upstream.news,
  };
}

/** The remotes, and the branches by name only. A first screen needs no more than its visible rows of the rest. */
export interface Outline {
  remotes: RemoteState[];
  /** Sorted by name. */
  rows: BranchRow[];
}

export function outlineOf(context: Context): Outline {
  const { repo } = context;
  requireSoundBranchSettings(repo);
  const remotes = context.remotes.all.map((remote) => remoteState(context, remote));
  const damaged = new Set(repo.brokenRefs.filter(({ kind }) => kind === 'damaged').map(({ name }) => name));
  const surroundings = { context, remotes, damaged, plainPush: plainPushes(context) };
  const rowOf = (ref: string, oid: string | null): BranchRow => {
    let known: BranchState | undefined;
    const state = (): BranchState => {
      known ??= branchState(surroundings, ref, oid);
      return known;
    };
    return { name: ref.slice(HEADS.length), current: ref === repo.head.ref, state };
  };
  const rows = [
    ...repo.refs.under(HEADS).map(({ name, oid }) => rowOf(name, oid)),
    ...[...damaged].filter((name) => name.startsWith(HEADS)).map((name) => rowOf(name, null)),
  ];
  return { remotes, rows: rows.sort(byName) };
}

export const filledIn = ({ remotes, rows }: Outline): Overview => ({
  remotes,
  branches: rows.map((row) => row.state()),
});

export const overviewOf = (context: Context): Overview => filledIn(outlineOf(context));

/** Everywhere that a full check asks: each remote, and any plain URL that a branch pushes to. */
export function everyEndpoint(context: Context): Endpoint[] {
  const { repo, remotes } = context;
  const used = repo.refs.under(HEADS).map(({ name }) => pushRemoteOf(context, branchOf(repo, name)));
  const named = used
    .filter((choice) => choice.value !== '.' && !deadEnd(context, choice))
    .map(({ value }) => remotes.get(value));
  return uniqueEndpoints([...new Set([...remotes.all, ...named])].flatMap(endpointsOf));
}

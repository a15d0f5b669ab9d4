import type { Branch } from '../branch.ts';
import { NO_WORDS } from '../command-line.ts';
import type { Context } from '../context.ts';
import type { Distance } from '../knowledge.ts';
import { attempt, because, type Reason, Refusal } from '../reason.ts';
import { destinationOf } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { type RemoteRefs, remoteRefsOf } from '../remote-refs.ts';
import type { Head } from '../repository.ts';
import { requireReachable, type Update } from '../update.ts';
import { choosePushRemotes, orderPush, type PushOrder } from './choose.ts';
import { judgePush } from './judge.ts';
import { matchPush, type Pairing } from './match.ts';

export type Status = 'up to date' | 'fast-forwardable' | 'local out of date' | 'create' | 'unknown';

export interface Destination {
  update: Update;
  ref: string;
  status: Status;
  /** Which of its three meanings "local out of date" has. */
  lag: 'behind' | 'diverged' | 'not-here' | null;
  distance: Distance | null;
}

/** Where a plain `git push` sends a branch when it is checked out. */
export interface PlainPush {
  destinations: Destination[];
  why: Reason[];
  /** Why there is no destination. */
  none: Reason | null;
  /** Whether git would stop with an error, as opposed to pushing only other refs. */
  refused: boolean;
}

interface BySource {
  pairings: Map<string, Pairing[]>;
  leftOut: Map<string, Reason>;
}

export function destinationFor(context: Context, order: PushOrder, place: RemoteRefs, pairing: Pairing): Destination {
  const update = judgePush(context, place, pairing, order.force);
  const { oldOid, newOid } = update;
  const known = (status: Status, distance: Distance | null, lag: Destination['lag'] = null): Destination => ({
    update,
    ref: pairing.dst,
    status,
    lag,
    distance,
  });
  // In a mirror the branch is its own record of the remote, so comparing the two says nothing.
  const selfRecorded =
    place.basis === 'last-fetch' && destinationOf(order.remote.fetch, pairing.dst)?.name === update.src;
  if (selfRecorded || !newOid) return known('unknown', null);
  if (!oldOid) return known(place.knows(pairing.dst) ? 'create' : 'unknown', null);
  const distance = context.knowledge.distance(newOid, oldOid);
  if (distance.state === 'missing' && distance.oid === oldOid && oldOid !== newOid)
    return known('local out of date', distance, 'not-here');
  if (oldOid === newOid && distance.state !== 'missing') return known('up to date', distance);
  if (distance.state !== 'counted') return known('unknown', distance);
  if (distance.behind === 0) return known('fast-forwardable', distance);
  return known('local out of date', distance, distance.ahead === 0 ? 'behind' : 'diverged');
}

/** Runs the preview's own steps for each branch, matching patterns once for all of them. */
export function plainPushes(context: Context): (branch: Branch, oid: string) => PlainPush {
  const places = new Map<Remote, RemoteRefs[]>();
  const shared = new Map<RemoteRefs, BySource>();

  const match = (order: PushOrder, place: RemoteRefs, head: Head): BySource => {
    const known = shared.get(place);
    if (known) return known;
    const matched = matchPush(context, order, place, head);
    const found: BySource = {
      pairings: new Map(),
      leftOut: new Map(matched.leftOut.map(({ ref, why }) => [ref, why])),
    };
    for (const pairing of matched.pairings.values()) {
      const name = pairing.source?.name ?? '';
      found.pairings.set(name, [...(found.pairings.get(name) ?? []), pairing]);
    }
    const sameForAll = order.instructions.every(
      ({ spec }) => spec.matching || (spec.setting && !/HEAD|@/.test(spec.src)),
    );
    if (sameForAll) shared.set(place, found);
    return found;
  };

  return (branch, oid) => {
    const why: Reason[] = [];
    let none: Reason | undefined;
    const destinations = attempt(() =>
      choosePushRemotes(context, branch, NO_WORDS, why).flatMap((remote) => {
        const order = orderPush(context, remote, branch, NO_WORDS, why);
        requireReachable(context, remote, remote.pushUrls);
        const urls = places.get(remote) ?? remote.pushUrls.map((url) => remoteRefsOf(context, remote, url, 'push'));
        places.set(remote, urls);
        none = because('push-refspecs-omit', [remote.name, branch.name], remote.push[0]?.setting);
        return urls.flatMap((place) => {
          const { pairings, leftOut } = match(order, place, { ref: branch.ref, oid });
          none = leftOut.get(branch.ref) ?? none;
          return (pairings.get(branch.ref) ?? []).map((pairing) => destinationFor(context, order, place, pairing));
        });
      }),
    );
    if (destinations instanceof Refusal) return { destinations: [], why, none: destinations.reason, refused: true };
    return { destinations, why, none: destinations.length > 0 ? null : (none ?? null), refused: false };
  };
}

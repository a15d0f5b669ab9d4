import type { Context } from '../context.ts';
import { tipsOf } from '../neighbour.ts';
import type { Neighbour } from '../questions/disk.ts';
import { because } from '../reason.ts';
import { firstUnder } from '../refs.ts';
import { type RemoteRefs, remoteRefsOf } from '../remote-refs.ts';
import { changesRef, rejected, type Update, verdict } from '../update.ts';

/** The commits at this clone's edge that the remote is not known to have. */
function edgeLacking(context: Context, place: RemoteRefs, receiver: Neighbour | null): string[] {
  const { repo, knowledge } = context;
  const edge = [...repo.shallow].filter((oid) => !receiver?.repo.shallow.has(oid));
  if (edge.length === 0 || receiver?.repo.config.flag('receive.shallowupdate')?.on) return [];
  // What a check lists may be newer than anything here, so what the last fetch saw counts too.
  const fetched = remoteRefsOf({ ...context, live: new Map() }, place.remote, place.url, 'push');
  const held = receiver
    ? knowledge.ask('reachedAt', receiver.id, tipsOf(receiver.repo.refs), ...edge)
    : knowledge.ask('reached', `${tipsOf(place.refs)} ${tipsOf(fetched.refs)}`, ...edge);
  return held ? edge.filter((oid) => !held.has(oid)) : [];
}

/** A repository takes no history that stops short, unless it has what comes before. */
export function withoutCutShort(
  context: Context,
  place: RemoteRefs,
  receiver: Neighbour | null,
  updates: Update[],
): Update[] {
  const lacking = updates.some(changesRef) ? edgeLacking(context, place, receiver) : [];
  if (lacking.length === 0) return updates;
  const certain = receiver !== null || (place.basis === 'live' && !firstUnder(place.refs, 'refs/'));
  return updates.map((update) => {
    const reached = changesRef(update) && update.newOid && context.knowledge.ask('reached', update.newOid, ...lacking);
    const [oid] = reached || [];
    if (!oid) return update;
    if (certain) return rejected(update, because('shallow-push', [oid]));
    return { ...update, ...verdict('unknown', because('shallow-push-unknown', [oid]), update.distance) };
  });
}

import type { Context } from '../context.ts';
import { remoteObject } from '../neighbour.ts';
import { because } from '../reason.ts';
import { HEADS, isObjectId, TAGS } from '../refname.ts';
import { firstUnder, type RefTable, refInTheWay } from '../refs.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import { LEVEL, uncounted, type Verdict, verdict } from '../update.ts';
import type { Wanted } from './map.ts';

/** A server decides for itself whether to send an object that is asked for by its id alone. */
function isUnadvertised({ repo, knowledge }: Context, { refs }: RemoteRefs, src: string): boolean {
  if (!isObjectId(src, repo.oidLength)) return false;
  const id = src.toLowerCase();
  const offered = refs.get('HEAD')?.oid === id || firstUnder(refs, 'refs/', ({ oid }) => oid === id);
  return !offered && !knowledge.ask('object', id);
}

/** Only what is or leads to a commit can be merged. */
export function isForMerge(context: Context, place: RemoteRefs, { role, src, oid }: Wanted): boolean {
  if (role !== 'merge' || !oid || src === 'HEAD' || src.startsWith(HEADS)) return role === 'merge';
  return remoteObject(context, place, place.refs.get(src)?.peeled ?? oid)?.commit !== null;
}

/** Whether the local ref may be set. `refs` are the local refs after pruning. */
export function judgeFetch(
  context: Context,
  place: RemoteRefs,
  refs: RefTable,
  wanted: Wanted,
  forceAll: boolean,
): Verdict {
  const { repo, knowledge } = context;
  const { src, oid, dst } = wanted;
  if (oid === null) return verdict('unknown', because('nothing-known', [src]));
  if (isUnadvertised(context, place, src)) return verdict('unknown', because('unadvertised', [oid]));
  if (dst === null) return verdict('create', because('fetch-head-only'));
  const old = repo.refs.get(dst)?.oid;
  if (old === oid) return LEVEL;
  if (dst.startsWith(HEADS) && !src.startsWith(HEADS)) {
    const type = place.refs.get(src)?.peeled ? 'tag' : (remoteObject(context, place, oid)?.type ?? 'commit');
    if (type !== 'commit') return verdict('rejected', because('branch-needs-commit', [dst, type]));
  }
  if (!old) {
    const obstacle = refInTheWay(refs, dst);
    return obstacle
      ? verdict('rejected', because('ref-in-the-way', [dst, obstacle]))
      : verdict('create', because('created', [dst]));
  }
  const forced = forceAll || wanted.force ? 'forced' : 'rejected';
  if (dst.startsWith(TAGS)) return verdict(forced, because('tag-exists', [dst]));
  const distance = knowledge.distance(place.refs.get(src)?.peeled ?? oid, old);
  if (distance.state === 'missing') {
    return verdict(
      'unknown',
      because(distance.oid === old ? 'commit-missing' : 'not-fetched-yet', [distance.oid, forced]),
      distance,
    );
  }
  if (distance.state !== 'counted') return uncounted(distance);
  if (distance.behind === 0) return verdict('fast-forward', because('fast-forward'), distance);
  return verdict(
    forced,
    because(distance.ahead === 0 ? 'would-rewind' : 'would-diverge', [String(distance.behind)]),
    distance,
  );
}

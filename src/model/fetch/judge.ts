import type { Context } from '../context.ts';
import { because } from '../reason.ts';
import { HEADS, TAGS } from '../refname.ts';
import { type RefTable, refInTheWay } from '../refs.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import { LEVEL, uncounted, type Verdict, verdict } from '../update.ts';
import type { Wanted } from './map.ts';

/** Whether the local ref may be set. `refs` are the local refs after pruning. */
export function judgeFetch(
  { repo, knowledge }: Context,
  place: RemoteRefs,
  refs: RefTable,
  wanted: Wanted,
  forceAll: boolean,
): Verdict {
  const { src, oid, dst } = wanted;
  if (oid === null) return verdict('unknown', because('nothing-known', [src]));
  if (dst === null) return verdict('create', because('fetch-head-only'));
  const old = repo.refs.get(dst)?.oid;
  if (old === oid) return LEVEL;
  if (dst.startsWith(HEADS) && !src.startsWith(HEADS)) {
    const type = place.refs.get(src)?.peeled ? 'tag' : (knowledge.ask('object', oid)?.type ?? 'commit');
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

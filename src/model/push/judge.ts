import type { Context } from '../context.ts';
import type { Distance } from '../knowledge.ts';
import { because, type Reason } from '../reason.ts';
import { HEADS, refNameFault, TAGS } from '../refname.ts';
import { refInTheWay } from '../refs.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import { LEVEL, type Update, uncounted, updateOf, type Verdict, verdict } from '../update.ts';
import { has } from '../version.ts';
import type { Pairing } from './match.ts';

/** What every git server refuses, whatever the client allows. */
function serverObjection({ repo, knowledge }: Context, place: RemoteRefs, { source, dst }: Pairing): Reason | null {
  const shape = !source && has(repo.version, 'deletesOneLevelRef') ? /^refs\/./ : /^refs\/[^/]+\/./;
  if (!shape.test(dst) || refNameFault(dst)) return because('funny-ref', [dst]);
  if (source?.oid && dst.startsWith(HEADS) && !source.ref?.startsWith(HEADS)) {
    const type = knowledge.ask('object', source.oid)?.type ?? 'commit';
    if (type !== 'commit') return because('branch-needs-commit', [dst, type]);
  }
  const obstacle = source && place.basis === 'live' && !place.refs.get(dst) ? refInTheWay(place.refs, dst) : null;
  return obstacle ? because('ref-in-the-way', [dst, obstacle]) : null;
}

function clientVerdict({ knowledge }: Context, place: RemoteRefs, { source, dst }: Pairing, force: boolean): Verdict {
  const old = place.refs.get(dst)?.oid;
  if (!old && !place.knows(dst)) return verdict('unknown', because('nothing-known', [dst]));
  if (!source) return verdict('delete', because(old ? 'deleted' : 'already-absent', [dst]));
  if (!source.oid) {
    const why = knowledge.failure('revision', source.name);
    return uncounted(why ? { state: 'unknown', why } : { state: 'pending' });
  }
  if (!old) return verdict('create', because('created', [dst]));
  if (old === source.oid) return LEVEL;

  const needsForce = (why: Reason, distance: Distance | null): Verdict =>
    verdict(force ? 'forced' : 'rejected', why, distance);
  if (dst.startsWith(TAGS)) return needsForce(because('tag-exists', [dst]), null);
  const distance = knowledge.distance(source.oid, old);
  if (distance.state === 'missing') {
    if (distance.oid !== old) return verdict('unknown', because('commit-missing', [distance.oid]), distance);
    return needsForce(because('remote-commit-not-here', [old]), distance);
  }
  if (distance.state !== 'counted') return uncounted(distance);
  if (distance.behind === 0) return verdict('fast-forward', because('fast-forward'), distance);
  return needsForce(
    because(distance.ahead === 0 ? 'would-rewind' : 'would-diverge', [String(distance.behind)]),
    distance,
  );
}

/** Whether the remote's ref may be set as paired. A dry run does not ask the server. */
export function judgePush(context: Context, place: RemoteRefs, pairing: Pairing, force: boolean, dry = false): Update {
  const { source, dst, cause } = pairing;
  const judged = clientVerdict(context, place, pairing, force || pairing.force);
  const sent = judged.result !== 'rejected' && judged.result !== 'up-to-date' && judged.result !== 'unknown';
  const objection = sent && !dry ? serverObjection(context, place, pairing) : null;
  return updateOf(objection ? verdict('rejected', objection, judged.distance) : judged, {
    place,
    src: source?.name ?? null,
    dst,
    oldOid: place.refs.get(dst)?.oid ?? null,
    newOid: source?.oid ?? null,
    cause,
  });
}

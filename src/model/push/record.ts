/* git records each push in the remote-tracking refs, before it turns to the next URL. */
import { type Context, withRefs } from '../context.ts';
import { damagedRefs, unreadable } from '../damage.ts';
import { lockOn } from '../locks.ts';
import { here } from '../neighbour.ts';
import { because, type Reason } from '../reason.ts';
import { destinationOf } from '../refspec.ts';
import type { Update } from '../update.ts';
import { filtered, forEach, type Work } from '../work.ts';

/** Each remote-tracking ref that the push moves, with its new value. */
export function* recorded({ repo }: Context, updates: readonly Update[]): Work<[string, string | null][]> {
  const values = new Map<string, string | null>();
  yield* forEach(updates, ({ result, dst, newOid, place }) => {
    const ref = result !== 'rejected' && result !== 'unknown' && destinationOf(place.remote.fetch, dst ?? '')?.name;
    if (ref) values.set(ref, newOid);
  });
  return yield* filtered(values, ([ref, oid]) => oid !== (repo.refs.get(ref)?.oid ?? null));
}

export function* afterPush(context: Context, updates: readonly Update[]): Work<Context> {
  return withRefs(context, yield* recorded(context, updates));
}

/** git complains of a record that it cannot write, and succeeds all the same. */
export function* unrecorded(context: Context, updates: readonly Update[]): Work<Reason[]> {
  const [damaged, own] = [damagedRefs(context.repo), here(context)];
  const obstacleTo = ([ref, oid]: [string, string | null]): Reason | null =>
    damaged.includes(ref) ? unreadable(context, ref) : lockOn(context, own, ref, oid ? 'forced' : 'delete');
  const [first] = yield* filtered(yield* recorded(context, updates), obstacleTo);
  const why = first && obstacleTo(first);
  return why ? [because('tracking-ref-stays', [first[0]]), why] : [];
}

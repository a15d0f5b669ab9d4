/* git records each push in the remote-tracking refs, before it turns to the next URL. */
import { type Context, withRefs } from '../context.ts';
import { damagedRefs, unreadable } from '../damage.ts';
import { lockOn } from '../locks.ts';
import { here } from '../neighbour.ts';
import { because, type Reason } from '../reason.ts';
import { destinationOf } from '../refspec.ts';
import type { Update } from '../update.ts';

/** Each remote-tracking ref that the push moves, with its new value. */
export function recorded({ repo }: Context, updates: readonly Update[]): (readonly [string, string | null])[] {
  const taken = updates.filter(({ result }) => result !== 'rejected' && result !== 'unknown');
  const values = taken.map(
    ({ dst, newOid, place }) => [destinationOf(place.remote.fetch, dst ?? '')?.name ?? '', newOid] as const,
  );
  return [...new Map(values)].filter(([ref, oid]) => ref && oid !== (repo.refs.get(ref)?.oid ?? null));
}

export const afterPush = (context: Context, updates: readonly Update[]): Context =>
  withRefs(context, recorded(context, updates));

/** git complains of a record that it cannot write, and succeeds all the same. */
export function unrecorded(context: Context, updates: readonly Update[]): Reason[] {
  const damaged = damagedRefs(context.repo);
  for (const [ref, oid] of recorded(context, updates)) {
    const why = damaged.includes(ref)
      ? unreadable(context, ref)
      : lockOn(context, here(context), ref, oid ? 'forced' : 'delete');
    if (why) return [because('tracking-ref-stays', [ref]), why];
  }
  return [];
}

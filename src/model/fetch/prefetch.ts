import type { Context } from '../context.ts';
import { TAGS } from '../refname.ts';
import { refTable } from '../refs.ts';
import type { Refspec } from '../refspec.ts';
import { askedFor, type FetchOrder } from './map.ts';

function redirected(specs: readonly Refspec[]): Refspec[] {
  return specs.flatMap((spec) => {
    if (spec.negative) return [spec];
    if (spec.dst === null || spec.src.startsWith(TAGS)) return [];
    return [{ ...spec, force: true, dst: `refs/prefetch/${spec.dst.replace(/^refs\//, '')}` }];
  });
}

/** The order under `--prefetch`. */
export function asPrefetch(context: Context, order: FetchOrder): FetchOrder {
  const typed = redirected(order.typed);
  const prefetch = { ...order, typed, configured: redirected(order.configured), prefetch: true };
  if (typed.length > 0 || order.typed.length === 0) return prefetch;
  // With every typed refspec dropped the configured ones apply, but the remote has listed only what was typed.
  const listed = askedFor(context, order, order.typed, []);
  const head = order.place.refs.get('HEAD');
  const refs = [...(head ? [head] : []), ...order.place.refs.under('refs/')].filter(({ name }) => listed(name));
  return { ...prefetch, place: { ...order.place, refs: refTable(refs) } };
}

import type { Ref, RefTable } from '../refs.ts';
import { eachUnder } from '../refs.ts';
import { fixedPrefix, type Refspec, sourcesOf } from '../refspec.ts';
import { forEach, type Work } from '../work.ts';

export interface StaleRef {
  ref: Ref;
  /** The remote ref that it stood for. */
  source: string;
}

/** Local refs that the refspecs store into, none of whose sources is still there. */
export function* staleRefs(
  refs: RefTable,
  specs: readonly Refspec[],
  present: (source: string) => boolean,
): Work<StaleRef[]> {
  const stale = new Map<string, StaleRef>();
  for (const { dst } of specs) {
    yield* forEach(dst ? eachUnder(refs, fixedPrefix(dst)) : [], (ref) => {
      const sources = ref.target ? [] : sourcesOf(specs, ref.name).map(({ name }) => name);
      if (sources[0] !== undefined && !sources.some(present)) stale.set(ref.name, { ref, source: sources[0] });
    });
  }
  return [...stale.values()];
}

import type { Ref, RefTable } from '../refs.ts';
import { fixedPrefix, type Refspec, sourcesOf } from '../refspec.ts';

export interface StaleRef {
  ref: Ref;
  /** The remote ref that it stood for. */
  source: string;
}

/** Local refs that the refspecs store into, none of whose sources is still there. */
export function staleRefs(refs: RefTable, specs: readonly Refspec[], present: (source: string) => boolean): StaleRef[] {
  const covered = new Map(
    specs.flatMap(({ dst }) => (dst ? refs.under(fixedPrefix(dst)) : [])).map((ref) => [ref.name, ref]),
  );
  return [...covered.values()].flatMap((ref) => {
    const sources = ref.target ? [] : sourcesOf(specs, ref.name).map(({ name }) => name);
    return sources[0] !== undefined && !sources.some(present) ? [{ ref, source: sources[0] }] : [];
  });
}

import { byName, expansions } from './refname.ts';

export interface Ref {
  name: string;
  oid: string;
  /** For a symbolic ref, the ref that it finally leads to. */
  target?: string;
  /** For an annotated tag on a remote, what it finally points at. */
  peeled?: string;
}

export interface RefChange {
  name: string;
  before: Ref | null;
  after: Ref | null;
}

export interface RefTable {
  get(name: string): Ref | undefined;
  /** The refs whose names start with the prefix, sorted. */
  under(prefix: string): readonly Ref[];
}

/** The index of the first ref whose name is not before `name`. */
function lowerBound(sorted: readonly Ref[], name: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.name ?? '') < name) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function refTable(refs: readonly Ref[]): RefTable {
  const sorted = refs.toSorted(byName);
  return {
    get(name) {
      const ref = sorted[lowerBound(sorted, name)];
      return ref?.name === name ? ref : undefined;
    },
    under: (prefix) => sorted.slice(lowerBound(sorted, prefix), lowerBound(sorted, `${prefix}\uffff`)),
  };
}

/** The table after some refs are set, or deleted (null). */
export function overlay(base: RefTable, changes: ReadonlyMap<string, Ref | null>): RefTable {
  if (changes.size === 0) return base;
  const added = refTable([...changes.values()].filter((ref) => ref !== null));
  const changedNames = [...changes.keys()];
  const known = new Map<string, readonly Ref[]>();
  return {
    get: (name) => (changes.has(name) ? (changes.get(name) ?? undefined) : base.get(name)),
    under(prefix) {
      if (!changedNames.some((name) => name.startsWith(prefix))) return base.under(prefix);
      const merged =
        known.get(prefix) ??
        base
          .under(prefix)
          .filter(({ name }) => !changes.has(name))
          .concat(added.under(prefix))
          .sort(byName);
      known.set(prefix, merged);
      return merged;
    },
  };
}

/** Every ref that a short name could mean, best first. */
export function refsCalled(refs: Pick<RefTable, 'get'>, name: string): Ref[] {
  return expansions(name).flatMap((full) => refs.get(full) ?? []);
}

/** A ref that stops `name` from being made: refs are paths, so `a` and `a/b` cannot both exist. */
export function refInTheWay(refs: RefTable, name: string): string | null {
  for (let slash = name.indexOf('/', 'refs/'.length); slash > 0; slash = name.indexOf('/', slash + 1)) {
    if (refs.get(name.slice(0, slash))) return name.slice(0, slash);
  }
  return refs.under(`${name}/`)[0]?.name ?? null;
}

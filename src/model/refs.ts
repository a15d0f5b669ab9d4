import { byName, expansions } from './refname.ts';
import { finished, type Work } from './work.ts';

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
  /** The ref whose reflog this one takes over. */
  renames?: string;
}

export interface RefTable {
  get(name: string): Ref | undefined;
  /** The refs whose names start with the prefix, sorted. */
  under(prefix: string): readonly Ref[];
  /** The refs from a name on, sorted. Only those that are taken are read. */
  from(name: string): Iterable<Ref>;
  /** How many refs under the prefix are not symbolic, without reading each. */
  count(prefix: string): number;
  /** Where the table has to be made first: makes it a step at a time, as its first use otherwise would at once. */
  making?(): Work<void>;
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

function* onwards(sorted: readonly Ref[], name: string): Generator<Ref> {
  for (let index = lowerBound(sorted, name), ref = sorted[index]; ref; ref = sorted[++index]) yield ref;
}

const countDirect = (refs: readonly Ref[]): number => refs.reduce((sum, { target }) => (target ? sum : sum + 1), 0);

/** `list` is called only once more than single refs are asked for. */
export function lazyRefTable(get: RefTable['get'], list: () => Work<Ref[]>): RefTable {
  let listed: RefTable | undefined;
  const table = (): RefTable => {
    listed ??= refTable(finished(list()));
    return listed;
  };
  return {
    get,
    under: (prefix) => table().under(prefix),
    from: (name) => table().from(name),
    count: (prefix) => table().count(prefix),
    *making() {
      listed ??= refTable(yield* list());
    },
  };
}

export function refTable(refs: readonly Ref[]): RefTable {
  const sorted = refs.toSorted(byName);
  const under = (prefix: string): Ref[] =>
    sorted.slice(lowerBound(sorted, prefix), lowerBound(sorted, `${prefix}\uffff`));
  let last = 0;
  return {
    get(name) {
      // Passes over many refs ask for them in order.
      if (sorted[last]?.name !== name && sorted[++last]?.name !== name) last = lowerBound(sorted, name);
      const ref = sorted[last];
      return ref?.name === name ? ref : undefined;
    },
    under,
    from: (name) => onwards(sorted, name),
    count: (prefix) => countDirect(under(prefix)),
  };
}

function* interleaved(old: Iterable<Ref>, added: Iterable<Ref>, changes: ReadonlyMap<string, unknown>): Generator<Ref> {
  const fresh = added[Symbol.iterator]();
  let next = fresh.next();
  for (const ref of old) {
    for (; !next.done && next.value.name < ref.name; next = fresh.next()) yield next.value;
    if (!changes.has(ref.name)) yield ref;
  }
  for (; !next.done; next = fresh.next()) yield next.value;
}

/** The table after some refs are set, or deleted (null). */
export function overlay(base: RefTable, changes: ReadonlyMap<string, Ref | null>): RefTable {
  if (changes.size === 0) return base;
  const added = refTable([...changes.values()].filter((ref) => ref !== null));
  // Only its names matter: the deleted have no id.
  const changed = refTable([...changes.keys()].map((name) => ({ name, oid: '' })));
  const known = new Map<string, readonly Ref[]>();
  return {
    get: (name) => (changes.has(name) ? (changes.get(name) ?? undefined) : base.get(name)),
    under(prefix) {
      if (!firstUnder(changed, prefix)) return base.under(prefix);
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
    from: (name) => interleaved(base.from(name), added.from(name), changes),
    count: (prefix) =>
      base.count(prefix) -
      countDirect(changed.under(prefix).flatMap(({ name }) => base.get(name) ?? [])) +
      added.count(prefix),
  };
}

/** The refs under the prefix, each read only as it is taken. */
export function* eachUnder(refs: RefTable, prefix: string): Generator<Ref> {
  for (const ref of refs.from(prefix)) {
    if (!ref.name.startsWith(prefix)) return;
    yield ref;
  }
}

/** The first ref under the prefix that is wanted. */
export function firstUnder(
  refs: RefTable,
  prefix: string,
  wanted: (ref: Ref) => unknown = () => true,
): Ref | undefined {
  for (const ref of eachUnder(refs, prefix)) if (wanted(ref)) return ref;
  return undefined;
}

/** The refs under the prefix that are in none of the folders, each given with its last slash. Those are not read. */
export function underExcept(refs: RefTable, prefix: string, folders: readonly string[]): Ref[] {
  const found: Ref[] = [];
  let start = prefix;
  for (const folder of [...folders.toSorted(), `${prefix}\uffff`]) {
    for (const ref of refs.from(start)) {
      if (ref.name >= folder || !ref.name.startsWith(prefix)) break;
      found.push(ref);
    }
    // "0" is the character after "/".
    const end = `${folder.slice(0, -1)}0`;
    if (end > start) start = end;
  }
  return found;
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
  return firstUnder(refs, `${name}/`)?.name ?? null;
}

/*
 * A pass over very many refs or commits would hold the keys. Such a pass is a generator, which stops now and then to
 * say how many items it has handled. A plain command runs it through; the interface answers keys at the stops.
 */
import { pace } from './pace.ts';

export type Work<Result> = Generator<number, Result, void>;

export const STRIDE = 128;
/** Work on fewer items than this is over before anyone could notice it. */
export const AT_ONCE = 512;

export function finished<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function paced<Result>(work: Work<Result>): Promise<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (pace.due) await pace.rest();
  }
}

export function* forEach<Item>(items: Iterable<Item>, visit: (item: Item) => void): Work<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % STRIDE === 0) yield STRIDE;
  }
}

/** Items for which `convert` gives undefined are left out. */
export function* mapped<Item, Value>(items: Iterable<Item>, convert: (item: Item) => Value | undefined): Work<Value[]> {
  const values: Value[] = [];
  yield* forEach(items, (item) => {
    const value = convert(item);
    if (value !== undefined) values.push(value);
  });
  return values;
}

export const filtered = <Item>(items: Iterable<Item>, wanted: (item: Item) => unknown): Work<Item[]> =>
  mapped(items, (item) => (wanted(item) ? item : undefined));

export function* setOf<Item, Value>(items: Iterable<Item>, convert: (item: Item) => Value): Work<Set<Value>> {
  const values = new Set<Value>();
  yield* forEach(items, (item) => values.add(convert(item)));
  return values;
}

/** A stable merge sort. */
export function* sorted<Item>(items: readonly Item[], order: (a: Item, b: Item) => number): Work<Item[]> {
  if (items.length <= AT_ONCE) return items.toSorted(order);
  const low = yield* sorted(items.slice(0, items.length >> 1), order);
  yield STRIDE;
  const high = yield* sorted(items.slice(items.length >> 1), order);
  let [left, right] = [0, 0];
  return yield* mapped(items, () => {
    const [a, b] = [low[left], high[right]];
    return b === undefined || (a !== undefined && order(a, b) <= 0) ? low[left++] : high[right++];
  });
}

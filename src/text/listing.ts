/* Lists that may be too long to lay out. */
import { dim, type Line, line } from './span.ts';

/** On a page of the interface. Plain output lists everything. */
export const MOST_LISTED = 2000;

/** The first `most` items, drawn, then how many are left. Where some must go, the `routine` ones go first. */
export function atMost<Item>(
  items: readonly Item[],
  most: number,
  draw: (kept: readonly Item[]) => Line[],
  routine: (item: Item) => boolean = () => false,
): Line[] {
  if (items.length <= most) return draw(items);
  const kept = [...items.filter((item) => !routine(item)), ...items.filter(routine)].slice(0, most);
  return [...draw(kept), line(dim(`  and ${items.length - most} more`))];
}

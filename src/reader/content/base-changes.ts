import { type Change, PAIRS_PER_PROCESS, type Pair } from '../../git/trees.ts';
import type { Bytes } from '../../model/bytes.ts';
import { filtered, mapped, paced } from '../../model/work.ts';
import type { Contents } from './contents.ts';
import type { Lineage } from './lineage.ts';
import type { Branches } from './stages.ts';

/** What one of the base's commits did to one path. */
export interface Touch extends Change {
  node: number;
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** What the base has done, since the branches left it, to the paths that they change. Lists are in the base's order. */
export class BaseChanges {
  /** How many paths each commit changes in all. */
  readonly widths = new Map<number, number>();
  private readonly byPath = new Map<Bytes, Touch[]>();
  private readonly onLine = new Map<Bytes, Touch[]>();
  private readonly byResult = new Map<string, Touch[]>();
  /** Where the base seems to have moved a path. */
  private readonly moves = new Map<Bytes, Bytes>();
  /** The arrival of the newest commit whose tree is not here. */
  private lastGap = -1;

  private constructor(readonly lineage: Lineage) {}

  static async read(contents: Contents, lineage: Lineage, branches: Branches): Promise<BaseChanges> {
    const base = new BaseChanges(lineage);
    const { ancestry } = lineage;
    const followed = new Set(branches.paths);
    const isCompared = (node: number): boolean => {
      const { length } = ancestry.parents(node);
      return length === 1 || (length > 1 && lineage.onLine(node));
    };
    const pairOf = (node: number): Pair => [ancestry.oid(ancestry.parents(node)[0] ?? node), ancestry.oid(node)];
    const since = await paced(lineage.since(branches.earliest));
    const compared = await paced(filtered(since, isCompared));
    // The ids of a long history would take more memory than all that is kept of it.
    for (let first = 0; first < compared.length; first += PAIRS_PER_PROCESS) {
      const nodes = compared.slice(first, first + PAIRS_PER_PROCESS);
      await contents.compare(await paced(mapped(nodes, pairOf)), (changes, index) => {
        const node = nodes[index] ?? -1;
        if (changes) base.add(node, changes, followed);
        else base.lastGap = lineage.arrival(node);
      });
    }
    return base;
  }

  /** Whether every commit that arrived after this one could be read. */
  isWholeAfter(fork: number): boolean {
    return this.lastGap < this.lineage.arrival(fork) + (this.lineage.onLine(fork) ? 1 : 0);
  }

  /** The path, and the names that the base seems to have given it since. */
  namesOf(path: Bytes): Bytes[] {
    const names = new Set([path]);
    for (const name of names) names.add(this.moves.get(name) ?? name);
    return [...names];
  }

  touchesOf(path: Bytes): readonly Touch[] {
    return this.byPath.get(path) ?? [];
  }

  /** The commits that gave the path this very content. */
  resultsOf({ path, to }: Change): readonly Touch[] {
    return this.byResult.get(`${to}\0${path}`) ?? [];
  }

  touchedAfter(path: Bytes, fork: number): boolean {
    const last = this.touchesOf(path).at(-1);
    return last !== undefined && this.lineage.order(last.node, fork) > 0;
  }

  /** Up to `most` of a list's touches that come after a commit. */
  after(touches: readonly Touch[], node: number, most: number): Touch[] {
    const first = this.countUpTo(touches, node);
    return touches.slice(first, first + most);
  }

  /** What a commit holds at each changed path; null where only its tree can tell. */
  entriesAt(node: number, fork: number, changes: readonly Change[]): string[] | null {
    const { lineage } = this;
    if (!lineage.onLine(node) || !lineage.onLine(fork) || !this.isWholeAfter(fork)) return null;
    return changes.map(({ path, from }) => {
      const touches = this.onLine.get(path) ?? [];
      const last = touches[this.countUpTo(touches, node) - 1];
      return last && lineage.order(last.node, fork) > 0 ? last.to : from;
    });
  }

  private countUpTo(touches: readonly Touch[], node: number): number {
    let [low, high] = [0, touches.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.lineage.order(touches[middle]?.node ?? node, node) > 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private add(node: number, changes: readonly Change[], followed: Set<Bytes>): void {
    this.widths.set(node, changes.length);
    this.followMoves(changes, followed);
    for (const change of changes) {
      if (!followed.has(change.path)) continue;
      const touch = { ...change, node };
      append(this.byPath, change.path, touch);
      append(this.byResult, `${change.to}\0${change.path}`, touch);
      if (this.lineage.onLine(node)) append(this.onLine, change.path, touch);
    }
  }

  /** A guess, which only says where to look: the same content, else the same name, else the only new file. */
  private followMoves(changes: readonly Change[], followed: Set<Bytes>): void {
    const removed = changes.filter(({ path, to }) => !to && followed.has(path));
    if (removed.length === 0) return;
    const stem = (path: Bytes): Bytes => path.slice(path.lastIndexOf('/') + 1).replace(/\.\w+$/, '');
    const added = changes.filter(({ from }) => !from);
    const byContent = new Map(added.map(({ path, to }) => [to, path]));
    const byStem = new Map(added.map(({ path }) => [stem(path), path]));
    for (const { path, from } of removed) {
      const moved = byContent.get(from) ?? byStem.get(stem(path)) ?? (added.length === 1 && added[0]?.path);
      if (!moved) continue;
      this.moves.set(path, moved);
      followed.add(moved);
    }
  }
}

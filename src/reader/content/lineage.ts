import { filtered, forEach, paced, sorted, type Work } from '../../model/work.ts';
import type { Sources } from '../answers/batch.ts';
import { Ancestry, DOUBTFUL, MISSING, SHALLOW } from '../history/ancestry.ts';
import { FEW_OBJECTS } from '../objects.ts';

/** With more loose ends than this, the histories have plainly not met yet. */
const MAX_OPEN_TO_TRY = 128;
const NOT_IN_BASE = -1;

/**
 * How some branches hang on a base. The base's **line** is its first parents, oldest first. A commit's **arrival** is
 * the place in the line that first reaches it. A branch's **own** commits are those that the base does not reach.
 */
export class Lineage {
  line: number[] = [];
  private arrivals = new Int32Array(0);
  private readonly forks = new Map<number, number[]>();
  private readonly faults = new Map<number, number>();
  private baseFaults = 0;

  private constructor(readonly ancestry: Ancestry) {}

  /** Reads history until nothing that is still unread could reach a tip or an own commit. */
  static async read({ objects, repo, history }: Sources, base: string, tips: readonly string[]): Promise<Lineage> {
    const ancestry = new Ancestry(null, objects, repo.shallow);
    const lineage = new Lineage(ancestry);
    const [top, nodes] = [ancestry.node(base), tips.map((tip) => ancestry.node(tip))];
    for (let budget = Math.max(FEW_OBJECTS, 8 * tips.length); ; budget *= 4) {
      await ancestry.load(budget);
      history.onProgress?.(ancestry.loaded);
      if (ancestry.open.size > MAX_OPEN_TO_TRY) continue;
      await paced(ancestry.ranking());
      await paced(lineage.trace(top));
      const own = lineage.ownOf(nodes);
      if ([...nodes, ...own].some((node) => ancestry.marksOf(node) & DOUBTFUL)) continue;
      lineage.findForks(own);
      return lineage;
    }
  }

  inBase(node: number): boolean {
    return this.arrival(node) !== NOT_IN_BASE;
  }

  arrival(node: number): number {
    return this.arrivals[node] ?? NOT_IN_BASE;
  }

  /** The commit of the line that brought this one in. */
  carrier(node: number): number {
    return this.line[this.arrival(node)] ?? NOT_IN_BASE;
  }

  onLine(node: number): boolean {
    return this.carrier(node) === node;
  }

  /** Orders the base's commits by arrival, and parents before children. */
  readonly order = (one: number, other: number): number =>
    this.arrival(one) - this.arrival(other) || this.ancestry.generation(one) - this.ancestry.generation(other);

  /** The base's commits that arrived at this place or later, in order. */
  *since(place: number): Work<number[]> {
    return yield* sorted(yield* filtered(this.arrivals.keys(), (node) => this.arrival(node) >= place), this.order);
  }

  /** A commit's merge bases with the base, newest first. */
  forksOf(node: number): readonly number[] {
    return this.inBase(node) ? [node] : (this.forks.get(node) ?? []);
  }

  /** Why it is not known where an own commit left the base, if it is not. */
  faultOf(node: number): string | null {
    const marks = (this.faults.get(node) ?? 0) | (this.forksOf(node).length === 0 ? this.baseFaults : 0);
    if (marks & MISSING) return 'some of its history is not here';
    return marks & SHALLOW ? 'this shallow clone stops before it meets the base' : null;
  }

  /** Whether one of the base's commits is, or descends from, another. */
  reaches(node: number, ancestor: number): boolean {
    const { ancestry } = this;
    const seen = new Set([node]);
    for (const each of seen) {
      if (this.arrival(each) < this.arrival(ancestor)) continue;
      if (each === ancestor || this.onLine(each)) return true;
      if (ancestry.generation(each) > ancestry.generation(ancestor))
        for (const parent of ancestry.parents(each)) seen.add(parent);
    }
    return false;
  }

  private *trace(top: number): Work<void> {
    const { ancestry } = this;
    this.line = [];
    for (let node: number | undefined = top; node !== undefined; node = ancestry.parents(node)[0]) this.line.push(node);
    this.line.reverse();
    this.arrivals = new Int32Array(ancestry.loaded + ancestry.open.size).fill(NOT_IN_BASE);
    yield* forEach(this.line.entries(), ([place, start]) => {
      const stack = [start];
      for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
        if (this.inBase(node)) continue;
        this.arrivals[node] = place;
        this.baseFaults |= ancestry.marksOf(node);
        stack.push(...ancestry.parents(node));
      }
    });
  }

  private ownOf(tips: readonly number[]): number[] {
    const own = new Set(tips.filter((tip) => !this.inBase(tip)));
    for (const node of own) for (const parent of this.ancestry.parents(node)) if (!this.inBase(parent)) own.add(parent);
    return [...own];
  }

  private findForks(own: number[]): void {
    const { ancestry } = this;
    for (const node of own.sort((one, other) => ancestry.generation(one) - ancestry.generation(other))) {
      const parents = ancestry.parents(node);
      const met = [...new Set(parents.flatMap((parent) => this.forksOf(parent)))];
      const newest = met.filter((fork) => !met.some((other) => other !== fork && this.reaches(other, fork)));
      this.forks.set(node, newest.sort(this.order).reverse());
      this.faults.set(
        node,
        parents.reduce((marks, parent) => marks | (this.faults.get(parent) ?? 0), ancestry.marksOf(node)),
      );
    }
  }
}

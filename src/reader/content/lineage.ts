import { filtered, forEach, mapped, paced, STRIDE, sorted, type Work } from '../../model/work.ts';
import type { Sources } from '../answers/batch.ts';
import { Ancestry, DOUBTFUL, MISSING, SHALLOW } from '../history/ancestry.ts';
import type { CommitGraph } from '../history/commit-graph.ts';
import { FEW_OBJECTS } from '../objects.ts';

/** About so many commits are read from a commit-graph in the time that git takes to list one. */
const GRAPH_IS_QUICKER = 16;
const NOT_IN_BASE = -1;

/**
 * How some branches hang on a base. The base's **line** is its first parents, oldest first. A commit's **arrival** is
 * the place in the line that first reaches it. A branch's **own** commits are those that the base does not reach.
 */
export class Lineage {
  readonly line: number[] = [];
  private arrivals = new Int32Array(0);
  private readonly forks = new Map<number, number[]>();
  private readonly faults = new Map<number, number>();
  private baseFaults = 0;

  private constructor(readonly ancestry: Ancestry) {}

  /**
   * Reads history until nothing that is still unread could reach a tip or an own commit. A commit-graph is traced to
   * its root, so it takes over only once the branches prove to be old enough for that to be quicker.
   */
  static async read(
    { objects, repo, history }: Sources,
    graph: CommitGraph | null,
    base: string,
    tips: readonly string[],
  ): Promise<Lineage> {
    let ancestry = new Ancestry(null, objects, repo.shallow);
    for (let budget = Math.max(FEW_OBJECTS, 8 * tips.length); ; budget *= 4) {
      if (graph && !ancestry.graph && budget * GRAPH_IS_QUICKER >= graph.size)
        ancestry = new Ancestry(graph, objects, repo.shallow);
      const [top = 0, ...nodes] = await paced(mapped([base, ...tips], (oid) => ancestry.node(oid)));
      await ancestry.load(budget);
      history.onProgress?.(ancestry.loaded);
      if (!ancestry.worthWalking) continue;
      const lineage = new Lineage(ancestry);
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
    for (let node: number | undefined = top; node !== undefined; node = ancestry.parentsInOrder(node)[0])
      if (this.line.push(node) % STRIDE === 0) yield STRIDE;
    this.line.reverse();
    this.arrivals = new Int32Array(ancestry.size).fill(NOT_IN_BASE);
    yield* forEach(this.line.entries(), ([place, start]) => {
      const stack = [start];
      for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
        if (this.inBase(node)) continue;
        this.arrivals[node] = place;
        this.baseFaults |= ancestry.marksOf(node);
        stack.push(...ancestry.parentsInOrder(node));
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
      const parents = ancestry.parentsInOrder(node);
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

import { STRIDE, type Work } from '../../model/work.ts';
import { FEW_OBJECTS, linksOf, type ObjectStore } from '../objects.ts';
import { type CommitGraph, GraphFault, OUT_OF_ORDER } from './commit-graph.ts';

/** From more tips than this, a few commits will not reach the place where they all meet. */
export const FEW_TIPS = 4;

/** With more loose ends than this, the histories have plainly not met yet. */
const MAX_OPEN_TO_TRY = 128;

/** git keeps every commit that it has listed in memory, so a long history is read by several in turn. */
const MOST_AT_ONCE = 50_000;

/** What may be special about a node, as bits. */
export const MISSING = 1;
export const SHALLOW = 2;
/** History that is not read yet might lead to it, so a count that includes it is not final. */
export const DOUBTFUL = 4;
/** An annotated tag on the way to a commit; it is not counted. */
export const TAG = 8;

/**
 * History as numbered nodes: first the commit-graph's, then those read from objects.
 * A node is "open" while it is known only by name.
 */
export class Ancestry {
  readonly open = new Set<number>();
  private readonly base: number;
  private readonly numbers = new Map<string, number>();
  private readonly oids: string[] = [];
  private readonly links: (readonly number[])[] = [];
  private readonly marks: number[] = [];
  private generations = new Uint32Array(0);

  constructor(
    readonly graph: CommitGraph | null,
    private readonly store: ObjectStore,
    private readonly shallow: ReadonlySet<string>,
  ) {
    this.base = graph?.size ?? 0;
  }

  get loaded(): number {
    return this.oids.length - this.open.size;
  }

  /** One more than the highest node. */
  get size(): number {
    return this.base + this.oids.length;
  }

  /** With a commit-graph, all that lies before it has to be read first. */
  get worthWalking(): boolean {
    return this.open.size <= (this.graph ? 0 : MAX_OPEN_TO_TRY);
  }

  node(oid: string): number {
    let node = this.numbers.get(oid) ?? this.graph?.find(oid) ?? -1;
    if (node < 0) {
      node = this.base + this.oids.push(oid) - 1;
      this.links.push([]);
      this.marks.push(0);
      this.open.add(node);
    }
    this.numbers.set(oid, node);
    return node;
  }

  oid(node: number): string {
    return this.graph && node < this.base ? this.graph.oid(node) : (this.oids[node - this.base] ?? '');
  }

  parents(node: number): readonly number[] {
    if (!this.graph || node >= this.base) return this.links[node - this.base] ?? [];
    const parents = this.graph.parents(node);
    for (const parent of parents)
      if (parent >= this.base) throw new GraphFault('it names a commit that it does not hold');
    return parents;
  }

  /** For whoever would go in a circle, or sort wrongly, if the commit-graph were damaged. */
  parentsInOrder(node: number): readonly number[] {
    const parents = this.parents(node);
    if (node < this.base && parents.some((parent) => this.generation(parent) >= this.generation(node)))
      throw new GraphFault(OUT_OF_ORDER);
    return parents;
  }

  generation(node: number): number {
    return this.graph && node < this.base ? this.graph.generation(node) : (this.generations[node - this.base] ?? 0);
  }

  marksOf(node: number): number {
    return node < this.base ? 0 : (this.marks[node - this.base] ?? 0);
  }

  /** Reads about `budget` more commits, going back from the open nodes. */
  async load(budget: number): Promise<void> {
    const { store } = this;
    const goal = this.loaded + budget;
    const openOids = (): string[] => [...this.open].map((node) => this.oid(node));
    while (this.open.size > 0 && this.loaded < goal) {
      const before = this.loaded;
      if (store.ancestors && (!store.inProcess || budget > FEW_OBJECTS || this.open.size > FEW_TIPS)) {
        await store.ancestors(openOids(), Math.min(goal - before, MOST_AT_ONCE), (oid, parents) => {
          if (this.numbers.has(oid) || !this.graph || this.graph.find(oid) < 0) this.close(oid, parents, 0);
        });
        if (this.loaded > before && goal - before <= MOST_AT_ONCE) return;
        if (this.loaded > before) continue;
      }
      // What a bulk read passes over is a tag, or missing, or just in front of something missing.
      const oids = openOids();
      const objects = await store.read(oids);
      for (const oid of oids) {
        const object = objects.get(oid);
        const mark = object?.type === 'commit' ? 0 : object?.type === 'tag' ? TAG : MISSING;
        this.close(oid, object ? linksOf(object) : [], mark);
      }
    }
  }

  private close(oid: string, parents: readonly string[], mark: number): void {
    const node = this.node(oid);
    if (!this.open.delete(node)) return;
    const edge = this.shallow.has(oid);
    this.links[node - this.base] = edge ? [] : parents.map((parent) => this.node(parent));
    this.marks[node - this.base] = mark | (edge ? SHALLOW : 0);
  }

  /**
   * Numbers the generations, and marks what is doubtful. A commit that descends from every open node cannot
   * also be an ancestor of one, so whatever is still unread cannot change who reaches it.
   */
  *ranking(): Work<void> {
    const { base, links, marks } = this;
    const generations = new Uint32Array(links.length);
    this.generations = generations;
    const reaches = new Map([...this.open].map((node, index) => [node, 1n << BigInt(index)]));
    const everyOpen = (1n << BigInt(this.open.size)) - 1n;
    const entered = new Uint8Array(links.length);
    let steps = 0;
    for (let root = 0; root < links.length; root++) {
      const stack = [root];
      for (let index = stack.at(-1); index !== undefined; index = stack.at(-1)) {
        if (++steps % STRIDE === 0) yield STRIDE;
        const parents = links[index] ?? [];
        if (!entered[index]) {
          entered[index] = 1;
          for (const parent of parents) if (parent >= base && !entered[parent - base]) stack.push(parent - base);
          continue;
        }
        stack.pop();
        if (generations[index]) continue;
        let highest = 0;
        for (const parent of parents) highest = Math.max(highest, this.generation(parent));
        generations[index] = highest + 1;
        marks[index] = (marks[index] ?? 0) & ~DOUBTFUL;
        if (this.open.size === 0) continue;
        const reached = parents.reduce(
          (all, parent) => all | (reaches.get(parent) ?? 0n),
          reaches.get(base + index) ?? 0n,
        );
        reaches.set(base + index, reached);
        if (reached !== everyOpen || this.open.has(base + index)) marks[index] = (marks[index] ?? 0) | DOUBTFUL;
      }
    }
  }
}

import { pace } from '../../model/pace.ts';
import { forEach, paced, type Work } from '../../model/work.ts';
import { type Ancestry, DOUBTFUL, MISSING, SHALLOW, TAG } from './ancestry.ts';
import { GraphFault, OUT_OF_ORDER } from './commit-graph.ts';
import { Heap } from './heap.ts';

export interface Sides {
  ours: number;
  theirs: readonly number[];
}

export interface Tally {
  ahead: number;
  behind: number;
  cutOff: boolean;
  doubtful: boolean;
  /** A node that had to be counted but is not here. */
  missing: number | null;
}

export interface WalkWatcher {
  /** Sees each commit, highest generation first, with which sides of the first pair reach it. */
  visit?(node: number, ours: boolean, theirs: boolean): void;
  progress?(commits: number): void;
}

const COUNTER_BITS = 32;

/**
 * Counts every pair in one pass, children before parents. Each commit carries two bits a pair: reached from ours,
 * and reached from theirs. The counters are bit-sliced, so one addition serves 32 pairs. The pass ends where no
 * waiting commit tells any pair apart.
 */
class Walk {
  readonly tallies: Tally[];
  private readonly words: number;
  private readonly counters: Int32Array;
  private readonly heap = new Heap();
  private readonly waiting = new Map<number, Int32Array>();
  private readonly spare: Int32Array[] = [];
  /** How many waiting commits are reached from only one side of some pair. */
  private telling = 0;

  constructor(
    private readonly ancestry: Ancestry,
    private readonly pairs: readonly Sides[],
    private readonly watcher: WalkWatcher,
  ) {
    this.words = Math.ceil(pairs.length / 32);
    this.counters = new Int32Array(2 * this.words * COUNTER_BITS);
    this.tallies = pairs.map(() => ({ ahead: 0, behind: 0, cutOff: false, doubtful: false, missing: null }));
  }

  /** Many pairs may have one list of very many tips. Those tips share one set of bits, until one has to change. */
  *seed(): Work<void> {
    const { words, waiting } = this;
    const seeds = new Map<readonly number[], Int32Array>();
    const mark = (nodes: readonly number[], word: number, bit: number): void => {
      const bits = seeds.get(nodes) ?? new Int32Array(2 * words + 2).fill(1, 2 * words);
      bits[word] = (bits[word] ?? 0) | (1 << bit);
      seeds.set(nodes, bits);
    };
    for (const [index, { ours, theirs }] of this.pairs.entries()) {
      mark([ours], index >> 5, index & 31);
      mark(theirs, words + (index >> 5), index & 31);
    }
    for (const [nodes, bits] of seeds) {
      yield* forEach(nodes, (node) => {
        const existing = waiting.get(node);
        if (existing) return this.merge(node, existing, bits);
        this.enqueue(node, this.ancestry.generation(node), bits);
        this.telling++;
      });
    }
  }

  /** Takes up to `limit` commits; false once the counts are final. */
  advance(limit: number): boolean {
    const { ancestry, words, waiting } = this;
    for (let taken = 0; taken < limit; taken++) {
      const last = this.telling === 0;
      const generation = this.heap.top;
      const node = this.heap.pop() ?? -1;
      const bits = waiting.get(node);
      if (!bits) return false;
      const marks = ancestry.marksOf(node);
      if (!(marks & TAG)) this.watcher.visit?.(node, ((bits[0] ?? 0) & 1) === 1, ((bits[words] ?? 0) & 1) === 1);
      if (last) return false;
      waiting.delete(node);
      const tells = bits[2 * words] ?? 0;
      this.telling -= tells;
      if (tells && marks) this.note(node, marks, bits);
      if (tells && !(marks & TAG)) this.count(bits);

      let given = bits[2 * words + 1] === 1;
      for (const parent of ancestry.parents(node)) {
        const existing = waiting.get(parent);
        if (existing) {
          this.merge(parent, existing, bits);
          continue;
        }
        const below = ancestry.generation(parent);
        if (below >= generation) throw new GraphFault(OUT_OF_ORDER);
        this.enqueue(parent, below, given ? this.copyOf(bits) : bits);
        given = true;
        this.telling += tells;
      }
      if (!given) this.spare.push(bits);
    }
    return true;
  }

  finish(): Tally[] {
    const read = (word: number, bit: number): number => {
      let total = 0;
      for (let level = 0; level < COUNTER_BITS; level++)
        total += (((this.counters[word * COUNTER_BITS + level] ?? 0) >>> bit) & 1) * 2 ** level;
      return total;
    };
    return this.tallies.map((tally, index) => ({
      ...tally,
      ahead: read(index >> 5, index & 31),
      behind: read(this.words + (index >> 5), index & 31),
    }));
  }

  private enqueue(node: number, generation: number, bits: Int32Array): void {
    this.waiting.set(node, bits);
    this.heap.push(node, generation);
  }

  private copyOf(bits: Int32Array): Int32Array {
    const copy = this.spare.pop() ?? new Int32Array(bits.length);
    copy.set(bits);
    copy[2 * this.words + 1] = 0;
    return copy;
  }

  /** ORs `from` into a waiting commit's bits. A set's last two words say if it tells any pair apart, and is shared. */
  private merge(node: number, held: Int32Array, from: Int32Array): void {
    const { words } = this;
    const into = held[2 * words + 1] ? this.copyOf(held) : held;
    if (into !== held) this.waiting.set(node, into);
    let difference = 0;
    for (let word = 0; word < words; word++) {
      const ours = (into[word] ?? 0) | (from[word] ?? 0);
      const theirs = (into[words + word] ?? 0) | (from[words + word] ?? 0);
      into[word] = ours;
      into[words + word] = theirs;
      difference |= ours ^ theirs;
    }
    const tells = difference === 0 ? 0 : 1;
    this.telling += tells - (into[2 * words] ?? 0);
    into[2 * words] = tells;
  }

  private count(bits: Int32Array): void {
    for (let word = 0; word < this.words; word++) {
      const ours = bits[word] ?? 0;
      const theirs = bits[this.words + word] ?? 0;
      this.add(word, ours & ~theirs);
      this.add(this.words + word, theirs & ~ours);
    }
  }

  private add(word: number, ones: number): void {
    const { counters } = this;
    for (let at = word * COUNTER_BITS, carry = ones; carry !== 0; at++) {
      const held = counters[at] ?? 0;
      counters[at] = held ^ carry;
      carry &= held;
    }
  }

  private note(node: number, marks: number, bits: Int32Array): void {
    for (let word = 0; word < this.words; word++) {
      for (let rest = (bits[word] ?? 0) ^ (bits[this.words + word] ?? 0); rest !== 0; rest &= rest - 1) {
        const tally = this.tallies[word * 32 + 31 - Math.clz32(rest & -rest)];
        if (!tally) continue;
        tally.cutOff ||= (marks & SHALLOW) !== 0;
        tally.doubtful ||= (marks & DOUBTFUL) !== 0;
        if (marks & MISSING) tally.missing ??= node;
      }
    }
  }
}

/** Bounds the bits that each commit carries, so that memory grows with the input and not with its square. */
const PAIRS_PER_PASS = 2048;
const STRIDE = 256;

export async function walk(ancestry: Ancestry, pairs: readonly Sides[], watcher: WalkWatcher = {}): Promise<Tally[]> {
  const tallies: Tally[] = [];
  let commits = 0;
  for (let first = 0; first < pairs.length; first += PAIRS_PER_PASS) {
    const pass = new Walk(ancestry, pairs.slice(first, first + PAIRS_PER_PASS), watcher);
    await paced(pass.seed());
    while (pass.advance(STRIDE)) {
      commits += STRIDE;
      if (!pace.due) continue;
      watcher.progress?.(commits);
      await pace.rest();
    }
    tallies.push(...pass.finish());
  }
  return tallies;
}

import type { Change, Pair } from '../../git/trees.ts';
import type { Bytes } from '../../model/bytes.ts';
import { mapped, paced } from '../../model/work.ts';
import type { Contents } from './contents.ts';
import type { Lineage } from './lineage.ts';

/** A branch as it was at one of its own commits. */
export interface Stage {
  node: number;
  /** Its newest merge base with the base. */
  fork: number;
  /** Everything since the fork. */
  changes: readonly Change[];
  /** What this commit alone changed; empty for a merge. */
  step: readonly Change[];
  isMerge: boolean;
  /** The branch had been in this very state before, and had left it. */
  again: boolean;
}

/** A branch that went on for longer than this after it was merged counts as not merged. */
const MOST_STAGES = 200;

/** The first parents of some branches, with what each commit changed. */
export class Branches {
  /** Every path that one of them changes. */
  readonly paths = new Set<Bytes>();
  /** The earliest place in the base's line at which one of them forks. */
  earliest = Number.POSITIVE_INFINITY;
  private readonly diffs = new Map<number, Change[] | null>();
  /** Commits whose diff is against their fork, not their parent. */
  private readonly whole = new Set<number>();

  private constructor(private readonly lineage: Lineage) {}

  static async read(contents: Contents, lineage: Lineage, tips: readonly number[]): Promise<Branches> {
    const branches = new Branches(lineage);
    const { ancestry } = lineage;
    const nodes = new Set<number>();
    for (const tip of tips) {
      const own = branches.ownLine(tip);
      for (const node of own) nodes.add(node);
      if (own[0] !== undefined) branches.whole.add(own[0]);
      await contents.breathe();
    }
    const listed = [...nodes];
    const pairOf = (node: number): Pair => {
      const [parents, [fork = node]] = [ancestry.parents(node), lineage.forksOf(node)];
      if (parents.length > 1) branches.whole.add(node);
      branches.earliest = Math.min(branches.earliest, lineage.arrival(fork));
      return [ancestry.oid(branches.whole.has(node) ? fork : (parents[0] ?? fork)), ancestry.oid(node)];
    };
    await contents.compare(await paced(mapped(listed, pairOf)), (changes, index) => {
      branches.diffs.set(listed[index] ?? -1, changes);
      for (const { path } of changes ?? []) branches.paths.add(path);
    });
    return branches;
  }

  /** A branch's newest own commits along first parents, oldest first. */
  ownLine(tip: number): number[] {
    const { lineage } = this;
    const own: number[] = [];
    for (let node: number | undefined = tip; node !== undefined; node = lineage.ancestry.parents(node)[0]) {
      if (lineage.inBase(node) || lineage.forksOf(node).length === 0 || own.length === MOST_STAGES) break;
      own.push(node);
    }
    return own.reverse();
  }

  /** Those stages that are `wanted`, newest first; null if a tree is not here. */
  stagesOf(tip: number, wanted: (changes: Iterable<Change>, fork: number) => boolean): Stage[] | null {
    const stages: Stage[] = [];
    const states: string[] = [];
    let total = new Map<Bytes, Change>();
    for (const node of this.ownLine(tip)) {
      const diff = this.diffs.get(node);
      if (!diff) return null;
      if (this.whole.has(node)) total = new Map();
      for (const change of diff) {
        const from = total.get(change.path)?.from ?? change.from;
        if (from === change.to) total.delete(change.path);
        else total.set(change.path, from === change.from ? change : { ...change, from });
      }
      const [fork = node] = this.lineage.forksOf(node);
      if (!wanted(total.values(), fork)) {
        states.push('');
        continue;
      }
      const changes = [...total.values()];
      const state = String(changes.map(({ to }) => to).sort());
      const isMerge = this.lineage.ancestry.parents(node).length > 1;
      const again = states.includes(state) && states.slice(states.indexOf(state)).some((other) => other !== state);
      states.push(state);
      stages.push({ node, fork, changes, step: isMerge ? [] : diff, isMerge, again });
    }
    return stages.reverse();
  }
}

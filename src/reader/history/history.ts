import type { Answers, CommitLine, Divergence, ObjectInfo } from '../../model/knowledge.ts';
import { pace } from '../../model/pace.ts';
import type { Repository } from '../../model/repository.ts';
import { mapped, paced } from '../../model/work.ts';
import { FEW_OBJECTS, linksOf, type ObjectStore, subjectOf } from '../objects.ts';
import { Ancestry, FEW_TIPS, MISSING } from './ancestry.ts';
import { type CommitGraph, GraphFault } from './commit-graph.ts';
import { withCommitGraph } from './graph-files.ts';
import { type Sides, type Tally, type WalkWatcher, walk } from './walk.ts';

export interface Pair {
  ours: string;
  theirs: readonly string[];
}

/** git lists this many commits in about the time that it takes to start. */
const WORTH_A_PROCESS = 400;
const MAX_BUDGET = 1_000_000;
const LISTED_COMMITS = 50;

const nextBudget = (budget: number): number =>
  budget < FEW_OBJECTS
    ? Math.min(FEW_OBJECTS, 4 * budget)
    : Math.min(MAX_BUDGET, Math.max(WORTH_A_PROCESS, 8 * budget));

/** Exact answers about a repository's history, whatever its commit dates. */
export class History {
  /** Why the commit-graph was set aside, if it was. */
  graphFault: string | null = null;
  onProgress: ((commits: number) => void) | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly store: ObjectStore,
  ) {}

  /** Follows tags to their commits. */
  objects(oids: readonly string[]): Promise<Map<string, ObjectInfo>> {
    return this.withGraph(async (graph) => {
      const found = new Map<string, ObjectInfo>();
      for (const oid of oids) if (graph && graph.find(oid) >= 0) found.set(oid, { type: 'commit', commit: oid });
      const read = await this.store.read([...new Set(oids)].filter((oid) => !found.has(oid)));
      const tagged = [...read.values()].flatMap((object) => (object.type === 'tag' ? linksOf(object) : []));
      const targets = tagged.length > 0 ? await this.objects(tagged) : null;
      for (const [oid, object] of read) {
        const commit =
          object.type === 'tag' ? targets?.get(linksOf(object)[0] ?? '')?.commit : object.type === 'commit' && oid;
        found.set(oid, { type: object.type, commit: commit || null });
      }
      return found;
    });
  }

  counts(pairs: readonly Pair[]): Promise<Answers['counts'][]> {
    return this.withGraph(async (graph) => {
      const ancestry = new Ancestry(graph, this.store, this.repo.shallow);
      const tallies = await this.settle(ancestry, pairs, () => ({}));
      return tallies.map(({ ahead, behind, cutOff, missing }, index) => {
        if (missing === null) return { state: 'counted', ahead, behind, cutOff };
        const tips = [pairs[index]?.ours ?? '', ...(pairs[index]?.theirs ?? [])];
        return {
          state: 'missing',
          oid: tips.find((oid) => ancestry.marksOf(ancestry.node(oid)) & MISSING) ?? ancestry.oid(missing),
        };
      });
    });
  }

  divergence(ours: string, theirs: string): Promise<Divergence> {
    return this.withGraph(async (graph) => {
      const ancestry = new Ancestry(graph, this.store, this.repo.shallow);
      let sides: Record<'ahead' | 'behind' | 'base', string[]> = { ahead: [], behind: [], base: [] };
      await this.settle(ancestry, [{ ours, theirs: [theirs] }], () => {
        sides = { ahead: [], behind: [], base: [] };
        return {
          visit(node, left, right) {
            const side = left && right ? sides.base : left ? sides.ahead : sides.behind;
            if (side.length < (side === sides.base ? 1 : LISTED_COMMITS)) side.push(ancestry.oid(node));
          },
        };
      });
      const objects = await this.store.read(Object.values(sides).flat());
      const line = (oid: string): CommitLine => {
        const object = objects.get(oid);
        return { oid, subject: object ? subjectOf(object) : '(not here)' };
      };
      return { ahead: sides.ahead.map(line), behind: sides.behind.map(line), base: sides.base.map(line)[0] ?? null };
    });
  }

  /** The commits that only `ours` reaches, children first. */
  range(pair: Pair): Promise<string[]> {
    return this.withGraph(async (graph) => {
      const ancestry = new Ancestry(graph, this.store, this.repo.shallow);
      let oids: string[] = [];
      await this.settle(ancestry, [pair], () => {
        oids = [];
        return {
          visit(node, ours, theirs) {
            if (ours && !theirs) oids.push(ancestry.oid(node));
          },
        };
      });
      return oids;
    });
  }

  onMainLine(commit: string, tip: string): Promise<boolean> {
    return this.withGraph(async (graph) => {
      const ancestry = new Ancestry(graph, this.store, this.repo.shallow);
      let next: number | undefined;
      let found = false;
      await this.settle(ancestry, [{ ours: tip, theirs: [commit] }], () => {
        next = ancestry.node(tip);
        found = commit === tip;
        return {
          visit(node) {
            if (node !== next) return;
            [next] = ancestry.parents(node);
            found ||= next === ancestry.node(commit);
          },
        };
      });
      return found;
    });
  }

  /** Reads history in growing steps, until no count could be changed by what is still unread. */
  private async settle(ancestry: Ancestry, pairs: readonly Pair[], watch: () => WalkWatcher): Promise<Tally[]> {
    const settled: Tally[] = [];
    let unsettled: (Sides & { index: number })[] = [];
    const tip = (oid: string): number => {
      const node = ancestry.node(oid);
      // Tips lie all over the commit-graph. Their pages are read here, where keys are answered in between.
      ancestry.generation(node);
      return node;
    };
    const lists = new Map<readonly string[], number[]>();
    for (const [index, { ours, theirs }] of pairs.entries()) {
      const nodes = lists.get(theirs) ?? (theirs.length > 1 ? await paced(mapped(theirs, tip)) : theirs.map(tip));
      lists.set(theirs, nodes);
      unsettled.push({ index, ours: tip(ours), theirs: nodes });
      if (pace.due) await pace.rest();
    }
    // A branch is often just one commit from the other, and then the tips themselves tell all.
    const { size } = ancestry.open;
    const first = this.store.inProcess && size <= FEW_TIPS ? Math.max(1, size) : Math.max(FEW_OBJECTS, 2 * size);
    for (let budget = first; unsettled.length > 0; budget = nextBudget(budget)) {
      await ancestry.load(budget);
      if (ancestry.open.size > 0) this.onProgress?.(ancestry.loaded);
      if (!ancestry.worthWalking) continue;
      await paced(ancestry.ranking());
      const tallies = await walk(ancestry, unsettled, { progress: this.onProgress, ...watch() });
      unsettled = unsettled.filter(({ index }, at) => {
        const tally = tallies[at];
        if (tally) settled[index] = tally;
        return tally?.doubtful;
      });
    }
    return settled;
  }

  /** If the commit-graph turns out to be damaged, the work is done again without it. */
  async withGraph<T>(work: (graph: CommitGraph | null) => Promise<T>): Promise<T> {
    const wanted = !this.graphFault && !this.store.rewritten && this.repo.config.flag('core.commitgraph')?.on !== false;
    if (!wanted) return work(null);
    try {
      return await withCommitGraph(this.store.directory, this.repo.oidLength, work);
    } catch (error) {
      if (!(error instanceof GraphFault)) throw error;
      this.graphFault = error.message;
      return work(null);
    }
  }
}

/* What merging a branch into one of the base's commits would do. No attribute or driver has a say in it. */
import { type Change, copyForMerges, idOf, isFile, mergeMany, type Pair, sidesOf } from '../../git/trees.ts';
import { messageOf } from '../../model/problem.ts';
import type { Unjudged } from '../../model/questions/content.ts';
import type { BaseChanges } from './base-changes.ts';
import type { Contents } from './contents.ts';
import type { Stage } from './stages.ts';
import { treeOf } from './tree-diff.ts';

export interface Trial {
  stage: Stage;
  into: number;
}

export type Effect = 'nothing' | 'changes' | 'conflicts' | Unjudged;

export const NOT_HERE: Unjudged = { how: null, why: 'some of the files to compare are not here' };

/** A trial against one of its merge bases. */
interface Merge {
  fork: number;
  into: number;
  tip: number;
  changes: readonly Change[] | null;
  /** What `into` holds at each changed path. */
  held: string[] | null;
  /** Whether `into` has a new file that the branch lacks, which git might take for a rename. */
  mayRename: boolean;
  effect: Effect | 'merge files' | 'merge trees';
}

/** What the ids of the files show, before any is read. */
function effectByIds({ changes, held, mayRename }: Merge): Merge['effect'] {
  if (!changes || !held) return NOT_HERE;
  const rows = changes.map(({ from, to }, index) => ({ from, to, there: held[index] ?? '' }));
  if (rows.some(({ from, there }) => there === from)) return 'changes';
  const differing = rows.filter(({ there, to }) => there !== to);
  // A file that the base's commit lacks may have been renamed, by either side.
  const lacksOne = rows.some(({ there }) => !there);
  if (lacksOne && (mayRename || differing.length > 0)) return 'merge trees';
  if (differing.length === 0) return 'nothing';
  const mergeable = differing.every(({ from, to, there }) => isFile(there) && isFile(to) && (!from || isFile(from)));
  return mergeable ? 'merge files' : 'conflicts';
}

/** Fills in from the trees what the lists of the base's changes could not tell. */
async function readTrees(contents: Contents, oid: (node: number) => string, merges: readonly Merge[]): Promise<void> {
  const unread = merges.filter(({ changes }) => !changes);
  await contents.compare(
    unread.map(({ fork, tip }) => [oid(fork), oid(tip)]),
    (changes, index) => Object.assign(unread[index] ?? {}, { changes }),
  );
  const hangsOnRenames = (merge: Merge): boolean => effectByIds(merge) !== effectByIds({ ...merge, mayRename: false });
  const unsure = merges.filter((merge) => !merge.held || hangsOnRenames(merge));
  await contents.compare(
    unsure.map(({ fork, into }) => [oid(fork), oid(into)]),
    (theirs, index) => {
      const merge = unsure[index];
      if (!merge?.changes || !theirs) return;
      const now = new Map(theirs.map(({ path, to }) => [path, to]));
      const own = new Set(merge.changes.map(({ path }) => path));
      merge.held = merge.changes.map(({ path, from }) => now.get(path) ?? from);
      merge.mayRename = theirs.some(({ path, from }) => !from && !own.has(path));
    },
  );
}

/** The trees of the merge base, of the base's commit and of the branch; null if one is not here. */
type Trees = readonly [string, string, string] | null;

/** Trees of only the files that both sides changed. */
async function fileTrees(contents: Contents, merges: readonly Merge[]): Promise<Trees[]> {
  const { scratch } = contents;
  const rows = merges.map(({ changes, held }) =>
    (changes ?? []).map(({ from, to }, at) => [from, held?.[at] ?? '', to]).filter(([, there, to]) => there !== to),
  );
  const files = (entries: string[][]): string[] => entries.flat().filter(Boolean).map(idOf);
  await scratch.copy(rows.flatMap(files));
  const trees: Trees[] = [];
  for (const entries of rows) {
    const side = (column: number): string => scratch.tree(entries.map((row) => row[column] ?? ''));
    trees.push(files(entries).every((oid) => scratch.has(oid)) ? [side(0), side(1), side(2)] : null);
    await contents.breathe();
  }
  return trees;
}

async function wholeTrees(contents: Contents, commits: readonly string[][]): Promise<Trees[]> {
  const objects = await contents.read([...new Set(commits.flat())]);
  const trees = commits.map((oids): Trees => {
    const [base, ours, theirs] = oids.map((oid) => treeOf(objects.get(oid)));
    return base && ours && theirs ? [base, ours, theirs] : null;
  });
  const groups = trees.map((each) => (each ? each.slice(1).map((side): Pair => [each[0], side]) : []));
  await copyForMerges(contents.scratch, groups);
  return trees;
}

async function mergeContents(
  contents: Contents,
  merges: readonly Merge[],
  make: () => Promise<Trees[]>,
): Promise<void> {
  if (merges.length === 0) return;
  try {
    const trees = await make();
    const sides: Pair[] = [];
    for (const each of trees) {
      if (each) sides.push(sidesOf(contents.scratch, ...each));
      await contents.breathe();
    }
    const results = await mergeMany(contents.scratch, sides, contents.advance);
    let next = 0;
    for (const [index, merge] of merges.entries()) {
      const result = trees[index] ? results[next++] : null;
      if (result) merge.effect = result === trees[index]?.[1] ? 'nothing' : 'changes';
      else merge.effect = result === false ? 'conflicts' : NOT_HERE;
    }
  } catch (error) {
    for (const merge of merges) merge.effect = { how: null, why: messageOf(error) };
  }
}

/** With several merge bases, the merge must change nothing against each. */
function together(merges: readonly Merge[]): Effect {
  const effects = merges.map(({ effect }) => effect);
  if (effects.includes('changes')) return 'changes';
  if (effects.includes('conflicts')) return 'conflicts';
  return effects.find((effect) => typeof effect === 'object') ?? 'nothing';
}

export async function effectsOf(contents: Contents, base: BaseChanges, trials: readonly Trial[]): Promise<Effect[]> {
  const { lineage } = base;
  const oid = (node: number): string => lineage.ancestry.oid(node);
  const byTrial: Merge[][] = [];
  for (const { stage, into } of trials) {
    byTrial.push(
      lineage.forksOf(stage.node).map((fork) => {
        const changes = fork === stage.fork ? stage.changes : null;
        const held = changes && base.entriesAt(into, fork, changes);
        return { fork, into, tip: stage.node, changes, held, mayRename: true, effect: NOT_HERE };
      }),
    );
    await contents.breathe();
  }
  const merges = byTrial.flat();
  await readTrees(contents, oid, merges);
  for (const merge of merges) {
    merge.effect = effectByIds(merge);
    await contents.breathe();
  }
  const byFile = merges.filter(({ effect }) => effect === 'merge files');
  const byTree = merges.filter(({ effect }) => effect === 'merge trees');
  const commits = byTree.map(({ fork, into, tip }) => [fork, into, tip].map(oid));
  await mergeContents(contents, byFile, () => fileTrees(contents, byFile));
  await mergeContents(contents, byTree, () => wholeTrees(contents, commits));
  return byTrial.map(together);
}

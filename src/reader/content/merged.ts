/* Whether branches are merged: whether the base has a commit into which merging them changes nothing. */
import type { Change } from '../../git/trees.ts';
import type { ContentAnswers, Merged } from '../../model/questions/content.ts';
import type { Sources } from '../answers/batch.ts';
import { MISSING } from '../history/ancestry.ts';
import type { CommitGraph } from '../history/commit-graph.ts';
import { append, BaseChanges } from './base-changes.ts';
import { type Contents, withContents } from './contents.ts';
import { Lineage } from './lineage.ts';
import { NOT_HERE } from './proof.ts';
import { Search } from './search.ts';
import { Branches, type Stage } from './stages.ts';

type Answer = ContentAnswers['merged'];

function byAncestry(lineage: Lineage, node: number): Merged {
  const { ancestry } = lineage;
  return { how: 'merge', into: ancestry.oid(lineage.carrier(node)), upTo: ancestry.oid(node) };
}

/** The commit that a branch goes on from, if a merge commit took it into the base. */
function mergedStart(lineage: Lineage, own: readonly number[]): number | null {
  const [start] = lineage.ancestry.parents(own[0] ?? -1);
  if (start === undefined || !lineage.inBase(start)) return null;
  return lineage.ancestry.parents(lineage.carrier(start)).indexOf(start) > 0 ? start : null;
}

/** Merging the base back into a merged branch adds no work to it. */
function lastWithoutWork(lineage: Lineage, own: readonly number[], stages: readonly Stage[], merged: number): number {
  const isIdle = ({ isMerge, changes, node }: Stage): boolean =>
    isMerge && changes.length === 0 && lineage.forksOf(node).length === 1;
  const idle = new Set(stages.filter(isIdle).map(({ node }) => node));
  let last = merged;
  for (const node of own.slice(own.indexOf(merged) + 1)) {
    if (!idle.has(node)) break;
    last = node;
  }
  return last;
}

async function byContent(contents: Contents, lineage: Lineage, tips: readonly number[]): Promise<Answer[]> {
  const oid = (node: number): string => lineage.ancestry.oid(node);
  const branches = await Branches.read(contents, lineage, tips);
  const base = await BaseChanges.read(contents, lineage, branches);
  const baseTouchedAll = (changes: Iterable<Change>, fork: number): boolean => {
    for (const { path } of changes) if (!base.touchedAfter(path, fork)) return false;
    return true;
  };
  const stagesByTip = new Map<number, Stage[] | null>();
  for (const tip of tips) {
    stagesByTip.set(tip, branches.stagesOf(tip, baseTouchedAll));
    await contents.breathe();
  }

  const search = new Search(contents, base);
  const withWork = (tip: number): Stage[] => stagesByTip.get(tip)?.filter(({ changes }) => changes.length > 0) ?? [];
  await search.run(
    tips.flatMap((tip) => withWork(tip).filter(({ node }) => node === tip)),
    true,
  );
  const unfinished = tips.filter((tip) => !withWork(tip).some((stage) => search.found.has(stage)));
  await search.run(
    unfinished.flatMap((tip) => withWork(tip).filter(({ node }) => node !== tip)),
    false,
  );

  return tips.map((tip): Answer => {
    const [stages, own] = [stagesByTip.get(tip), branches.ownLine(tip)];
    if (!stages) return NOT_HERE;
    const upTo = (node: number): string => oid(lastWithoutWork(lineage, own, stages, node));
    const unread = lineage.forksOf(tip).some((fork) => !base.isWholeAfter(fork));
    for (const stage of stages) {
      const found = search.found.get(stage);
      if (found && (!unread || stage.node === tip))
        return { how: found.how, into: oid(found.into), upTo: upTo(stage.node) };
      const doubt = search.doubts.get(stage);
      if (doubt) return doubt;
    }
    if (unread) return NOT_HERE;
    const start = mergedStart(lineage, own);
    return start === null ? null : { ...byAncestry(lineage, start), upTo: upTo(start) };
  });
}

async function judge(
  contents: Contents,
  graph: CommitGraph | null,
  base: string,
  tips: readonly string[],
): Promise<Map<string, Answer>> {
  const lineage = await Lineage.read(contents.sources, graph, base, tips);
  const { ancestry } = lineage;
  const answers = new Map<string, Answer>();
  const open: number[] = [];
  for (const tip of new Set(tips)) {
    const node = ancestry.node(tip);
    const fault = ancestry.marksOf(node) & MISSING ? 'its commit is not here' : null;
    const why = fault ?? (lineage.inBase(node) ? null : lineage.faultOf(node));
    if (why) answers.set(tip, { how: null, why });
    else if (lineage.inBase(node)) answers.set(tip, byAncestry(lineage, node));
    else open.push(node);
  }
  const judged = await byContent(contents, lineage, open);
  for (const [index, node] of open.entries()) answers.set(ancestry.oid(node), judged[index] ?? null);
  return answers;
}

/** Each question is a branch's tip and its base's tip. All that share a base are judged together. */
export function findMerged(sources: Sources, questions: readonly (readonly string[])[]): Promise<Answer[]> {
  return withContents(sources, async (contents) => {
    const tipsByBase = new Map<string, string[]>();
    for (const [tip = '', base = ''] of questions) append(tipsByBase, base, tip);
    const answers = new Map<string, Map<string, Answer>>();
    for (const [base, tips] of tipsByBase)
      answers.set(base, await sources.history.withGraph((graph) => judge(contents, graph, base, tips)));
    return questions.map(([tip = '', base = '']) => answers.get(base)?.get(tip) ?? null);
  });
}

/* Which of the base's commits may hold a branch's work. These are guesses, and each still has to be proved. */
import { type Change, idOf, isSubmodule } from '../../git/trees.ts';
import { append, type BaseChanges, type Touch } from './base-changes.ts';
import type { Stage } from './stages.ts';

/** How far along each list of touches to look. */
const NEAREST = 8;
const MOST_CANDIDATES = 2;

/** The first commit by which the base has had every one of the stage's files, byte for byte. */
export function withSameFiles(base: BaseChanges, { changes, fork }: Stage): number[] {
  const firsts = changes.flatMap((change) => base.after(base.resultsOf(change), fork, 1));
  if (firsts.length < changes.length) return [];
  return firsts
    .map(({ node }) => node)
    .sort(base.lineage.order)
    .slice(-1);
}

/** The commits that share most with the changes, the earliest first among equals. */
function mostVoted(base: BaseChanges, changes: readonly Change[], alike: (change: Change) => Touch[]): number[] {
  const votes = new Map<number, number>();
  for (const change of changes)
    for (const node of new Set(alike(change).map((touch) => touch.node))) votes.set(node, (votes.get(node) ?? 0) + 1);
  const share = (node: number): number => {
    const shared = votes.get(node) ?? 0;
    return shared + shared / (base.widths.get(node) ?? 1) / 2;
  };
  return [...votes.keys()]
    .sort((one, other) => share(other) - share(one) || base.lineage.order(one, other))
    .slice(0, MOST_CANDIDATES);
}

/** The next commits to change the same paths. */
export function withSamePaths(base: BaseChanges, { changes, fork }: Stage): number[] {
  return mostVoted(base, changes, ({ path }) => base.after(base.touchesOf(path), fork, NEAREST));
}

export function filesOf(changes: readonly Change[]): string[] {
  const entries = changes.flatMap(({ from, to }) => [from, to]);
  return [...new Set(entries)].filter((entry) => entry && !isSubmodule(entry)).map(idOf);
}

/** Touches by how much they change some measure of the file: its size, or the sum of its lines. */
export class Edits {
  private readonly alike = new Map<string, Touch[]>();

  constructor(
    private readonly base: BaseChanges,
    touches: readonly Touch[],
    private readonly measures: ReadonlyMap<string, number>,
  ) {
    for (const touch of touches) append(this.alike, `${this.amountOf(touch)} ${touch.path}`, touch);
  }

  /** The lists of touches that change this file by the same amount, under any of its names. */
  listsFor(change: Change): Touch[][] {
    const amount = this.amountOf(change);
    return this.base.namesOf(change.path).map((path) => this.alike.get(`${amount} ${path}`) ?? NONE);
  }

  /** So many commits look alike by this measure that the right one may have been passed over. */
  isCrowded({ changes, step, fork }: Stage): boolean {
    return [...changes, ...step].some((change) =>
      this.listsFor(change).some((list) => this.base.after(list, fork, MOST_CANDIDATES + 1).length > MOST_CANDIDATES),
    );
  }

  /** A squash makes the whole change at once; a rebase ends with the last commit's. */
  candidates({ changes, step, fork }: Stage): number[] {
    const { base } = this;
    const alike = (change: Change): Touch[] =>
      [base.resultsOf(change), ...this.listsFor(change)].flatMap((list) => base.after(list, fork, NEAREST));
    return [...mostVoted(base, changes, alike), ...mostVoted(base, step, alike)];
  }

  private amountOf({ from, to }: Change): number {
    return ((this.measures.get(idOf(to)) ?? 0) - (this.measures.get(idOf(from)) ?? 0)) | 0;
  }
}

const NONE: Touch[] = [];

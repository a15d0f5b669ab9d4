/* Deletes and fast-forwards many branches as one edit, which one undo takes back. */
import type { Git } from '../git/git.ts';
import { shortName } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { readRepository } from '../reader/repository.ts';
import { plural } from '../text/span.ts';
import { applyPlan } from './apply.ts';
import { planEdit } from './plan.ts';
import type { ConfigChange, Recipe } from './recipe.ts';

export interface BranchMove {
  ref: string;
  /** Where the branch was when this was reviewed. */
  from: string;
  /** null deletes it. */
  to: string | null;
}

export interface Tidied {
  made: BranchMove[];
  /** They have moved or been checked out since the review. */
  leftAlone: BranchMove[];
}

export function tidyTally(moves: readonly BranchMove[], verbs = ['delete', 'fast-forward']): string {
  const deleted = moves.filter(({ to }) => to === null).length;
  return [deleted, moves.length - deleted]
    .flatMap((count, index) => (count > 0 ? `${verbs[index]} ${plural(count, 'branch', 'branches')}` : []))
    .join(', and ');
}

function isAsReviewed({ refs, checkedOut, head }: Repository, { ref, from, to }: BranchMove): boolean {
  const inUse = checkedOut.has(ref) && (to === null || ref !== head.ref);
  return refs.get(ref)?.oid === from && !inUse;
}

function recipeOf(moves: readonly BranchMove[]): Recipe {
  return {
    title: `Tidy: ${tidyTally(moves)}`,
    config: moves.flatMap(({ ref, to }): ConfigChange[] =>
      to ? [] : [{ kind: 'section', from: `branch.${shortName(ref)}`, to: null }],
    ),
    refs: moves.map(({ ref: name, from, to }) => ({
      name,
      before: { name, oid: from },
      after: to ? { name, oid: to } : null,
    })),
  };
}

export async function applyTidy(git: Git, moves: readonly BranchMove[]): Promise<Tidied> {
  const repo = await readRepository(git);
  const made = moves.filter((move) => isAsReviewed(repo, move));
  if (made.length > 0) await applyPlan(git, planEdit(repo, recipeOf(made)));
  return { made, leftAlone: moves.filter((move) => !isAsReviewed(repo, move)) };
}

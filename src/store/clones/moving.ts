/* Planning, trying and making a move of URLs. A repository that fails does not stop the others. */

import type { Move, Prefixes } from '../../advice/scan/move.ts';
import { moveOf, recipeOfMove } from '../../advice/scan/move.ts';
import { ready } from '../../advice/scan/move-text.ts';
import { planEdit } from '../../edit/plan.ts';
import { refusal } from '../../edit/recipe.ts';
import { failureText } from '../../explain/access.ts';
import { problemText } from '../../explain/places.ts';
import { isProblem } from '../../model/problem.ts';
import type { Attempt } from '../ports.ts';
import type { Clones } from './port.ts';

async function orFailed(move: Move, work: () => Promise<Move>): Promise<Move> {
  try {
    return await work();
  } catch (error) {
    if (!isProblem(error)) throw error;
    return { ...move, error: `${problemText(error)} ${error.next}` };
  }
}

export const planMove = (clones: Clones, path: string, prefixes: Prefixes): Promise<Move> =>
  orFailed({ path, changes: [], left: [] }, () => clones.consult(path, (context) => moveOf(context, path, prefixes)));

/** Those that have something to say, by path. The worktrees of a repository share its config, so the first stands for all. */
export function worthListing(moves: readonly Move[]): Move[] {
  const seen = new Set<string>();
  return moves
    .toSorted((a, b) => (a.path < b.path ? -1 : 1))
    .filter(({ path, changes, left, error }) => {
      const key = changes.length > 0 ? JSON.stringify(changes.map(({ origin }) => origin)) : path;
      return (error || changes.length + left.length > 0) && !seen.has(key) && seen.add(key);
    });
}

export async function tryMove(clones: Clones, move: Move, attempt: Attempt): Promise<Move> {
  const { error: _, ...untried } = move;
  const workspace = clones.workspace(move.path);
  for (const { use } of move.changes) {
    if (!use) continue;
    const { direction, endpoint } = use;
    const tried = await (direction === 'push'
      ? workspace.tryWriting(endpoint, attempt)
      : workspace.list(endpoint, attempt));
    if (!tried.ok) return { ...move, error: failureText(endpoint.url, endpoint.url, tried) };
  }
  return move.changes.length > 0 ? untried : move;
}

/** One edit, with an entry in that repository's own journal. */
export async function applyMove(clones: Clones, move: Move): Promise<Move> {
  if (ready([move]).length === 0) return move;
  return orFailed(move, async () => {
    const plan = await clones.consult(move.path, ({ repo }) => planEdit(repo, recipeOfMove(repo, move.changes)));
    const [shared] = plan.shared;
    if (shared) throw refusal(`It would change ${shared}, which may be shared.`, 'Open the repository to edit it.');
    await clones.workspace(move.path).apply(plan);
    clones.forget(move.path);
    return { ...move, applied: true };
  });
}

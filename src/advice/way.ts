/* A way out: a goal and typed steps. Its text, its review and its run all come from those steps. */

import { commandsOf, type Recipe } from '../edit/recipe.ts';
import type { Assumption, Step } from '../edit/step.ts';
import { argumentsOf } from '../edit/step.ts';
import type { GitCommand } from '../model/command-line.ts';
import type { Commit } from '../model/questions/history.ts';
import type { Repository } from '../model/repository.ts';
import { commandText, quoteWord } from '../model/shell.ts';

/** Commits that a way takes off a branch, other than those that it makes anew. */
export interface Drops {
  from: 'here' | 'remote';
  /** Newest first; may be fewer than `count`. */
  commits: readonly Commit[];
  count: number;
}

/** The arguments of the `conflicts` question: `ours` is merged with `theirs`, or replayed on it from after `from`. */
export interface Join {
  how: 'merge' | 'rebase' | 'apply' | 'pick';
  ours: string;
  theirs: string;
  from?: string;
}

/** For a drawing of the two histories, before and after. */
export interface Shape {
  ourName: string;
  theirName: string;
  ahead: number;
  behind: number;
  related: boolean;
  /** `push` and `force` bring their side to ours; the rest move ours. */
  after: 'fast-forward' | 'merge' | 'rebase' | 'push' | 'force';
  /** After a `rebase`: how many commits stand on theirs. */
  replayed: number;
}

export interface Way {
  goal: string;
  /** Empty where only a person can take it. */
  steps: readonly Step[];
  drops?: Drops;
  /** It can lose work, so a review asks for the typed word. */
  needsWord?: boolean;
  assumes?: Assumption;
  /** Where it could stop at a conflict. */
  joins?: readonly Join[];
  /** What puts the branch back, where aborting the step that stopped does not. */
  afterAbort?: readonly Step[];
  shape?: Shape;
}

export const transfer = (command: GitCommand, ...words: string[]): Step => ({ kind: 'transfer', command, words });
export const local = (...args: string[]): Step => ({ kind: 'local', args });
export const edit = (recipe: Recipe): Step => ({ kind: 'edit', recipe });
export const removal = (path: string): Step => ({ kind: 'remove', path });

/** A way that only a person can take. */
export const byHand = (goal: string): Way => ({ goal, steps: [] });

/** The step as it is run in another worktree. Config and files are the same from everywhere. */
export function inWorktree(worktree: string, step: Step): Step {
  return step.kind === 'transfer' || step.kind === 'local' ? { ...step, worktree } : step;
}

export function commandsOfStep(repo: Repository, step: Step): string[] {
  if (step.kind === 'edit') return commandsOf(repo, step.recipe);
  return [step.kind === 'remove' ? `rm ${quoteWord(step.path)}` : commandText(argumentsOf(step))];
}

/** Whole commands, quoted for a POSIX shell, to be run in order from one folder. */
export const commandsOfWay = (repo: Repository, { steps }: Way): string[] =>
  steps.flatMap((step) => commandsOfStep(repo, step));

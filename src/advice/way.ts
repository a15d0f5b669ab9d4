/* A way out: a goal and typed steps. Its text, its review and its run all come from those steps. */
import { commandsOf, type Recipe } from '../edit/recipe.ts';
import type { GitCommand } from '../model/command-line.ts';
import type { Commit } from '../model/questions/history.ts';
import type { Repository } from '../model/repository.ts';
import { commandText, quoteWord } from '../model/shell.ts';

/** `worktree` is where the step has to run, if not here. */
export type Step =
  /** `previewOf(context, command, words)` previews it. */
  | { kind: 'transfer'; command: GitCommand; words: readonly string[]; worktree?: string }
  | { kind: 'edit'; recipe: Recipe }
  /** The words after `git`. None opens an editor, except that a `--continue` may. */
  | { kind: 'local'; args: readonly string[]; worktree?: string }
  /** An absolute path. */
  | { kind: 'remove'; path: string };

/** Commits that a way takes off a branch, other than those that it makes anew. */
export interface Drops {
  from: 'here' | 'remote';
  /** Newest first; may be fewer than `count`. */
  commits: readonly Commit[];
  count: number;
}

/** The advice holds only while the remote's branch is at this commit. */
export interface Assumption {
  remote: string;
  /** The remote's own full name for the branch. */
  ref: string;
  /** null for a URL, which has no remote-tracking refs. */
  tracking: string | null;
  oid: string;
}

/** The arguments of the `conflicts` question: `ours` is merged with `theirs`, or replayed on it from after `from`. */
export interface Join {
  how: 'merge' | 'rebase';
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

/** The words after `git`. */
export function argumentsOf(step: Step & { kind: 'transfer' | 'local' }): string[] {
  const args = step.kind === 'transfer' ? [step.command, ...step.words] : step.args;
  return [...(step.worktree === undefined ? [] : ['-C', step.worktree]), ...args];
}

export function commandsOfStep(repo: Repository, step: Step): string[] {
  if (step.kind === 'edit') return commandsOf(repo, step.recipe);
  return [step.kind === 'remove' ? `rm ${quoteWord(step.path)}` : commandText(argumentsOf(step))];
}

/** Whole commands, quoted for a POSIX shell, to be run in order from one folder. */
export const commandsOfWay = (repo: Repository, { steps }: Way): string[] =>
  steps.flatMap((step) => commandsOfStep(repo, step));

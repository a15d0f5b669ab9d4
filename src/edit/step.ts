/* One step of a way out, as it is run. */
import type { GitCommand } from '../model/command-line.ts';
import type { Recipe } from './recipe.ts';

/** `worktree` is where the step has to run, if not here. */
export type Step =
  /** `previewOf(context, command, words)` previews it. */
  | { kind: 'transfer'; command: GitCommand; words: readonly string[]; worktree?: string }
  | { kind: 'edit'; recipe: Recipe }
  /** The words after `git`. None opens an editor, except that a `--continue` may. */
  | { kind: 'local'; args: readonly string[]; worktree?: string }
  /** An absolute path. */
  | { kind: 'remove'; path: string };

/** The advice holds only while the remote's branch is at this commit. */
export interface Assumption {
  remote: string;
  /** The remote's own full name for the branch. */
  ref: string;
  /** null for a URL, which has no remote-tracking refs. */
  tracking: string | null;
  oid: string;
}

/** The words after `git`. */
export function argumentsOf(step: Step & { kind: 'transfer' | 'local' }): string[] {
  const args = step.kind === 'transfer' ? [step.command, ...step.words] : step.args;
  return [...(step.worktree === undefined ? [] : ['-C', step.worktree]), ...args];
}

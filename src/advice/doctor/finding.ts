import type { Recipe } from '../../edit/recipe.ts';
import type { Context } from '../../model/context.ts';
import type { Overview } from '../../model/overview.ts';
import type { Origin } from '../../model/problem.ts';

export type Severity = 'error' | 'warning' | 'note';

export interface Finding {
  code: string;
  severity: Severity;
  /** What it is about, in a word: a branch, a remote, a key. */
  subject: string;
  /** What will go wrong, and why. */
  message: string;
  origin: Origin;
  /** null where only the user can decide. */
  fix: Recipe | null;
}

export type Examination = (context: Context, overview: Overview) => Finding[];

export function finding(
  code: string,
  severity: Severity,
  subject: string,
  message: string,
  at?: { origin: Origin } | null,
  fix?: Recipe | null,
): Finding {
  return { code, severity, subject, message, origin: at?.origin ?? null, fix: fix ?? null };
}

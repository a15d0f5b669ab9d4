import type { Recipe } from '../../edit/recipe.ts';
import type { Context } from '../../model/context.ts';
import type { Overview } from '../../model/overview.ts';
import type { Origin } from '../../model/problem.ts';
import type { Work } from '../../model/work.ts';
import type { Account } from '../situations/codes.ts';
import { edit, type Way } from '../way.ts';

export type Severity = 'error' | 'warning' | 'note';

export interface Finding {
  code: string;
  severity: Severity;
  /** What it is about, in a word: a branch, a remote, a key. */
  subject: string;
  /** What will go wrong, and why. */
  message: string;
  origin: Origin;
  /** Best first. The first is its fix, unless only the user can take it. */
  ways: readonly Way[];
}

export interface Visit {
  now: number;
  /** Without it, what only adds words or notes is skipped: findings above a note are the same, and cost little. */
  thorough: boolean;
}

export type Examination = (context: Context, overview: Overview, visit: Visit) => Finding[] | Work<Finding[]>;

export function finding(
  code: string,
  severity: Severity,
  subject: string,
  message: string,
  at?: { origin: Origin } | null,
  fix?: Recipe | readonly Way[] | null,
): Finding {
  const ways = fix && 'title' in fix ? [{ goal: fix.title, steps: [edit(fix)] }] : (fix ?? []);
  return { code, severity, subject, message, origin: at?.origin ?? null, ways };
}

export const fixOf = ({ ways: [first] }: Finding): Way | null => (first?.steps.length ? first : null);

export const told = ({ summary, evidence }: Account): string => [summary, ...evidence].join(' ');

export const hasFix = (found: Finding | undefined): found is Finding =>
  found?.ways.some(({ steps }) => steps.length > 0) ?? false;

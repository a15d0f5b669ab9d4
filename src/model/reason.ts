import type { Setting } from './config/config.ts';
import { Problem } from './problem.ts';
import type { Rule } from './rules.ts';
import type { Work } from './work.ts';

/** One step in a chain of rules. explain/reasons has the words for each. */
export interface Reason {
  rule: Rule;
  /** The names and values that the rule was applied to. */
  args: readonly string[];
  /** The config line behind it; null for git's default or the command line. */
  setting: Setting | null;
}

export interface Decided<T> {
  value: T;
  why: Reason;
}

export function because(rule: Rule, args: readonly string[] = [], setting: Setting | null = null): Reason {
  return { rule, args, setting };
}

/** Thrown inside the model where git would stop; `attempt` turns it back into a value. */
export class Refusal {
  readonly reason: Reason;

  constructor(...reason: Parameters<typeof because>) {
    this.reason = because(...reason);
  }
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  // A bad value for a key that only this command reads stops only this command.
  if (error instanceof Problem)
    return new Refusal('bad-setting', [error.message], { value: '', origin: error.origin, scope: 'local' });
  throw error;
}

export function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    return refusalOf(error);
  }
}

export function* attempting<T>(work: Work<T>): Work<T | Refusal> {
  try {
    return yield* work;
  } catch (error) {
    return refusalOf(error);
  }
}

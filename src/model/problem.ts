/** The file and 1-based line that a value came from; null for a default or the environment. */
export type Origin = { file: string; line: number } | null;

export type ProblemCode = 'usage' | 'no-repository' | 'repository' | 'config' | 'needs-git' | 'git' | 'edit';

/** A job that cannot be done: the cause, the next step, and the place if there is one. */
export class Problem extends Error {
  constructor(
    readonly code: ProblemCode,
    cause: string,
    readonly next: string,
    readonly origin: Origin = null,
  ) {
    super(cause);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Not `instanceof`: the plain commands and the interface are separate bundles, each with its own copy of the class. */
export function isProblem(error: unknown): error is Problem {
  return error instanceof Error && 'next' in error;
}

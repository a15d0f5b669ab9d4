import type { Git } from '../../git/git.ts';
import { isProblem, messageOf, type Problem } from '../../model/problem.ts';
import { readRepository } from '../../reader/repository.ts';
import { refusal } from '../recipe.ts';
import { bring } from './bring.ts';
import type { Change } from './change.ts';
import { drop, type Entry, mark } from './entries.ts';

const NOTHING_WRITTEN = / Nothing was written\.$/;

/** The cause of a failure, and then how it left things. */
function failure(error: unknown, outcome: string, next?: string): Problem {
  const cause = isProblem(error) ? error.message.replace(NOTHING_WRITTEN, '') : `Cannot write: ${messageOf(error)}.`;
  return refusal(
    `${cause} ${outcome}`,
    next ?? (isProblem(error) ? error.next : 'Check for free space, then try again.'),
  );
}

export const halfDone = (error: unknown): Problem =>
  failure(
    error,
    'It is half done, and the journal has the rest.',
    'Put that right; then z, or refscope undo, takes it back, and refscope undo --finish completes it.',
  );

/** After a failed edit or undo, goes back to where it started. Returns the Problem to report, which says if it could. */
export async function rollBack(git: Git, entry: Entry, change: Change, error: unknown): Promise<Problem> {
  const undoing = entry.progress === 'undoing';
  try {
    await bring(git, await readRepository(git), change, undoing ? 'after' : 'before');
    if (undoing) mark(entry, 'done');
    else drop(entry);
  } catch {
    // The first failure is the cause, and the second only a sign that it lasts.
    return halfDone(error);
  }
  const untouched = NOTHING_WRITTEN.test(messageOf(error));
  return failure(error, untouched ? 'Nothing was written.' : 'It was rolled back: everything is as it was.');
}

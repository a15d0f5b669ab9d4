import type { RefChange } from '../model/refs.ts';
import { type Git, outputOf } from './git.ts';

/** Sets refs, each only if it still holds `before`. Deletions go first, since they may free a name. */
export async function moveRefs(git: Git, changes: readonly RefChange[], message: string): Promise<void> {
  const transact = async (instructions: string[]): Promise<void> => {
    if (instructions.length === 0) return;
    outputOf(await git.run(['update-ref', '-m', message, '--no-deref', '--stdin'], { input: instructions.join('') }));
  };
  const expected = ({ before }: RefChange): string => (before && !before.target ? ` ${before.oid}` : '');
  await transact(changes.filter(({ after }) => !after).map((change) => `delete ${change.name}${expected(change)}\n`));
  await transact(
    changes.flatMap((change) => {
      const { name, before, after } = change;
      return after && !after.target
        ? [`${before ? 'update' : 'create'} ${name} ${after.oid}${expected(change)}\n`]
        : [];
    }),
  );
  for (const { name, after } of changes) {
    if (after?.target) outputOf(await git.run(['symbolic-ref', '-m', message, name, after.target]));
  }
}

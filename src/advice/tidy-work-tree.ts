import type { Context } from '../model/context.ts';
import { overwritten } from './situations/work-tree.ts';

/** The folders that hold a path. */
/**
 * Why git would refuse to fast-forward the checked-out branch with nothing stashed, as a clause. null if it would
 * not; undefined until that is known.
 */
export function obstacleToFastForward({ knowledge }: Context, from: string, to: string): string | null | undefined {
  const [operation, changes] = [knowledge.ask('operation', ''), knowledge.ask('workTree')];
  const incoming = knowledge.ask('changedPaths', from, to);
  const failure =
    knowledge.failure('operation', '') ?? knowledge.failure('workTree') ?? knowledge.failure('changedPaths', from, to);
  if (failure !== undefined) return `its files could not be compared: ${failure}`;
  if (operation === undefined || !changes || !incoming) return undefined;
  if (operation && operation !== 'missing') return `git ${operation.kind} is under way`;
  if (changes.unmerged.length > 0) return 'some files still have conflicts';
  const [first, ...more] = new Set(
    overwritten([...changes.staged, ...changes.unstaged, ...changes.untracked], incoming),
  );
  if (first === undefined) return null;
  return `that would overwrite uncommitted work in ${first}${more.length > 0 ? ` and ${more.length} more` : ''}`;
}

import { complaintOf, Git, outputOf } from './git.ts';

/** git as started in another worktree, with nothing left of what pointed it at this one. */
export function gitIn({ env }: Git, folder: string): Git {
  return new Git(folder, { ...env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined });
}

/** The paths that a commit has and the index lacks, from the top of the worktree. */
export async function pathsToAdd(git: Git, commit: string): Promise<string[]> {
  const ran = await git.look([
    'diff-index',
    '--cached',
    '-z',
    '--name-only',
    '--no-renames',
    '--diff-filter=D',
    commit,
  ]);
  return outputOf(ran).split('\0').filter(Boolean);
}

/** Takes the index and the files from one commit to another, as a switch does. Returns git's complaint if it will not. */
export async function switchFiles(git: Git, from: string, to: string): Promise<string | null> {
  // A file that was only touched would count as changed. Status 1 just says that some really are.
  await git.run(['update-index', '-q', '--refresh']);
  const ran = await git.run(['read-tree', '-m', '-u', from, to]);
  return ran.status === 0 ? null : complaintOf(ran);
}

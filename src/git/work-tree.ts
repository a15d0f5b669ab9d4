import { complaintOf, Git, outputOf } from './git.ts';

/** Takes out of the environment whatever points git at this worktree. */
export const NOT_HERE = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

export const gitIn = ({ env }: Git, folder: string): Git => new Git(folder, { ...env, ...NOT_HERE });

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

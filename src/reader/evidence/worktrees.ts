import { join, resolve } from 'node:path';
import { Git } from '../../git/git.ts';
import { resolveRevision, workTreeChanges } from '../../git/plumbing.ts';
import type { EvidenceAnswers } from '../../model/questions/evidence.ts';
import { HEADS } from '../../model/refname.ts';
import { usesReftable } from '../../model/repository.ts';
import type { Sources } from '../answers/batch.ts';
import { readText, statOf } from '../files.ts';
import { readRepository } from '../repository.ts';

/** Without the variables that tie git to this worktree. */
const gitIn = ({ env }: Git, worktree: string): Git =>
  new Git(worktree, { ...env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined });

function gitDirOf(worktree: string): string {
  const link = /^gitdir: (.*)/.exec(readText(join(worktree, '.git')) ?? '')?.[1];
  return resolve(worktree, link ?? '.git');
}

export async function operationIn(
  { git, repo, folders }: Sources,
  worktree: string,
): Promise<EvidenceAnswers['operation']> {
  const gitDir = worktree ? gitDirOf(worktree) : repo.location.gitDir;
  if (worktree && !statOf(gitDir)?.isDirectory()) return 'missing';
  const folder = folders.at(gitDir);
  const exists = (file: string): boolean => folder.find(file) !== null;
  const read = (file: string): string => folder.text(file)?.trim() ?? '';
  if (exists('rebase-apply/applying')) return { kind: 'am', branch: null };
  const rebase = ['rebase-merge', 'rebase-apply'].find(exists);
  if (rebase) {
    const name = read(`${rebase}/head-name`);
    return { kind: 'rebase', branch: name.startsWith(HEADS) ? name : null };
  }
  if (exists('MERGE_HEAD')) return { kind: 'merge', branch: null };
  for (const [kind, ref, order] of [
    ['cherry-pick', 'CHERRY_PICK_HEAD', 'pick '],
    ['revert', 'REVERT_HEAD', 'revert '],
  ] as const) {
    // A stopped pick leaves its message in a file, so git need not be asked otherwise.
    const inTable = usesReftable(repo) && exists('MERGE_MSG');
    const stopped = inTable ? await resolveRevision(worktree ? gitIn(git, worktree) : git, ref) : exists(ref);
    if (stopped || read('sequencer/todo').startsWith(order)) return { kind, branch: null };
  }
  return exists('BISECT_START') ? { kind: 'bisect', branch: HEADS + read('BISECT_START') } : null;
}

/** Read with that worktree's own config, since it may name filters that this one does not. */
export async function changesIn({ git }: Sources, worktree: string): Promise<EvidenceAnswers['changesIn']> {
  const there = gitIn(git, worktree);
  return workTreeChanges(there, (await readRepository(there)).config);
}

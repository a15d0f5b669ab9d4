/* Carries out a reviewed edit: written down first, then made, then compared with the review. */
import { type Git, outputOf } from '../git/git.ts';
import type { RefChange } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';
import { readBytes, realPath, statOf } from '../reader/files.ts';
import { readRepository } from '../reader/repository.ts';
import { bring, logPath } from './journal/bring.ts';
import { type Change, type ConfigEdit, type RefEdit, storedValue } from './journal/change.ts';
import { configEditOf } from './journal/config-edit.ts';
import { begin, type Entry, mark, release } from './journal/entries.ts';
import { rollBack } from './journal/roll-back.ts';
import { type Sealable, seal } from './journal/sealing.ts';
import { partsOf, storedPath } from './journal/standing.ts';
import type { FileChange, Plan } from './plan.ts';
import { refusal } from './recipe.ts';
import { lockHeld, requireUnchanged } from './replace-files.ts';

const SINCE = 'the review';

export function sealedFile(path: string): Sealable | null {
  const bytes = readBytes(path);
  return bytes === null ? null : seal(bytes);
}

function refEdit(repo: Repository, { name, before, after, renames }: RefChange): RefEdit {
  const log = { before: sealedFile(logPath(repo, name)), after: renames && sealedFile(logPath(repo, renames)) };
  return { name, before: storedValue(before), after: storedValue(after), log };
}

export const configEditsOf = (repo: Repository, files: readonly FileChange[]): ConfigEdit[] =>
  files.map(({ path, ...bytes }) => configEditOf(storedPath(repo, path), bytes, repo.version));

function changeOf({ recipe, files, before: repo }: Plan): Change {
  const { title, refs = [], removesFile } = recipe;
  return {
    title,
    kind: 'edit',
    worktree: storedPath(repo, repo.location.gitDir),
    config: configEditsOf(repo, files),
    files: removesFile ? [{ path: storedPath(repo, removesFile), before: sealedFile(removesFile), after: null }] : [],
    refs: refs.map((change) => refEdit(repo, change)),
    pushed: [],
  };
}

function requireFilesAsReviewed({ files, before }: Plan): void {
  // The list may be made up from several files, so one that is not written can spoil the result too.
  for (const [path, file] of before.config.files) {
    if (readBytes(path) !== (file?.bytes ?? null))
      requireUnchanged({ path, before: file?.bytes ?? null, after: null }, SINCE);
  }
  for (const file of files) {
    requireUnchanged(file, SINCE);
    if (statOf(`${realPath(file.path)}.lock`)) throw lockHeld(`${realPath(file.path)}.lock`);
  }
}

/** As a step of a run, which has an entry of its own. The plan must have been made just now. */
export async function makeEdit(git: Git, plan: Plan): Promise<void> {
  await bring(git, plan.before, changeOf(plan), 'after');
}

/** Throws a Problem that says whether everything is as it was, or what is left half done. */
export async function applyPlan(git: Git, plan: Plan): Promise<Entry> {
  const { byGit, command } = plan.recipe;
  const repo = await readRepository(git);
  requireFilesAsReviewed(plan);
  const change = changeOf(plan);
  const moved = partsOf(repo, change, 'after').find(({ side }) => side !== 'before');
  if (moved)
    throw refusal(
      `${moved.name} has changed since ${SINCE}. Nothing was written.`,
      'Look at it as it is now, then try again.',
    );
  const entry = begin(repo.location.commonDir, change);
  try {
    if (byGit && command) outputOf(await git.run(command));
    const now = await bring(git, byGit ? await readRepository(git) : repo, change, 'after');
    const astray = partsOf(now, change, 'after').find(({ side }) => side !== 'after');
    if (astray) throw refusal(`${astray.name} did not end up as reviewed.`, 'Look at it as it is now, then try again.');
    return mark(entry, 'done');
  } catch (error) {
    throw await rollBack(git, entry, change, error);
  } finally {
    release(entry);
  }
}

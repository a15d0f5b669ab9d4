import { join } from 'node:path';
import { type Git, outputOf } from '../git/git.ts';
import { moveRefs } from '../git/move-refs.ts';
import type { Ref, RefChange } from '../model/refs.ts';
import { presentValue, type Repository } from '../model/repository.ts';
import { readBytes, realPath, statOf } from '../reader/files.ts';
import { readRepository } from '../reader/repository.ts';
import type { FileChange, Plan } from './plan.ts';
import { refusal } from './recipe.ts';
import { lockHeld, replaceFiles, requireUnchanged } from './replace-files.ts';

/** What an edit really changed, which is all that undo needs. */
export interface Applied {
  title: string;
  files: FileChange[];
  refs: RefChange[];
  /** Reflogs as they were, which git drops or moves along with refs. */
  reflogs: Omit<FileChange, 'after'>[];
}

const same = (a: Ref | null, b: Ref | null): boolean =>
  a?.target || b?.target ? a?.target === b?.target : a?.oid === b?.oid;

function requireRefsUnchanged(repo: Repository, changes: readonly RefChange[], since: string): void {
  const moved = changes.find(({ name, before }) => !same(presentValue(repo, name), before));
  if (moved)
    throw refusal(
      `${moved.name} has changed since ${since}. Nothing was written.`,
      'Look at it as it is now, then try again.',
    );
}

export async function applyPlan(git: Git, { recipe, files, before }: Plan): Promise<Applied> {
  const since = 'the review';
  const { title, refs = [] } = recipe;
  // The list may be made up from several files, so one that is not written can spoil the result too.
  for (const [path, file] of before.config.files) {
    if (readBytes(path) !== (file?.bytes ?? null))
      requireUnchanged({ path, before: file?.bytes ?? null, after: null }, since);
  }
  if (refs.length === 0 && !recipe.byGit) {
    replaceFiles(files, since);
    return { title, files, refs, reflogs: [] };
  }

  requireRefsUnchanged(await readRepository(git), refs, since);
  for (const file of files) {
    requireUnchanged(file, since);
    if (statOf(`${realPath(file.path)}.lock`)) throw lockHeld(`${realPath(file.path)}.lock`);
  }
  const snapshot = (path: string): Omit<FileChange, 'after'> => ({ path, before: readBytes(path) });
  const touched = [...files.map(({ path }) => path), ...(recipe.removesFile ? [recipe.removesFile] : [])].map(snapshot);
  const reflogs = refs.map(({ name }) => snapshot(join(before.location.commonDir, 'logs', name)));
  const record = async (): Promise<Applied> => {
    const now = await readRepository(git);
    return {
      title,
      files: touched
        .map((file) => ({ ...file, after: readBytes(file.path) }))
        .filter((file) => file.before !== file.after),
      refs: refs
        .map((change) => ({ ...change, after: presentValue(now, change.name) }))
        .filter((change) => !same(change.before, change.after)),
      reflogs,
    };
  };
  try {
    if (recipe.byGit && recipe.command) outputOf(await git.run(recipe.command));
    else await moveRefs(git, refs, `refscope: ${title}`);
  } catch (error) {
    // git may have stopped half-way.
    await undoApplied(git, await record());
    throw error;
  }
  return record();
}

/** Restores files byte for byte, and refs with their logs, unless something else has changed them since. */
export async function undoApplied(git: Git, applied: Applied): Promise<void> {
  const since = 'that edit';
  const flip = <T extends FileChange | RefChange>(change: T): T => ({
    ...change,
    before: change.after,
    after: change.before,
  });
  const refs = applied.refs.map(flip);
  if (refs.length > 0) requireRefsUnchanged(await readRepository(git), refs, since);
  replaceFiles(applied.files.map(flip), since);
  if (refs.length === 0) return;
  try {
    await moveRefs(git, refs, `refscope: undo ${applied.title}`);
  } catch (error) {
    replaceFiles(applied.files, since);
    throw error;
  }
  for (const { path, before } of applied.reflogs) {
    const now = readBytes(path);
    if (now !== before) replaceFiles([{ path, before: now, after: before }], since);
  }
}

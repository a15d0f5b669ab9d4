/*
 * Brings the repository to one side of a change. Applying, finishing, undoing and rolling back are all this. It moves
 * only the parts that are on the other side, so it can be run again after any failure.
 */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Git } from '../../git/git.ts';
import { moveRefs } from '../../git/move-refs.ts';
import type { Bytes } from '../../model/bytes.ts';
import type { RefChange } from '../../model/refs.ts';
import type { Repository } from '../../model/repository.ts';
import { maskSecrets } from '../../model/secrets.ts';
import { readBytes, realPath } from '../../reader/files.ts';
import { readRepository } from '../../reader/repository.ts';
import type { FileChange } from '../plan.ts';
import { refusal } from '../recipe.ts';
import { overwrite, replaceFiles } from '../replace-files.ts';
import { type Change, NOT_KNOWN, otherSide, type RefEdit, refOf, type Side } from './change.ts';
import { broughtTo } from './config-edit.ts';
import { isSame, maskedText, type Sealable, unseal } from './sealing.ts';
import { configBytes, partsOf, pathOnDisk, presentOf, refsInPlay } from './standing.ts';
import { withWorkTrees } from './work-trees.ts';

const OWN_LOG_LINE = /^.*\trefscope: .*\n/gm;

export const logPath = ({ location }: Repository, name: string): string => join(location.commonDir, 'logs', name);

function fileChanges(repo: Repository, { config, files }: Change, side: Side): FileChange[] {
  const settings = config.flatMap((edit): FileChange[] => {
    const before = configBytes(repo, edit);
    if (before === undefined) return [];
    return [{ path: pathOnDisk(repo, edit.path), before, after: broughtTo(side, edit, before, repo.version) }];
  });
  const whole = files.flatMap((edit): FileChange[] => {
    const path = pathOnDisk(repo, edit.path);
    const [before, content] = [readBytes(path), edit[side]];
    const after = content === null ? null : unseal(content);
    return isSame(edit[otherSide(side)], before) && after !== undefined ? [{ path, before, after }] : [];
  });
  return [...settings, ...whole].filter(({ before, after }) => before !== after);
}

function refChanges(repo: Repository, change: Change, side: Side): RefChange[] {
  return refsInPlay(repo, change).flatMap(({ name, [side]: to, [otherSide(side)]: from = null }) =>
    to !== NOT_KNOWN && presentOf(repo, name) === from
      ? [{ name, before: refOf(name, from), after: refOf(name, to ?? null) }]
      : [],
  );
}

/** A reflog is put back only if that drops no line but the change's own. */
function restoreLog(repo: Repository, edit: RefEdit, side: Side): void {
  // A write that failed may have left an empty log for a ref that is not there.
  const wanted = edit[side] === null ? null : edit.log[side];
  if (wanted === undefined || presentOf(repo, edit.name) !== edit[side]) return;
  const essence = (log: Sealable | null | undefined): string =>
    maskSecrets(maskedText(log ?? '')).replace(OWN_LOG_LINE, '');
  const path = logPath(repo, edit.name);
  const present = readBytes(path);
  const bytes: Bytes | null = wanted === null ? null : (unseal(wanted) ?? maskedText(wanted));
  if (present === bytes || !['', essence(edit.log.before), essence(edit.log.after)].includes(essence(present))) return;
  if (bytes === null) rmSync(path);
  else overwrite(path, bytes);
}

/** Removes the locks that a killed refscope left on its way to either side. Another program's would hold other bytes. */
export function clearOwnLocks(repo: Repository, change: Change): void {
  for (const { path, after } of (['before', 'after'] as const).flatMap((side) => fileChanges(repo, change, side))) {
    const lock = `${realPath(path)}.lock`;
    const held = readBytes(lock);
    if (held !== null && (after ?? '').startsWith(held)) rmSync(lock);
  }
}

/** `repo` must be a fresh reading. Returns another, from which the outcome has been checked. */
export async function bring(git: Git, repo: Repository, change: Change, side: Side): Promise<Repository> {
  const refs = refChanges(repo, change, side);
  const files = fileChanges(repo, change, side);
  const message = `refscope: ${side === 'before' ? 'undo ' : ''}${maskSecrets(change.title)}`;
  // Uncommitted work is what most often stands in the way, so files go first, while nothing else has changed.
  await withWorkTrees(git, repo, refs, async () => {
    replaceFiles(files, 'it was read');
    await moveRefs(git, refs, message);
  });
  const now = await readRepository(git);
  for (const edit of change.refs) restoreLog(now, edit, side);
  const astray = partsOf(now, change, side).find((part) => part.side === otherSide(side) && !part.obstacle);
  if (astray) throw refusal(`${astray.name} did not take its value.`, 'Another program may be changing it; try again.');
  return now;
}

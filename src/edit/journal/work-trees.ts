/* Files follow a checked-out branch that is moved. Uncommitted work stays as it is, or nothing moves. */
import { join } from 'node:path';
import type { Git } from '../../git/git.ts';
import { readHead } from '../../git/plumbing.ts';
import { gitIn, pathsToAdd, switchFiles } from '../../git/work-tree.ts';
import { shortName } from '../../model/refname.ts';
import type { RefChange } from '../../model/refs.ts';
import type { Repository } from '../../model/repository.ts';
import { linkStatOf } from '../../reader/files.ts';
import { refusal } from '../recipe.ts';

async function moveFiles(git: Git, folder: string, from: string, to: string): Promise<void> {
  // git spares an untracked file, but not one that is ignored.
  const inTheWay = (await pathsToAdd(git, to)).find((path) => linkStatOf(join(folder, path))?.isDirectory() === false);
  const complaint = inTheWay ? `${inTheWay} would be overwritten.` : await switchFiles(git, from, to);
  if (complaint)
    throw refusal(`The files in ${folder} cannot follow: ${complaint}`, 'Commit, stash or move that, then try again.');
}

/** Moves the files, and then has `moveRefs` move the branches. If that fails, the files go back. */
export async function withWorkTrees(
  git: Git,
  repo: Repository,
  changes: readonly RefChange[],
  moveRefs: () => Promise<void>,
): Promise<void> {
  const moved = new Map(changes.map(({ name, after }) => [name, after]));
  const commitOf = (name: string): string | undefined => (moved.has(name) ? moved.get(name) : repo.refs.get(name))?.oid;
  const { workTree } = repo.location;
  const moves = new Map<string, { git: Git; branch: string; from: string | null; to: string | undefined }>();
  for (const [branch, folder] of repo.checkedOut) {
    if (!moved.has(branch)) continue;
    const there = branch === repo.head.ref ? git : gitIn(git, folder);
    const { ref, oid } = await readHead(there);
    if (ref !== branch)
      throw refusal(`${shortName(branch)} is being rebased or bisected in ${folder}.`, 'Finish or abort that first.');
    moves.set(branch === repo.head.ref ? (workTree ?? folder) : folder, {
      git: there,
      branch,
      from: oid,
      to: commitOf(branch),
    });
  }
  const head = moved.get('HEAD');
  if (head && workTree)
    moves.set(workTree, {
      git,
      branch: 'HEAD',
      from: repo.head.oid,
      to: head.target ? commitOf(head.target) : head.oid,
    });
  for (const [folder, { branch, to }] of moves) {
    if (!to)
      throw refusal(`${shortName(branch)} is checked out in ${folder}.`, 'Switch to another branch there first.');
  }
  const done: { there: Git; from: string; to: string }[] = [];
  try {
    for (const [folder, { git: there, from, to }] of moves) {
      if (!from || !to || from === to) continue;
      await moveFiles(there, folder, from, to);
      done.push({ there, from, to });
    }
    await moveRefs();
  } catch (error) {
    for (const { there, from, to } of done)
      if ((await readHead(there)).oid === from) await switchFiles(there, to, from);
    throw error;
  }
}

/* What each worktree holds of its own, and the submodules that a git directory keeps. */
import { basename, dirname, join, resolve } from 'node:path';
import { resolveRevision } from '../../git/plumbing.ts';
import { parseConfig } from '../../model/config/parse.ts';
import { messageOf } from '../../model/problem.ts';
import type { Worktree } from '../../model/questions/unsaved.ts';
import { type Repository, usesReftable } from '../../model/repository.ts';
import type { Sources } from '../answers/batch.ts';
import { filesBelow, listDirectory, readBytes, readText, realPath, statOf } from '../files.ts';
import type { Folder } from '../folder.ts';
import { openSources } from '../sources.ts';
import { gitAt, readExactly } from './open.ts';
import { unsavedFiles } from './unsaved-files.ts';
import { looksBare } from './walk.ts';

/** Files that may be all that still names a commit. */
const REMEMBERED = ['MERGE_HEAD', 'BISECT_START', 'rebase-merge/orig-head', 'rebase-apply/orig-head'];
const AUTOSTASHES = ['MERGE_AUTOSTASH', 'rebase-merge/autostash', 'rebase-apply/autostash'];

const idsIn = (text: string | null): string[] => text?.match(/^[0-9a-f]{40,64}$/gm) ?? [];

/** None for a linked worktree, which answers for itself alone. */
function linkedGitDirs({ repo, folders }: Sources): string[] {
  const { gitDir, commonDir } = repo.location;
  const entries = gitDir === commonDir ? folders.at(commonDir).list('worktrees') : [];
  return entries.flatMap((entry) => (entry.isDirectory() ? join(commonDir, 'worktrees', entry.name) : []));
}

/** What an operation under way keeps in a worktree's git directory. */
function keptIn(gitDir: Folder): Pick<Worktree, 'tips' | 'autostashes'> {
  const read = (name: string): string[] => idsIn(gitDir.text(name));
  return {
    tips: REMEMBERED.flatMap((name) => read(name).map((oid) => ({ name, oid }))),
    autostashes: AUTOSTASHES.flatMap(read).length,
  };
}

/** With `core.bare` or `core.worktree`, git looks at none of the files that lie beside `.git`. */
function unwatchedFiles({ git, repo }: Sources): string | null {
  const { workTree, gitDir } = repo.location;
  if (git.cwd === workTree || git.cwd === gitDir) return null;
  const stray = listDirectory(git.cwd).find(({ name }) => {
    const path = join(git.cwd, name);
    return name !== '.git' && path !== gitDir && path !== workTree && !statOf(join(path, '.git'));
  });
  return stray ? `git does not take this folder for its worktree, so it says nothing of ${stray.name}.` : null;
}

async function worktreeIn(sources: Sources, own: boolean): Promise<Worktree> {
  const { git, repo, folders } = sources;
  const { workTree, gitDir } = repo.location;
  const { tips, autostashes } = keptIn(folders.at(gitDir));
  const detached = repo.head.ref === null && repo.head.oid ? [{ name: 'HEAD', oid: repo.head.oid }] : [];
  const inTable = usesReftable(repo) && repo.unfinishedMerge && (await resolveRevision(git, 'MERGE_AUTOSTASH'));
  const hasFiles = workTree !== null && (workTree === git.cwd || statOf(workTree) !== undefined);
  return {
    path: git.cwd,
    own,
    tips: [...detached, ...tips, ...repo.refs.under('refs/worktree/')],
    autostashes: autostashes + (inTable ? 1 : 0),
    files: unwatchedFiles(sources) ?? (hasFiles ? await unsavedFiles(sources, workTree).catch(messageOf) : null),
  };
}

/** Its folder is gone or cannot be read, but its git directory still holds its HEAD. */
async function outOfReach(
  { git, repo, folders }: Sources,
  gitDir: string,
  path: string,
  why: string | null,
): Promise<Worktree> {
  const { tips, autostashes } = keptIn(folders.at(gitDir));
  const head = usesReftable(repo)
    ? [await resolveRevision(git, `worktrees/${basename(gitDir)}/HEAD`)]
    : idsIn(readText(join(gitDir, 'HEAD')));
  const refs = filesBelow(join(gitDir, 'refs/worktree')).flatMap((file) =>
    idsIn(readText(file.path)).map((oid) => ({ name: `refs/worktree/${file.name}`, oid })),
  );
  const detached = head.flatMap((oid) => (oid ? [{ name: 'HEAD', oid }] : []));
  return { path, own: false, tips: [...detached, ...tips, ...refs], autostashes, files: why };
}

async function linkedWorktree(sources: Sources, gitDir: string): Promise<Worktree> {
  const dotGit = resolve(gitDir, readText(join(gitDir, 'gitdir'))?.replace(/[\r\n]+$/, '') || 'gone/.git');
  const path = realPath(dirname(dotGit));
  try {
    if (!statOf(path))
      return await outOfReach(
        sources,
        gitDir,
        path,
        statOf(join(gitDir, 'locked')) ? 'It is locked, and not there.' : null,
      );
    const git = gitAt(sources.git, path);
    const repo = await readExactly(git);
    // As after the repository was copied: the worktree goes on belonging to the original.
    if (repo.location.gitDir !== realPath(gitDir)) return await outOfReach(sources, gitDir, path, null);
    return await worktreeIn(openSources(git, repo, sources.folders), false);
  } catch (error) {
    return outOfReach(sources, gitDir, path, messageOf(error));
  }
}

export async function worktreesOf(sources: Sources): Promise<Worktree[]> {
  const worktrees = [await worktreeIn(sources, true)];
  for (const linked of linkedGitDirs(sources)) worktrees.push(await linkedWorktree(sources, linked));
  return worktrees;
}

/** The folder in which a submodule's git directory is checked out, or else that directory. */
function placeOf(gitDir: string, { version }: Repository): string {
  const file = join(gitDir, 'config');
  const named = parseConfig(file, readBytes(file) ?? '', version).assignments.findLast(
    ({ key }) => key === 'core.worktree',
  );
  const folder = resolve(gitDir, named?.value ?? '.');
  const link = /^gitdir: (.*)/.exec(readText(join(folder, '.git')) ?? '')?.[1];
  return realPath(link && realPath(resolve(folder, link)) === realPath(gitDir) ? folder : gitDir);
}

/** A submodule that was removed or never checked out on this branch keeps its commits here. */
export function storedSubmodules(sources: Sources): string[] {
  const { repo } = sources;
  const gitDirs = [repo.location.gitDir, ...linkedGitDirs(sources)];
  const folders = gitDirs.flatMap((gitDir) => sources.folders.at(gitDir).find('modules') ?? []);
  const found: string[] = [];
  // A submodule's name may hold slashes.
  for (const folder of folders) {
    const entries = listDirectory(folder);
    if (looksBare(entries) && entries.some(({ name }) => name === 'HEAD')) found.push(placeOf(folder, repo));
    else folders.push(...entries.flatMap((entry) => (entry.isDirectory() ? join(folder, entry.name) : [])));
  }
  return found;
}

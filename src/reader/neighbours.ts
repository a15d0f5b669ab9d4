/* Opens another repository on this computer as the git that serves it would. */
import { basename, dirname, join } from 'node:path';
import { Git } from '../git/git.ts';
import { type Environment, withSettings } from '../model/config/environment.ts';
import type { Sources } from './answers/batch.ts';
import { realPath, statOf } from './files.ts';
import { readRepository } from './repository.ts';
import { openSources } from './sources.ts';

/** These describe this repository, so git does not hand them on to another. */
const OWN_VARIABLES =
  /^GIT_(DIR|COMMON_DIR|WORK_TREE|IMPLICIT_WORK_TREE|PREFIX|(INDEX|GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|NO_REPLACE_OBJECTS|REPLACE_REF_BASE|CONFIG|CONFIG_(PARAMETERS|COUNT))$/;

function environmentFor(folder: string, env: Environment): Environment {
  const shared = Object.fromEntries(Object.entries(env).filter(([name]) => !OWN_VARIABLES.test(name)));
  return withSettings({ ...shared, GIT_CEILING_DIRECTORIES: dirname(folder) }, [['safe.bareRepository', 'all']]);
}

function folderAt(path: string): string | null {
  const holdsRepository = (folder: string): boolean =>
    statOf(folder)?.isDirectory() === true && ['.git', 'HEAD'].some((name) => statOf(join(folder, name)));
  const folder = [path, `${path}.git`].find(holdsRepository);
  if (folder === undefined) return null;
  return realPath(basename(folder) === '.git' ? dirname(folder) : folder);
}

/** null where no repository is there. */
export async function openNeighbour({ git: from, folders }: Sources, path: string): Promise<Sources | null> {
  const folder = folderAt(path);
  // In a namespace the refs that are served have other names than those on disk.
  if (folder === null || from.env.GIT_NAMESPACE) return null;
  const git = new Git(folder, environmentFor(folder, from.env));
  git.version = () => from.version();
  return openSources(git, await readRepository(git), folders);
}

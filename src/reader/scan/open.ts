import { delimiter, dirname } from 'node:path';
import { Git } from '../../git/git.ts';
import type { Environment } from '../../model/config/environment.ts';
import { isProblem, Problem } from '../../model/problem.ts';
import type { Repository } from '../../model/repository.ts';
import { outsideSources } from '../config-files.ts';
import { discover } from '../discover.ts';
import { readRepository } from '../repository.ts';

/** These would point git at one repository from every folder. */
const POINTING =
  /^GIT_(DIR|COMMON_DIR|WORK_TREE|NAMESPACE|(INDEX|GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;

/** A git to start others from, with what is the same for all repositories found out once. */
export async function gitForMany(cwd: string, given: Environment): Promise<Git> {
  const env = Object.fromEntries(Object.entries(given).filter(([name]) => !POINTING.test(name)));
  const git = new Git(cwd, env);
  const { files } = await outsideSources(git, await git.version(), cwd);
  const system = files.findLast(({ scope }) => scope === 'system');
  if (system) env.GIT_CONFIG_SYSTEM = system.path;
  return git;
}

/** git in a folder, where it may not go on to a repository above. */
export function gitAt(from: Git, folder: string): Git {
  const git = new Git(folder, { ...from.env, GIT_CEILING_DIRECTORIES: dirname(folder) });
  git.version = () => from.version();
  return git;
}

const damaged = (): Problem =>
  new Problem('repository', 'Its git directory lacks a valid HEAD, objects or refs.', 'Look at it by hand.');

/** The repository in git's own folder, and never one around it. */
export async function readExactly(git: Git): Promise<Repository> {
  try {
    // A ceiling cannot be set at such a path.
    const found = git.cwd.includes(delimiter) ? discover(git.cwd, git.env) : null;
    if (found && (found.top ?? found.gitDir) !== found.cwd) throw damaged();
    return await readRepository(git);
  } catch (error) {
    throw isProblem(error) && error.code === 'no-repository' ? damaged() : error;
  }
}

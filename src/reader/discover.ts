import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { parseBoolean } from '../model/config/config.ts';
import type { Environment } from '../model/config/environment.ts';
import { Problem } from '../model/problem.ts';
import { linkStatOf, readText, realPath, statOf } from './files.ts';

export interface Found {
  /** Where the search began. */
  cwd: string;
  gitDir: string;
  commonDir: string;
  /** The directory that holds `.git`, if the repository was found that way. */
  top: string | null;
  /** The git directory as it was reached, links and all. */
  spelled: string;
  /** Named by GIT_DIR, which git takes as a statement of trust. */
  explicit: boolean;
}

function commonDirOf(gitDir: string, env: Environment, cwd: string): string {
  if (env.GIT_COMMON_DIR) return realPath(resolve(cwd, env.GIT_COMMON_DIR));
  const written = readText(join(gitDir, 'commondir'))?.replace(/[\r\n]+$/, '');
  return realPath(written ? resolve(realPath(gitDir), written) : gitDir);
}

function isGitDir(path: string, env: Environment, cwd: string): boolean {
  const head = join(path, 'HEAD');
  if (!statOf(path)?.isDirectory()) return false;
  const linked = linkStatOf(head)?.isSymbolicLink();
  if (!linked && !/^(ref:[ \t\r\n]*refs\/|[0-9a-fA-F]{40})/.test(readText(head) ?? '')) return false;
  const common = commonDirOf(path, env, cwd);
  return [env.GIT_OBJECT_DIRECTORY ?? join(common, 'objects'), join(common, 'refs')].every((part) => statOf(part));
}

/** Follows a `.git` file, as in a linked worktree or a submodule. */
function followGitFile(path: string, env: Environment, cwd: string): string {
  const written = /^gitdir: (.+?)[\r\n]*$/s.exec(readText(path) ?? '')?.[1];
  const target = written && resolve(dirname(path), written);
  if (target && isGitDir(target, env, cwd)) return realPath(target);
  const cause = target
    ? `This file points at ${target}, which is not a git repository.`
    : 'This file does not say "gitdir: <path>".';
  throw new Problem('repository', cause, 'If a worktree was moved, run git worktree repair.', { file: path, line: 1 });
}

/** Searches upwards from `start`, as git does. */
export function discover(start: string, env: Environment): Found {
  const cwd = realPath(start);
  const found = (path: string, top: string | null, explicit = false): Found => {
    const shell =
      env.PWD && (top ?? path) === cwd && realPath(env.PWD) === cwd && path.startsWith(cwd)
        ? env.PWD + path.slice(cwd.length)
        : path;
    return { cwd, gitDir: realPath(path), commonDir: commonDirOf(path, env, cwd), top, spelled: shell, explicit };
  };
  if (env.GIT_DIR !== undefined) {
    const path = resolve(cwd, env.GIT_DIR);
    if (statOf(path)?.isFile()) return found(followGitFile(path, env, cwd), cwd, true);
    if (env.GIT_DIR && isGitDir(path, env, cwd)) return found(path, cwd, true);
    throw new Problem(
      'no-repository',
      `GIT_DIR is "${env.GIT_DIR}", which is not a git repository.`,
      'Correct or unset GIT_DIR.',
    );
  }
  const ceilings = (env.GIT_CEILING_DIRECTORIES ?? '').split(delimiter).filter(isAbsolute).map(realPath);
  const crossesMounts = parseBoolean(env.GIT_DISCOVERY_ACROSS_FILESYSTEM ?? '');
  for (let directory = cwd; ; directory = dirname(directory)) {
    const dotGit = join(directory, '.git');
    if (statOf(dotGit)?.isFile()) return found(followGitFile(dotGit, env, cwd), directory);
    if (isGitDir(dotGit, env, cwd)) return found(dotGit, directory);
    if (isGitDir(directory, env, cwd)) return found(directory, null);
    const parent = dirname(directory);
    if (
      parent === directory ||
      ceilings.includes(parent) ||
      (!crossesMounts && statOf(parent)?.dev !== statOf(directory)?.dev)
    )
      break;
  }
  const next = 'Go to a clone or name one with -C <path>, or practise with: refscope demo';
  throw new Problem('no-repository', `${start} is not a git repository, nor inside one.`, next);
}

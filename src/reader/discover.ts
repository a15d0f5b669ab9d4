import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { parseBoolean } from '../model/config/config.ts';
import type { Environment } from '../model/config/environment.ts';
import { Problem } from '../model/problem.ts';
import { linkStatOf, readBuffer, readText, realPath, statOf } from './files.ts';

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

type Dirs = Pick<Found, 'gitDir' | 'commonDir'>;

/** null where the folder is no git directory. */
function dirsAt(path: string, env: Environment, cwd: string): Dirs | null {
  const head = join(path, 'HEAD');
  const stats = linkStatOf(head);
  const start = stats?.isFile() ? readBuffer(head, stats)?.toString('latin1') : undefined;
  if (!stats?.isSymbolicLink() && !/^(ref:[ \t\r\n]*refs\/|[0-9a-fA-F]{40})/.test(start ?? '')) return null;
  const gitDir = realPath(path);
  const written = env.GIT_COMMON_DIR ? null : readText(join(path, 'commondir'))?.replace(/[\r\n]+$/, '');
  const named = env.GIT_COMMON_DIR ? resolve(cwd, env.GIT_COMMON_DIR) : written && resolve(gitDir, written);
  const commonDir = named ? realPath(named) : gitDir;
  const parts = [env.GIT_OBJECT_DIRECTORY ?? join(commonDir, 'objects'), join(commonDir, 'refs')];
  return parts.every((part) => statOf(part)) ? { gitDir, commonDir } : null;
}

/** Follows a `.git` file, as in a linked worktree or a submodule. */
function followGitFile(path: string, env: Environment, cwd: string): Dirs {
  const written = /^gitdir: (.+?)[\r\n]*$/s.exec(readText(path) ?? '')?.[1];
  const target = written && resolve(dirname(path), written);
  const dirs = target && dirsAt(target, env, cwd);
  if (dirs) return dirs;
  const cause = target
    ? `This file points at ${target}, which is not a git repository.`
    : 'This file does not say "gitdir: <path>".';
  throw new Problem('repository', cause, 'If a worktree was moved, run git worktree repair.', { file: path, line: 1 });
}

/** Searches upwards from `start`, as git does. */
export function discover(start: string, env: Environment): Found {
  const cwd = realPath(start);
  /** The repository that `path` is, or as a file points at. */
  const at = (path: string, top: string | null, explicit = false): Found | null => {
    const linked = statOf(path)?.isFile();
    const dirs = linked ? followGitFile(path, env, cwd) : dirsAt(path, env, cwd);
    if (!dirs) return null;
    const reached = linked ? dirs.gitDir : path;
    const spelled =
      env.PWD && (top ?? reached) === cwd && realPath(env.PWD) === cwd && reached.startsWith(cwd)
        ? env.PWD + reached.slice(cwd.length)
        : reached;
    return { cwd, ...dirs, top, spelled, explicit };
  };
  if (env.GIT_DIR !== undefined) {
    const named = env.GIT_DIR && at(resolve(cwd, env.GIT_DIR), cwd, true);
    if (named) return named;
    throw new Problem(
      'no-repository',
      `GIT_DIR is "${env.GIT_DIR}", which is not a git repository.`,
      'Correct or unset GIT_DIR.',
    );
  }
  const crossesMounts = parseBoolean(env.GIT_DISCOVERY_ACROSS_FILESYSTEM ?? '');
  let ceilings: string[] | undefined;
  for (let directory = cwd; ; directory = dirname(directory)) {
    const found = at(join(directory, '.git'), directory) ?? at(directory, null);
    if (found) return found;
    ceilings ??= (env.GIT_CEILING_DIRECTORIES ?? '').split(delimiter).filter(isAbsolute).map(realPath);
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

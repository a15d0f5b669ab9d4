import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Git } from '../git/git.ts';
import { systemConfigPath } from '../git/plumbing.ts';
import { findProgram } from '../git/programs.ts';
import type { Bytes } from '../model/bytes.ts';
import { parseBoolean } from '../model/config/config.ts';
import { type Environment, environmentEntries } from '../model/config/environment.ts';
import { type ConfigSources, MAX_CONFIG_BYTES } from '../model/config/resolve.ts';
import { appleConfigFile, homeOf, PLATFORM } from '../model/platform.ts';
import { Problem } from '../model/problem.ts';
import type { GitVersion } from '../model/version.ts';
import { errorCode, readBuffer, readText, realPath, statOf } from './files.ts';

function readConfigBytes(path: string): Bytes | null {
  const stats = statOf(path);
  const origin = { file: path, line: 1 };
  if (stats?.isDirectory())
    throw new Problem(
      'config',
      'A config file is expected here, but this is a directory.',
      'Correct the path that names it.',
      origin,
    );
  if (stats && stats.size > MAX_CONFIG_BYTES) {
    throw new Problem(
      'config',
      'The file is larger than 16 MiB, the most that refscope reads.',
      'Check that it really is a config file.',
      origin,
    );
  }
  return (stats && readBuffer(path, stats)?.toString('latin1')) ?? null;
}

export function expandHome(path: string, env: Environment): string | null {
  const [, user, rest = ''] = /^~([^/]*)(.*)$/s.exec(path) ?? [];
  if (user === undefined) return path;
  const account = (): string[] | undefined =>
    readText('/etc/passwd')
      ?.split('\n')
      .map((line) => line.split(':'))
      .find(([name]) => name === user);
  const home = user === '' ? homeOf(env, (folder) => existsSync(folder)) : account()?.[5];
  return home === undefined ? null : home + rest;
}

async function appleFile(git: Git): Promise<string | null> {
  return PLATFORM === 'macos' ? appleConfigFile((await git.run(['--exec-path'])).stdout.toString().trimEnd()) : null;
}

async function systemFiles(git: Git, version: GitVersion): Promise<(string | null)[]> {
  const { env } = git;
  if (parseBoolean(env.GIT_CONFIG_NOSYSTEM ?? '')) return [];
  const program = findProgram('git', env);
  if (version === null || program === null) return [env.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig'];
  // A Linux distribution's git uses /etc; any other has to be asked, which costs a process.
  const packaged = process.platform === 'linux' && /^\/usr\/(bin|lib(exec)?\/git-core)\/git$/.test(realPath(program));
  return Promise.all([appleFile(git), env.GIT_CONFIG_SYSTEM ?? (packaged ? '/etc/gitconfig' : systemConfigPath(git))]);
}

function globalFiles(env: Environment): (string | null)[] {
  if (env.GIT_CONFIG_GLOBAL !== undefined) return [env.GIT_CONFIG_GLOBAL];
  const xdg = env.XDG_CONFIG_HOME ? join(env.XDG_CONFIG_HOME, 'git/config') : expandHome('~/.config/git/config', env);
  return [xdg, expandHome('~/.gitconfig', env)];
}

/** git passes over a global file that the user may not read, as after su. */
function mayRead(path: string | null): boolean {
  try {
    // Most have no such file, and this way of asking makes no error of that.
    if (statSync(path ?? '', { throwIfNoEntry: false })) accessSync(path ?? '', constants.R_OK);
    return true;
  } catch (error) {
    return errorCode(error) !== 'EACCES';
  }
}

/** The config that applies outside any repository. Each file is read once, so it can be resolved again unchanged. */
export async function outsideSources(git: Git, version: GitVersion, top: string): Promise<ConfigSources> {
  const seen = new Map<string, Bytes | null>();
  const scoped = (scope: 'system' | 'global', path: string | null): ConfigSources['files'] =>
    path ? [{ scope, path: resolve(top, path) }] : [];
  return {
    files: [
      ...(await systemFiles(git, version)).flatMap((path) => scoped('system', path)),
      ...globalFiles(git.env)
        .filter(mayRead)
        .flatMap((path) => scoped('global', path)),
    ],
    commandEntries: environmentEntries(git.env),
    version,
    gitDirs: [],
    workTree: null,
    branch: null,
    read(path) {
      if (!seen.has(path)) seen.set(path, readConfigBytes(path));
      return seen.get(path) ?? null;
    },
    realPath,
    expandHome: (path) => expandHome(path, git.env),
  };
}

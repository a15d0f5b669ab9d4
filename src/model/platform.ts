/* All that differs between Linux, macOS and Windows, as pure functions, so that each can be tested on any of them. */
import { type PlatformPath, posix, win32 } from 'node:path';
import type { Environment } from './config/environment.ts';

export type Platform = 'windows' | 'macos' | 'unix';

export const PLATFORM: Platform =
  process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'macos' : 'unix';

export const pathsOn = (platform: Platform): PlatformPath => (platform === 'windows' ? win32 : posix);

/** A path as git writes and compares it. Elsewhere than on Windows, a backslash is part of a name. */
export const gitPath = (path: string, platform = PLATFORM): string =>
  platform === 'windows' ? path.replaceAll('\\', '/') : path;

/** Equal for two names that a file system which ignores case takes for one. */
export const folded = (name: string): string => name.normalize('NFC').toLowerCase();

/** Equal for two spellings of one absolute path. */
export const comparable = (path: string, platform = PLATFORM): string =>
  platform === 'windows' ? gitPath(path, platform).toLowerCase() : path;

/** The rest of a path that is below a folder, with forward slashes; else null. */
export function below(folder: string, path: string, platform = PLATFORM): string | null {
  const start = path.slice(0, folder.length + 1);
  return comparable(start, platform) === comparable(`${folder}/`, platform)
    ? gitPath(path.slice(start.length), platform)
    : null;
}

/** The home directory, as git finds it. */
export function homeOf(env: Environment, isFolder: (path: string) => boolean, platform = PLATFORM): string | undefined {
  if (platform !== 'windows' || env.HOME) return env.HOME;
  const share = env.HOMEDRIVE && env.HOMEPATH ? env.HOMEDRIVE + env.HOMEPATH : null;
  // A network share may be out of reach, and a service has the system's own folder there.
  return share && !/\\system32$/i.test(share) && isFolder(share) ? share : env.USERPROFILE;
}

/** Where programs keep what they remember for a user. */
export function stateFolder(env: Environment, home: string, platform = PLATFORM): string {
  const { isAbsolute, join } = pathsOn(platform);
  const named = [env.XDG_STATE_HOME, platform === 'windows' ? env.LOCALAPPDATA : undefined];
  return named.find((folder) => folder && isAbsolute(folder)) ?? join(home, '.local', 'state');
}

/** Where a program may be, in order. A relative entry of PATH is passed over, since it would lead into the clone. */
export function programPlaces(name: string, env: Environment, platform = PLATFORM): string[] {
  const { delimiter, isAbsolute, join } = pathsOn(platform);
  const windows = platform === 'windows';
  const key = windows ? Object.keys(env).find((each) => each.toUpperCase() === 'PATH') : 'PATH';
  const file = windows && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return (env[key ?? 'PATH'] ?? (windows ? '' : '/usr/bin:/bin'))
    .split(delimiter)
    .map((folder) => (windows ? folder.replace(/^"(.*)"$/, '$1') : folder))
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, file));
}

/** Git for Windows brings an ssh of its own, and prefers it to one on PATH. */
export function bundledPlaces(name: string, git: string, platform = PLATFORM): string[] {
  const root = platform === 'windows' && /^(.*?)\\(cmd|(\w+(32|64)\\)?bin)\\git\.exe$/i.exec(git)?.[1];
  return root ? [win32.join(root, 'usr/bin', `${name.replace(/\.exe$/i, '')}.exe`)] : [];
}

/** The file that Apple's git reads before the system's, given what `git --exec-path` prints. */
export function appleConfigFile(execPath: string): string | null {
  const root = /^(.*\/(?:CommandLineTools|Contents\/Developer)\/usr)\/libexec\/git-core$/.exec(execPath)?.[1];
  return root ? `${root}/share/git-core/gitconfig` : null;
}

/** Windows refuses to replace a file while an editor or a virus scanner has it open, which is seldom for long. */
export const mayPassSoon = (errorCode: string, platform = PLATFORM): boolean =>
  platform === 'windows' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode);

/** The credential helper that comes with git. */
export const usualHelper = (platform = PLATFORM): string =>
  ({ windows: 'manager', macos: 'osxkeychain', unix: 'cache' })[platform];

/**
 * Finds the stored name that a lookup reaches where the file system ignores case. `opens` has the last word, since
 * that can differ from one folder to the next.
 */
export function spellings(stored: Iterable<string>, opens: (name: string) => boolean): (name: string) => string {
  const exact = new Set(stored);
  const byFold = new Map([...exact].map((name) => [folded(name), name]));
  return (name) => {
    const other = exact.has(name) ? undefined : byFold.get(folded(name));
    return other !== undefined && opens(name) ? other : name;
  };
}

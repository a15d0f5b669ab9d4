import type { Setting } from '../model/config/config.ts';
import { below } from '../model/platform.ts';
import type { Problem } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';
import { plural } from '../text/span.ts';

const within = (path: string, folder: string | null): string | null => (folder ? below(folder, path) : null);

export function withTilde({ configSources }: Repository, path: string): string {
  const home = configSources.expandHome('~');
  const rest = within(path, home);
  return rest === null ? (path === home ? '~' : path) : `~/${rest}`;
}

/** A path from the top of the repository if it is inside, else from the home directory. */
export function pathOf(repo: Repository, path: string): string {
  return within(path, repo.location.workTree ?? repo.location.gitDir) ?? withTilde(repo, path);
}

export function sourceOf(repo: Repository, { origin }: Pick<Setting, 'origin'>): string {
  return origin ? `${pathOf(repo, origin.file)}:${origin.line}` : 'the environment';
}

export function problemText({ origin, message }: Problem): string {
  return origin ? `${origin.file}:${origin.line}: ${message}` : message;
}

const UNITS = [
  ['year', 365 * 86400],
  ['month', 30 * 86400],
  ['day', 86400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export function ago(at: number, now: number): string {
  const seconds = (now - at) / 1000;
  const unit = UNITS.find(([, length]) => seconds >= length);
  return unit ? `${plural(Math.floor(seconds / unit[1]), unit[0])} ago` : 'just now';
}

/** The age of what is known about a remote, as the end of a sentence. */
export function ageOf(
  { basis, at, listed = true }: { basis: 'last-fetch' | 'live'; at: number | null; listed?: boolean },
  now: number,
): string {
  if (!listed) return 'no fetch on record';
  if (basis === 'live') return at === null ? 'as it is now' : `checked ${ago(at, now)}`;
  return `as of the last fetch, ${at === null ? 'time unknown' : ago(at, now)}`;
}

/* The list of repositories in words, for the screen and for plain output alike. */
import { basename } from 'node:path';
import { ago } from '../../explain/places.ts';
import { few } from '../../model/few.ts';
import { below } from '../../model/platform.ts';
import { HEADS, shortName, TAGS } from '../../model/refname.ts';
import { maskSecrets } from '../../model/secrets.ts';
import { parseUrl } from '../../model/url.ts';
import { bad, dim, good, type Line, line, plural, strong, warn } from '../../text/span.ts';
import type { Listed, Stop } from './list.ts';
import type { Files, Held } from './work.ts';

export const CAVEAT = 'As of each last fetch. Ignored files are not counted.';

/** A path as it is shown: from the folder that the list is of. */
export const pathFrom = (folder: string, path: string): string =>
  path === folder ? '.' : (below(folder, path) ?? path);

/** The host and path, with no login, scheme or `.git`. */
export function placeOf(url: string): string {
  const masked = maskSecrets(url);
  const { host, port, path } = parseUrl(masked);
  return host ? `${host}${port ? `:${port}` : ''}/${path.replace(/^\/|\.git\/?$/g, '')}` : masked;
}

function heldName({ name, worktree }: Held): string {
  const where = worktree ? ` in ${basename(worktree)}` : '';
  if (name.startsWith(TAGS)) return `tag ${shortName(name)}`;
  return name.startsWith(HEADS) ? shortName(name) : `${name === 'HEAD' ? 'detached HEAD' : name}${where}`;
}

function commitsPhrase([first, ...others]: readonly Held[]): string | false {
  if (!first) return false;
  if (others.length === 0) return first.commits > 0 ? plural(first.commits, 'commit') : heldName(first);
  const branches = [first, ...others].every(({ name }) => name.startsWith(HEADS));
  return `${others.length + 1} ${branches ? 'branches' : 'refs'}`;
}

export function workCell({ onlyHere, work, inner, kind }: Listed): Line {
  if (onlyHere === null) return line(bad('unknown'));
  if (!onlyHere) return line(dim(kind === 'absent' ? '' : 'nothing'));
  const { refs, stashes, uncommitted, untracked } = work;
  const phrases = [
    commitsPhrase(refs),
    stashes > 0 && plural(stashes, 'stash', 'stashes'),
    uncommitted.count > 0 && `${uncommitted.count} changed`,
    untracked.count > 0 && `${untracked.count} untracked`,
    inner.holding.length > 0 && `${inner.holding.length} inside`,
  ];
  return line(warn(phrases.filter(Boolean).join(', ')));
}

function fetchCell({ remotes, lastFetch }: Listed, now: number): Line {
  if (remotes.some(({ answered }) => answered === false)) return line(bad('no answer'));
  if (remotes.some(({ answered }) => answered)) return line(good('checked'));
  if (lastFetch === null) return line(dim(remotes.length > 0 ? 'unknown' : ''));
  return line(dim(ago(lastFetch, now).replace(/ ago$/, '').replace('minute', 'min').replace('mins', 'min')));
}

export const HEADINGS = ['repository', 'branch', 'state', 'only here', 'pushes to', 'fetched'];

export function cellsOf(row: Listed, folder: string, now: number): Line[] {
  const { path, kind, branch, situation, pushUrls } = row;
  const [url, second] = pushUrls;
  const state = situation
    ? { text: situation.label, tone: situation.tone }
    : kind
      ? dim('not checked out')
      : bad('unreadable');
  return [
    line(pathFrom(folder, path)),
    line(branch ?? (situation && dim('HEAD'))),
    line(state),
    workCell(row),
    line(url !== undefined && placeOf(url), second !== undefined && dim(` +${pushUrls.length - 1}`)),
    fetchCell(row, now),
  ];
}

function filesLine(label: string, { count, names }: Files): Line[] {
  const more = count > 3 ? ` and ${count - 3} more` : '';
  return count > 0 ? [line(warn(label), ` ${names.slice(0, 3).join(', ')}${more}`)] : [];
}

/** Each kind of work that is only here, and each thing that could not be read. */
export function workLines({ work, inner, remotes }: Listed, folder: string): Line[] {
  const { refs, stashes, uncommitted, untracked, doubts } = work;
  const held = refs.map((ref) => `${heldName(ref)}${ref.commits > 0 ? ` (${ref.commits})` : ''}`);
  const paths = (list: readonly string[]): string => few(list.map((path) => pathFrom(folder, path)));
  return [
    ...(held.length > 0 ? [line(warn('Commits on no remote:'), ` ${few(held)}`)] : []),
    ...(stashes > 0 ? [line(warn('Stashes:'), ` ${stashes}`)] : []),
    ...filesLine('Uncommitted:', uncommitted),
    ...filesLine('Untracked:', untracked),
    ...(inner.holding.length > 0 ? [line(warn('Work inside it:'), ` ${paths(inner.holding)}`)] : []),
    ...remotes.flatMap(({ errors }) => errors.map((error) => line(bad(error)))),
    ...doubts.map((doubt) => line(bad('Unknown:'), ` ${doubt}`)),
    ...(inner.unknown.length > 0 ? [line(bad('Unknown inside it:'), ` ${paths(inner.unknown)}`)] : []),
  ];
}

export function tallyOf(list: readonly Listed[]): Line {
  const count = (verdict: boolean | null): number => list.filter(({ onlyHere }) => onlyHere === verdict).length;
  const [holding, unknown] = [count(true), count(null)];
  const all = plural(list.length, 'repository', 'repositories');
  if (list.length === 0) return line('No repository was found.');
  if (holding + unknown === 0) return line(good('No work is only here'), `, in ${all}.`);
  const doubt = unknown > 0 && bad(` ${unknown} ${unknown === 1 ? 'is' : 'are'} unknown.`);
  if (holding === 0) return line(`No work that is only here was found in ${all}.`, doubt);
  return line(strong(`${holding} of ${all}`), ` ${holding === 1 ? 'holds' : 'hold'} work that is only here.`, doubt);
}

/** Where the search went no further. */
export function stopSentences(stops: readonly Stop[], depth: number, folder: string): string[] {
  const where = (why: Stop['why']): string =>
    few(stops.flatMap((stop) => (stop.why === why ? pathFrom(folder, stop.path) : [])));
  const [deep, closed] = [where('depth'), where('unreadable')];
  return [
    ...(deep ? [`Stopped ${plural(depth, 'folder')} deep, in ${deep}. --depth goes further.`] : []),
    ...(closed ? [`Could not look into ${closed}.`] : []),
  ];
}

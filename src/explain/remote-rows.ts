import { pushDefaultOf } from '../model/branch.ts';
import type { Context } from '../model/context.ts';
import { HEADS } from '../model/refname.ts';
import {
  backward,
  type Direction,
  fixedPrefix,
  forward,
  localNameOf,
  type ParsedRefspec,
  type Refspec,
} from '../model/refspec.ts';
import type { Remote, RemoteUrl } from '../model/remote.ts';
import { rememberedRefs } from '../model/remote-refs.ts';
import type { Repository } from '../model/repository.ts';
import { blocksPushes } from '../model/url.ts';
import { bad, dim, type Line, line, plural } from '../text/span.ts';
import { sourceOf } from './places.ts';
import { staysWhole } from './refspec.ts';

/** A line of the URLs pane. `url` is null where the remote has none. */
export interface UrlRow {
  key: string;
  direction: Direction;
  index: number;
  url: RemoteUrl | null;
}

/** A line of the Refspecs pane. `spec` is null where the remote has none for that direction. */
export interface RefspecRow {
  key: string;
  direction: Direction;
  index: number;
  spec: ParsedRefspec | null;
}

const orNone = <T>(items: readonly T[]): readonly (T | null)[] => (items.length > 0 ? items : [null]);

export function urlRows(remote: Remote): UrlRow[] {
  const rows = (direction: Direction, urls: RemoteUrl[]): UrlRow[] =>
    orNone(urls).map((url, index) => ({ key: `${direction} ${index}`, direction, index, url }));
  return [...rows('fetch', remote.urls), ...rows('push', remote.pushUrls)];
}

export function refspecRows(remote: Remote): RefspecRow[] {
  return (['fetch', 'push'] as const).flatMap((direction) =>
    orNone(remote.refspecs[direction]).map((spec, index) => ({ key: `${direction} ${index}`, direction, index, spec })),
  );
}

export interface RowText {
  label: Line;
  value: Line;
  note: Line;
}

export function urlRowText(repo: Repository, { direction, index, url }: UrlRow): RowText {
  // git fetches only from the first url.
  const label = line(dim(direction === 'fetch' && index > 0 ? 'spare' : direction.padEnd(5)));
  if (!url) return { label, value: line(bad('none')), note: [] };
  const source = url.setting ? sourceOf(repo, url.setting) : '';
  const implied = direction === 'push' && url.key === 'url';
  const note = url.rewrite
    ? `rewritten, ${sourceOf(repo, url.rewrite.rule)}`
    : implied
      ? 'no pushurl'
      : blocksPushes(url.value)
        ? `blocked, ${source}`
        : source;
  return { label, value: line(url.value || dim('(empty)')), note: line(dim(note)) };
}

/** How many refs here a refspec accounts for. */
function matchNote({ repo }: Context, remote: Remote, spec: Refspec): string {
  const counted = (count: number): string =>
    spec.src.startsWith(HEADS) || !spec.pattern ? plural(count, 'branch', 'branches') : plural(count, 'ref');
  if (spec.direction === 'push') {
    return spec.pattern && !spec.negative
      ? counted(repo.refs.under(fixedPrefix(spec.src)).filter(({ name }) => forward(spec, name)).length)
      : '';
  }
  if (spec.negative) {
    const frozen = rememberedRefs(repo, remote)
      .refs.under(fixedPrefix(spec.src))
      .filter(({ name }) => forward(spec, name)).length;
    return frozen > 0 ? `skips ${frozen}` : 'skips';
  }
  if (!spec.dst) return 'not stored';
  if (!spec.pattern) return counted(Number(repo.refs.get(localNameOf(spec.dst)) !== undefined));
  if (spec.dst.endsWith('*')) return counted(repo.refs.count(fixedPrefix(spec.dst)));
  return counted(
    repo.refs.under(fixedPrefix(spec.dst)).filter(({ name, target }) => !target && backward(spec, name)).length,
  );
}

/** With `counted` off, the note leaves out what needs a pass over all refs. */
export function refspecRowText(
  context: Context,
  remote: Remote,
  { direction, spec }: RefspecRow,
  counted = true,
): RowText {
  const label = line(dim(direction.padEnd(5)));
  if (!spec) {
    const push = remote.mirror?.on
      ? 'none: a mirror pushes everything'
      : `none, so push.default = ${pushDefaultOf(context.repo).value} decides`;
    return {
      label,
      value: line(dim(direction === 'push' ? push : 'none, so there are no remote-tracking refs')),
      note: [],
    };
  }
  if (!spec.valid) return { label, value: line(spec.text), note: line(bad('invalid')) };
  const value =
    spec.dst && spec.src && !staysWhole(spec)
      ? line(`${spec.force ? '+' : ''}${spec.src}`, dim(' → '), spec.dst)
      : line(spec.text);
  const notes = [
    counted && matchNote(context, remote, spec),
    spec.force && 'forced',
    direction === 'push' && spec.src === '' && !spec.matching && 'deletes',
  ];
  return { label, value, note: line(dim(notes.filter(Boolean).join(', '))) };
}

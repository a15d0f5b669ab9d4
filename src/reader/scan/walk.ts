/* Finds the repositories below some folders, the nearest first. */

import { join } from 'node:path';
import { below } from '../../model/platform.ts';
import { isProblem, messageOf } from '../../model/problem.ts';
import { entriesIn, type Listed, realPath, statOf } from '../files.ts';

const SKIPPED = ['.git', 'node_modules'];
/** People keep worktrees beside these in a bare repository. */
const GITS_OWN = /^(objects|refs|logs|hooks|info|worktrees|modules|lfs|reftable|rr-cache|refscope)$/;

const BARE_PART = /^(HEAD|config|objects|refs)$/;

export type Sighting =
  | { kind: 'repository'; path: string }
  /** Outside any repository, so it may be one. */
  | { kind: 'unreadable'; path: string; why: string }
  /** The folders in it were not looked into. */
  | { kind: 'stop'; path: string; why: 'depth' | 'unreadable' }
  /** Nothing was found here. It lets the caller rest. */
  | { kind: 'folder' };

interface Folder {
  path: string;
  depth: number;
  inRepository: boolean;
}

/** Loosely, so that one that has lost a part is reported and not passed over. */
export function looksBare(entries: readonly Listed[]): boolean {
  const parts = entries.filter(({ name }) => BARE_PART.test(name));
  return parts.length >= 3 && parts.some(({ name }) => name === 'objects');
}

/** A link that cannot be followed leads to no repository that could be lost with this folder. */
function isFolder(path: string): boolean {
  try {
    return statOf(path)?.isDirectory() === true;
  } catch (error) {
    if (isProblem(error)) return false;
    throw error;
  }
}

/** Where a link leads, unless that is no folder, or one that holds the link. */
function linkedFolder(link: string, from: string): string | null {
  const target = isFolder(link) ? realPath(link) : null;
  return target === null || below(target.replace(/[\\/]$/, ''), join(from, 'link')) !== null ? null : target;
}

/** A link in a repository is part of its content, and is not followed. */
function foldersIn({ path, depth, inRepository }: Folder, entries: readonly Listed[]): Folder[] {
  return entries.flatMap((entry) => {
    if (SKIPPED.includes(entry.name)) return [];
    const follows = entry.isSymbolicLink() && !inRepository;
    const inner = entry.isDirectory() ? join(path, entry.name) : follows && linkedFolder(join(path, entry.name), path);
    return inner ? [{ path: inner, depth: depth + 1, inRepository }] : [];
  });
}

function listed({ path }: Folder): Listed[] | string {
  // Such a name is not valid UTF-8, so neither it nor git's folder could be named again.
  if (path.includes('\ufffd') && !isFolder(path)) return 'Its name is not valid UTF-8.';
  try {
    return entriesIn(path);
  } catch (error) {
    return messageOf(error);
  }
}

/** Folders that were listed to look for unsaved files. The walk need not list them again. */
export class Listings {
  private readonly kept = new Map<string, Listed[]>();

  keep(listings: Iterable<[path: string, entries: Listed[]]>): void {
    const matters = (entry: Listed): boolean =>
      entry.isDirectory() || entry.name === '.git' || BARE_PART.test(entry.name);
    for (const [path, entries] of listings) this.kept.set(path, entries.filter(matters));
  }

  take(path: string): Listed[] | undefined {
    const entries = this.kept.get(path);
    this.kept.delete(path);
    return entries;
  }
}

export function* walk(roots: readonly string[], deepest: number, listings?: Listings): Generator<Sighting> {
  const seen = new Set<string>();
  let level: Folder[] = roots.map((root) => ({ path: realPath(root), depth: 0, inRepository: false }));
  while (level.length > 0) {
    const next: Folder[] = [];
    for (const folder of level) {
      const { path } = folder;
      if (seen.has(path)) continue;
      seen.add(path);
      const entries = (folder.inRepository && listings?.take(path)) || listed(folder);
      if (typeof entries === 'string') {
        yield folder.inRepository
          ? { kind: 'stop', path, why: 'unreadable' }
          : { kind: 'unreadable', path, why: entries };
        continue;
      }
      const isClone = entries.some(({ name }) => name === '.git');
      const isBare = !isClone && looksBare(entries);
      yield isClone || isBare ? { kind: 'repository', path } : { kind: 'folder' };
      const others = isBare ? entries.filter(({ name }) => !GITS_OWN.test(name)) : entries;
      const inner = foldersIn({ ...folder, inRepository: folder.inRepository || isClone || isBare }, others);
      if (folder.depth < deepest) for (const each of inner) next.push(each);
      else if (inner.length > 0) yield { kind: 'stop', path, why: 'depth' };
    }
    level = next;
  }
}

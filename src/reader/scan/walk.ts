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
  return (
    entries.some(({ name }) => name === 'objects') && entries.filter(({ name }) => BARE_PART.test(name)).length >= 3
  );
}

/** The kind of repository that a folder with these entries is, if any. */
export function formOf(entries: readonly Listed[]): 'clone' | 'bare' | null {
  if (entries.some(({ name }) => name === '.git')) return 'clone';
  return looksBare(entries) ? 'bare' : null;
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

/** By path, the folders in each folder that was listed to look for unsaved files and is no repository. */
export type Subfolders = Map<string, string[]>;

const asFolder = (name: string): Listed => ({
  name,
  isFile: () => false,
  isDirectory: () => true,
  isSymbolicLink: () => false,
});

/** What is `known` when its turn comes is not listed again. */
export function* walk(roots: readonly string[], deepest: number, known?: Subfolders): Generator<Sighting> {
  const seen = new Set<string>();
  let level: Folder[] = roots.map((root) => ({ path: realPath(root), depth: 0, inRepository: false }));
  while (level.length > 0) {
    const next: Folder[] = [];
    for (const folder of level) {
      const { path } = folder;
      if (seen.has(path)) continue;
      seen.add(path);
      const entries = (folder.inRepository && known?.get(path)?.map(asFolder)) || listed(folder);
      known?.delete(path);
      if (typeof entries === 'string') {
        yield folder.inRepository
          ? { kind: 'stop', path, why: 'unreadable' }
          : { kind: 'unreadable', path, why: entries };
        continue;
      }
      const form = formOf(entries);
      yield form ? { kind: 'repository', path } : { kind: 'folder' };
      const others = form === 'bare' ? entries.filter(({ name }) => !GITS_OWN.test(name)) : entries;
      const inner = foldersIn({ ...folder, inRepository: folder.inRepository || form !== null }, others);
      if (folder.depth < deepest) for (const each of inner) next.push(each);
      else if (inner.length > 0) yield { kind: 'stop', path, why: 'depth' };
    }
    level = next;
  }
}

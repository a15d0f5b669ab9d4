/* The rows together. Deleting a folder takes the repositories inside it too, so their work counts for it. */
import { dirname } from 'node:path';
import type { Row } from './row.ts';
import { holdsWork } from './work.ts';

export interface Stop {
  path: string;
  why: 'depth' | 'unreadable';
}

export interface Listed extends Row {
  /** Deleting the folder would lose work; null if that is not known. */
  onlyHere: boolean | null;
  /** The repositories inside it that hold such work, and those that may. */
  inner: { holding: string[]; unknown: string[] };
}

function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}

/** For each repository, those that go with it. */
function contentsOf(rows: readonly Row[]): Map<string, Set<string>> {
  const contents = new Map(rows.map(({ path, submodules }) => [path, new Set(submodules)]));
  for (const { path } of rows) for (const folder of foldersAbove(path)) contents.get(folder)?.add(path);
  for (const [path, inner] of contents) {
    for (const each of inner) for (const deeper of contents.get(each) ?? []) inner.add(deeper);
    inner.delete(path);
  }
  return contents;
}

const rank = ({ onlyHere }: Listed): number => (onlyHere ? 0 : onlyHere === null ? 1 : 2);

/** Those with work that is only here come first, then those that could not be read. */
export function listOf(rows: readonly Row[]): Listed[] {
  const own = new Map(rows.map(({ path, work }) => [path, holdsWork(work)]));
  const contents = contentsOf(rows);
  const listed = rows.map((row): Listed => {
    const inside = [...(contents.get(row.path) ?? [])].sort();
    const holding = inside.filter((path) => own.get(path));
    const unknown = inside.filter((path) => (own.get(path) ?? null) === null);
    const verdicts = [own.get(row.path), holding.length > 0, unknown.length > 0 ? null : false];
    const onlyHere = verdicts.includes(true) || (verdicts.includes(null) ? null : false);
    return { onlyHere, inner: { holding, unknown }, ...row };
  });
  return listed.sort((a, b) => rank(a) - rank(b) || (a.path < b.path ? -1 : 1));
}

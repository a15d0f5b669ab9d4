import { join } from 'node:path';
import { everyChange, listIndex } from '../../git/unsaved.ts';
import { decode, encode } from '../../model/bytes.ts';
import { type IndexEntry, SUBMODULE_MODE } from '../../model/index-entry.ts';
import type { UnsavedFiles } from '../../model/questions/unsaved.ts';
import type { Sources } from '../answers/batch.ts';
import { linkStatOf, listDirectory } from '../files.ts';
import { contentOf, isBlob } from './compare.ts';
import { readIndex } from './index-file.ts';
import { glanceAt, indexFileOf } from './small-status.ts';

/** A file that is absent, as outside a sparse checkout, holds nothing. One that only a filter would make equal counts. */
function differs(workTree: string, { name, oid }: IndexEntry): boolean {
  const path = Buffer.from(`${encode(workTree)}/${name}`, 'latin1');
  const stats = linkStatOf(path);
  if (!stats) return false;
  if (!stats.isFile() && !stats.isSymbolicLink()) return true;
  const content = contentOf(path, stats);
  const withUnixLineEnds = (): Buffer => Buffer.from(content.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  return !isBlob(content, oid) && !isBlob(withUnixLineEnds(), oid);
}

export async function unsavedFiles(sources: Sources, workTree: string): Promise<UnsavedFiles> {
  const { git, repo } = sources;
  const small = await glanceAt(sources);
  if (small) return { submodules: [], ...small };

  const indexFile = indexFileOf(sources);
  const index = indexFile === null ? null : readIndex(indexFile, repo.oidLength);
  const entries: readonly IndexEntry[] = index?.entries ?? (await listIndex(git));
  const overlooked = entries.filter(
    (entry) => entry.overlooked && entry.mode !== SUBMODULE_MODE && differs(workTree, entry),
  );
  const gitlinks = new Set(entries.flatMap(({ mode, name }) => (mode === SUBMODULE_MODE ? decode(name) : [])));
  const checkedOut = [...gitlinks].filter((name) => linkStatOf(join(workTree, name, '.git')));
  // git does not look into the folder of a submodule that is not checked out.
  const strays = [...gitlinks].filter(
    (name) => !checkedOut.includes(name) && listDirectory(join(workTree, name)).length > 0,
  );
  const changes = await everyChange(git, repo.config);
  return {
    ...changes,
    unstaged: [...new Set([...changes.unstaged, ...overlooked.map(({ name }) => decode(name))])],
    untracked: [...changes.untracked, ...strays.map((name) => `${name}/`)],
    submodules: checkedOut.map((name) => join(workTree, name)),
  };
}

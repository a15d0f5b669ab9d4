/* The files around a repository's refs that only a preview asks about. */
import { join } from 'node:path';
import type { Git } from '../git/git.ts';
import { logThroughGit } from '../git/ref-log.ts';
import type { Locks, LogEntry } from '../model/questions/disk.ts';
import { type Repository, usesReftable } from '../model/repository.ts';
import type { Sources } from './answers/batch.ts';
import { readText, statOf } from './files.ts';

export const LOCK = '.lock';

export function readLocks({ repo, folders }: Sources): Locks {
  const { gitDir, commonDir } = repo.location;
  const [own, common] = [folders.at(gitDir), folders.at(commonDir)];
  const index = own.find('index.lock');
  if (usesReftable(repo))
    return { refs: new Map(), packed: null, table: common.find('reftable/tables.list.lock'), index };
  const refs = new Map(repo.lockedRefs.map((name) => [name, join(commonDir, name + LOCK)]));
  for (const name of ['HEAD', 'ORIG_HEAD']) {
    const path = own.find(name + LOCK);
    if (path) refs.set(name, path);
  }
  // A rewrite of packed-refs that was cut short leaves its new copy, which stops the next as the lock does.
  const packed = common.find('packed-refs.lock') ?? common.find('packed-refs.new');
  return { refs, packed, table: null, index };
}

export function fileOfRef(repo: Repository, ref: string): string {
  const { gitDir, commonDir } = repo.location;
  if (usesReftable(repo)) return join(commonDir, 'reftable');
  return [join(gitDir, ref), join(commonDir, ref)].find((path) => statOf(path)) ?? join(commonDir, 'packed-refs');
}

export async function readLog(git: Git, repo: Repository, ref: string): Promise<LogEntry[]> {
  if (usesReftable(repo)) return repo.refs.get(ref) ? logThroughGit(git, ref) : [];
  const text = readText(join(repo.location.commonDir, 'logs', ref)) ?? '';
  const entries = text.matchAll(/^\w+ (\w+) .*?> (\d+) [+-]\d{4}(?:\t(.*))?$/gm);
  return Array.from(entries, ([, oid = '', at, message = '']) => ({ oid, at: Number(at), message })).reverse();
}

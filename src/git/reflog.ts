import type { ReflogEntry } from '../model/questions/evidence.ts';
import { type Git, outputOf } from './git.ts';
import { resolveRevision } from './plumbing.ts';

/** A ref's log, newest first, where it is not kept in a file. git prints only what each entry changed the ref to. */
export async function reflogThroughGit(git: Git, ref: string): Promise<ReflogEntry[]> {
  const format = ['--no-show-signature', '--date=unix', '--format=%H%x09%gD%x09%ge%x09%gs'];
  const ran = await git.look(['log', '--walk-reflogs', ...format, '--ignore-missing', '--end-of-options', ref, '--']);
  const rows = [...outputOf(ran).matchAll(/^(\w+)\t[^\t]*@\{(\d+)\}\t([^\t]*)\t(.*)$/gm)];
  const first = rows.length > 0 ? await resolveRevision(git, `${ref}@{${rows.length}}`) : null;
  return rows.map(([, to = '', seconds, email = '', message = ''], index) => ({
    from: rows[index + 1]?.[1] ?? (first === to ? null : first),
    to,
    at: Number(seconds) * 1000,
    email,
    message,
  }));
}

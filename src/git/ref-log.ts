import type { LogEntry } from '../model/questions/disk.ts';
import { type Git, outputOf } from './git.ts';

/** One ref's whole log, newest first. */
export async function logThroughGit(git: Git, ref: string): Promise<LogEntry[]> {
  const options = ['--walk-reflogs', '--no-show-signature', '--date=unix', '--format=%H %gD %gs', '--ignore-missing'];
  const output = outputOf(await git.look(['log', ...options, '--stdin'], { input: `${ref}\n` }));
  return Array.from(output.matchAll(/^(\w+) \S+@\{(\d+)\} (.*)$/gm), ([, oid = '', at, message = '']) => ({
    oid,
    at: Number(at),
    message,
  }));
}

/* When remote-tracking refs were last written by a clone, fetch or pull, in milliseconds by ref. */
import { join } from 'node:path';
import type { Git } from '../git/git.ts';
import { reflogEntries } from '../git/plumbing.ts';
import { REMOTES } from '../model/refname.ts';
import type { RefTable } from '../model/refs.ts';
import { filesBelow, listDirectory, readText } from './files.ts';

/** A remote's age needs only its newest reflog entry, and FETCH_HEAD usually gives it; so a sample will do. */
const REFLOGS_PER_REMOTE = 32;
const BY_FETCH = /^(clone|fetch|pull)\b/;

export function fetchTimesFromFiles(commonDir: string): Map<string, number> {
  const times = new Map<string, number>();
  const root = join(commonDir, 'logs', REMOTES);
  for (const { name } of listDirectory(root)) {
    for (const file of new Set(['HEAD', ...filesBelow(join(root, name), REFLOGS_PER_REMOTE).map((log) => log.name)])) {
      const entries = [...(readText(join(root, name, file)) ?? '').slice(-4096).matchAll(/ (\d+) [+-]\d{4}\t(.*)/g)];
      const last = entries.findLast(([, , message = '']) => BY_FETCH.test(message));
      if (last) times.set(`${REMOTES}${name}/${file}`, Number(last[1]) * 1000);
    }
  }
  return times;
}

export async function fetchTimesThroughGit(
  git: Git,
  refs: RefTable,
  remotes: readonly string[],
): Promise<Map<string, number>> {
  const sample = remotes.flatMap((remote) => {
    const folder = `${REMOTES}${remote}/`;
    const head = refs.get(`${folder}HEAD`);
    return [...(head ? [head] : []), ...refs.under(folder).slice(0, REFLOGS_PER_REMOTE)].map(({ name }) => name);
  });
  const times = new Map<string, number>();
  for (const { ref, at, message } of await reflogEntries(git, [...new Set(sample)]))
    if (BY_FETCH.test(message)) times.set(ref, Math.max(at, times.get(ref) ?? 0));
  return times;
}

import { join } from 'node:path';
import { reflogThroughGit } from '../../git/reflog.ts';
import { pace } from '../../model/pace.ts';
import type { Authorship, ReflogEntry } from '../../model/questions/evidence.ts';
import { type Repository, usesReftable } from '../../model/repository.ts';
import type { Sources } from '../answers/batch.ts';
import { listDirectory, readText } from '../files.ts';

const ENTRY = /^(\w+) (\w+) [^<\n]*<([^>\n]*)> (\d+) [+-]\d{4}\t?([^\n]*)/gm;
const WRITES = /^(commit|cherry-pick|revert|am)\b(?!: fast-forward$)|^(merge|pull)\b.*: Merge made /;
const COPIES = /^(rebase|pull)\b.*?\((pick|reword|edit|squash|fixup|continue|merge)\): /;

async function readLogFile(path: string): Promise<ReflogEntry[]> {
  const entries: ReflogEntry[] = [];
  for (const [, from = '', to = '', email = '', seconds, message = ''] of (readText(path) ?? '').matchAll(ENTRY)) {
    if (/[^0]/.test(to))
      entries.push({ from: /[^0]/.test(from) ? from : null, to, at: Number(seconds) * 1000, email, message });
    if (pace.due) await pace.rest();
  }
  return entries.reverse();
}

export function reflogOf({ git, repo }: Sources, ref: string): Promise<ReflogEntry[]> {
  return usesReftable(repo) ? reflogThroughGit(git, ref) : readLogFile(join(repo.location.commonDir, 'logs', ref));
}

/** Every commit that is made in a worktree passes through its HEAD. */
function headsOf(repo: Repository): string[] {
  const linked = listDirectory(join(repo.location.commonDir, 'worktrees')).map(({ name }) => `worktrees/${name}`);
  if (usesReftable(repo)) return ['main-worktree', ...linked].map((worktree) => `${worktree}/HEAD`);
  return ['.', ...linked].map((worktree) => join(repo.location.commonDir, worktree, 'logs/HEAD'));
}

export async function authorshipOf({ git, repo }: Sources): Promise<Authorship> {
  const { env } = git;
  const configured = ['user', 'author', 'committer'].map((who) => repo.config.raw(`${who}.email`).at(-1)?.value);
  const named = [env.GIT_AUTHOR_EMAIL, env.GIT_COMMITTER_EMAIL, ...configured].filter(Boolean);
  const emails = new Set((named.length > 0 ? named : [env.EMAIL]).flatMap((email) => email?.toLowerCase() ?? []));
  const [written, copied] = [new Set<string>(), new Set<string>()];
  let since = Number.POSITIVE_INFINITY;
  for (const head of headsOf(repo)) {
    const entries = await (usesReftable(repo) ? reflogThroughGit(git, head) : readLogFile(head));
    for (const { to, email, message } of entries) {
      if (WRITES.test(message)) written.add(to);
      else if (COPIES.test(message)) copied.add(to);
      if (named.length === 0) emails.add(email.toLowerCase());
      if (pace.due) await pace.rest();
    }
    const oldest = entries.at(-1);
    if (oldest) since = Math.min(since, oldest.message.startsWith('clone: ') ? 0 : oldest.at);
  }
  return { emails, written, copied, since };
}

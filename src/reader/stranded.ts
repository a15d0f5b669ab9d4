import { type Git, outputOf } from '../git/git.ts';
import { overlay, type RefChange } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';

/** How many commits no ref would reach any more, after these changes. Reflogs do not count: they expire. */
export async function strandedBy(git: Git, repo: Repository, changes: readonly RefChange[]): Promise<number> {
  const after = overlay(repo.refs, new Map(changes.map((change) => [change.name, change.after])));
  const kept = new Set(after.under('refs/').flatMap(({ oid, target }) => (target ? [] : oid)));
  if (!repo.head.ref && repo.head.oid) kept.add(repo.head.oid);
  const lost = changes.flatMap(({ before }) => (before && !before.target && !kept.has(before.oid) ? before.oid : []));
  if (lost.length === 0) return 0;
  const input = `${[...new Set(lost), ...Array.from(kept, (oid) => `^${oid}`)].join('\n')}\n`;
  return Number(outputOf(await git.look(['rev-list', '--count', '--ignore-missing', '--stdin'], { input })));
}

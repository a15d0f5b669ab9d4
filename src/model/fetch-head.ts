import { sourcesOf } from './refspec.ts';
import type { Remote } from './remote.ts';
import type { Repository } from './repository.ts';
import { withoutLogin } from './secrets.ts';

export interface FetchHeadLine {
  oid: string;
  forMerge: boolean;
  /** Such as `branch 'main'`; empty for the remote's HEAD. */
  what: string;
  /** The URL as git records it: no login, and no `.git` at the end. */
  from: string;
}

export function parseFetchHead(text: string): FetchHeadLine[] {
  return [...text.matchAll(/^([0-9a-f]{40,64})\t(not-for-merge)?\t(?:((?:[a-z -]+ )?'\S*') of )?(.*)$/gm)].map(
    ([, oid = '', mark, what = '', from = '']) => ({ oid, forMerge: !mark, what, from }),
  );
}

function asRecorded(url: string): string {
  const anonymous = url.includes('://') ? withoutLogin(url) : url.replace(/^[^/:]*@(?=[^/]*:)/, '');
  return anonymous.replace(/\/+$/, '').replace(/\.git$/, '');
}

/**
 * The latest time at which the remote is known to have been fetched; null with no evidence. FETCH_HEAD's date
 * counts only if it names this remote: one file serves them all, and a failed fetch empties it.
 */
export function lastFetchOf(repo: Repository, remote: Remote): number | null {
  const times = [...repo.fetchTimes]
    .filter(([ref]) => sourcesOf(remote.fetch, ref).length > 0 || ref === `refs/remotes/${remote.name}/HEAD`)
    .map(([, at]) => at);
  const from = remote.urls[0] && asRecorded(remote.urls[0].value);
  if (from && repo.fetchHead && [' of ', '\t'].some((before) => repo.fetchHead?.text.includes(`${before}${from}\n`))) {
    times.push(repo.fetchHead.at);
  }
  return times.length > 0 ? Math.max(...times) : null;
}

/* The commits that a remote is known to have, with all that they reach. */
import { resolve } from 'node:path';
import type { Context } from '../../model/context.ts';
import { neighbourAt } from '../../model/neighbour.ts';
import { below } from '../../model/platform.ts';
import { REMOTES } from '../../model/refname.ts';
import { type Ref, refsCalled } from '../../model/refs.ts';
import { sourcesOf } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { remoteRefsOf } from '../../model/remote-refs.ts';
import { parseUrl } from '../../model/url.ts';
import { listingOf } from '../base.ts';
import { need } from '../situations/asking.ts';

export interface Vouchers {
  sure: ReadonlySet<string>;
  /** A check found that these have moved to commits that are not here, which may or may not build on them. */
  moved: readonly Ref[];
  /** They are just what the remote-tracking refs hold. */
  usual: boolean;
}

/** A remote in the repository's own folder goes when that does. */
function isElsewhere({ repo }: Context, { urls: [url] }: Remote): boolean {
  if (!url) return false;
  const { transport, path } = parseUrl(url.value);
  if (transport !== 'path' && transport !== 'file') return true;
  const { location, configSources } = repo;
  const folder = location.workTree ?? location.gitDir;
  const target = configSources.realPath(resolve(folder, configSources.expandHome(path) ?? path));
  return target !== folder && below(folder, target) === null;
}

function standingOf(context: Context, remote: Remote, ref: Ref): 'sure' | 'moved' | 'gone' {
  const listing = listingOf(context, remote);
  const [url] = remote.urls;
  if (!listing || !url) return 'sure';
  const [now] = refsCalled(listing.refs, sourcesOf(remote.fetch, ref.name)[0]?.name ?? '');
  // What the remote has now vouches for itself, if it is here.
  if (!now || now.oid === ref.oid || need(context, 'object', now.oid)) return 'gone';
  const neighbour = neighbourAt(context, remoteRefsOf(context, remote, url, 'fetch'));
  if (!neighbour) return 'moved';
  return need(context, 'reachedAt', neighbour.id, now.oid, ref.oid).has(ref.oid) ? 'sure' : 'gone';
}

export function vouchersOf(context: Context): Vouchers {
  const { repo, remotes } = context;
  const elsewhere = remotes.all.filter((remote) => isElsewhere(context, remote));
  const ownerOf = ({ name }: Ref): Remote | undefined =>
    elsewhere.find(
      (remote) => name.startsWith(`${REMOTES}${remote.name}/`) || sourcesOf(remote.fetch, name).length > 0,
    );
  const fromSubversion = repo.config.subsections('svn-remote').length > 0;
  const tracking = repo.refs.under(REMOTES);
  const sure = new Set<string>();
  const moved: Ref[] = [];
  for (const ref of tracking.filter(({ target }) => !target)) {
    const owner = ownerOf(ref);
    // The refs of a remote that was removed vouch for nothing.
    const standing = owner ? standingOf(context, owner, ref) : fromSubversion ? 'sure' : 'gone';
    if (standing === 'sure') sure.add(ref.oid);
    if (standing === 'moved') moved.push(ref);
  }
  const listings = elsewhere.flatMap((remote) => listingOf(context, remote) ?? []);
  for (const { refs } of listings) for (const { oid } of refs.under('refs/')) sure.add(oid);
  return { sure, moved, usual: listings.length === 0 && tracking.every(({ oid }) => sure.has(oid)) };
}

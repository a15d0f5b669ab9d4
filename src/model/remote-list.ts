/* A remote's branches and tags as rows. They come one at a time, so that a first screen need not wait for the rest. */
import type { Listing } from './live.ts';
import { byName, HEADS, TAGS } from './refname.ts';
import { backward, excludedBy, fixedPrefix, localNameOf } from './refspec.ts';
import type { Remote } from './remote.ts';
import { type BranchClass, classify, rememberedRefs } from './remote-refs.ts';
import type { Repository } from './repository.ts';

export interface RemoteRow {
  /** As the remote names it. */
  name: string;
  state: BranchClass | 'only here' | 'only there' | 'different';
  /** On the remote; or here, if the remote does not have it. */
  oid: string;
}

function* remembered(repo: Repository, remote: Remote): Generator<RemoteRow> {
  const seen = new Set<string>();
  for (const spec of remote.fetch) {
    if (!spec.dst) continue;
    const prefix = spec.pattern ? fixedPrefix(spec.dst) : localNameOf(spec.dst);
    for (const { name: local, oid, target } of repo.refs.from(prefix)) {
      if (spec.pattern ? !local.startsWith(prefix) : local !== prefix) break;
      const name = spec.pattern ? backward(spec, local) : localNameOf(spec.src);
      if (target || name === null || name.startsWith(TAGS) || seen.has(name)) continue;
      seen.add(name);
      yield { name, oid, state: excludedBy(remote.fetch, name) ? 'skipped' : 'tracked' };
    }
  }
}

/** Tags that are the same on both sides are left out. */
function tagRows({ refs }: Repository, listing: Listing & { ok: true }): RemoteRow[] {
  const theirs = listing.refs.under(TAGS).flatMap(({ name, oid }): RemoteRow[] => {
    const here = refs.get(name)?.oid;
    return here === oid ? [] : [{ name, oid, state: here ? 'different' : 'only there' }];
  });
  const ours = refs.under(TAGS).filter(({ name }) => !listing.refs.get(name));
  return [...theirs, ...ours.map(({ name, oid }): RemoteRow => ({ name, oid, state: 'only here' }))].sort(byName);
}

/** Branches, and after a check the tags. No fetch records which tags a remote has. */
export function* remoteRows(
  repo: Repository,
  remote: Remote,
  listing: (Listing & { ok: true }) | null,
): Generator<RemoteRow> {
  if (!listing) return yield* remembered(repo, remote);
  const { refs: known } = rememberedRefs(repo, remote);
  const branches = classify(repo, remote, listing.refs)
    .filter(({ ref }) => !ref.startsWith(TAGS))
    .map(({ ref: name, state }) => ({ name, state, oid: (listing.refs.get(name) ?? known.get(name))?.oid ?? '' }));
  yield* branches.sort(byName);
  yield* tagRows(repo, listing);
}

export const isBranchRow = ({ name }: RemoteRow): boolean => name.startsWith(HEADS);

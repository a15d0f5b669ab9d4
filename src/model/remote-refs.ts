import { oneRepository } from './access/ssh.ts';
import type { Context } from './context.ts';
import { lastFetchOf } from './fetch-head.ts';
import { type Endpoint, endpointOf } from './live.ts';
import { HEADS, REMOTES } from './refname.ts';
import { eachUnder, firstUnder, lazyRefTable, overlay, type Ref, type RefTable, refTable } from './refs.ts';
import {
  backward,
  type Direction,
  destinationOf,
  excludedBy,
  fixedPrefix,
  forward,
  localNameOf,
  type Refspec,
} from './refspec.ts';
import type { Remote, RemoteUrl } from './remote.ts';
import type { Repository } from './repository.ts';
import { ownedBySvn } from './svn.ts';
import { filtered, finished, forEach, mapped, type Work } from './work.ts';

/** What is known of the refs at one URL. */
export interface RemoteRefs {
  remote: Remote;
  url: RemoteUrl;
  endpoint: Endpoint;
  basis: 'last-fetch' | 'live';
  /** When it was so; null if nothing says. */
  at: number | null;
  /** False where neither a check nor any fetch on record has listed its refs. */
  listed: boolean;
  /** Why a check failed, leaving only what the last fetch knew. */
  error: string | null;
  refs: RefTable;
  /** Whether a ref's absence from `refs` means that the remote lacks it. */
  knows(name: string): boolean;
}

/** The refspecs that store something, with both sides as full names. */
function storingRefspecs(remote: Remote): Refspec[] {
  return remote.fetch.flatMap((spec) => {
    if (!spec.dst) return [];
    if (spec.pattern) return [spec];
    return [
      {
        ...spec,
        src: spec.src === '' || spec.src === 'HEAD' ? 'HEAD' : localNameOf(spec.src),
        dst: localNameOf(spec.dst),
      },
    ];
  });
}

/** The remote's refs as its remote-tracking refs remember them, under the remote's own names. */
export function rememberedRefs(repo: Repository, remote: Remote): Pick<RemoteRefs, 'refs' | 'knows'> {
  const specs = storingRefspecs(remote);
  const head = repo.refs.get(`${REMOTES}${remote.name}/HEAD`);
  const get = (name: string): Ref | undefined => {
    for (const spec of specs) {
      const local = repo.refs.get(forward(spec, name) ?? '');
      if (local && !local.target) return { name, oid: local.oid };
    }
    if (name !== 'HEAD' || !head?.target) return undefined;
    const target = specs.map((spec) => backward(spec, head.target ?? '')).find((source) => source !== null);
    return { name, oid: head.oid, target };
  };
  function* list(): Work<Ref[]> {
    const found = new Map<string, Ref>();
    for (const spec of specs) {
      yield* forEach(eachUnder(repo.refs, fixedPrefix(spec.dst ?? '')), ({ name: local, oid, target }) => {
        const name = target ? null : backward(spec, local);
        if (name !== null && !found.has(name)) found.set(name, { name, oid });
      });
    }
    return [...found.values()];
  }
  return {
    refs: lazyRefTable(get, list),
    knows: (name) =>
      get(name) !== undefined ||
      (specs.some((spec) => forward(spec, name) !== null) && !excludedBy(remote.fetch, name)),
  };
}

/** The remote's branch that `refs/remotes/<name>/HEAD` names, by the remote's own name for it. */
export function remoteHeadOf(repo: Repository, remote: Remote): string | null {
  return rememberedRefs(repo, remote).refs.get('HEAD')?.target ?? null;
}

/** A repository's own refs, as it would list them to a fetch from `.`. */
function ownRefs({ refs, head }: Repository): RefTable {
  return head.oid
    ? overlay(refs, new Map([['HEAD', { name: 'HEAD', oid: head.oid, target: head.ref ?? undefined }]]))
    : refs;
}

/** More remote-tracking refs than this are taken to come from a fetch, without a look at each one's log. */
const FEW_PUSHED = 8;

/** Whether a fetch may have written a remote-tracking ref of the remote. A push writes them too, and lists nothing. */
function holdsFetchedRefs({ repo, knowledge }: Context, remote: Remote): boolean {
  const stored: string[] = [];
  for (const spec of storingRefspecs(remote)) {
    const enough = ({ name, target }: Ref): boolean =>
      !target && backward(spec, name) !== null && stored.push(name) > FEW_PUSHED;
    if (firstUnder(repo.refs, fixedPrefix(spec.dst ?? ''), enough)) return true;
  }
  const logs = stored.map((name) => knowledge.ask('logOf', name));
  return logs.some((log) => !log?.length || log.some(({ message }) => message !== 'update by push'));
}

export function remoteRefsOf(context: Context, remote: Remote, url: RemoteUrl, direction: Direction): RemoteRefs {
  const { repo, remotes, live } = context;
  const endpoint = endpointOf(remote, url, direction);
  const listing = live.get(endpoint.key);
  const place = { remote, url, endpoint, listed: true, error: listing?.ok === false ? listing.error : null };
  if (url.value === '.') return { ...place, basis: 'live', at: null, refs: ownRefs(repo), knows: () => true };
  if (listing?.ok) return { ...place, basis: 'live', at: listing.at, refs: listing.refs, knows: () => true };
  // Remote-tracking refs speak only for the repository that they were fetched from.
  const { witnesses = remotes } = context;
  const witness = [witnesses.get(remote.name), ...witnesses.all].find(
    ({ urls, fetch }) => urls[0] && fetch.some(({ dst }) => dst) && oneRepository(context, urls[0].value, url.value),
  );
  const unlisted = { basis: 'last-fetch', at: null, ...place, listed: false } as const;
  if (!witness) return { ...unlisted, refs: refTable([]), knows: () => false };
  const at = lastFetchOf(repo, witness);
  const { refs, knows } = rememberedRefs(repo, witness);
  if (at !== null || holdsFetchedRefs(context, witness)) return { basis: 'last-fetch', at, refs, knows, ...place };
  return { ...unlisted, refs, knows: (name) => refs.get(name) !== undefined };
}

export type BranchClass = 'tracked' | 'new' | 'stale' | 'skipped';

export interface RemoteBranch {
  /** As the remote names it. */
  ref: string;
  state: BranchClass;
}

/**
 * Sorts a remote's refs the way `git remote show` does. A branch that no refspec covers counts as skipped.
 * Without `listed`, the refs are those that the last fetch left.
 */
export function* classifying(repo: Repository, remote: Remote, listed?: RefTable): Work<RemoteBranch[]> {
  const { refs: remembered } = rememberedRefs(repo, remote);
  yield* remembered.making?.() ?? [];
  const present = listed ?? remembered;
  const specs = storingRefspecs(remote);
  const branches = yield* mapped(present.under('refs/'), ({ name: ref }): RemoteBranch | undefined => {
    const covered = specs.some((spec) => forward(spec, ref) !== null);
    if (!covered) return ref.startsWith(HEADS) ? { ref, state: 'skipped' } : undefined;
    if (excludedBy(remote.fetch, ref)) return { ref, state: 'skipped' };
    return { ref, state: !listed || remembered.get(ref) ? 'tracked' : 'new' };
  });
  const isStale = ({ name }: Ref): boolean =>
    !present.get(name) &&
    !excludedBy(remote.fetch, name) &&
    !ownedBySvn(repo, destinationOf(remote.fetch, name)?.name ?? '');
  const gone = yield* filtered(listed ? remembered.under('refs/') : [], isStale);
  return branches.concat(gone.map(({ name }): RemoteBranch => ({ ref: name, state: 'stale' })));
}

export const classify = (repo: Repository, remote: Remote, listed: RefTable): RemoteBranch[] =>
  finished(classifying(repo, remote, listed));

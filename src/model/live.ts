import type { Failure } from './access/failure.ts';
import type { RefTable } from './refs.ts';
import type { Direction } from './refspec.ts';
import type { Remote, RemoteUrl } from './remote.ts';
import { blocksPushes } from './url.ts';

/** One place to ask for refs, with the settings that decide how git gets there. */
export interface Endpoint {
  /** Equal for endpoints that must give the same answer. */
  key: string;
  /** Already rewritten. */
  url: string;
  /** The program to run on the other side, if not the usual one. */
  program: string | null;
  /** Keys under `remote.<name>` that shape the connection. */
  settings: [name: string, value: string][];
}

interface LetIn {
  ok: true;
  at: number;
  /** Where the server sent git on to. */
  movedTo?: string;
}

export interface Failed extends Failure {
  ok: false;
  at: number;
  /** git's complaint, on one line. */
  error: string;
  cancelled?: boolean;
}

/** The outcome of trying to read or to write. */
export type Tried = LetIn | Failed;

export type Listing = (LetIn & { refs: RefTable; head: string | null }) | Failed;

/** A refspec that is not meant to match anything, for a push that only knocks. */
export const NO_REFS = 'refs/none/*';

/** A URL of a remote, in one direction. */
export interface Use {
  remote: Remote;
  direction: Direction;
  url: RemoteUrl;
  endpoint: Endpoint;
}

/** What remotes answered, by endpoint key. */
export type LiveRefs = ReadonlyMap<string, Listing>;

export function endpointOf(remote: Remote, url: RemoteUrl, direction: Direction): Endpoint {
  const program = (direction === 'fetch' ? remote.uploadPack : remote.receivePack)?.value ?? null;
  const settings = (['proxy', 'proxyAuthMethod', 'vcs'] as const).flatMap((name): Endpoint['settings'] =>
    remote[name] ? [[name, remote[name].value]] : [],
  );
  settings.push(...remote.serverOptions.map(({ value }): [string, string] => ['serverOption', value]));
  return { key: JSON.stringify([url.value, program, settings]), url: url.value, program, settings };
}

/** What the URL answered, if it was asked. */
export function answerFrom(
  live: LiveRefs,
  remote: Remote,
  url: RemoteUrl | undefined,
  direction: Direction,
): Listing | undefined {
  return url && live.size > 0 ? live.get(endpointOf(remote, url, direction).key) : undefined;
}

export function uniqueEndpoints(endpoints: readonly Endpoint[]): Endpoint[] {
  return [...new Map(endpoints.map((endpoint) => [endpoint.key, endpoint])).values()];
}

export function wasAsked(live: LiveRefs, url: string): boolean {
  const start = `[${JSON.stringify(url)},`;
  return [...live.keys()].some((key) => key.startsWith(start));
}

/** The fetch URL and each push URL. */
export function usesOf(remote: Remote): Use[] {
  const used = (direction: Direction, urls: readonly RemoteUrl[]): Use[] =>
    urls.map((url) => ({ remote, direction, url, endpoint: endpointOf(remote, url, direction) }));
  return [...used('fetch', remote.urls.slice(0, 1)), ...used('push', remote.pushUrls)];
}

/** The uses that a check asks: one for each endpoint, less the push URLs that are there to make pushes fail. */
export function checkedUses(remote: Remote): Use[] {
  const uses = usesOf(remote).filter(({ direction, url }) => direction === 'fetch' || !blocksPushes(url.value));
  return uses.filter((use) => use === uses.find(({ endpoint }) => endpoint.key === use.endpoint.key));
}

export const endpointsOf = (remote: Remote): Endpoint[] => checkedUses(remote).map(({ endpoint }) => endpoint);

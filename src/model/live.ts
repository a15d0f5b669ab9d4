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

export type Listing =
  | { ok: true; at: number; refs: RefTable; head: string | null }
  | { ok: false; at: number; error: string; needsTerminal: boolean };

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

export function uniqueEndpoints(endpoints: readonly Endpoint[]): Endpoint[] {
  return [...new Map(endpoints.map((endpoint) => [endpoint.key, endpoint])).values()];
}

/** The fetch URL and each push URL, less those that are there to make pushes fail. */
export function endpointsOf(remote: Remote): Endpoint[] {
  return uniqueEndpoints([
    ...remote.urls.slice(0, 1).map((url) => endpointOf(remote, url, 'fetch')),
    ...remote.pushUrls.filter(({ value }) => !blocksPushes(value)).map((url) => endpointOf(remote, url, 'push')),
  ]);
}

/* A remote at a local path can be read, which settles much that a server keeps to itself. */
import type { Context } from './context.ts';
import type { ObjectInfo } from './knowledge.ts';
import type { Neighbour } from './questions/disk.ts';
import { because, type Reason } from './reason.ts';
import type { RefTable } from './refs.ts';
import type { RemoteRefs } from './remote-refs.ts';
import { parseUrl } from './url.ts';

export const here = ({ repo }: Context): Neighbour => ({ id: '', repo });

/** Each check has it read again. With a program of its own on the other side, a path may mean anything. */
function question({ url, remote, endpoint, at }: RemoteRefs): [path: string, time: string] | null {
  const { transport, path } = parseUrl(url.value);
  if (endpoint.program || remote.vcs || (transport !== 'path' && transport !== 'file')) return null;
  return [transport === 'file' ? unescaped(path) : path, String(at)];
}

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The repository at a path, if there is one that can be read. */
export function repositoryAt({ knowledge }: Context, path: string, time = ''): Neighbour | null {
  const answer = knowledge.ask('neighbour', path, time);
  return typeof answer === 'object' ? answer : null;
}

export function neighbourAt(context: Context, place: RemoteRefs): Neighbour | null {
  if (place.url.value === '.') return here(context);
  const asked = question(place);
  return asked && repositoryAt(context, ...asked);
}

/** Says so, where there is a repository at the path but it could not be read. */
export function unreadNeighbour({ knowledge }: Context, place: RemoteRefs): Reason[] {
  const asked = question(place);
  const why = asked && knowledge.ask('neighbour', ...asked);
  return typeof why === 'string' ? [because('neighbour-unread', [place.url.value, why])] : [];
}

/** An object of the remote's, from this repository or from that one. undefined where neither tells. */
export function remoteObject(context: Context, place: RemoteRefs, oid: string): ObjectInfo | undefined {
  const own = context.knowledge.ask('object', oid);
  const neighbour = own === null ? neighbourAt(context, place) : null;
  return own ?? (neighbour && context.knowledge.ask('objectAt', neighbour.id, oid)) ?? undefined;
}

/** What these refs point at, as a question takes it. */
export const tipsOf = (refs: RefTable, prefix = 'refs/'): string =>
  [...new Set(refs.under(prefix).map(({ oid }) => oid))].join(' ');

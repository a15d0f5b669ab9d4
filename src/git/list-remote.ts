import { isWebPage, movedTo } from '../model/access/failure.ts';
import type { Endpoint, Listing } from '../model/live.ts';
import { type Ref, refTable } from '../model/refs.ts';
import { overHttp, parseUrl } from '../model/url.ts';
import { forEach, paced, type Work } from '../model/work.ts';
import { type ConnectOptions, connect, failed, type Trace } from './connect.ts';
import type { Git, Ran } from './git.ts';

export type { NetworkOptions } from './connect.ts';

export const DEFAULT_TIMEOUT_SECONDS = 20;

const HEADERS_TRACED = { GIT_TRACE_CURL: '1', GIT_TRACE_CURL_NO_DATA: '1', GIT_TRACE_REDACT: '1' };

function* parseListing(output: string): Work<Listing & { ok: true }> {
  const refs = new Map<string, Ref>();
  let head: string | null = null;
  yield* forEach(output.split('\n'), (line) => {
    const [value = '', name = ''] = line.split('\t');
    const tag = name.endsWith('^{}') ? refs.get(name.slice(0, -3)) : undefined;
    if (tag) tag.peeled = value;
    else if (value.startsWith('ref: ')) head = name === 'HEAD' ? value.slice('ref: '.length) : head;
    else if (name === 'HEAD') refs.set(name, { name, oid: value, target: head ?? undefined });
    else if (name.startsWith('refs/')) refs.set(name, { name, oid: value });
  });
  return { ok: true, at: Date.now(), refs: refTable([...refs.values()]), head };
}

async function listingOf(url: string, { status, stdout, stderr }: Ran, trace: Trace): Promise<Listing | null> {
  if (status !== 0) return null;
  if (stdout.length === 0 && overHttp(parseUrl(url)) && isWebPage(await trace(HEADERS_TRACED)))
    return failed('It sent a web page, which git takes for a repository with no refs.', {
      writing: false,
      cause: 'not-git',
    });
  return { ...(await paced(parseListing(stdout.toString()))), movedTo: movedTo(url, stderr) };
}

/** Asks an endpoint for its refs. However many are asked at once, at most eight connections are open. */
export function listRemote(git: Git, endpoint: Endpoint, options: ConnectOptions = {}): Promise<Listing> {
  const { url, program } = endpoint;
  return connect(
    git,
    endpoint,
    {
      writing: false,
      args: (remote) => ['ls-remote', '--symref', ...(program ? [`--upload-pack=${program}`] : []), '--', remote],
      answer: (ran, trace) => listingOf(url, ran, trace),
    },
    options,
  );
}

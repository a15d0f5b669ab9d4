import { type Cause, movedTo } from '../model/access/failure.ts';
import { type Endpoint, type Listing, NO_REFS, type Tried } from '../model/live.ts';
import { type ConnectOptions, connect, type Errand } from './connect.ts';
import type { Git } from './git.ts';

/** A server may refuse to be read in these ways, and still take a push. */
const ONLY_OF_READING: readonly Cause[] = ['forbidden', 'not-found', 'other'];
const NOTHING_BESIDES = ['--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
/** git fails with this after an empty repository has let it in. */
const EMPTY = /^No refs in common and none specified/m;

function dryRun({ url, program }: Endpoint): Errand<Tried> {
  return {
    writing: true,
    args: (remote) => [
      'push',
      '--dry-run',
      ...NOTHING_BESIDES,
      ...(program ? [`--receive-pack=${program}`] : []),
      '--',
      remote,
      NO_REFS,
    ],
    settings: [
      ['push.pushOption', ''],
      ['push.negotiate', 'false'],
    ],
    answer: async ({ status, stderr }) =>
      status === 0 || EMPTY.test(stderr) ? { ok: true, at: Date.now(), movedTo: movedTo(url, stderr) } : null,
  };
}

/**
 * Finds out whether a push would be let in, by a dry run of no refs: nothing is sent, and no hook runs on either side.
 * `read` is what the same endpoint has just answered to a check, if it was asked.
 */
export async function tryWriting(
  git: Git,
  endpoint: Endpoint,
  options: ConnectOptions = {},
  read?: Listing,
): Promise<Tried> {
  if (read?.ok === false && !ONLY_OF_READING.includes(read.cause)) return { ...read, writing: true };
  const tried = await connect(git, endpoint, dryRun(endpoint), options);
  // It can be read, so it exists.
  return read?.ok && !tried.ok && tried.cause === 'not-found' ? { ...tried, cause: 'forbidden' } : tried;
}

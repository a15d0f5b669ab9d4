/* States of a repository that are drawn now and then, on top of its refs and settings. */
import fc from 'fast-check';
import type { Place } from '../support/sandbox.ts';

type Places = { work: Place; server: Place };

const file =
  (path: string) =>
  ({ work }: Places) =>
    work.write(path, 'junk\n');
const serverSets =
  (...settings: string[]) =>
  ({ server }: Places) =>
    server.set(...settings);
const hook =
  (name: string) =>
  ({ work }: Places) =>
    work.write(`.git/hooks/${name}`, `#!/bin/sh\ncat >/dev/null\n: >"${work.file('../hook-ran')}"\n`, 0o755);

/** Cuts the history at main, and drops what nothing else reaches. */
function makeShallow(place: Place, gitDir: string) {
  place.write(`${gitDir}/shallow`, `${place.git('rev-parse', 'refs/heads/main')}\n`);
  place.git('prune');
}

const FETCH = {
  'locked tracking ref': file('.git/refs/remotes/origin/dev.lock'),
  'locked stale ref': file('.git/refs/remotes/origin/gone.lock'),
  'locked packed refs': file('.git/packed-refs.lock'),
  'damaged tracking ref': file('.git/refs/remotes/origin/dev'),
  'tag of a tree': ({ server }: Places) => server.git('tag', '-f', 'v1', 'refs/heads/main^{tree}'),
  'reference-transaction hook': hook('reference-transaction'),
};

const PUSH = {
  'locked tracking ref': FETCH['locked tracking ref'],
  'locked ref there': file('../s.git/refs/heads/dev.lock'),
  'pre-push hook': hook('pre-push'),
  'shallow clone': ({ work }: Places) => makeShallow(work, '.git'),
  'not bare': serverSets('core.bare=false'),
  'not bare, and lenient': serverSets(
    'core.bare=false',
    'receive.denyCurrentBranch=warn',
    'receive.denyDeleteCurrent=warn',
  ),
  'denies deletes and force': serverSets('receive.denyDeletes=true', 'receive.denyNonFastForwards=true'),
  'hides refs': serverSets(
    'receive.hideRefs=refs/heads/wip',
    'transfer.hideRefs=refs/tags',
    'receive.hideRefs=!refs/tags/v1',
  ),
  'takes options, but not --atomic': serverSets('receive.advertisePushOptions=true', 'receive.advertiseAtomic=false'),
  'one-level ref': ({ server }: Places) => server.git('update-ref', 'refs/x', 'refs/heads/main'),
  empty: ({ server }: Places) =>
    server.feed(server.git('for-each-ref', '--format=delete %(refname)').concat('\n'), 'update-ref', '--stdin'),
};

const ODDITIES = {
  fetch: { ...FETCH, 'shallow remote': ({ server }: Places) => makeShallow(server, '.') },
  pull: { ...FETCH, 'locked branch': file('.git/refs/heads/main.lock'), 'locked index': file('.git/index.lock') },
  push: PUSH,
};

/** The name of one, or in two cases of three none. */
export const oddities = (command: keyof typeof ODDITIES) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(null) }, fc.constantFrom(...Object.keys(ODDITIES[command])));

export function arrange(command: keyof typeof ODDITIES, oddity: string | null, places: Places) {
  if (oddity) ODDITIES[command][oddity](places);
}

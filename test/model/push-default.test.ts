import { describe, expect } from 'vitest';
import { gitDestinations, gitTracking, ourDestinations } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';

describe.each(['central', 'triangular'])('in a %s workflow', (workflow) => {
  test.for(['simple', 'current', 'upstream', 'matching', 'nothing'])(
    'push.default=%s: @{push} and git push are two answers',
    (mode, { box, work, server }) => {
      const fork = box.clone(server, 'fork.git', '--bare');
      work.git('remote', 'add', '-f', 'fork', fork.path);
      work.git('checkout', '-q', '-b', 'topic', 'origin/main');
      work.commit('mine');
      work.set(`push.default=${mode}`, ...(workflow === 'triangular' ? ['remote.pushDefault=fork'] : []));

      const shown = work.json('show', '--check');
      expect(shown.status).toBe(0);
      expect(shown.branches.map(({ name }) => name)).toEqual(['dev', 'main', 'topic']);
      for (const branch of shown.branches) {
        expect(branch.upstream).toMatchObject(gitTracking(work, branch.name, 'upstream'));
        expect(branch.push).toMatchObject(gitTracking(work, branch.name, 'push'));
        expect(ourDestinations(branch)).toEqual(gitDestinations(work, branch.name));
        expect(branch.noPushReason === null).toBe(branch.destinations.length > 0);
        expect(branch.push.ref ?? branch.push.reason).toMatch(/\w/);
      }
    },
  );
});

test('"local out of date" is told apart as behind, diverged, or a commit that is not here', async ({ work, mate }) => {
  const main = async (check: boolean) => (await work.show({ check })).branch('main').destinations[0];
  mate.commit('theirs');
  mate.git('push', '-q');
  expect(await main(false)).toMatchObject({ status: 'up to date', basis: 'last-fetch', ahead: 0, behind: 0 });
  expect(await main(true)).toMatchObject({
    status: 'local out of date',
    lag: 'not-here',
    basis: 'live',
    ahead: null,
    behind: null,
  });
  expect(work.git('remote', 'show', 'origin')).toMatch(/main +pushes to main +\(local out of date\)/);
  work.git('fetch', '-q');
  expect(await main(false)).toMatchObject({
    status: 'local out of date',
    lag: 'behind',
    ...work.trueCounts('main', 'origin/main'),
  });
  work.commit('mine');
  expect(await main(false)).toMatchObject({
    status: 'local out of date',
    lag: 'diverged',
    ...work.trueCounts('main', 'origin/main'),
  });
});

test('a branch that was never pushed is "create", though git calls it gone', async ({ work }) => {
  work.set('push.default=current');
  work.git('branch', 'fresh');
  expect(work.git('for-each-ref', '--format=%(push:track)', 'refs/heads/fresh')).toBe('[gone]');
  expect((await work.show()).branch('fresh')).toMatchObject({
    push: { ahead: null },
    destinations: [{ status: 'create' }],
  });
});

test("a remote's age needs evidence that names that remote", async ({ box, work, server }) => {
  const ages = async () =>
    Object.fromEntries((await work.show()).remotes.map(({ name, lastFetch }) => [name, lastFetch !== null]));
  work.git('remote', 'add', 'fork', box.clone(server, 'fork.git', '--bare').path);
  expect(await ages(), 'a clone writes no FETCH_HEAD, but its reflog tells').toEqual({ origin: true, fork: false });
  work.spawn('rm', ['-r', '.git/logs']);
  work.set('core.logAllRefUpdates=false');
  expect(await ages()).toEqual({ origin: false, fork: false });
  work.git('fetch', '-q', 'fork');
  expect(await ages(), 'one FETCH_HEAD serves all remotes').toEqual({ origin: false, fork: true });
  work.tryGit('fetch', 'fork', 'no-such-branch');
  expect(await ages(), 'a failed fetch empties it').toEqual({ origin: false, fork: false });
});

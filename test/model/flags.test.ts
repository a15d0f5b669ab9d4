/* Flags and settings, each accepted or refused as by the installed git. */
import { expect } from 'vitest';
import { say } from '../../src/explain/reasons.ts';
import { isBadNews } from '../../src/model/preview.ts';
import { parseVersion } from '../../src/model/version.ts';
import { test } from '../support/fixtures.ts';
import { expectForeseen, rulesOf, sh } from '../support/foresight.ts';
import type { Place } from '../support/sandbox.ts';

async function expectSameStatus(work: Place, commandLine: string, label = commandLine) {
  const [command, ...words] = commandLine.split(' ');
  const preview = await work.preview(command as 'push', words, { check: false });
  expect.soft(isBadNews(preview), label).toBe(work.tryGit(command, ...words).status !== 0);
}

test('a flag of another release, or with a bad value, is refused', async ({ work }) => {
  const commands = [
    ...['push --branches', 'fetch --porcelain', 'pull --compact-summary', 'fetch --no-ipv4', 'pull --no-ipv6'],
    ...['fetch --negotiation-restrict=main', 'pull --negotiation-include=main', 'fetch --negotiation-tip=main~'],
    ...['fetch --negotiation-tip=none', 'fetch --negotiation-tip=n*', `fetch --negotiation-tip=${'1'.repeat(40)}`],
    ...['fetch --no-refmap', 'pull --no-ff-only', 'fetch --jobs=x', 'fetch --depth=0', 'pull --cleanup=x'],
    ...['fetch --recurse-submodules=check', 'push --recurse-submodules=yes', 'push --signed=x', 'push -o a\nb'],
  ];
  for (const command of commands) await expectSameStatus(work, command);
});

test('a bad value stops just the commands that read it', async ({ work }) => {
  const config = work.bytes();
  const settings = [
    ...['fetch.output=x', 'fetch.parallel=-1', 'fetch.recurseSubmodules=check', 'fetch.showForcedUpdates=x'],
    ...['fetch.all=x', 'submodule.recurse=x', 'push.recurseSubmodules=yes', 'push.gpgSign=x', 'protocol.version=3'],
    ...['push.useForceIfIncludes=x', 'push.autoSetupRemote=x', 'rebase.autoStash=x', 'fetch.writeCommitGraph=x'],
  ];
  for (const setting of settings) {
    work.write('.git/config', config);
    work.set(setting);
    for (const command of ['fetch origin', 'pull', 'push origin main'])
      await expectSameStatus(work, command, `${setting} ${command}`);
  }
});

test('a build between two releases counts as the later', () => {
  expect(['git version 2.55.GIT', 'git version 2.55.0.windows.1'].map(parseVersion)).toEqual([
    [2, 56, 0],
    [2, 55, 0],
  ]);
});

test.for([
  'fetch origin dev',
  'pull origin dev',
  'fetch origin main dev',
  'fetch origin dev:new',
  'fetch ../mate HEAD',
])('--set-upstream with %s', async (command, { work }) => {
  work.git('branch', '--unset-upstream');
  const { preview } = await expectForeseen(work, `${command} --set-upstream`);
  const set = ['remote', 'merge'].map((key) => work.tryGit('config', `branch.main.${key}`).stdout.trim());
  expect(preview.notes.find(({ rule }) => rule === 'fetch-sets-upstream')?.args.slice(1) ?? ['', '']).toEqual(set);
});

test('--force-if-includes needs what was fetched to have been on the branch', async ({ work, mate, server }) => {
  const push = 'push --force-with-lease --force-if-includes';
  mate.commit('theirs');
  mate.git('push', '-q');
  sh(work, 'git commit -qm own --allow-empty; git fetch -q');
  expect(rulesOf((await expectForeseen(work, push, server)).preview)).toContain('lease-not-included');
  sh(work, 'git merge -q origin/main; git reset -q --hard HEAD^');
  expect((await expectForeseen(work, push, server)).preview.updates).toMatchObject([{ result: 'forced' }]);
});

test('a stale lease says what the remote has, and blames no one', async ({ work, server }) => {
  const tip = work.git('rev-parse', '--short=7', 'dev');
  server.git('branch', '-D', 'dev');
  const { preview } = await expectForeseen(work, 'push --force-with-lease origin dev', server);
  expect(say(preview.updates[0].verdict)).toBe(`dev does not exist on the remote, but the lease expects it at ${tip}.`);
});

test('nothing is known of a remote until a fetch has listed it', async ({ box, work, server }) => {
  const result = async (place: Place, words: string, check = false) =>
    (await place.preview('push', words.split(' '), { check })).updates[0].result;
  sh(work, 'git clone -q --bare ../server.git ../x.git; git remote add x ../x.git; git remote add dead ../dead.git');
  expect([await result(work, 'x main'), await result(work, 'dead main', true)]).toEqual(['unknown', 'unknown']);
  expect(work.refscope('preview', 'push', 'x', 'main').stdout).toContain('no fetch on record');
  expect(work.json('preview', 'push', 'x', 'main').remotes).toMatchObject([
    { basis: 'last-fetch', at: null, listed: false },
  ]);
  // A push records its own ref, and no other.
  work.git('push', '-q', 'x', 'main:new');
  expect([await result(work, 'x main:new'), await result(work, 'x dev')]).toEqual(['up-to-date', 'unknown']);
  work.git('fetch', '-q', 'x');
  expect([await result(work, 'x dev'), await result(work, 'x main:newer')]).toEqual(['up-to-date', 'create']);

  // A clone of an empty repository keeps no trace of having looked.
  const first = box.clone(box.init('empty.git', '--bare'), 'first');
  first.commit('first');
  expect([await result(first, 'origin HEAD'), await result(first, 'origin HEAD', true)]).toEqual(['unknown', 'create']);
  expect(await result(box.clone(server, 'fresh'), 'origin main:new')).toBe('create');
});

/* Recursion is named just where real git goes into a submodule. */
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import { expectForeseen, rulesOf, sh } from '../support/foresight.ts';
import type { Place } from '../support/sandbox.ts';

const ADD = `git clone -q --bare ../server.git ../lib.git; git submodule -q add ../lib.git lib; git commit -qm lib; git push -q
  cd ../work; git pull -q; git submodule -q update --init`;
const MOVE = 'git -C lib commit -qm new --allow-empty; git commit -qam move';

async function expectNamedIfEntered(work: Place, commandLine: string, entered: boolean) {
  const [command, ...words] = commandLine.split(' ');
  const { notModelled } = await work.preview(command as 'push', words);
  const { stdout, stderr } = work.tryGit(command, ...words);
  expect(/(Fetch|Push)ing submodule/.test(stdout + stderr), commandLine).toBe(entered);
  expect(
    notModelled.map(({ args }) => args[1]),
    commandLine,
  ).toEqual(entered ? ['lib'] : []);
}

test('a fetch goes in when told to, or for a commit that the submodule lacks', async ({ work, mate }) => {
  await expectNamedIfEntered(work, 'fetch --recurse-submodules', false);
  sh(mate, ADD);
  await expectNamedIfEntered(work, 'fetch --recurse-submodules', true);
  sh(mate, 'git commit -qm plain --allow-empty; git push -q');
  await expectNamedIfEntered(work, 'fetch', false);
  sh(mate, `${MOVE}; git push -q --recurse-submodules=on-demand`);
  await expectNamedIfEntered(work, 'fetch', true);
  sh(mate, `${MOVE}; git push -q --recurse-submodules=on-demand; git -C ../work/lib fetch -q`);
  await expectNamedIfEntered(work, 'fetch', false);

  sh(mate, `${MOVE}; git push -q --recurse-submodules=on-demand`);
  work.set('remote.origin.uploadpack=git upload-pack');
  expect(rulesOf(await work.preview('fetch', []))).toContain('may-recurse');
  work.set('submodule.lib.fetchRecurseSubmodules=false');
  await expectNamedIfEntered(work, 'fetch', false);
});

test('a push goes in, or stops, for a commit that the submodule has not pushed', async ({ mate, server }) => {
  sh(mate, ADD);
  mate.set('push.recurseSubmodules=on-demand');
  mate.commit('plain');
  await expectNamedIfEntered(mate, 'push', false);
  sh(mate, MOVE);
  const { preview } = await expectForeseen(mate, 'push --recurse-submodules=check', server);
  expect(preview.refused?.rule).toBe('submodule-unpushed');
  await expectNamedIfEntered(mate, 'push', true);

  sh(mate, `git -C lib checkout -q --detach; ${MOVE}`);
  expect((await expectForeseen(mate, 'push --recurse-submodules=check', server)).ran.status).not.toBe(0);
  sh(
    mate,
    'git -C lib tag -am t t; git update-index --cacheinfo 160000,$(git -C lib rev-parse t),lib; git commit -qm tag',
  );
  expect((await expectForeseen(mate, 'push', server)).preview.refused?.rule).toBe('submodule-needs-commit');

  sh(mate, 'rm -r .git/modules/lib/objects');
  expect(rulesOf(await mate.preview('fetch', ['--recurse-submodules']))).toContain('recurses');
  expect(mate.tryGit('fetch', '--recurse-submodules').status).not.toBe(0);
});

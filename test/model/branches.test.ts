import { expect } from 'vitest';
import { expectAgreement, ourUrls } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import type { Sandbox } from '../support/sandbox.ts';

type Team = ReturnType<Sandbox['team']>;
const serverGains = ({ mate }: Team, branch = 'main') => {
  mate.git('checkout', '-q', branch);
  mate.commit(`more on ${branch} ${mate.git('rev-parse', 'HEAD')}`);
  mate.git('push', '-q');
};

test.for<[string, (team: Team) => void]>([
  [
    'names hold slashes and dots',
    ({ work, server }) => {
      work.git('remote', 'add', '-f', 'team/a.b', server.path);
      work.git('branch', '--track', 'v1.2', 'team/a.b/dev');
    },
  ],
  [
    'a refspec that renames',
    ({ work, mate }) => {
      mate.git('push', '-q', 'origin', 'main~1:refs/heads/team/x');
      work.git('config', 'remote.origin.fetch', '+refs/heads/team/*:refs/remotes/origin/*');
      work.git('fetch', '-q');
      work.git('branch', '--track', 'x', 'origin/x');
    },
  ],
  [
    'a negative push refspec is matched against the destination',
    ({ work }) => work.set('remote.origin.push=refs/heads/*:refs/heads/me/*', 'remote.origin.push=^refs/heads/dev'),
  ],
  [
    "a branch's remote is a URL",
    ({ work, server }) => {
      work.git('branch', 'pr');
      work.set(`branch.pr.remote=${server.path}`, 'branch.pr.merge=refs/heads/pr');
    },
  ],
  [
    'the upstream is a local branch',
    ({ work }) => {
      work.git('checkout', '-q', '--track', '-b', 'x', 'main');
      work.commit('on x');
    },
  ],
  ['the merge line is a short name', ({ work }) => work.git('config', 'branch.main.merge', 'main')],
  [
    'pushed without -u',
    ({ work }) => {
      work.set('push.default=current');
      work.git('checkout', '-q', '-b', 'loose');
      work.git('push', '-q');
      work.commit('after');
    },
  ],
  [
    'the only remote is not called origin',
    ({ work }) => {
      work.git('remote', 'rename', 'origin', 'up');
      work.git('branch', 'lone');
      work.set('push.default=current');
    },
  ],
  [
    'short names are ambiguous',
    ({ work }) => {
      work.commit('third');
      work.git('push', '-q');
      work.git('tag', 'main', 'HEAD~1');
      work.git('branch', 'origin/main', 'HEAD~2');
    },
  ],
  [
    'names outside ASCII',
    ({ work }) => {
      work.git('checkout', '-q', '-b', '機能/é');
      work.git('push', '-q', '-u', 'origin', 'HEAD');
      work.git('pack-refs', '--all');
    },
  ],
  [
    'a section appears twice',
    ({ work }) =>
      work.append(
        '.git/config',
        '[remote "origin"]\n\tfetch = +refs/notes/*:refs/notes/*\n[Remote.ORIGIN]\n\tPush = HEAD\n',
      ),
  ],
])('%s', async ([, setUp], { team }) => {
  setUp(team);
  expect((await expectAgreement(team.work, { check: true })).branches.length).toBeGreaterThan(1);
});

test("a remote's branches are classed as git remote show classes them", async ({ team, work, mate }) => {
  mate.git('push', '-q', 'origin', 'main:old');
  work.git('fetch', '-q');
  work.set('remote.origin.fetch=^refs/heads/dev');
  serverGains(team, 'dev');
  mate.git('push', '-q', 'origin', ':old', 'main:fresh');
  const shown = await expectAgreement(work, { check: true });
  const told = [
    ...work
      .git('remote', 'show', 'origin')
      .matchAll(/^ +(?:refs\/remotes\/origin\/)?(\S+) +(tracked|new|stale|skipped)/gm),
  ];
  expect(new Set(told.map(([, , state]) => state)).size).toBe(4);
  expect(new Set(shown.remote('origin').check.branches)).toEqual(
    new Set(told.map(([, name, state]) => ({ ref: `refs/heads/${name}`, state }))),
  );
  expect(shown.branch('dev').upstream, 'a skipped branch freezes and looks level').toMatchObject({
    ahead: 0,
    behind: 0,
  });
});

test('a deleted branch is level, then stale, then gone', async ({ work, mate }) => {
  mate.git('push', '-q', 'origin', ':dev');
  const before = await expectAgreement(work, { check: true });
  expect(before.branch('dev').upstream.ahead).toBe(0);
  expect(before.remote('origin').check.branches).toContainEqual({ ref: 'refs/heads/dev', state: 'stale' });
  work.git('fetch', '-q', '--prune');
  expect((await expectAgreement(work)).branch('dev').upstream).toEqual({
    ref: 'refs/remotes/origin/dev',
    ahead: null,
    behind: null,
  });
});

test('a renamed default branch leaves origin/HEAD dangling', async ({ work, server }) => {
  server.git('branch', '-m', 'main', 'trunk');
  work.git('fetch', '-q', '--prune');
  expect((await expectAgreement(work, { check: true })).remote('origin')).toMatchObject({
    head: null,
    check: { head: 'refs/heads/trunk' },
  });
});

test('a shallow clone fetches one branch, and its counts are marked as cut off', async ({ box, team, server }) => {
  const shallow = box.clone(server, 'shallow', '--depth=1');
  shallow.git('branch', 'topic');
  shallow.git('push', '-q', '-u', 'origin', 'topic');
  for (let count = 0; count < 3; count++) serverGains(team);
  shallow.git('fetch', '-q', '--depth=1');
  const shown = await expectAgreement(shallow);
  expect(shown.branch('topic').upstream).toMatchObject({
    ref: null,
    reason: expect.stringContaining('No fetch refspec'),
  });
  expect(shown.branch('main').upstream).toMatchObject({ ahead: 1, behind: 1, cutOff: true });
});

test('a clone of an empty repository has an upstream that is configured and missing', async ({ box }) => {
  const clone = box.clone(box.init('empty.git', '--bare'), 'clone');
  expect((await expectAgreement(clone)).head).toEqual({ branch: clone.git('branch', '--show-current'), oid: null });
  clone.commit('first');
  expect((await expectAgreement(clone, { check: true })).branches[0]).toMatchObject({
    upstream: { ahead: null },
    destinations: [{ status: 'create' }],
  });
});

test('a file in remotes/ is a remote, unless the config gives that name a URL', async ({ work, server }) => {
  work.write(
    '.git/remotes/old',
    `URL: ${server.path}\nPull: refs/heads/dev:refs/remotes/old/dev\nPush: refs/heads/main:refs/heads/mine\n`,
  );
  work.git('config', 'branch.dev.remote', 'old');
  work.set('remote.pushDefault=old');
  work.git('fetch', '-q', 'old');
  const shown = await expectAgreement(work, { check: true });
  expect(shown.remote('old')).toMatchObject({
    source: 'remotes-file',
    fetchUrl: { value: server.path, origin: { line: 1 } },
    pushRefspecs: [{ origin: { line: 3 } }],
  });
  work.set('remote.old.url=elsewhere');
  expect((await expectAgreement(work)).remote('old')).toMatchObject({ source: 'config', fetchRefspecs: [] });
});

test.for(['#dev', ''])('a file in branches/ holding "<url>%s" is a remote', async (fragment, { work, server }) => {
  work.set('init.defaultBranch=main');
  work.write('.git/branches/older', `${server.path}${fragment}\n`);
  const older = (await work.show()).remote('older');
  expect(ourUrls(older)).toEqual({ fetch: server.path, push: [server.path] });
  work.git('remote', 'rename', 'older', 'older');
  for (const direction of ['fetch', 'push']) {
    expect(older[`${direction}Refspecs`].map(({ value }) => value)).toEqual(
      work.lines('config', '--get-all', `remote.older.${direction}`),
    );
  }
});

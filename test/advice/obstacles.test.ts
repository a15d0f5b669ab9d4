import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { adviceFor } from '../support/advice.ts';
import { type Stage, staged } from './stage.ts';

const ZEROS = Buffer.alloc(41);

/** Ann has pushed, and the fault is real: git cannot pull it. */
function pullFails(s: Stage) {
  s.annPushes('main', 'news');
  expect(s.me.tryGit('pull').status).not.toBe(0);
}

test.each([
  ['main', [/^rm \S+\/refs\/remotes\/origin\/main$/, 'git fetch origin']],
  ['HEAD', [/^rm \S+\/refs\/remotes\/origin\/HEAD$/, 'git fetch origin', 'git remote set-head --auto origin']],
])('a damaged origin/%s is deleted and fetched again', (name, commands) =>
  staged(async (s) => {
    s.me.write(`.git/refs/remotes/origin/${name}`, ZEROS);
    pullFails(s);
    await s.leads('damaged-ref', commands);
    expect(s.subjects('origin/HEAD', s.me)).toEqual(['news', 'start']);
  })(),
);

test.each(['refs/remotes/origin/main.lock', 'index.lock'])(
  '%s is waited for while it is new, and removed once it is old',
  (name) =>
    staged(async (s) => {
      const path = s.me.write(`.git/${name}`, '');
      pullFails(s);
      await s.leads('locked', [], { works: false });
      const then = new Date(Date.now() - 3.5 * 3600_000);
      utimesSync(path, then, then);
      expect((await s.leads('locked', [`rm ${path}`])).summary).toContain('3 hours ago');
    })(),
);

test(
  'a damaged branch is restored from its reflog',
  staged(async (s) => {
    s.me.commit('mine');
    s.me.write('.git/refs/heads/main', ZEROS);
    await s.leads('damaged-ref', null);
    expect(s.subjects('main')).toEqual(['mine', 'start']);
  }),
);

test.each([
  ['fix', 'fix/x'],
  ['fix/x', 'fix'],
])("after a check, the server's %s that became %s is pruned", (from, to) =>
  staged(async (s) => {
    s.server.git('branch', from, 'main');
    s.me.git('fetch');
    s.server.git('branch', '-m', from, to);
    pullFails(s);
    await s.leads('ref-in-the-way', ['git fetch --prune origin'], { check: true });
  })(),
);

test(
  'an invalid refspec is replaced, even if it is that of another remote',
  staged(async (s) => {
    s.me.set(`remote.other.url=${s.server.path}`, 'remote.other.fetch=refs/heads/*:refs/remotes/other');
    pullFails(s);
    await s.leads('invalid-refspec', null);
  }),
);

test.each(['orign', 'removed'])('a branch whose remote is %s gets the one that exists', (name) =>
  staged(async (s) => {
    s.me.git('config', 'branch.main.remote', name);
    pullFails(s);
    await s.leads('missing-remote', ['git config branch.main.remote origin']);
  })(),
);

test(
  'pushes that were meant for a missing remote are not sent elsewhere',
  staged(async (s) => {
    s.me.set('remote.pushDefault=fork');
    const { push } = await s.leads('missing-remote', [], { works: false });
    expect(push.ok).toBe(false);
  }),
);

test(
  'an upstream that a refspec leaves out is fetched',
  staged(async (s) => {
    s.topic('one');
    s.me.set('remote.origin.fetch=^refs/heads/topic');
    s.annPushes('topic', 'hers');
    await s.leads('not-fetched', null);
    expect(s.subjects('topic', s.me)).toContain('hers');
  }),
);

test(
  'with no remote there is nothing to type',
  staged(async (s) => {
    s.me.git('remote', 'remove', 'origin');
    expect(await adviceFor(s.me)).toMatchObject({ code: 'no-remote', commands: [], base: null, onlyHere: 1 });
  }),
);

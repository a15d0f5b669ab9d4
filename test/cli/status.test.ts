import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';

test('status --json has the promised shape, and exits 1 where a pull or push would fail', ({ work, mate }) => {
  work.commit('mine');
  const verdict = (ok: boolean) => ({ ok, summary: expect.any(String) });
  expect(work.json('status')).toEqual({
    status: 0,
    version: 1,
    branches: [
      {
        name: 'main',
        pull: verdict(true),
        push: verdict(true),
        base: { ref: 'refs/remotes/origin/main', ahead: 1, behind: 0 },
        onlyHere: 1,
        merged: null,
        situation: 'ahead',
        summary: 'main has 1 commit that origin/main lacks.',
        evidence: [expect.stringContaining('last fetch')],
        ways: [{ goal: 'Push it to origin/main', commands: ['git push'] }],
      },
    ],
  });
  mate.commit('theirs');
  mate.git('push');
  expect(work.json('status', '--check')).toMatchObject({
    status: 1,
    branches: [{ situation: 'remote-changed', push: verdict(false) }],
  });
  work.git('fetch');
  expect([work.tryGit('pull').status, work.tryGit('push').status]).not.toContain(0);
  const { status, stdout } = work.refscope('status');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^main {2}both have new\nBoth have new commits.*\nNext .*\n +\$ git pull --rebase\n +\$ git push\n.*pull +fails/s,
  );
});

test('status takes branches or --all, and suggests a near name', ({ work }) => {
  const names = (...args: string[]) => work.json('status', ...args).branches.map(({ name }) => name);
  expect(names('dev')).toEqual(['dev']);
  work.git('switch', '--detach');
  expect(names('--all')).toEqual([null, 'dev', 'main']);
  expect(work.refscope('status', 'mian')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean main?'),
  });
  expect(work.refscope('status', 'dev', '--all').status).toBe(2);
});

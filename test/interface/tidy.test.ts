import { expect } from 'vitest';
import { applyTidy } from '../../src/edit/tidy.ts';
import { Stage } from '../advice/stage.ts';
import { test } from '../support/fixtures.ts';
import type { Sandbox } from '../support/sandbox.ts';

/** Merged in each style, continued, abandoned and behind; on main, which is behind too. */
function untidy(box: Sandbox) {
  const s = new Stage(box);
  const { me, ann } = s;
  for (const name of ['merged', 'rebased', 'squashed', 'continued', 'abandoned', 'behind']) {
    me.git('switch', '-c', name, 'main');
    for (const number of [1, 2]) me.commit(`${name} ${number}`);
    me.git('push', '-u', 'origin', name);
  }
  s.annPushes('behind', 'behind 3');
  s.annPushes('main', 'meanwhile');
  ann.git('merge', '--no-edit', 'origin/merged');
  ann.git('cherry-pick', 'main..origin/rebased');
  for (const name of ['squashed', 'continued']) {
    ann.git('merge', '--squash', `origin/${name}`);
    ann.git('commit', '-m', `all of ${name}`);
  }
  ann.git('push', 'origin', 'main', ':merged', ':rebased', ':squashed', ':continued', ':abandoned');
  me.git('switch', 'continued');
  me.commit('continued 3');
  me.git('switch', 'main');
  return s;
}

const everything = ({ me }: Stage) => [
  me.bytes(),
  me.refs(),
  // A refreshed index would start a reload, during which Enter is refused.
  me.git('--no-optional-locks', 'status', '--porcelain'),
  me.lines('branch', '--format=%(refname)').map((ref) => me.bytes(`.git/logs/${ref}`)),
];

test('t and Enter leave exactly the unfinished branches, up to date, and z restores everything', async ({
  start,
  box,
}) => {
  const s = untidy(box);
  const terminal = await start(s.me);
  await terminal.press('t').until('There is nothing to tidy');
  await terminal.press('a').until('$ git fetch --prune origin');
  await terminal.press('enter').until('Done.');
  s.me.write('start', 'uncommitted');
  const before = everything(s);
  await terminal.press('enter').until('Enter will delete 3 branches, and fast-forward 2 branches');
  expect(terminal.screen).toMatch(/delete +squashed +merged by squash in \w{7}/);
  await terminal.press('enter').until('Tidied');
  expect(s.branches(s.me)).toEqual(['abandoned', 'behind', 'continued', 'main']);
  expect(s.me.git('rev-parse', 'main', 'behind')).toBe(s.server.git('rev-parse', 'main', 'behind'));
  expect([s.me.git('status', '--porcelain'), s.me.tryGit('config', 'branch.merged.remote').stdout]).toEqual([
    ' M start',
    '',
  ]);
  await terminal.press('z').until('Undone: Tidy');
  expect(everything(s)).toEqual(before);

  await terminal.press('t', '/', 'aband', 'enter').until('Enter will delete 3');
  await terminal.press(' ').until('Enter will delete 4');
  await terminal.press('enter', 'enter').until('That is not "delete"');
  expect(terminal.prose).toMatch(/abandoned, now at \w{7}, has 2 commits that no remote has/);
  await terminal.press('delete', 'enter').until('Tidied');
  expect(s.branches(s.me)).toEqual(['behind', 'continued', 'main']);
});

test('a branch that has moved or been checked out since the review is left alone', async ({ work }) => {
  const from = work.git('rev-parse', 'main');
  for (const name of ['moved', 'used']) work.git('branch', name);
  work.git('branch', '-f', 'moved', 'main~');
  work.git('worktree', 'add', '-q', '../other', 'used');
  const moves = ['dev', 'moved', 'used'].map((name) => ({ ref: `refs/heads/${name}`, from, to: null }));
  expect(await applyTidy((await work.open()).git, moves)).toEqual({
    made: moves.slice(0, 1),
    leftAlone: moves.slice(1),
  });
  expect(work.lines('branch', '--format=%(refname:short)')).toEqual(['main', 'moved', 'used']);
});

import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { Stage } from '../advice/stage.ts';
import { adviceFor } from '../support/advice.ts';
import { test } from '../support/fixtures.ts';
import type { Terminal } from '../support/terminal.ts';

const toReview = async (terminal: Terminal, ...keys: string[]) => {
  await terminal.press(...keys, 'a').until('Ways out');
  await terminal.press('enter').until('It runs');
};

function diverge(s: Stage, conflicting = false) {
  s.annPushes('main', conflicting ? 'same file' : 'theirs');
  s.me.commit(conflicting ? 'same-file' : 'mine');
  s.me.git('fetch');
}

test('a runs a rebase and its push, and z takes back the local part', async ({ start, box }) => {
  const s = new Stage(box);
  diverge(s);
  s.me.write('start', 'uncommitted');
  const tip = s.me.git('rev-parse', 'main');
  const terminal = await start(s.me);
  await terminal.until('Next  git pull --rebase --autostash && git push');
  expect(terminal.lines[1]).toContain('Both have new commits');
  await toReview(terminal);
  await terminal.until('No file conflicts');
  expect(terminal.screen).toMatch(/┬─● main[\s\S]*─○─● main/);
  await terminal.press('enter').until('main is level with origin/main');
  expect(s.subjects('main')).toEqual(['mine', 'start', 'theirs']);
  await terminal.press('enter', 'z').until('A push cannot be taken back');
  expect([s.me.git('rev-parse', 'main'), s.me.git('status', '--porcelain')]).toEqual([tip, ' M start']);
});

test("Enter just after a reload waits for the finding's fix", async ({ start, box }) => {
  const s = new Stage(box);
  s.topic('one');
  s.merge('merge');
  s.me.git('fetch', '--prune');
  const terminal = await start(s.me);
  await terminal.press('3').until('git branch -D topic');
  await terminal.press('R', 'enter').until('It runs');
  expect(terminal.raw).not.toContain('No fix is safe');
});

test('aborting a cherry-pick brings your commits back to the branch', async ({ start, box }) => {
  const s = new Stage(box);
  s.amendedUnderMerge('a_b');
  s.me.write('start', 'uncommitted');
  const state = () => [s.me.git('status', '--porcelain', '--branch'), s.me.refs(), s.server.refs()];
  const before = state();
  const terminal = await start(s.me);
  await terminal.until('Next  git stash');
  await toReview(terminal);
  await terminal.until(/stop at a conflict in 1 file.*\n.*a_b/);
  await terminal.press('enter').until('Stopped at a conflict in 1 file');
  expect(s.subjects('topic-old', s.me)).toContain('a-b');
  await terminal.press('a').until('Done.');
  expect(state()).toEqual(before);
});

test('a conflict is foreseen and then named, and aborting leaves everything as it was', async ({ start, box }) => {
  const s = new Stage(box);
  diverge(s, true);
  s.me.git('switch', '-c', 'other');
  s.me.write('start', 'uncommitted');
  const state = () => [s.me.git('status', '--porcelain', '--branch'), s.me.refs(), s.server.refs()];
  const before = state();
  const terminal = await start(s.me);
  await toReview(terminal, 'shift-tab', 'j');
  await terminal.until(/stop at a conflict in 1 file.*\n.*same_file/);
  await terminal.press('enter').until(/Stopped at a conflict in 1 file.*\n.*same_file/);
  expect(terminal.prose).toContain('Your uncommitted changes are in the stash');
  expect(terminal.screen).toMatch(/git push origin main +\(not run\)/);
  await terminal.press('a').until('Done.');
  expect(state()).toEqual(before);
});

test('a way stops before its first step if the remote has changed, and then says to fetch', async ({ start, box }) => {
  const s = new Stage(box);
  s.topic('one');
  s.amend();
  const terminal = await start(s.me);
  await terminal.until('Next  git push --force-with-lease');
  await toReview(terminal);
  s.annPushes('topic', 'theirs');
  await terminal.press('force', 'enter').until('has changed, so this advice may no longer hold');
  await terminal.until('$ git fetch origin');
  expect(s.subjects('topic')).toContain('theirs');
});

test('a way is not run on a branch that has moved since its review', async ({ start, box }) => {
  const s = new Stage(box);
  s.topic('one');
  s.merge('squash');
  s.me.git('fetch', '--prune');
  const terminal = await start(s.me);
  await terminal.until('merged (squash)');
  await toReview(terminal);
  s.me.commit('later');
  await terminal.press('enter').until('The branch has moved');
  expect(s.branches(s.me)).toContain('topic');
});

test('deleting a merged branch is undone with its settings, its reflog and the checkout', async ({ start, box }) => {
  const s = new Stage(box);
  s.topic('one');
  s.merge('squash');
  s.me.git('fetch', '--prune');
  const state = () => [
    s.me.bytes(),
    s.me.refs(),
    s.me.git('reflog', 'topic'),
    s.me.git('status', '--porcelain', '--branch'),
  ];
  const before = state();
  const terminal = await start(s.me);
  await terminal.until('merged (squash)');
  await toReview(terminal);
  await terminal.press('enter').until('Done.');
  expect([s.branches(s.me), existsSync(s.me.file('meanwhile'))]).toEqual([['main'], true]);
  await terminal.press('enter', 'z').until('Undone');
  expect(state()).toEqual(before);
});

test("a way's pull that would prune a tag of your own names it and needs a word", async ({ start, box }) => {
  const s = new Stage(box);
  diverge(s);
  s.me.git('tag', 'mine');
  s.me.set('fetch.prune=true', 'fetch.pruneTags=true');
  const terminal = await start(s.me);
  await terminal.until('Next');
  await toReview(terminal);
  expect(terminal.prose).toContain('your own refs/tags/mine');
  await terminal.press('enter').until('That is not "yes"');
});

test('a preview leads with its verdict and its way out, and x runs a pull that merges', async ({ start, box }) => {
  const s = new Stage(box);
  diverge(s);
  const terminal = await start(s.me);
  await terminal.press('P').until('Next  git pull --rebase && git push');
  expect(terminal.lines[1]).toContain('✗ main is rejected: Both have new commits');
  await terminal.press('enter', 'p', '--no-rebase').until('It merges 1 commit into main, with no conflict');
  await terminal.press('enter', 'x').until('It runs');
  await terminal.press('enter').until('Done.');
  expect(s.me.lines('rev-parse', 'HEAD^@')).toHaveLength(2);
});

test.for<[string, (s: Stage) => unknown]>([
  [
    'they rewrote it',
    (s) => [
      s.annPushes('topic', 'a'),
      s.me.git('fetch'),
      s.me.git('switch', 'topic'),
      s.me.commit('mine'),
      s.amend(s.ann),
      s.ann.git('push', '-f', 'origin', 'topic'),
      s.me.git('fetch'),
    ],
  ],
  ['you amended the default branch', (s) => [s.me.commit('one'), s.me.git('push'), s.amend()]],
  [
    'the default branch was renamed',
    (s) => [s.server.git('branch', '-m', 'main', 'trunk'), s.me.git('fetch', '--prune')],
  ],
  ['HEAD is detached', (s) => [s.me.git('switch', '--detach'), s.me.commit('one')]],
])('the first screen shows the next command when %s, at both sizes', async ([, story], { start, box }) => {
  const s = new Stage(box);
  story(s);
  const { summary, commands } = await adviceFor(s.me);
  for (const [columns, rows] of [
    [80, 24],
    [60, 20],
  ]) {
    const terminal = await start(s.me, { columns, rows });
    await terminal.until(`${summary} Next ${commands[0]}`);
  }
});

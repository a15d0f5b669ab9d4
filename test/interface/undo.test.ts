import { expect } from 'vitest';
import { failingAt } from '../support/failing-disk.ts';
import { test } from '../support/fixtures.ts';
import { PROGRAM } from '../support/sandbox.ts';

test('a removed remote comes back after quitting and another change, with its refs', async ({ start, work }) => {
  const facts = () => [
    work.lines('config', '--local', '--list').sort(),
    work.refs(),
    work.git('reflog', 'origin/HEAD'),
  ];
  work.set('user.name=Earlier');
  const [config, ...rest] = facts();
  const terminal = await start(work);
  await terminal.press('d', 'enter').until('Applied');
  await terminal.press('q').exited;
  work.git('config', 'core.abbrev', '7');
  expect(work.refscope('undo', '--list').stdout).toMatch(/just now +Remove the remote origin/);
  expect(work.refscope('undo')).toMatchObject({ status: 0, stdout: 'Undone: Remove the remote origin.\n' });
  expect(facts()).toEqual([[...config, 'core.abbrev=7'].sort(), ...rest]);
  expect(work.refscope('undo')).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing to undo') });
});

test('z asks before it undoes what was done before this start', async ({ start, work }) => {
  const original = work.bytes();
  work.refscope('set-pushurl', 'origin', 'x');
  const terminal = await start(work);
  await terminal.press('z').until('git config --unset-all remote.origin.pushurl');
  expect(work.bytes()).not.toBe(original);
  await terminal.press('enter').until('Undone');
  expect(work.bytes()).toBe(original);
});

test('undoing a new remote says that the refs fetched since stay', async ({ start, work, server }) => {
  const terminal = await start(work);
  await terminal.press('n', 'fork', 'enter', server.path, 'enter', 'enter').until('Applied');
  work.git('fetch', '-q', 'fork');
  await terminal.press('z').until('2 refs fetched since stay under fork/');
  expect(work.lines('remote')).toEqual(['origin']);
});

test.for([
  ['finish it', 'Finished', 'origin2'],
  ['take it back', 'Undone', 'origin'],
])('after a kill, the next start offers to %s', async ([choice, told, remote], { start, work }) => {
  const killed = await start(work, {
    command: [process.execPath, '-r', failingAt(work, 'update-ref', 'kill'), PROGRAM],
  });
  await killed.press('r', '2', 'enter', 'enter').exited;
  const before = work.snapshot();
  expect(work.refscope('show').stderr).toMatch(/"Rename origin to origin2", from just now, is half done/);
  const terminal = await start(work);
  await terminal.until('It has changed 6 of 6 settings and 0 of 6 refs');
  expect(work.snapshot(), 'looking writes nothing').toEqual(before);
  await terminal.choose(choice);
  await terminal.until(told);
  expect([work.lines('remote'), work.git('rev-parse', '--abbrev-ref', '@{u}', remote)]).toEqual([
    [remote],
    `${remote}/main\n${remote}/main`,
  ]);
});

import { expect } from 'vitest';
import { Stage } from '../advice/stage.ts';
import { test } from '../support/fixtures.ts';
import type { Terminal } from '../support/terminal.ts';

const only = async (terminal: Terminal, name: string) => {
  await terminal.press('/', 'ctrl-u', name, 'enter').until(new RegExp(`▸ (tag )?${name}`));
  return terminal;
};
const run = async (terminal: Terminal, word = '') => {
  await terminal.until('It runs');
  await terminal.press(word, 'enter').until('Done.');
};

test("a remote's branches are listed with their state, sorted, and explained", async ({ start, box }) => {
  const s = new Stage(box);
  s.topic('one');
  s.merge('squash', { deleting: false });
  s.annPushes('forced', 'first try');
  s.annPushes('gone', 'x');
  s.me.git('fetch');
  s.annOn('forced');
  s.amend(s.ann);
  s.ann.git('push', '-f', 'origin', 'forced');
  s.me.git('fetch');
  s.ann.git('push', 'origin', ':gone');
  s.annPushes('added', 'y');
  const terminal = await start(s.me, { columns: 120 });
  await terminal.press('b').until(/topic +tracked +merged +topic +\d+ \w+ ago +Me +one/);
  await terminal.until(/forced +forced +↑1 +\d+ \w+ ago +Ann +first try/);
  expect(terminal.screen).toMatch(/main +tracked +the base +main/);
  await terminal
    .press('s')
    .until(
      () =>
        /forced[\s\S]*gone[\s\S]*main[\s\S]*topic/.test(terminal.screen) && terminal.screen.includes('newest first'),
    );
  await terminal.press('enter').until(/force-pushed +\w{7} → \w{7}/);
  await terminal.until(/● \w{7} first try/);
  await terminal.press('enter', 'c').until(/▸? added +new +not fetched/);
  expect(terminal.screen).toMatch(/gone +stale/);
});

test('tracking a branch that a narrow clone lacks widens the refspec, and z takes it back', async ({ start, box }) => {
  const s = new Stage(box);
  s.annPushes('topic', 'theirs');
  const narrow = s.clone('narrow', '--single-branch');
  const before = narrow.bytes();
  const terminal = await start(narrow);
  await terminal.press('b', 'c').until(/topic +skipped/);
  await (await only(terminal, 'topic')).press('a').choose('Track it');
  await run(terminal);
  expect([narrow.git('rev-parse', '--abbrev-ref', 'HEAD', '@{u}'), narrow.bytes('theirs')]).toEqual([
    'topic\norigin/topic',
    'theirs',
  ]);
  await terminal.press('enter', 'z').until('Undone');
  expect([narrow.bytes(), s.branches(narrow), narrow.git('status', '--porcelain')]).toEqual([before, ['main'], '']);
});

test('a new branch is fetched or made an upstream, and tags are compared, pushed and fetched', async ({
  start,
  work,
  server,
}) => {
  for (const name of ['one', 'two']) server.git('branch', name, 'main~');
  server.git('tag', 'theirs', 'main');
  work.set('remote.origin.tagOpt=--no-tags');
  for (const name of ['mine', 'both', 'same']) work.git('tag', name);
  server.git('tag', 'both', 'main~');
  server.git('tag', 'same', 'main');
  const terminal = await start(work);
  await terminal.press('b', 'c').until(/tag both +different.*\n.*tag mine +only here.*\n.*tag theirs +only there/);
  for (const [name, choice] of [
    ['one', 'Fetch it'],
    ['two', 'Make it the upstream'],
    ['theirs', 'Fetch the tag'],
    ['mine', 'Push the tag'],
  ]) {
    await (await only(terminal, name)).press('a').choose(choice);
    await run(terminal);
    await terminal.press('enter').until('On origin');
  }
  expect(work.git('rev-parse', 'origin/one', '@{u}', 'theirs', 'mine')).toBe(
    server.git('rev-parse', 'one', 'two', 'theirs', 'mine'),
  );
});

test('deleting on the server shows what only it holds, needs the word, and prints what puts it back', async ({
  start,
  box,
}) => {
  const s = new Stage(box);
  s.annPushes('topic', 'precious');
  s.me.git('fetch');
  const before = s.server.refs();
  const terminal = await start(s.me, { columns: 160 });
  await terminal.press('b', 'd').until('main is the default branch');
  await (await only(terminal, 'topic')).press('d').until(/No other branch there holds 1 commit.*\n.*precious +Ann/);
  await terminal.press('enter').until('That is not "delete"');
  await run(terminal, 'delete');
  expect(s.branches()).toEqual(['main']);
  expect(s.me.spawn('sh', ['-ec', /\$ (git push .*?) *│/.exec(terminal.screen)[1]]).status).toBe(0);
  expect(s.server.refs()).toEqual(before);

  await terminal.press('enter').until(/▸ topic/);
  await terminal.press('d').until('It runs');
  s.annPushes('topic', 'later');
  await terminal.press('delete', 'enter').until('has changed');
  expect(s.subjects('topic')).toContain('later');
});

test("a branch's page is opened and copied, with no login", async ({ start, work }) => {
  work.git('remote', 'set-url', 'origin', 'https://me:hunter2@gitlab.example.com/team/app.git');
  const BROWSER = work.write('../browser', `#!/bin/sh\necho "$1" > '${work.file('../opened')}'\n`, 0o755);
  const page = 'https://gitlab.example.com/team/app/-/tree/dev';
  const terminal = await start(work, { env: { BROWSER } });
  await terminal.press('b', 'o', 'y').until('clipboard');
  expect(terminal.raw).toContain(btoa(page));
  await terminal.press('enter').until('Sent to the browser');
  expect(work.bytes('../opened')).toBe(`${page}\n`);
});

test('in Branches, one key reviews a switch, a rename or a publication', async ({ start, work, server }) => {
  work.git('branch', '--no-track', 'idea');
  const before = [work.bytes(), work.refs(), work.git('reflog', 'idea')];
  const terminal = await start(work);
  await run(terminal.press('shift-tab', 'G', 's'));
  await terminal.press('enter', 'r', 'ctrl-u', 'dev', 'enter').until('already a branch named dev');
  await run(terminal.press('ctrl-u', 'plan', 'enter'));
  await terminal.press('enter', 'z').until('Undone');
  expect([work.bytes(), work.refs(), work.git('reflog', 'idea')]).toEqual(before);
  await run(terminal.press('g', 'u'));
  expect([work.git('rev-parse', '--abbrev-ref', 'HEAD', '@{u}'), server.git('rev-parse', 'idea')]).toEqual([
    'idea\norigin/idea',
    work.git('rev-parse', 'idea'),
  ]);
});

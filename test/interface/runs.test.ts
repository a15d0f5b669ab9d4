import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';
import type { Terminal } from '../support/terminal.ts';

const toRun = (terminal: Terminal, ...keys: string[]) => terminal.press(...keys, 'enter', 'x').until('git is run as');
const short = (place: Place, ref: string) => place.git('rev-parse', '--short=7', ref);
const script = (place: Place, path: string, body: string) => place.write(path, `#!/bin/sh\n${body}\n`, 0o755);
/** Shows as progress on the screen, and then waits until it is stopped. */
const STALL = 'echo "stalled 1%" >&2; sleep 60';

test('a fetch that would prune a tag of your own names it and needs the word, and z brings it back', async ({
  start,
  work,
}) => {
  work.git('tag', '-a', '-m', 'mine', 'mine');
  work.set('fetch.prune=true', 'fetch.pruneTags=true');
  const [before, id] = [work.refs(), short(work, 'mine')];
  const terminal = await start(work);
  await toRun(terminal, 'f');
  expect(terminal.prose).toContain(`This deletes your tag mine, now at ${id}`);
  await terminal.press('enter').until('That is not "delete"');
  await terminal.press('delete', 'enter').until(`deleted; it was at ${id}`);
  expect(work.lines('tag')).toEqual([]);
  await terminal.press('enter', 'z').until('Undone: git fetch');
  expect(work.refs()).toEqual(before);
});

test.for([
  ['rewound', false, 'overwrites your dev'],
  ['replaced', true, 'may overwrite your dev'],
] as const)(
  'a forced fetch of a branch that the server has %s needs the word',
  async ([, commits, told], { start, work, mate }) => {
    mate.git('reset', '-q', '--hard', 'HEAD~1');
    if (commits) mate.commit('other');
    mate.git('push', '-qf', 'origin', 'HEAD:dev');
    const id = short(work, 'dev');
    const terminal = await start(work);
    await toRun(terminal, 'f', 'origin +dev:dev');
    expect(terminal.prose).toContain(`${told}, now at ${id}`);
    await terminal.press('force', 'enter').until(`moved from ${id}`);
    await terminal.press('enter', 'q').exited;
    expect(work.refscope('undo').status).toBe(0);
    expect(short(work, 'dev')).toBe(id);
  },
);

test('a fetch that may prune is not run while the remote does not say what it has', async ({ start, work }) => {
  work.git('remote', 'set-url', 'origin', '../nowhere');
  const terminal = await start(work);
  await terminal.press('f', '--prune', 'enter', 'x').until('did not answer');
  expect(terminal.screen).not.toContain('git is run as');
});

test('undoing a pull takes the files back, and keeps uncommitted work or does nothing', async ({
  start,
  work,
  mate,
}) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  const [tip, log] = [short(work, 'main'), work.git('reflog', 'main')];
  const terminal = await start(work);
  await toRun(terminal, 'p');
  await terminal.press('enter').until('Done, as previewed');
  work.write('theirs', 'edited');
  work.write('first', 'staged');
  work.git('add', 'first');
  await terminal.press('enter', 'z').until('cannot follow');
  expect([short(work, 'main'), work.bytes('theirs')]).toEqual([short(mate, 'main'), 'edited']);
  work.git('checkout', 'theirs');
  await terminal.press('z').until('Undone: git pull');
  expect([short(work, 'main'), work.git('reflog', 'main'), work.git('status', '--porcelain')]).toEqual([
    tip,
    log,
    'M  first',
  ]);
});

test('z says that a push cannot be taken back, and its command puts the server back', async ({
  start,
  work,
  server,
}) => {
  const before = server.refs();
  work.commit('mine');
  const terminal = await start(work, { columns: 160 });
  await toRun(terminal, 'P');
  await terminal.press('enter').until('Done, as previewed');
  await terminal.press('enter', 'z').until('Cannot undo');
  expect(terminal.prose).toContain('A push cannot be taken back');
  await terminal.stop();
  const { status, stdout } = work.refscope('undo');
  expect([status, work.spawn('sh', ['-ec', /\$ (.*)/.exec(stdout)[1]]).status, server.refs()]).toEqual([2, 0, before]);
});

test.for([0, 1])('where push URL %i fails, only the other gets a tick', async (dead, { start, box, work, server }) => {
  const urls = [server.path, box.clone(server, 'second.git', '--bare').path];
  work.set(...urls.map((url) => `remote.origin.pushurl=${url}`));
  // git goes on to the next URL after a hook's refusal, but not after a dead one.
  if (dead === 0) script(work, '.git/hooks/pre-push', `test "$2" != ${urls[0]}`);
  work.commit('mine');
  const terminal = await start(work);
  await toRun(terminal, 'P');
  if (dead === 1) work.spawn('rm', ['-rf', urls[1]]);
  await terminal.press('enter').until('git failed');
  expect(terminal.screen).toMatch(new RegExp(`✗ +main \\(URL ${dead + 1}\\) +failed`));
  expect(terminal.screen).toMatch(new RegExp(`✓ +main \\(URL ${2 - dead}\\) +fast-forward`));
});

test("a hook's words are shown, from either stream and without their colours", async ({ start, work }) => {
  script(
    work,
    '.git/hooks/pre-push',
    String.raw`printf '\033[31mtests fail\033[0m\n'; printf '\033[1mrun them\033[0m\n' >&2; exit 1`,
  );
  work.commit('mine');
  const terminal = await start(work);
  await toRun(terminal, 'P');
  await terminal.press('enter').until('git failed');
  expect(terminal.screen).toMatch(/│ +tests fail +│\n│ +run them +│/);
});

test('stopping a push asks first, and then asks the remote what arrived', async ({ start, work, server }) => {
  script(server, 'hooks/post-receive', `echo "stalled 1%" >&2; mv hooks/post-receive hooks/ran; sleep 60`);
  work.commit('mine');
  const terminal = await start(work);
  await toRun(terminal, 'P');
  await terminal.press('enter').until('stalled 1%');
  await terminal.press('esc').until('Stop git now?');
  await terminal.press('esc').untilGone('Stop git now?');
  await terminal.press('esc').until('Stop git now?');
  await terminal.press('enter').until('arrived: the remote has it');
  expect(short(server, 'main')).toBe(short(work, 'main'));
});

test.for(['q', 'ctrl-c'])(
  '%s during a push asks first, and says on the way out what is known',
  async (key, { start, work, server }) => {
    script(server, 'hooks/pre-receive', STALL);
    work.commit('mine');
    const terminal = await start(work);
    await toRun(terminal, 'P');
    await terminal.press('enter').until('stalled 1%');
    await terminal.press(key).until('stop it and quit');
    expect(await terminal.press('enter').exited).toBe(0);
    expect(terminal.screen).toContain('not known: the remote did not say');
  },
);

test('a pull that is stopped among its files names them, and a command that lets it be run again', async ({
  start,
  work,
  mate,
}) => {
  for (const name of ['a', 'slow']) mate.commit(name);
  mate.git('push', '-q');
  work.write('.git/info/attributes', 'slow filter=slow\n');
  work.set(`filter.slow.smudge=${STALL}`);
  work.write('first', 'my edit');
  const terminal = await start(work, { columns: 120 });
  await toRun(terminal, 'p');
  await terminal.press('enter').until('stalled 1%');
  await terminal.press('esc').until('Stop git now?');
  await terminal.press('enter').until('git had already changed 1 file: a.');
  work.git('config', '--remove-section', 'filter.slow');
  expect(work.tryGit('pull', '-q').status).not.toBe(0);
  expect(work.spawn('sh', ['-ec', `${/\$ (git .*?) *│/.exec(terminal.screen)[1]}; git pull -q`]).status).toBe(0);
  expect([existsSync(work.file('slow')), work.git('status', '--porcelain')]).toEqual([true, ' M first']);
});

test('counts that a check has outdated are marked', async ({ start, work, mate }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  const terminal = await start(work);
  await terminal.press('c').until(/main +origin\/main += old/);
  expect(terminal.screen).not.toMatch(/dev .* old/);
});

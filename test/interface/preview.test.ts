import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import { PASSWORD } from '../support/http-server.ts';

/** Goes on from the field, through the check, to the question before a run. */
const toRun = (terminal, ...keys: string[]) => terminal.press(...keys, 'enter', 'x').until('git is run as');
const tip = (place, ref = 'main') => place.git('rev-parse', ref);

test('each key updates the preview: parts, rows, completion, faults and what is left out', async ({ start, work }) => {
  work.commit('mine');
  const terminal = await start(work);
  await terminal.press('P').until(/main +→ +main +fast-forward +\+1 +push.default simple/);
  await terminal.press('o', 'tab', '+ma', 'tab').until('git push origin +main');
  await terminal.press('~2:d', 'tab').until(/main~2 +→ +dev +forced +-1/);
  expect(terminal.screen).toMatch(/force +source \(here\) +destination \(remote\)/);
  await terminal.press('..x').until('^ here');
  await terminal.press('ctrl-u', 'enter', 'o').until(/dev +left out/);
  await terminal.press('y').until('clipboard: git push');
});

test('a pull is drawn before and after, and FETCH_HEAD can be read', async ({ start, work, mate }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  work.commit('mine');
  work.git('fetch', '-q');
  const terminal = await start(work);
  await terminal.press('p').until('git refuses');
  await terminal.press('--no-rebase').until(/┬─● main +─·─·─┬─●─┬─M main/);
  await terminal.press('enter', 'F').until(/ for merge +branch 'main'/);
  expect(terminal.screen).toMatch(/not for merge +branch 'dev'/);
});

test('a push, a fetch and a pull run over smart HTTP, and are logged', async ({ start, work, mate, server, http }) => {
  work.git('remote', 'set-url', 'origin', http.url('good'));
  work.commit('mine');
  const terminal = await start(work);
  await terminal.press('P').until('fast-forward ');
  await terminal.press('enter', 'x').until('A push cannot be taken back');
  await terminal.press('enter').until('Done, as previewed');
  expect(tip(server)).toBe(tip(work));

  mate.git('pull', '-q');
  mate.commit('theirs');
  mate.git('push', '-q');
  await toRun(terminal, 'enter', 'f');
  expect(terminal.screen).toMatch(/main +\(merge\) +→ +origin\/main/);
  await terminal.press('enter').until('Done, as previewed');
  expect(terminal.screen).toMatch(/origin\/main +moved from/);
  await terminal.press('enter', 'p').until('fast-forward: ');
  await toRun(terminal);
  await terminal.press('enter').until('Done, as previewed');
  expect(tip(work)).toBe(tip(mate));
  await terminal.press('enter', 'L').until('git pull --progress --ff-only');
});

test('a forced push needs a typed word, and its lease stops it if the remote has moved', async ({
  start,
  work,
  mate,
  server,
}) => {
  const terminal = await start(work);
  await terminal.press('P', 'origin +main~1:main').until('forced');
  await terminal.press('enter', 'x', 'enter').until('That is not "force"');
  const theirs = mate.commit('theirs');
  mate.git('push', '-q');
  await terminal.press('force', 'enter').until('rejected (stale info)');
  expect(tip(server)).toBe(theirs);
  await terminal.press('enter', 'c').until('Checked');
  await terminal.press('x', 'force', 'enter').until('Done, as previewed');
  expect(tip(server)).toBe(tip(work, 'main~1'));
});

test('--force forces nothing that the preview did not show, and a deletion needs its word', async ({
  start,
  work,
  mate,
  server,
}) => {
  work.commit('mine');
  const theirs = mate.commit('theirs');
  mate.git('push', '-q');
  const terminal = await start(work);
  await terminal.press('P', '--force').until('fast-forward ');
  await terminal.press('enter', 'x', 'enter').until('git failed');
  expect(tip(server)).toBe(theirs);
  await terminal.press('enter', 'P', 'origin :dev', 'enter', 'x', 'delete', 'enter').until('Done, as previewed');
  expect(server.refs()).not.toHaveProperty('refs/heads/dev');
});

test.for([
  ['a check', ['c'], 'enter', 'checked just now'],
  ['a push', ['P', 'origin main:new', 'enter', 'x', 'enter'], 'enter', 'Done, as previewed'],
  ['trying a URL', ['tab', 'e', 'ctrl-t'], 'ctrl-t', 'It answers, with'],
] as const)(
  '%s that needs a password offers git the terminal, and comes back',
  async ([, keys, consent, done], { start, work, http }) => {
    work.git('remote', 'set-url', 'origin', http.url('password'));
    const terminal = await start(work);
    await terminal.press(...keys).until(() => /hands? git the terminal/.test(terminal.prose));
    await terminal
      .press(consent)
      .until(() => terminal.emulator.buffer.active.type === 'normal' && terminal.screen.includes('Username for'));
    await terminal.press('me', 'enter').until('Password for');
    await terminal.press(PASSWORD, 'enter').until(done);
    expect(terminal.raw).not.toContain(PASSWORD);
    expect(await terminal.press('esc', 'q').exited).toBe(0);
  },
);

test('a hanging remote holds up neither the keys nor the others, and Esc cancels it', async ({ start, work, http }) => {
  work.git('remote', 'add', 'dead', http.url('hanging'));
  const terminal = await start(work);
  await terminal.press('C').until('origin checked just now');
  await http.hanging.opened;
  await terminal.press('shift-tab', 'j').until(/▸ +dev/);
  expect(terminal.screen).toContain('Esc cancels · checking dead');
  await terminal.press('esc').until('Cancelled');
  await http.hanging.closed;
});

test.for(['q', 'SIGTERM'])('no git outlives the program after %s', async (way, { start, work, http }) => {
  work.git('remote', 'set-url', 'origin', http.url('hanging'));
  const terminal = await start(work);
  terminal.press('f', 'enter', 'x');
  await http.hanging.opened;
  expect(await (way === 'q' ? terminal.press('q').exited : terminal.stop())).toBe(way === 'q' ? 0 : 143);
  await http.hanging.closed;
});

test('a connection that is cut off is reported, and nothing changes', async ({ start, work, mate, http }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  work.git('remote', 'set-url', 'origin', http.url('cut'));
  const before = work.refs();
  const terminal = await start(work);
  await toRun(terminal, 'f');
  await terminal.press('enter').until('git failed');
  expect([terminal.screen.includes('No ref changed'), work.refs()]).toEqual([true, before]);
});

import { readdirSync, readFileSync } from 'node:fs';
import stringWidth from 'string-width';
import { expect } from 'vitest';
import { keysPage } from '../../scripts/keys-page.ts';
import { test } from '../support/fixtures.ts';
import { PROGRAM } from '../support/sandbox.ts';
import type { Terminal } from '../support/terminal.ts';

/** Every frame line is as wide as the screen, and ends in a frame character. */
function expectFramed(terminal: Terminal) {
  for (const line of terminal.lines.slice(3, -1)) {
    expect(stringWidth(line), terminal.screen).toBe(terminal.emulator.cols);
    expect(line, terminal.screen).toMatch(/^[╭│╰].*[╮│╯]$/);
  }
}

test('"up to date" as of the last fetch becomes "local out of date" after c', async ({ start, work, mate }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  const terminal = await start(work);
  await terminal.until(/\* main +origin\/main += +same +up to date +level/);
  for (const text of [
    'Remotes',
    'URLs',
    'Refspecs',
    'Branches',
    '@{upstream}',
    '@{push}',
    'Why',
    'as of the last fetch',
  ])
    expect(terminal.screen).toContain(text);
  expectFramed(terminal);
  await terminal.press('c').until(/\* main .* local out of date/);
  expect(terminal.screen).toContain('checked just now');
});

test('after any resize, the screen is that of a start at the new size', async ({ start, work }) => {
  work.commit('mine');
  const resized = await start(work);
  for (const [columns, rows] of [
    [100, 30],
    [99, 30],
    [99, 28],
    [90, 26],
    [90, 32],
  ]) {
    const fresh = await start(work, { columns, rows });
    await fresh.until(/Next {2}git push[\s\S]*fast-forwardable +ahead/);
    resized.resize(columns, rows);
    const shown = ({ lines }) => lines.map((line) => line.trimEnd());
    await resized.until(() => shown(resized).join() === shown(fresh).join());
    expect(shown(resized)).toEqual(shown(fresh));
  }
});

test('a window that is widened again shows nothing of an earlier screen', async ({ start, work }) => {
  const terminal = await start(work, { columns: 100, rows: 30 });
  const widths = () =>
    terminal.lines.filter((line) => /^╰.*[─ ]╯$/.test(line.trimEnd())).map((line) => line.trimEnd().length);
  await terminal.until('level');
  await terminal.press('4').untilGone('is level with');
  terminal.resize(99, 30);
  await terminal.until(() => widths().at(-1) === 99);
  await terminal.press('1').until('is level with');
  terminal.resize(100, 30);
  await terminal.until(() => widths().at(-1) === 100);
  expect(terminal.lines.filter((line) => /^ .*[╮│╯]$/.test(line))).toEqual([]);
});

test('it follows a resize, and shows one pane at a time when small', async ({ start, work }) => {
  work.git('branch', `機能/${'long-'.repeat(30)}end`, 'origin/main');
  const terminal = await start(work);
  for (const [columns, rows] of [
    [200, 50],
    [60, 20],
    [80, 24],
  ]) {
    terminal.resize(columns, rows);
    await terminal.until(
      () =>
        terminal.lines[rows - 1].includes('q quit') &&
        terminal.lines[3].length === columns &&
        terminal.lines[rows - 2].endsWith('╯'),
    );
    expectFramed(terminal);
    expect(terminal.screen.includes('Branches')).toBe(columns >= 80);
  }
  expect(terminal.screen).toMatch(/機能.*….*end/);
  await terminal.press('shift-tab', 'G', 'enter').until('@{upstream}: refs/remotes/origin/main');
});

test('a filter narrows a list, and the cursor stays on its row when it is cleared', async ({ start, work }) => {
  for (let index = 10; index < 40; index++) work.git('branch', `b${index}`);
  const terminal = await start(work);
  await terminal.press('shift-tab', 'jj').until('3 of 32');
  await terminal.press('/', 'b3', 'enter', 'j').until(/▸ +b31/);
  expect(terminal.screen).not.toContain('b10');
  await terminal.press('esc').until('23 of 32');
});

test('details show the chains of rules, the commits on each side, and which value wins', async ({
  start,
  work,
  mate,
}) => {
  mate.commit('their \x1b[31mwork');
  mate.git('push', '-q');
  work.git('fetch', '-q');
  work.commit('my work');
  work.git('config', '--global', 'push.default', 'nothing');
  work.set('push.default=current');
  const terminal = await start(work, { rows: 50, columns: 100 });
  await terminal.press('shift-tab', 'enter').until('where they part');
  for (const text of [
    /┬─● main/,
    /╰─○ origin\/main/,
    /● \w{7} my work/,
    /○ \w{7} their \\x1b\[31mwork/,
    /nothing +\(global, ~\/.gitconfig:2, overridden\)/,
    /current +\(local, .git\/config:\d+, wins\)/,
  ])
    expect(terminal.screen).toMatch(text);
  await terminal.press('q', 'tab', 'enter').until(/dev +tracked/);
});

test('it follows git in another terminal, and keeps the cursor', async ({ start, work }) => {
  const terminal = await start(work);
  await terminal.press('shift-tab', 'j').until(/▸ +dev/);
  work.git('branch', 'a-new-one');
  await terminal.until('a-new-one');
  expect(terminal.screen).toMatch(/▸ +dev/);
  work.commit('mine');
  await terminal.until(/\* main +origin\/main +↑1/);
  work.git('config', '--global', 'push.default', 'nothing');
  await terminal.until('push.default = nothing');
});

test('the wheel scrolls, and a click selects', async ({ start, work }) => {
  const terminal = await start(work);
  await terminal.until('origin/dev');
  await terminal.mouse(0, 'origin/dev').until(/▸ +dev/);
  await terminal.mouse(64, 'origin/dev').until(/▸\* main/);
  await terminal.mouse(0, '3 Doctor').until('Nothing is wrong');
});

test('empty states teach', async ({ start, box }) => {
  const empty = await start(box.init('empty'));
  for (const text of ['No remotes yet', 'No branches yet', 'A remote is a nickname']) await empty.until(text);
  box.at('.').write('outside/file', '');
  const outside = await start(box.at('outside'));
  await outside.until('Not a repository');
  await outside.press('D').until('origin/login');
});

test('a bad config is shown with its file and line, and R reads it again', async ({ start, work }) => {
  work.write('../.gitconfig', '[a]\n\t1 = 2\n');
  const terminal = await start(work, { columns: 120 });
  await terminal.until('.gitconfig:2');
  work.write('../.gitconfig', '');
  await terminal.press('R').until('origin/main');
});

test('the demo has branches in every state, ignores the user, and leaves nothing behind', async ({ start, box }) => {
  const home = box.at('.');
  home.write('.gitconfig', 'not even config');
  const terminal = await start(home, { args: ['demo'], rows: 34, env: { GIT_DIR: '/nonexistent', CI: 'true' } });
  for (const row of [/main .*= +same +up to date/, /docs .*↓1/, /login .*↑2/, /search .*↑1 ↓1/, /old-fix .*gone/])
    await terminal.until(row);
  await terminal.press('c').until(/main .*local out of date/);
  expect(await terminal.press('q').exited).toBe(0);
  expect(readdirSync(box.root)).toEqual(['.gitconfig']);
});

test.for<[string, number]>([
  ['q', 0],
  ['ctrl-c', 0],
  ['SIGTERM', 143],
  ['a crash', 2],
])('the terminal is restored after %s', async ([way, status], { start, work }) => {
  const crash = work.write('../crash.cjs', "process.on('SIGUSR2', () => { throw new Error('boom'); });");
  const script = `stty -g > ../before; sh -c 'echo $$ > ../pid; exec "$@"' - '${process.execPath}' -r '${crash}' '${PROGRAM}'; s=$?; stty -g > ../after; exit $s`;
  const terminal = await start(work, { command: ['sh', '-c', script] });
  expect(terminal.emulator.buffer.active.type).toBe('alternate');
  if (way === 'q' || way === 'ctrl-c') terminal.press(way);
  else process.kill(Number(work.bytes('../pid')), way === 'SIGTERM' ? way : 'SIGUSR2');
  expect(await terminal.exited).toBe(status);
  const { buffer, modes } = terminal.emulator;
  expect([buffer.active.type, modes.bracketedPasteMode, modes.mouseTrackingMode]).toEqual(['normal', false, 'none']);
  expect(terminal.raw.lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.raw.lastIndexOf('\x1b[?25l'));
  expect(work.bytes('../after')).toBe(work.bytes('../before'));
  expect(terminal.screen.trim()).toMatch(way === 'a crash' ? /^refscope: Unexpected error: boom\n[^\n]*$/ : /^$/);
});

test('NO_COLOR uses no colour, and a locale that is not UTF-8 gets ASCII', async ({ start, work }) => {
  const colours = (terminal: Terminal) => terminal.raw.split('\x1b').some((code) => /^\[(3[0-8]|9[0-7])m/.test(code));
  const [usual, plain] = [await start(work), await start(work, { env: { NO_COLOR: '1', LANG: 'C' } })];
  await plain.until('up to date');
  expect([colours(usual), colours(plain)]).toEqual([true, false]);
  expect(plain.screen).toMatch(/^[ -~\n]*$/);
});

test('y copies a value, masked, and pasted text never acts as keys', async ({ start, work }) => {
  work.git('remote', 'set-url', 'origin', 'https://me:hunter2@example.com/a');
  const terminal = await start(work);
  await terminal.paste('dq').press('y').until('Sent to the clipboard');
  expect(terminal.raw).toContain(`\x1b]52;c;${btoa('https://me:***@example.com/a')}`);
  expect(terminal.raw).not.toContain('hunter2');
});

test('the help page and docs/keys.md come from the command table', async ({ start, work }) => {
  expect(readFileSync('docs/keys.md', 'utf8'), 'run: npm run docs').toBe(keysPage());
  await (await start(work)).press('?').until('On this screen');
});

import { expect } from 'vitest';
import { test } from '../support/access.ts';
import { PASSWORD } from '../support/http-server.ts';
import { PASSPHRASE } from '../support/ssh-server.ts';
import type { Terminal } from '../support/terminal.ts';

const handedOver = (terminal: Terminal, text: string) =>
  terminal.until(() => terminal.emulator.buffer.active.type === 'normal' && terminal.screen.includes(text));

async function pushing(terminal: Terminal, outcome: string) {
  await terminal.press('P', 'origin main:new', 'enter', 'x').until('run it  Esc');
  await terminal.press('enter').until(outcome);
}

test('a locked key is named, Ctrl-C at its prompt cancels, and a push can unlock it', async ({ start, app, ssh }) => {
  app.git('remote', 'set-url', 'origin', ssh.url);
  ssh.makeKey('locked', PASSPHRASE);
  ssh.allow('locked', 'write');
  ssh.configure('locked');
  const terminal = await start(app);
  const [header] = terminal.lines;
  await terminal.press('c').until('$ ssh-add');
  expect(terminal.prose).toContain('origin needs your ssh key, which is locked');
  await handedOver(terminal.press('enter'), 'Enter passphrase');
  await terminal.press('ctrl-c').until(/^ Cancelled/m);
  expect(terminal.lines[0].slice(0, 24)).toBe(header.slice(0, 24));

  await pushing(terminal, 'which is locked');
  await terminal.press('enter').until(/refscope: git push .*\nEnter passphrase/);
  await terminal.press(PASSPHRASE, 'enter').until('Done, as previewed');
});

test('a way out that cannot reach its remote names the cause', async ({ start, app, ssh }) => {
  app.git('remote', 'set-url', 'origin', ssh.url);
  ssh.makeKey('stranger');
  ssh.configure('stranger');
  app.commit('mine');
  const terminal = await start(app);
  await terminal.until('Next  git push');
  await terminal.press('a').until('Ways out');
  await terminal.press('enter').until('run it  ');
  await terminal.press('enter').until('Add your public key');
});

test('the review of a new push URL offers to try it', async ({ start, app, http }) => {
  const terminal = await start(app);
  await terminal.press('e', 'ctrl-u').paste(http.url('forbidden')).press('enter').until('Ctrl-T try it');
  await terminal.until('Review');
  await terminal.press('ctrl-t').until('Ask its owners');
  expect(app.bytes()).not.toContain('pushurl');
});

test('a changed host key has a warning of its own, with no offer of the terminal', async ({ start, app, ssh }) => {
  app.git('remote', 'set-url', 'origin', ssh.url);
  ssh.trust('mine');
  const terminal = await start(app, { columns: 60, rows: 20 });
  await terminal.press('c').until('Warning');
  expect(terminal.prose).toContain(ssh.fingerprint);
  await terminal.press('G').until('How it is reached');
  expect(terminal.raw).not.toMatch(/\\r|hand git/);
});

test("each remote's questions come under its name, and a helper's code is shown", async ({ start, app, http }) => {
  app.git('remote', 'set-url', 'origin', http.url('password'));
  app.git('remote', 'add', 'fork', `${http.url('password')}/`);
  const helper = `#!/bin/sh\ntest "$1" = get || exit 0\necho enter code ABCD >&2\nread _ </dev/tty && printf 'username=me\\npassword=${PASSWORD}\\n'\n`;
  app.set(`credential.helper=${app.write('../helper', helper, 0o755)}`);
  const terminal = await start(app);
  await terminal.press('C').until('git has a question · fork, then origin');
  for (const name of ['fork', 'origin'])
    await terminal.press('enter').until(new RegExp(`refscope: checking ${name} .*\\n.*\\n?enter code ABCD`));
  await terminal.press('enter').until('Checked 2 URLs, for reading only');
});

test('a hook that reads the terminal is offered it, and its question is shown', async ({ start, app }) => {
  app.write(
    '.git/hooks/pre-push',
    '#!/bin/sh\necho "Really push?"\nread answer </dev/tty && test "$answer" = y\n',
    0o755,
  );
  const terminal = await start(app);
  await pushing(terminal, 'hand git the terminal');
  await handedOver(terminal.press('enter'), 'Really push?');
  await terminal.press('y', 'enter').until('Done, as previewed');
});

test('a read-only login is found by Ctrl-T and by a push, and a pasted command is mended', async ({
  start,
  app,
  http,
}) => {
  app.git('remote', 'set-url', 'origin', http.url('password'));
  app.set('credential.helper=store');
  app.write('../.git-credentials', `${http.origin.replace('//', `//reader:${PASSWORD}@`)}\n`);
  const terminal = await start(app);
  await pushing(terminal, 'origin does not let you push');
  await terminal.press('enter', '1', 'e', 'ctrl-t').until('It can be read, but does not let you push');
  await terminal.until('git credential reject');
  await terminal
    .press('ctrl-u')
    .paste(`git clone ${http.url('good')}`)
    .until('It is a whole git command');
  expect(terminal.screen).toContain('block pushes');
  await terminal.press('enter').until('use this');
  await terminal.press('enter').until('Review');
  await terminal.press('enter').until('Applied');
  expect(app.git('remote', 'get-url', '--push', 'origin')).toBe(http.url('good'));
});

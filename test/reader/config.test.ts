import { symlinkSync, truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import { PROGRAM } from '../support/sandbox.ts';

const pushUrl = (url: string) => `[remote "origin"]\n\tpushurl = ${url}\n`;
const pushUrls = (shown) => shown.remote('origin').pushUrls.map(({ value }) => value);

test("every scope is read, in git's order, each value with its file and line", async ({ box, work }) => {
  Object.assign(box.env, {
    GIT_CONFIG_NOSYSTEM: '0',
    GIT_CONFIG_SYSTEM: work.write('../system', pushUrl('system')),
    XDG_CONFIG_HOME: work.file('../xdg'),
  });
  Object.assign(box.env, {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'Remote.origin.PushUrl',
    GIT_CONFIG_VALUE_0: 'count',
  });
  work.write('../xdg/git/config', pushUrl('xdg'));
  work.write('../.gitconfig', `# mine\n${pushUrl('global')}`);
  work.set('extensions.worktreeConfig=true', 'remote.origin.pushurl=local');
  work.write('.git/config.worktree', pushUrl('worktree'));
  const shown = await expectAgreement(work);
  expect(pushUrls(shown)).toEqual(['system', 'xdg', 'global', 'local', 'worktree', 'count']);
  expect(shown.remote('origin').pushUrls[2].origin).toEqual({ file: work.file('../.gitconfig'), line: 3 });
  expect(shown.remote('origin').pushUrls[5].origin).toBeNull();

  Object.assign(box.env, { GIT_CONFIG_NOSYSTEM: 'true', GIT_CONFIG_GLOBAL: work.write('../other', pushUrl('other')) });
  expect(pushUrls(await expectAgreement(work))).toEqual(['other', 'local', 'worktree', 'count']);
});

test('git -c reaches refscope', ({ box, work }) => {
  work.write('../bin/git-refscope', `#!/bin/sh\nexec '${process.execPath}' '${PROGRAM}' "$@"\n`, 0o755);
  box.env.PATH = `${work.file('../bin')}:${box.env.PATH}`;
  const options = ['-c', "remote.origin.pushurl=it's a=b!", '-c', 'remote.origin.mirror'];
  const [remote] = JSON.parse(work.git(...options, 'refscope', 'show', '--json')).remotes;
  expect(remote).toMatchObject({
    mirror: true,
    pushUrls: [{ value: work.git(...options, 'remote', 'get-url', '--push', 'origin') }],
  });
});

test.for<[string, boolean]>([
  ['gitdir:~/work/', true],
  ['gitdir:work/.git', true],
  ['gitdir:./w*/', true],
  ['gitdir:~/work', false],
  ['gitdir:~/WORK/', false],
  ['gitdir/i:~/WORK/', true],
  ['onbranch:ma*', true],
  ['onbranch:dev', false],
  ['hasconfig:remote.*.url:**/server.git', true],
  ['hasconfig:remote.*.url:https://**', false],
  ['unheard-of:x', false],
])('includeIf "%s"', async ([condition, holds], { work }) => {
  work.write('../.gitconfig', `[includeIf "${condition}"]\n\tpath = sub/../extra\n`);
  work.write('../sub/keep', '');
  work.write('../extra', `${pushUrl('short:a')}[url "long/"]\n\tinsteadOf = short:\n`);
  expect(pushUrls(await expectAgreement(work)).includes('long/a')).toBe(holds);
});

test('gitdir: also matches the path through a symbolic link that the shell came by', async ({ box, work }) => {
  symlinkSync(work.path, work.file('../link'));
  box.env.PWD = work.file('../link');
  work.write('../.gitconfig', '[includeIf "gitdir:~/link/"]\n\tpath = extra\n');
  work.write('../extra', pushUrl('linked'));
  expect(pushUrls(await expectAgreement(work))).toEqual(['linked']);
});

test.for<[string, (clean: string) => string]>([
  ['a byte-order mark', (clean) => `\xef\xbb\xbf${clean}`],
  ['CRLF', (clean) => clean.replaceAll('\n', '\r\n')],
  ['no final newline', (clean) => clean.trimEnd()],
  ['Latin-1 bytes', (clean) => `${clean}[user]\n\tname = Ren\xe9 # caf\xe9\n`],
])('%s gives the same answers as a clean file', async ([, spoil], { work }) => {
  const clean = JSON.stringify(await expectAgreement(work));
  work.write('.git/config', Buffer.from(spoil(work.bytes()), 'latin1'));
  expect(JSON.stringify(await work.show())).toBe(clean);
});

test.for<[string, (work) => unknown, RegExp]>([
  [
    'UTF-16',
    (work) => work.write('.git/config', Buffer.from(`\ufeff${work.bytes()}`, 'utf16le')),
    /\.git\/config:1: .*UTF-16/,
  ],
  [
    'a syntax error',
    (work) => work.write('../.gitconfig', '[a]\n\tb = "open\n'),
    /\.gitconfig:2: .*quote is not closed/,
  ],
  [
    'a lone backslash',
    (work) => work.write('../.gitconfig', pushUrl('C:\\repos')),
    /\.gitconfig:2: .*\n.*backslash twice/,
  ],
  [
    'an include loop',
    (work) => work.write('../.gitconfig', '\n[include]\n\tpath = .gitconfig\n'),
    /\.gitconfig:3: .*include loop/,
  ],
  [
    'a bad value',
    (work) => work.write('../.gitconfig', '[push]\n\tdefault = everything\n'),
    /\.gitconfig:2: push.default cannot be "everything"/,
  ],
  [
    'a url with no value',
    (work) => work.write('../.gitconfig', '[remote "x"]\n\turl\n'),
    /\.gitconfig:2: remote.x.url has no value/,
  ],
  [
    'a url in a conditional include, beside hasconfig',
    (work) => {
      work.write('../extra', '[remote "x"]\n\turl = y\n');
      work.write(
        '../.gitconfig',
        '[includeIf "onbranch:main"]\n\tpath = extra\n[includeIf "hasconfig:remote.*.url:z"]\n\tpath = none\n',
      );
    },
    /extra:2: .*hasconfig/,
  ],
])('%s stops git, and refscope names the cause, the file and the line', ([, spoil, told], { work }) => {
  spoil(work);
  expect(work.tryGit('branch', '-vv').status).not.toBe(0);
  expect(work.refscope('show', '--json')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(told) });
});

test('includes go 10 deep, as in git', async ({ work }) => {
  work.set('include.path=1');
  for (let depth = 1; depth <= 10; depth++) work.write(`.git/${depth}`, `[include]\n\tpath = ${depth + 1}\n`);
  await expectAgreement(work);
  work.write('.git/11', '');
  expect(work.tryGit('remote').status).not.toBe(0);
  await expect(work.show()).rejects.toThrow(/more than 10 deep/);
});

test('a config file over 16 MiB is refused unread', async ({ work }) => {
  truncateSync(work.write('../.gitconfig', ''), 16 * 1024 * 1024 + 1);
  await expect(work.show()).rejects.toThrow(/larger than 16 MiB/);
});

test('a bad value that only git fetch reads stops only a fetch', ({ work }) => {
  work.set('fetch.prune=banana');
  expect([work.tryGit('status').status, work.refscope('show').status, work.refscope('doctor').status]).toEqual([
    0, 0, 0,
  ]);
  expect(work.tryGit('fetch').status).not.toBe(0);
  expect(work.json('preview', 'fetch')).toMatchObject({
    status: 1,
    refused: expect.stringContaining('fetch.prune cannot be "banana"'),
  });
});

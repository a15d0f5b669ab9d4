import { symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import { type Place, PROGRAM } from '../support/sandbox.ts';

/** The built program, on a file system that behaves as the script makes it. */
const onDisk = (place: Place, script: string, ...args: string[]) =>
  place.spawn(process.execPath, [
    '-r',
    place.write('../disk.cjs', `const fs = require('fs'); ${script}`),
    PROGRAM,
    ...args,
  ]);

test('a file system that lists no types still gives every loose ref', ({ work }) => {
  work.git('branch', 'team/café');
  // Node asks for the type itself, and fails to join a folder in bytes with a name in text.
  const untyped = `const list = fs.readdirSync;
    fs.readdirSync = (path, options) => {
      if (options?.withFileTypes && Buffer.isBuffer(path)) require('path').join(path, 'name');
      return list(path, options);
    };`;
  const { branches } = JSON.parse(onDisk(work, untyped, 'show', '--json').stdout);
  expect(branches.map(({ name }) => name)).toEqual(work.lines('branch', '--format=%(refname:short)'));
});

test.for([
  ['readdirSync', 'refs/heads/'],
  ['statSync', 'packed-refs'],
  ['statSync', '.git/config'],
  ['openSync', 'heads/dev'],
])('a failing %s of %s is an error, and no absence', ([call, end], { work }) => {
  const failing = `const real = fs.${call};
    fs.${call} = (path, ...rest) => {
      if (String(path).endsWith('${end}')) throw Object.assign(new Error('EIO: i/o error'), { code: 'EIO' });
      return real(path, ...rest);
    };`;
  expect(onDisk(work, failing, 'show')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`Cannot read .*${end}: EIO`)),
  });
});

test.for(['a\u3000b', 'end\u3000', '\u00a0start'])('the branch %j is read, loose or packed', async (name, { work }) => {
  work.git('checkout', '-q', '-b', name, 'origin/main');
  work.git('branch', 'z');
  for (const packed of [false, true]) {
    if (packed) work.git('pack-refs', '--all');
    expect((await expectAgreement(work)).head).toEqual({ branch: name, oid: work.git('rev-parse', 'HEAD') });
  }
});

test('a pack with the old kind of index is read', async ({ work }) => {
  work.commit('mine');
  work.git('-c', 'pack.indexVersion=1', 'repack', '-adq');
  expect((await expectAgreement(work)).branch('main').upstream).toMatchObject({ ahead: 1 });
  work.box.env.PATH = '';
  expect(work.json('show').branches[1].upstream.error).toMatch(/without git on PATH/);
});

test('a commit-graph whose base is in an alternate is used', async ({ box, work }) => {
  work.git('commit-graph', 'write', '--reachable', '--split');
  const fork = box.clone(work, 'fork', '--shared');
  fork.commit('mine');
  fork.git('commit-graph', 'write', '--reachable', '--split=no-merge');
  expect(fork.bytes('.git/objects/info/commit-graphs/commit-graph-chain').trim().split('\n')).toHaveLength(2);
  await expectAgreement(fork);
  expect(fork.refscope('show').stderr).toBe('');
});

test.for(['.', 'work', '~/link', '~/work/', '~/work/../work'])(
  'safe.directory=%s is judged as by git, from the top and from below',
  (value, { box, work }) => {
    symlinkSync(work.path, box.at('link').path);
    work.write('below/file', '');
    work.git('config', '--global', 'safe.directory', value);
    box.env.GIT_TEST_ASSUME_DIFFERENT_OWNER = '1';
    for (const place of [work, box.at('work/below')])
      expect(place.refscope('show').status).toBe(place.tryGit('remote').status === 0 ? 0 : 2);
  },
);

test('a git that is too old is named, and the remote is not blamed', ({ box, work }) => {
  const real = work.spawn('sh', ['-c', 'command -v git']).stdout.trim();
  // The real git does all the work; only its version is that of an old one.
  box
    .at('old')
    .write('git', `#!/bin/sh\n[ "$1" = --version ] && exec echo git version 2.30.9\nexec ${real} "$@"\n`, 0o755);
  box.env.PATH = `${box.at('old').path}:${box.env.PATH}`;
  expect(work.refscope('show', '--check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('git 2.30.9 is too old'),
  });
});

/** A clone in the middle of a merge, as git left it. */
function merging(work: Place) {
  work.git('switch', '-qc', 'side', 'HEAD~');
  work.commit('aside');
  work.git('merge', '--no-commit', '--no-ff', 'main');
}

test('a git directory that may be entered but not listed is read all the same', ({ box }) => {
  const { work } = box.team();
  merging(work);
  const unlistable = `const { readdirSync } = fs;
    fs.readdirSync = (path, options) => {
      if (String(path).endsWith('.git')) throw Object.assign(new Error('permission denied'), { code: 'EACCES' });
      return readdirSync(path, options);
    };`;
  const { stdout } = onDisk(work, unlistable, 'status');
  expect(stdout).toContain('git merge --abort');
  expect(stdout).toBe(work.refscope('status').stdout);
});

test('a question is answered from the git directory as it is then, not as an earlier one found it', async ({ box }) => {
  const { work } = box.team();
  const { context, settle } = await work.open();
  expect((await settle(() => context.knowledge.ask('locks', ''))).index).toBeNull();
  merging(work);
  expect(await settle(() => context.knowledge.ask('operation', ''))).toMatchObject({ kind: 'merge' });
});

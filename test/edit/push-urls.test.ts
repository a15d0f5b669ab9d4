import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, lstatSync, renameSync, rmSync, statSync, symlinkSync, watch } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { applyPlan } from '../../src/edit/apply.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { commandsOf } from '../../src/edit/recipe.ts';
import { undo } from '../../src/edit/undo.ts';
import { setPushUrls } from '../../src/edit/value-recipes.ts';
import { gitConfig } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import { agrees } from '../support/properties.ts';
import { type Place, PROGRAM } from '../support/sandbox.ts';

const pushUrls = (place: Place) => place.lines('remote', 'get-url', '--push', '--all', 'origin');
const background = (place: Place, program: string, args: string[]) =>
  spawn(program, args, { cwd: place.path, env: place.box.env, stdio: 'ignore' });

async function planned(place: Place, urls: string[]) {
  const { git, context } = await place.open();
  return { git, plan: planEdit(context.repo, setPushUrls(context, context.remotes.get('origin'), urls)) };
}

test('any list replaces any other, git reads it back, other keys stay, and undo restores every byte', async ({
  work,
}) => {
  const clean = work.bytes();
  const url = fc.constantFrom(
    'a',
    'b',
    'c',
    'U/r.git',
    'U/r.git.bak',
    'C:\\repos\\x.git',
    'a b#c;d',
    ' pad ',
    '"q"',
    '-x',
    'é/機能',
  );
  const layout = fc.constantFrom(
    '\tpushurl = a\n',
    '\tPushUrl="b" # kept\n',
    '[remote "origin"] pushurl = c\n',
    '[x]\n\ty = z\n[remote "origin"]\n',
    '\tpushurl = U/r.\\\ngit\n',
    '\t; caf\xe9\n',
    '\tprune\n',
  );
  const drawn = fc.record({
    lines: fc.array(layout, { maxLength: 4 }),
    urls: fc.array(url, { maxLength: 3 }),
    crlf: fc.boolean(),
    mark: fc.boolean(),
    ended: fc.boolean(),
  });
  await agrees(drawn, 60, async ({ lines, urls, crlf, mark, ended }) => {
    const text = `${mark ? '\xef\xbb\xbf' : ''}${clean}[remote "origin"]\n${lines.join('')}`
      .slice(0, ended ? undefined : -1)
      .replaceAll('\n', crlf ? '\r\n' : '\n');
    work.write('.git/config', Buffer.from(text, 'latin1'));
    const split = () =>
      [true, false].map((ours) => gitConfig(work).filter(({ key }) => (key === 'remote.origin.pushurl') === ours));
    const [, others] = split();
    const { git, plan } = await planned(work, urls);
    const applied = await applyPlan(git, plan);
    const [ours, othersAfter] = split();
    expect([ours.map(({ value }) => value), othersAfter]).toEqual([urls, others]);
    expect(work.bytes().match(crlf ? /[^\r]\n/ : /\r/), 'line ends').toBeNull();
    expect(work.bytes().split('caf\xe9').length).toBe(text.split('caf\xe9').length);
    await undo(git, applied);
    expect(work.bytes()).toBe(text);

    expect(work.spawn('sh', ['-ec', commandsOf(plan.before, plan.recipe).join('\n')]).stderr).toBe('');
    expect(
      split()[0].map(({ value }) => value),
      'the same edit as git commands',
    ).toEqual(urls);
  });
});

test.for<[string, (clean: string) => string]>([
  ['a clean file', (clean) => clean],
  ['a byte-order mark and CRLF', (clean) => `\xef\xbb\xbf${clean.replaceAll('\n', '\r\n')}`],
  ['no final newline', (clean) => `${clean}[remote "origin"]\n\tprune = true`],
  ['an empty section', (clean) => `${clean}[remote "origin"]\n`],
  ['Latin-1', (clean) => `# Ren\xe9\n${clean}`],
])('setting push URLs and unsetting them gives back %s', ([, spoil], { work }) => {
  const original = spoil(work.bytes());
  work.write('.git/config', Buffer.from(original, 'latin1'));
  expect(work.refscope('set-pushurl', 'origin', 'one', 'two')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('first pushurl'),
  });
  expect(pushUrls(work)).toEqual(['one', 'two']);
  expect(work.refscope('set-pushurl', 'origin', '--unset').status).toBe(0);
  expect(work.bytes()).toBe(original);
});

test("an edit keeps the file's mode, and a symbolic link", ({ work }) => {
  renameSync(work.file('.git/config'), work.file('../real'));
  symlinkSync('../../real', work.file('.git/config'));
  chmodSync(work.file('../real'), 0o640);
  work.refscope('set-pushurl', 'origin', 'new');
  expect([
    pushUrls(work),
    lstatSync(work.file('.git/config')).isSymbolicLink(),
    statSync(work.file('../real')).mode & 0o777,
  ]).toEqual([['new'], true, 0o640]);
});

test.for<[string, (work: Place) => unknown, string[], RegExp]>([
  ['a held lock', (work) => work.write('.git/config.lock', 'theirs'), ['origin', 'x'], /config\.lock exists/],
  ['a read-only file', (work) => chmodSync(work.file('.git/config'), 0o444), ['origin', 'x'], /read-only/],
  ['a newline', () => {}, ['origin', 'a\n[core]\nsshCommand=x'], /newline/],
  ['an empty URL', () => {}, ['origin', ''], /empty/],
  ['a mask', () => {}, ['origin', 'https://me:***@example.com/a'], /mask/],
  ['an unknown remote', () => {}, ['orign', 'x'], /Did you mean origin/],
  ['both URLs and --unset', () => {}, ['origin', 'x', '--unset'], /either URLs or --unset/],
  ['a legacy remote', (work) => work.write('.git/remotes/old', 'URL: x\n'), ['old', 'y'], /git remote rename old old/],
  [
    'an entry from the environment',
    (work) => Object.assign(work.box.env, { GIT_CONFIG_PARAMETERS: "'remote.origin.pushurl'='e'" }),
    ['origin', 'x'],
    /environment/,
  ],
  [
    'a value that would swallow the new line',
    (work) => work.append('.git/config', '[remote "origin"]\n\tx = y\\'),
    ['origin', 'x'],
    /editor/,
  ],
])('%s is refused, and nothing is written', ([, setUp, args, told], { work }) => {
  setUp(work);
  const before = work.snapshot();
  expect(work.refscope('set-pushurl', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(told) });
  expect(work.snapshot()).toEqual(before);
});

test('a file that changed since the review is left alone, and so is a key that changed since the edit', async ({
  work,
}) => {
  const stale = await planned(work, ['one']);
  work.set('a.b=c');
  await expect(applyPlan(stale.git, stale.plan)).rejects.toThrow(/has changed since the review/);
  const { git, plan } = await planned(work, ['two']);
  const applied = await applyPlan(git, plan);
  work.set('a.d=e', 'remote.origin.pushurl=three');
  await expect(undo(git, applied)).rejects.toThrow(/remote.origin.pushurl has changed since/);
  expect([
    pushUrls(work),
    work.git('config', 'a.b'),
    work.git('config', 'a.d'),
    existsSync(work.file('.git/config.lock')),
  ]).toEqual([['two', 'three'], 'c', 'e', false]);
});

test.for(['.git/included', '../.gitconfig'])(
  'a push URL in %s is changed only with consent, and then there',
  (file, { work }) => {
    work.set('include.path=included');
    work.write(file, '[remote "origin"]\n\tpushurl = old\n');
    expect(work.refscope('set-pushurl', 'origin', 'new')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(work.file(file)),
    });
    expect(pushUrls(work)).toEqual(['old']);
    expect(work.refscope('set-pushurl', 'origin', 'new', '--shared-files').status).toBe(0);
    expect([pushUrls(work), work.bytes(file)]).toEqual([['new'], '[remote "origin"]\n\tpushurl = new\n']);
  },
);

test('killed while it writes, the config is wholly old or wholly new', async ({ work }) => {
  work.append('.git/config', `# ${'x'.repeat(6_000_000)}\n`);
  const old = work.bytes();
  const args = [PROGRAM, 'set-pushurl', 'origin', 'one', 'two'];
  work.spawn(process.execPath, args);
  const renewed = work.bytes();
  const signals = [];
  for (let events = 1; events <= 6; events++) {
    work.write('.git/config', old);
    const child = background(work, process.execPath, args);
    let seen = 0;
    // Each round kills it at a later step: the lock is made, gets its mode, is filled, is renamed.
    const watcher = watch(work.file('.git'), () => ++seen === events && child.kill('SIGKILL'));
    signals.push((await once(child, 'exit'))[1]);
    watcher.close();
    expect([old, renewed].includes(work.bytes())).toBe(true);
    rmSync(work.file('.git/config.lock'), { force: true });
  }
  expect(signals).toContain('SIGKILL');
});

test("racing git config loses no one's change", async ({ work }) => {
  const racer = spawn(
    'sh',
    [
      '-c',
      'i=0; until [ -e ../stop ]; do i=$((i+1)); git config race.k$i v 2>/dev/null && echo race.k$i; sleep 0.0$((i % 4)); done',
    ],
    { cwd: work.path, env: work.box.env },
  );
  let written = '';
  racer.stdout.on('data', (chunk) => {
    written += chunk;
  });
  for (let round = 0, wins = 0; wins < 15; round++) {
    const { git, plan } = await planned(work, [`url${round}`]);
    const refusal = await applyPlan(git, plan).then(
      () => null,
      (error) => error,
    );
    if (refusal) expect(refusal.message).toMatch(/Nothing was written/);
    else wins++;
    expect(pushUrls(work)[0] === `url${round}`).toBe(!refusal);
  }
  work.write('../stop', '');
  await once(racer, 'close');
  expect(work.lines('config', '--name-only', '--get-regexp', '^race')).toEqual(written.trim().split('\n'));
});

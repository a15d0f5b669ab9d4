import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { Git } from '../../src/git/git.ts';
import { listRemote } from '../../src/git/list-remote.ts';
import { endpointsOf } from '../../src/model/live.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import { PASSWORD } from '../support/http-server.ts';

test('a check changes nothing on disk, here or there', async ({ box, work, mate }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  const before = box.at('.').snapshot();
  expect(work.json('show', '--check').branches[1].destinations).toMatchObject([
    { status: 'local out of date', basis: 'live' },
  ]);
  expect(box.at('.').snapshot()).toEqual(before);
});

test('a URL is rewritten once, never twice', async ({ box, work, server }) => {
  const [once, twice] = ['once.git', 'twice.git'].map((name) => box.clone(server, name, '--bare'));
  twice.git('branch', '-D', 'dev');
  work.set(
    'remote.origin.pushurl=short',
    `url.${once.path}.insteadOf=short`,
    `url.${twice.path}.insteadOf=${once.path}`,
  );
  expect((await expectAgreement(work, { check: true })).branch('dev').destinations).toMatchObject([
    { url: once.path, status: 'up to date' },
  ]);
});

test("the remote's own uploadpack and receivepack apply, each to its side", async ({ box, work, server }) => {
  const [reads, writes] = ['reads.git', 'writes.git'].map((name) => box.clone(server, name, '--bare'));
  reads.git('branch', 'only-here');
  writes.git('branch', '-D', 'dev');
  work.set(
    `remote.origin.uploadpack=git upload-pack ${reads.path} #`,
    `remote.origin.receivepack=git receive-pack ${writes.path} #`,
  );
  const shown = await expectAgreement(work, { check: true });
  expect(shown.remote('origin').check.branches).toContainEqual({ ref: 'refs/heads/only-here', state: 'new' });
  expect(shown.branch('dev').destinations).toMatchObject([{ status: 'create' }]);
});

test("the remote's own proxy applies", async ({ work, http }) => {
  work.git('remote', 'set-url', 'origin', http.url('good'));
  work.set(`remote.origin.proxy=${http.origin}`);
  expect((await work.show({ check: true })).remote('origin').check.ok).toBe(true);
  expect(http.requests[0], 'a proxy is asked for the whole URL').toMatch(/^http:/);
});

test('one dead push URL is bad news, and the others are still judged', ({ work, server }) => {
  work.set(`remote.origin.pushurl=${server.path}`, 'remote.origin.pushurl=../nothing-here');
  const { status, remotes, branches } = work.json('show', '--check');
  expect([
    status,
    remotes[0].check.pushUrls.map(({ ok }) => ok),
    branches[0].destinations.map((each) => each.status),
  ]).toEqual([1, [true, false], ['up to date', 'unknown']]);
});

test('a silent remote times out, and its connection is closed', async ({ box, work, http }) => {
  work.git('remote', 'set-url', 'origin', http.url('hanging'));
  const [endpoint] = endpointsOf((await work.open()).context.remotes.get('origin'));
  const listing = listRemote(new Git(work.path, box.env), endpoint, { timeoutMs: 3000 });
  expect(await listing).toMatchObject({ ok: false, error: 'No answer in 3 seconds.' });
  if (http.requests.length > 0) await http.hanging.closed;
});

test('a remote that wants a password fails at once, with no prompt and no askpass', async ({ work, http }) => {
  work.git('remote', 'set-url', 'origin', http.url('password'));
  work.set(`core.askPass=${work.write('../ask', `#!/bin/sh\ntouch '${work.file('../asked')}'\n`, 0o755)}`);
  expect((await work.show({ check: true })).remote('origin').check).toMatchObject({
    ok: false,
    error: expect.stringContaining('prompts disabled'),
  });
  expect(existsSync(work.file('../asked'))).toBe(false);
});

test('a name or URL that starts with a dash never becomes an option', ({ work }) => {
  const option = `--upload-pack=touch ${work.file('../sprung')} #`;
  work.set(`remote.${option.replace('=', '')}.url=../server.git`, `remote.x.url=${option}`);
  work.git('config', 'branch.main.remote', option);
  expect(work.json('show', '--check').status).toBe(1);
  expect(work.json('preview', 'pull', '--check').status).toBe(1);
  expect(existsSync(work.file('../sprung'))).toBe(false);
});

test.for([
  ['the right one', PASSWORD, true],
  ['a wrong one', 'wrong', false],
])('asking with %s of a password in the URL leaves stored logins alone', async ([, password, ok], { work, http }) => {
  work.set('credential.helper=store');
  const stored = `${http.origin.replace('//', `//me:${ok ? 'older' : password}@`)}\n`;
  work.write('../.git-credentials', stored);
  work.git('remote', 'set-url', 'origin', http.url('password').replace('//', `//me:${password}@`));
  expect((await work.show({ check: true })).remote('origin').check.ok).toBe(ok);
  expect(work.bytes('../.git-credentials')).toBe(stored);
});

test('a stored login is still used, by a helper that is set for one path', async ({ work, http }) => {
  work.set(`credential.${http.origin}/password.helper=store`);
  work.write('../.git-credentials', `${http.origin.replace('//', `//me:${PASSWORD}@`)}\n`);
  work.git('remote', 'set-url', 'origin', http.url('password'));
  expect((await work.show({ check: true })).remote('origin').check.ok).toBe(true);
});

import { chmodSync, existsSync } from 'node:fs';
import { expect } from 'vitest';
import { diagnose } from '../../src/advice/doctor/doctor.ts';
import { setPushUrls } from '../../src/edit/value-recipes.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { accessOf, follow, test } from '../support/access.ts';
import { PASSPHRASE } from '../support/ssh-server.ts';

const use = (app, url: string) => app.git('remote', 'set-url', 'origin', url);
const causes = (rows) => rows.map(({ check }) => check.cause);

test('an alias is resolved without connecting, with the keys that exist and the jump host', async ({ app, ssh }) => {
  use(app, 'ssh://alice@forge/server.git');
  ssh.configure('mine', `Host forge\n ProxyJump gate\n IdentityFile ${ssh.file('for-%r')}`);
  const [fetch, push] = await accessOf(app, { check: false });
  expect(fetch.ssh).toMatchObject({
    host: '127.0.0.1',
    port: ssh.port,
    user: 'alice',
    jump: 'gate',
    keys: [ssh.file('for-alice'), ssh.file('mine')],
    missingKeys: [ssh.file('for-alice')],
  });
  expect([push.direction, push.ssh, push.check, ssh.commands]).toEqual(['push', fetch.ssh, undefined, []]);
});

test('looking tells ssh to look no name up, and hands it no name that a shell could run', async ({ box, app }) => {
  box.env.GIT_SSH_COMMAND = app.write('../spy', `#!/bin/sh\necho "$@" >> '${app.file('../seen')}'\n`, 0o755);
  use(app, 'forge:a');
  app.set('remote.origin.pushurl=$(true)x:a', 'remote.origin.pushurl=-oProxyCommand=x:a');
  await accessOf(app, { check: false });
  expect(app.bytes('../seen')).toBe('-G -o CanonicalizeHostname=no -o CanonicalizePermittedCNAMEs=none forge\n');
});

test("an ssh command in the repository's own config is shown, and run only by a check", async ({ box, app, ssh }) => {
  use(app, ssh.url);
  ssh.configure('mine', `Match exec "touch ${app.file('../sprung')}"`);
  app.set(`core.sshCommand=${box.env.GIT_SSH_COMMAND}`);
  const { GIT_SSH_COMMAND } = box.env;
  box.env.GIT_SSH_COMMAND = undefined;
  const [looked] = await accessOf(app, { check: false });
  expect([looked.ssh, looked.sshCommand.value]).toEqual([undefined, GIT_SSH_COMMAND]);
  expect(existsSync(app.file('../sprung'))).toBe(false);
  expect(await accessOf(app)).toMatchObject(Array(2).fill({ ssh: { port: ssh.port }, check: { ok: true } }));
  expect(existsSync(app.file('../sprung'))).toBe(true);
});

test('an alias counts as its real host wherever two URLs are compared', async ({ app, ssh: _ }) => {
  const judged = async (url: string) => {
    use(app, url);
    const before = await app.open();
    const { context } = before;
    const { warnings } = await before.settle(() =>
      setPushUrls(context, context.remotes.get('origin'), ['forge:team/app']),
    );
    app.set('remote.origin.pushurl=forge:team/app');
    const after = await app.open();
    const findings = await after.settle(() => diagnose(after.context, overviewOf(after.context)));
    const { status } = (await app.show()).branch('main').destinations[0];
    app.git('config', '--unset', 'remote.origin.pushurl');
    return [warnings.length, findings.map(({ code }) => code), status];
  };
  expect(await judged('https://127.0.0.1/team/app.git')).toEqual([0, [], 'up to date']);
  expect(await judged('https://127.0.0.2/team/app.git')).toEqual([1, ['push-other-repository'], 'unknown']);
});

test('a locked key is told from a refused one, and an agent unlocks it', async ({ box, app, ssh }) => {
  use(app, ssh.url);
  ssh.makeKey('locked', PASSPHRASE);
  ssh.configure('locked');
  const [refused] = await accessOf(app);
  expect(refused.check).toMatchObject({ cause: 'key-refused', message: expect.stringContaining('Permission denied') });
  expect(refused.check.ways[0].goal).toContain('ssh/locked.pub');

  ssh.allow('locked', 'write');
  const rows = await accessOf(app);
  expect(causes(rows)).toEqual(['key-locked', 'key-locked']);
  const stopAgent = 'trap "ssh-agent -k >/dev/null" EXIT';
  const shown = await follow(app, [stopAgent, ...rows[0].check.ways[0].commands, 'git ls-remote origin </dev/null'], {
    'Enter passphrase': PASSPHRASE,
  });
  expect(shown).toContain('refs/heads/main');

  box.env.SSH_AUTH_SOCK = app.file('../agent');
  box.env.SSH_AGENT_PID = /PID=(\d+)/.exec(app.spawn('ssh-agent', ['-s', '-a', box.env.SSH_AUTH_SOCK]).stdout)[1];
  try {
    const [{ check }] = await accessOf(app);
    expect(check.ways[0].commands).toEqual([`ssh-add ${ssh.file('locked')}`]);
    await follow(app, check.ways[0].commands, { 'Enter passphrase': PASSPHRASE });
    expect(causes(await accessOf(app))).toEqual([null, null]);
  } finally {
    app.spawn('ssh-agent', ['-k']);
  }
});

test('a key that others may read is named, and mended', async ({ app, ssh }) => {
  use(app, ssh.url);
  chmodSync(ssh.file('mine'), 0o644);
  const [{ check }] = await accessOf(app);
  expect(check).toMatchObject({ cause: 'key-refused', message: expect.stringContaining('other users may read') });
  await follow(app, check.ways[0].commands);
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a refused key on the push URL can be got round by the fetch URL', async ({ app, ssh, http }) => {
  use(app, http.url('good'));
  app.set('remote.origin.pushurl=forge:good/server.git');
  ssh.makeKey('other');
  ssh.configure('other');
  const [, { check }] = await accessOf(app);
  await follow(app, check.ways.at(-1).commands);
  expect([check.cause, causes(await accessOf(app))]).toEqual(['key-refused', [null, null]]);
});

test('a new host is met by its fingerprint', async ({ app, ssh }) => {
  use(app, ssh.url);
  app.write('../ssh/known_hosts', '');
  const [{ check }] = await accessOf(app);
  expect([check.cause, app.bytes('../ssh/known_hosts')]).toEqual(['unknown-host-key', '']);
  expect(check.ways[0].goal).toContain(ssh.fingerprint);
  await follow(app, check.ways[0].commands, { 'continue connecting': 'yes' });
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a changed host key is told whole, and removing the old one is not the first way', async ({ app, ssh }) => {
  use(app, ssh.url);
  ssh.trust('mine');
  const [{ check }] = await accessOf(app);
  expect(check).toMatchObject({ cause: 'changed-host-key', fingerprint: ssh.fingerprint });
  expect(check.message).toMatch(/^[^\r]*HAS CHANGED[^\r]*verification failed[^\r]*$/);
  expect(check.ways[0]).toEqual({ goal: expect.stringContaining(ssh.fingerprint), commands: [] });
  await follow(app, check.ways[1].commands, { 'continue connecting': 'yes' });
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a key that may only read, a missing repository and a closed port each have their cause', async ({ app, ssh }) => {
  use(app, ssh.url);
  app.set(`remote.origin.pushurl=${ssh.url}`, 'remote.origin.pushurl=forge:none.git');
  ssh.allow('mine', 'read');
  const rows = await accessOf(app);
  expect(causes(rows).slice(0, 2)).toEqual([null, 'forbidden']);
  expect(rows[1].check.message).toContain('denied to reader');
  ssh.allow('mine', 'write');
  expect(causes(await accessOf(app))).toEqual([null, null, 'not-found']);
  ssh.close();
  expect(causes(await accessOf(app))).toEqual(Array(3).fill('no-connection'));
});

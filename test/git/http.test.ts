import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { diagnose } from '../../src/advice/doctor/doctor.ts';
import { applyPlan } from '../../src/edit/apply.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { pruneRemote } from '../../src/edit/remote-recipes.ts';
import { endpointsOf } from '../../src/model/live.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { refTable } from '../../src/model/refs.ts';
import { accessOf, follow, test } from '../support/access.ts';
import { PASSWORD } from '../support/http-server.ts';

const use = (app, url: string) => app.git('remote', 'set-url', 'origin', url);
const causes = (rows) => rows.map(({ check }) => check.cause);
const LOGIN = { 'Username for': 'me', 'Password for': PASSWORD };

function store(app, http, login: string) {
  app.set('credential.helper=store');
  return app.write('../.git-credentials', `${http.origin.replace('//', `//${login}@`)}\n`);
}

async function findingsOf(app) {
  const { context, settle, check } = await app.open();
  await check(context.remotes.all.flatMap(endpointsOf));
  return (await settle(() => diagnose(context, overviewOf(context)))).filter(
    ({ code }) => code !== 'insecure-transport',
  );
}

test.for([
  ['forbidden/server.git', 'forbidden', 'Ask the owner of this project.'],
  ['good/none.git', 'not-found', 'private one that this login cannot see'],
  ['portal/server.git', 'not-git', 'web page'],
  ['broken/server.git', 'other', 'remote: five\nremote: The disk is full.'],
])('%s fails as %s, with what was said', async ([path, cause, said], { app, http }) => {
  use(app, `${http.origin}/${path}`);
  expect(await accessOf(app)).toMatchObject(
    Array(2).fill({ check: { ok: false, cause, message: expect.stringContaining(said) } }),
  );
});

test('a certificate that nobody vouches for is named', async ({ box, app }) => {
  const made = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1 -keyout key -out cert';
  execFileSync('openssl', made.split(' '), { cwd: box.root, stdio: 'ignore' });
  const server = createServer({ key: app.bytes('../key'), cert: app.bytes('../cert') });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  box.env.GIT_ALLOW_PROTOCOL = 'https';
  use(app, `https://127.0.0.1:${(server.address() as AddressInfo).port}/a`);
  expect(causes(await accessOf(app))).toEqual(['certificate', 'certificate']);
});

test('with no login, the way out keeps one', async ({ box, app, http }) => {
  box.env.XDG_CACHE_HOME = box.root;
  use(app, http.url('password'));
  const rows = await accessOf(app);
  expect(causes(rows)).toEqual(['login-needed', 'login-needed']);
  try {
    await follow(
      app,
      ["trap '' HUP", 'git config --global credentialCache.ignoreSIGHUP true', ...rows[1].check.ways[0].commands],
      LOGIN,
    );
    expect(causes(await accessOf(app))).toEqual([null, null]);
  } finally {
    app.git('credential-cache', 'exit');
  }
});

test('a wrong token in a helper is left there by the check, and replaced by the way out', async ({ app, http }) => {
  use(app, http.url('password'));
  store(app, http, 'me:expired');
  const [{ check }] = await accessOf(app);
  expect([check.cause, app.bytes('../.git-credentials')]).toEqual([
    'login-refused',
    expect.stringContaining('expired'),
  ]);
  await follow(app, check.ways[0].commands, LOGIN);
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a wrong token in the URL is taken out by the way out, which does not spell it', async ({ app, http }) => {
  use(app, http.url('password').replace('//', '//me:Zq7Xv9@'));
  app.set('credential.helper=store');
  const [{ check }] = await accessOf(app);
  expect([check.cause, JSON.stringify(check).includes('Zq7')]).toEqual(['login-refused', false]);
  await follow(app, check.ways[0].commands, LOGIN);
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a login that may only read is found out, and can be changed for one that may write', async ({ app, http }) => {
  use(app, http.url('password'));
  store(app, http, `reader:${PASSWORD}`);
  const rows = await accessOf(app);
  expect(causes(rows)).toEqual([null, 'forbidden']);
  await follow(app, rows[1].check.ways[1].commands, LOGIN);
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('trying to write sends nothing, runs no hook and stores no login, whatever the push settings', async ({
  box,
  app,
  http,
}) => {
  use(app, http.url('password').replace('//', `//me:${PASSWORD}@`));
  box.init('empty.git', '--bare');
  app.git('commit', '-q', '--allow-empty', '-m', 'unpushed');
  app.git('tag', '-a', '-m', 'tag', 'v1', 'HEAD~');
  app.append('.git/config', '[push]\nfollowTags\ngpgSign\nnegotiate\npushOption=x\n[credential]\nhelper=store\n');
  app.append('.git/config', '[remote "origin"]\nmirror\nurl=../empty.git\n');
  for (const hook of ['.git/hooks/pre-push', '../server.git/hooks/pre-receive', '../server.git/hooks/post-update'])
    app.write(hook, `#!/bin/sh\ntouch '${app.file('../sprung')}'\n`, 0o755);
  const before = box.at('.').snapshot();
  expect(causes(await accessOf(app))).toEqual([null, null, null]);
  expect(box.at('.').snapshot()).toEqual(before);
  expect(http.requests.filter((url) => url.includes('receive-pack'))).toSatisfy(
    (asked: string[]) => asked.length > 0 && asked.every((url) => url.includes('info/refs')),
  );
});

test('GIT_ASKPASS supplies the login, and looking asks neither it nor a helper', async ({ box, app, http }) => {
  use(app, http.url('password').replace('//', '//me@'));
  const answer = `case $1 in Username*) echo me ;; *) echo ${PASSWORD} ;; esac`;
  box.env.GIT_ASKPASS = app.write('../ask', `#!/bin/sh\ntouch '${app.file('../asked')}'\n${answer}\n`, 0o755);
  app.set(`credential.helper=${box.env.GIT_ASKPASS} >/dev/null`);
  expect((await accessOf(app, { check: false }))[0].http).toMatchObject({ user: 'me', proxy: null });
  expect(existsSync(app.file('../asked'))).toBe(false);
  expect(causes(await accessOf(app))).toEqual([null, null]);
});

test('a redirect is a finding, whose fix sets the new URL', async ({ app, http }) => {
  use(app, http.url('moved').replace('//', '//me@'));
  const there = http.url('good').replace('//', '//me@');
  const [{ check }] = await accessOf(app);
  expect(check).toMatchObject({
    ok: true,
    movedTo: there,
    ways: [{ commands: [`git remote set-url origin ${there}`] }],
  });
  const [found, other] = await findingsOf(app);
  expect([found.code, found.severity, other]).toEqual(['moved', 'warning', undefined]);
  const { git, context } = await app.open();
  await applyPlan(git, planEdit(context.repo, found.ways[0].steps[0].recipe));
  expect([app.git('remote', 'get-url', 'origin'), await findingsOf(app)]).toEqual([there, []]);
});

test('an answer with no refs is never grounds to prune, though an empty repository is no failure', async ({
  box,
  app,
  http,
}) => {
  use(app, http.url('portal'));
  expect((await findingsOf(app)).map(({ code }) => code)).toEqual(['unreachable-remote']);
  box.init('empty.git', '--bare');
  use(app, `${http.origin}/good/empty.git`);
  expect(causes(await accessOf(app))).toEqual([null, null]);
  const { context } = await app.open();
  expect(pruneRemote(context, context.remotes.get('origin'), refTable([])).refs).toEqual([]);
});

test('at most eight remotes are asked at once', async ({ app, http }) => {
  for (let n = 0; n < 14; n++) app.append('.git/config', `[remote "r${n}"]\nurl=${http.url('slow')}/${n}\n`);
  const { context, check } = await app.open();
  await check(context.remotes.all.flatMap(endpointsOf));
  expect(http.requests).toHaveLength(14);
  expect(http.load.most).toBeLessThanOrEqual(8);
});

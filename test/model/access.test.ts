import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { diagnose } from '../../src/advice/doctor/doctor.ts';
import { applyPlan } from '../../src/edit/apply.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { urlSentence } from '../../src/explain/url.ts';
import { failureOf, movedTo } from '../../src/model/access/failure.ts';
import { resolveHttpRoute } from '../../src/model/access/http.ts';
import { atMostAtOnce } from '../../src/model/limit.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { maskCommand } from '../../src/model/secrets.ts';
import { slipIn } from '../../src/model/slips.ts';
import { accessOf, test } from '../support/access.ts';
import { runs } from '../support/properties.ts';

const U = 'https://example.com/team/app.git';
const SSH = 'git@example.com:team/app.git';

describe('a slip', () => {
  test.for([
    [` ${U}`, U, /space/],
    [`\u200b${SSH}`, SSH, /invisible/],
    [`"${U}"`, U, /quotes/],
    [`\u201c${SSH}\u201d`, SSH, /quotes/],
    [`git clone ${U}`, U, /whole git command/],
    [`$ git clone --depth 1 --reference ../old -b dev '${SSH}' ./here`, SSH, /whole git command/],
    [`git remote add origin ${SSH}`, SSH, /whole git command/],
    [`origin\t${U} (fetch)`, U, /git remote -v/],
    ['https://example.com/team/app/tree/main/src', U, /web page/],
    ['https://example.com/team/app/pull/12', U, /web page/],
    ['https://example.com/team/app/-/merge_requests/3', U, /web page/],
    ['https://github.com/team/app/issues', 'https://github.com/team/app.git', /web page/],
    ['https://github.com/team/app?tab=readme-ov-file#usage', 'https://github.com/team/app', /web page/],
    ['https://example.com/projects/T/repos/app/browse', 'https://example.com/scm/T/app.git', /web page/],
    ['git@example.com/team/app.git', SSH, /needs a colon/],
    [`ssh://${SSH}`, SSH, /port number/],
    ['https://example.com:team/app.git', U, /port number/],
    ['https:/example.com/team/app.git', U, /not whole/],
    [`https://${U}`, U, /twice/],
    ['example.com/team/app.git', U, /no scheme/],
  ] as const)('is named and mended: %j', ([pasted, mended, cause]) => {
    expect(slipIn(pasted)).toEqual({ mended, cause: expect.stringMatching(cause) });
    expect(urlSentence(pasted)).toContain(`Did you mean ${mended} `);
  });

  const SOUND = [
    ...[
      U,
      SSH,
      'https://example.com/team/app',
      'https://example.com:8443/a/b',
      'https://u:p/w@example.com/a',
      'http://[::1]:80/a',
    ],
    ...[
      'https://example.com/group/sub/issues',
      'https://example.com/a/b/tree/c.git',
      'https://github.com/a/b.git/',
      'https://example.com/a?sig=x',
    ],
    ...[
      'ssh://git@example.com:22/a',
      'ssh://example.com:/a',
      'ssh://u:pw@example.com/a',
      'ssh://[::1]/a',
      'host:a/b',
      'hg::https://example.com/a',
    ],
    ...[
      '../my repo.git',
      '/srv/a@b/c',
      'C:\\repos\\x',
      '.',
      'no_push',
      '',
      'https://dev.example.com/org/project/_git/app',
    ],
  ];
  test('is not seen in a sound URL', () => expect(SOUND.filter((url) => slipIn(url))).toEqual([]));

  test('is undone in any wrapping', () => {
    const wrapped = fc.tuple(
      fc.constantFrom(U, SSH, 'ssh://git@example.com:22/a', '../a.git'),
      fc.constantFrom('@', '"@"', "'@'"),
      fc.constantFrom('@', 'git clone @', 'git clone --bare @ x'),
      fc.constantFrom('@', '`@`', '<@>'),
      fc.constantFrom('@', ' @', '@\u00a0', '\ufeff@\u200b'),
    );
    const property = fc.property(wrapped, ([url, ...layers]) => {
      const pasted = layers.reduce((inner, around) => around.replace('@', () => inner), url);
      expect(slipIn(pasted)?.mended ?? pasted).toBe(url);
    });
    fc.assert(property, runs(300));
  });

  test('is stored with a warning by set-url, and mended by the doctor', async ({ app }) => {
    const { status, stderr } = app.refscope('set-url', 'origin', 'git clone ../server.git');
    expect([status, stderr]).toEqual([0, expect.stringContaining('Did you mean ../server.git')]);
    expect(app.tryGit('fetch').status).not.toBe(0);
    expect((await accessOf(app))[0].check.ways).toMatchObject([
      { commands: ['git remote set-url origin ../server.git'] },
    ]);
    const { git, context, settle } = await app.open();
    const findings = await settle(() => diagnose(context, overviewOf(context)));
    expect(findings).toMatchObject([{ code: 'malformed-url', severity: 'error' }]);
    await applyPlan(git, planEdit(context.repo, findings[0].ways[0].steps[0].recipe));
    expect(app.tryGit('fetch').status).toBe(0);
  });

  test('is no finding where a folder has that very name', async ({ box, app }) => {
    box.init('app/git@host/a', '--bare');
    app.git('remote', 'set-url', 'origin', 'git@host/a');
    const { context, settle } = await app.open();
    expect(await settle(() => diagnose(context, overviewOf(context)))).toEqual([]);
  });
});

test('set-url replaces the first url, warns of a push URL left behind, and can be undone', ({ app }) => {
  app.set('remote.origin.url=../spare.git', 'remote.origin.pushurl=../server.git');
  const before = app.bytes();
  const { status, stderr } = app.refscope('set-url', 'origin', '../new.git');
  expect([status, stderr]).toEqual([0, expect.stringContaining('pushes still go to ../server.git')]);
  expect(app.lines('remote', 'get-url', '--all', 'origin')).toEqual(['../new.git', '../spare.git']);
  expect(app.json('access', '--check')).toMatchObject({
    status: 1,
    urls: [
      { direction: 'fetch', check: { cause: 'not-found' } },
      { direction: 'push', check: { ok: true } },
    ],
  });
  expect([app.refscope('undo').status, app.bytes()]).toEqual([0, before]);
});

test('the user, helpers and proxy of a URL are those that git would use', async ({ box }) => {
  const repo = box.init('repo');
  const patterns = [
    ...[
      'https://example.com/team',
      '',
      'https://example.com',
      'https://*.example.com',
      'https://me@example.com',
      'HTTPS://Example.com:443/',
    ],
    ...['https://example.com/te', 'https://example.com:8443', 'http://example.com', 'example.com', 'https://'],
  ];
  const plain = repo.bytes();
  const url = fc.constantFrom(
    U,
    'https://me@example.com/team/app',
    'https://git.example.com/a',
    'https://example.com:8443/teams',
  );
  const property = fc.asyncProperty(
    fc.shuffledSubarray(patterns, { minLength: 4 }),
    url,
    fc.nat(12),
    async (chosen, url, clears) => {
      const sections = chosen.map((pattern, n) => {
        const name = pattern && ` "${pattern}"`;
        return `[http${name}]\nproxy=p${n}\n[credential${name}]\nusername=u${n}\nhelper=${n === clears ? '' : `"!echo h${n} >&2; :"`}\n`;
      });
      repo.write(
        '.git/config',
        `${plain}${sections.join('')}[credential]\nhelper="!echo username=none; sed -n /^username/p; echo password=x; :"\n`,
      );
      const { user, helpers, proxy } = resolveHttpRoute((await repo.open()).context.repo.config, {}, url, 'origin');
      const { stdout, stderr } = repo.spawn('git', ['credential', 'fill'], `url=${url}\n`);
      expect(helpers.flatMap(({ value }) => value.match(/h\d+/) ?? [])).toEqual(stderr.match(/^h\d+/gm) ?? []);
      expect(user?.value ?? 'none').toBe(/username=(.*)/.exec(stdout)[1]);
      expect(proxy?.value ?? '').toBe(repo.tryGit('config', '--get-urlmatch', 'http.proxy', url).stdout.trim());
    },
  );
  await fc.assert(property, runs(16));

  repo.write('.git/config', plain);
  const { config } = (await repo.open()).context.repo;
  const proxyIn = (env) => resolveHttpRoute(config, env, U, 'origin').proxy?.source;
  expect(proxyIn({ ALL_PROXY: 'a', https_proxy: 'b', http_proxy: 'c' })).toBe('https_proxy');
  expect(proxyIn({ https_proxy: 'b', no_proxy: 'x, .example.com' })).toBeUndefined();
});

test('a password in a helper or an ssh command is masked', () => {
  const commands = [
    '!f() { echo "password=Zq7"; }; f',
    "!printf 'password=%s' Zq7",
    'vault --token Zq7',
    'sshpass -pZq7 ssh',
  ];
  expect(commands.map(maskCommand).join()).not.toContain('Zq7');
  const harmless = [
    'store --file ~/.secrets/git',
    '!gh auth git-credential',
    'libsecret',
    'ssh -o PasswordAuthentication=no',
  ];
  expect(harmless.map(maskCommand)).toEqual(harmless);
});

/** Messages that no server on loopback can bring about. */
const OVER_SSH = '\r\nfatal: Could not read from remote repository.\n';
test.for([
  [`fatal: unable to access '${U}/': Could not resolve host: example.com`, 'no-such-host'],
  [`ssh: Could not resolve hostname forge: Name or service not known${OVER_SSH}`, 'no-such-host'],
  ['fatal: unable to look up example.com (port 9418) (Name or service not known)', 'no-such-host'],
  [`ssh: connect to host example.com port 22: Connection timed out${OVER_SSH}`, 'timeout'],
  [`me@example.com: Permission denied (password).${OVER_SSH}`, 'login-needed'],
  [`ERROR: Repository not found.${OVER_SSH}`, 'not-found'],
  [
    `The project you were looking for could not be found or you don't have permission to view it.${OVER_SSH}`,
    'not-found',
  ],
  [`ERROR: The key you are authenticating with has been marked as read only.${OVER_SSH}`, 'forbidden'],
  ['fatal: protocol error: bad line length character: Welc', 'not-git'],
  [`fatal: unable to access '${U}/': CONNECT tunnel failed, response 403`, 'other'],
  [`Goodbye.${OVER_SSH}`, 'other'],
  ["hook: db: Connection refused\nerror: failed to push some refs to 'x'", 'other'],
])('%j has the cause %s', ([said, cause]) => expect(failureOf(said, false).cause).toBe(cause));

test('a login follows a redirect only to the same server', () => {
  const told = (url: string) => movedTo('https://me:pw@example.com/a', `warning: redirecting to ${url}/\n`);
  expect(told('https://example.com/a'), 'the same address without its login').toBeUndefined();
  expect([told('https://example.com/b'), told('https://example.com.test/b')]).toEqual([
    'https://me:pw@example.com/b',
    'https://example.com.test/b',
  ]);
});

test('limited work keeps to its limit and its order, and a failure frees its place', async () => {
  const limited = atMostAtOnce(2);
  const started: number[] = [];
  let [now, most] = [0, 0];
  const work = async (n: number) => {
    started.push(n);
    most = Math.max(most, ++now);
    await new Promise((resolve) => setImmediate(resolve));
    now--;
    if (n < 2) throw new Error('failed');
  };
  await Promise.allSettled([0, 1, 2, 3, 4].map((n) => limited(() => work(n))));
  expect([started, most]).toEqual([[0, 1, 2, 3, 4], 2]);
});

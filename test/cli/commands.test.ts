import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { COMMANDS } from '../../src/cli/usage.ts';
import { test } from '../support/fixtures.ts';
import { PROGRAM } from '../support/sandbox.ts';

test('show --json has the promised shape', ({ work, server }) => {
  const [oid, file] = [work.git('rev-parse', 'HEAD'), work.file('.git/config')];
  const lineOf = (text: string) =>
    work
      .bytes()
      .split('\n')
      .findIndex((line) => line.includes(text)) + 1;
  const url = { value: server.path, configured: server.path, origin: { file, line: lineOf('url =') } };
  const level = { ref: 'refs/remotes/origin/main', ahead: 0, behind: 0 };
  const shown = work.json('show');
  expect(shown).toMatchObject({
    status: 0,
    version: 1,
    head: { branch: 'main', oid },
    remotes: [
      {
        name: 'origin',
        source: 'config',
        fetchUrl: url,
        pushUrls: [url],
        fetchRefspecs: [
          { value: work.git('config', 'remote.origin.fetch'), origin: { file, line: lineOf('fetch =') } },
        ],
        pushRefspecs: [],
      },
    ],
    branches: [
      { name: 'dev' },
      {
        name: 'main',
        oid,
        upstream: level,
        push: level,
        noPushReason: null,
        destinations: [
          {
            remote: 'origin',
            url: server.path,
            ref: 'refs/heads/main',
            status: 'up to date',
            basis: 'last-fetch',
            ahead: 0,
            behind: 0,
          },
        ],
      },
    ],
  });
  expect(shown.remotes[0]).not.toHaveProperty('check');
});

test('with no terminal and no command it prints what show prints, and -C works as in git', ({ box, work }) => {
  const { stdout } = work.refscope('show');
  expect(stdout).toMatch(/\* main +origin\/main += +origin\/main += +up to date/);
  expect(stdout).toContain('as of the last fetch');
  expect(box.at('.').refscope('-C', 'mate', '-C', '../work').stdout).toBe(stdout);
});

test('show takes the names of remotes, and asks only those', ({ work }) => {
  work.set('remote.dead.url=../nothing-here');
  expect(work.json('show', 'origin', '--check')).toMatchObject({ status: 0, remotes: [{ name: 'origin' }] });
  expect(work.json('show', '--check')).toMatchObject({
    status: 1,
    remotes: [{ check: { ok: false } }, { check: { ok: true } }],
  });
});

test.for<[string[], RegExp]>([
  [['shwo'], /Did you mean show/],
  [['fetch'], /Did you mean preview fetch/],
  [['show', '--frob'], /Unknown option --frob/],
  [['show', 'nope'], /no remote named "nope"/],
  [['-C'], /-C needs a value/],
  [['-C', 'nowhere'], /no such directory/],
  [['-C', '..', 'show'], /not a git repository/],
  [['preview'], /fetch, pull or push/],
  [['preview', 'push', '--frob'], /git push has no flag --frob/],
  [['refspec', 'a:b'], /--fetch or --push/],
  [['doctor', 'extra'], /no operands/],
  [['show', '--timeout=soon'], /number of seconds/],
  [['--check', 'refspec', '--push', 'a'], /no option --check/],
  [['learn'], /needs a terminal/],
])('%j exits with 2, the cause and the next step', ([args, cause], { work }) => {
  const { status, stdout, stderr } = work.refscope(...args);
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 3]);
  expect(stderr).toMatch(cause);
});

test('refspec needs no repository, and exits with 1 for an invalid one', ({ box }) => {
  const home = box.at('.');
  expect(home.json('refspec', '--fetch', '+refs/heads/*:refs/remotes/o/*')).toMatchObject({
    status: 0,
    version: 1,
    valid: true,
    force: true,
    negative: false,
    pattern: true,
    matching: false,
    src: 'refs/heads/*',
    dst: 'refs/remotes/o/*',
  });
  expect(home.json('refspec', '--push', ':')).toMatchObject({ matching: true });
  expect(home.json('refspec', '--push', 'a:b..c')).toMatchObject({
    status: 1,
    valid: false,
    explanation: expect.stringContaining('..'),
  });
  expect(home.refscope('refspec', '--push', '--', '-a:b c').stdout).toMatch(/^-a:b c\n {4}\^ here/);
});

test('a preview works offline, takes flags anywhere, and its status says whether git would succeed', ({
  work,
  mate,
  server,
}) => {
  work.commit('mine');
  mate.commit('theirs');
  mate.git('push', '-q');
  const row = { url: server.path, src: 'refs/heads/main', dst: 'refs/heads/main' };
  expect(JSON.parse(work.refscope('preview', '--json', 'push', 'origin').stdout)).toMatchObject({
    version: 1,
    refused: null,
    updates: [{ ...row, result: 'fast-forward', gained: 1 }],
  });
  expect(work.json('preview', 'push', '--check')).toMatchObject({
    status: 1,
    updates: [{ ...row, result: 'rejected' }],
  });
  expect(work.json('preview', 'push', 'origin', 'main', '--check', '-f')).toMatchObject({
    status: 0,
    updates: [{ result: 'forced' }],
  });
  expect(work.json('preview', 'push', 'origin', 'nope')).toMatchObject({
    status: 1,
    refused: expect.stringContaining('nope'),
    updates: [],
  });
  expect(work.json('preview', 'pull', '--check')).toMatchObject({
    status: 0,
    updates: [
      { result: 'up-to-date', forMerge: false },
      { result: 'unknown', forMerge: true },
    ],
    integration: { result: 'unknown' },
  });
  expect(work.json('preview', 'fetch', 'origin', 'main:copy').updates).toMatchObject([
    { dst: 'refs/heads/copy', result: 'create' },
    { dst: 'refs/remotes/origin/main' },
  ]);
});

test('offline, what no fetch has told is unknown, not guessed', ({ work }) => {
  work.git('tag', 'v1');
  work.git('bundle', 'create', '-q', '../all.bundle', 'main');
  expect(work.json('preview', 'push', 'origin', 'v1').updates).toMatchObject([
    { dst: 'refs/tags/v1', result: 'unknown' },
  ]);
  expect(work.json('preview', 'fetch', '../all.bundle', 'main:copy').updates).toMatchObject([{ result: 'unknown' }]);
  expect(work.json('preview', 'fetch', '../all.bundle', 'main:copy', '--check').updates).toMatchObject([
    { result: 'create' },
  ]);
});

test('a flag or setting that is not modelled is named', ({ work }) => {
  work.set('submodule.recurse=true');
  expect(work.json('preview', 'fetch', '--depth', '1', 'origin').notModelled).toEqual(['--depth', 'submodule.recurse']);
  expect(work.refscope('preview', 'fetch', '--depth=1').stdout).toContain('--depth is not modelled');
});

test('after the upstream is rewritten, a rebase replays only your own commits', ({ work, mate }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  work.git('pull', '-q');
  const mine = work.commit('mine');
  mate.git('reset', '-q', '--hard', 'HEAD~');
  mate.commit('rewritten');
  mate.git('push', '-qf');
  work.git('fetch', '-q');
  expect(work.json('preview', 'pull', '--rebase').integration).toMatchObject({ result: 'rebase', replayed: [mine] });
  expect(work.refscope('preview', 'pull', '--rebase').stdout).toMatch(
    /Before\n.*┬─●─● main\n.*╰─○ their main\n\nAfter\n.*─○─● main/,
  );
  work.git('pull', '-q', '--rebase');
  expect(work.lines('log', '--format=%s', 'origin/main..')).toEqual(['mine']);
});

test('secrets are masked and control characters escaped in all output, unless asked for', ({ work }) => {
  work.git('remote', 'set-url', 'origin', 'short:a\x1b[2J\x9b');
  work.set(
    'url.https://u:S3CRET@example.com/.insteadOf=short:',
    'remote.origin.proxy=u:S3CRET@127.0.0.1:9',
    'remote.tok.url=https://ghp_S3CRET@example.com/a',
    'branch.dev.pushRemote=https://u:S3CRET@example.com/b',
  );
  for (const args of [
    ['show'],
    ['show', '--check'],
    ['doctor'],
    ['preview', 'fetch', '--all', '--check'],
    ['preview', 'push', 'https://u:S3CRET@example.com/c', 'main'],
  ]) {
    for (const format of [[], ['--json']]) {
      const { stdout, stderr } = work.refscope(...args, ...format);
      expect(stdout).toContain('***');
      expect(stdout + stderr).not.toMatch(/S3CRET|[^\P{Cc}\n]/u);
    }
  }
  expect(work.json('show', '--show-secrets').remotes[0].fetchUrl.value).toBe(work.git('remote', 'get-url', 'origin'));
});

test('help, the manual page and completion cover every command', ({ box, work }) => {
  const manual = readFileSync(join(dirname(PROGRAM), 'man/git-refscope.1'), 'utf8').replaceAll('\\-', '-');
  const texts = [
    work.refscope('--help').stdout,
    manual,
    readFileSync('docs/command-line.md', 'utf8'),
    ...['bash', 'zsh', 'fish'].map((shell) => work.refscope('completion', shell).stdout),
  ];
  for (const text of texts) for (const { name } of COMMANDS) expect(text).toContain(name);
  expect(work.refscope('preview', '--help').stdout).toMatch(/--left-out.*Examples/s);
  expect(box.at('.').refscope('--version').stdout).toMatch(/^refscope \d+\.\d+\.\d+\n$/);
});

test('bash completion offers commands and remotes, and never runs a name', ({ work }) => {
  work.set('remote.o$(touch sprung).url=x');
  const offered = (...words: string[]) =>
    work.spawn('bash', [
      '-c',
      `${work.refscope('completion', 'bash').stdout}\nCOMP_WORDS=(refscope "$@"); COMP_CWORD=$#; _refscope; printf '%s\\n' "\${COMPREPLY[@]}"`,
      'bash',
      ...words,
    ]).stdout;
  expect(offered('s')).toBe('status\nshow\nset-url\nset-pushurl\nscan\n');
  expect(offered('show', 'o')).toBe('o\\$\\(touch\\ sprung\\)\norigin\n');
  expect(readdirSync(work.path)).not.toContain('sprung');
});

test('plain commands load neither Ink nor React', () => {
  const bundle = (kind: string) =>
    readFileSync(
      join(
        dirname(PROGRAM),
        readdirSync(dirname(PROGRAM)).find((name) => name.startsWith(kind) && name.endsWith('.js')),
      ),
      'utf8',
    );
  expect(['plain', 'interface'].map((kind) => /ink-root|react\.memo/.test(bundle(kind)))).toEqual([false, true]);
});

test('a code cache that is missing or damaged changes nothing', ({ box, work }) => {
  const { stdout } = work.refscope('show');
  for (const spoil of ['rm dist/*.cache', 'for f in dist/*.cache; do echo junk > $f; done']) {
    box.at('.').spawn('sh', ['-c', `rm -rf dist; cp -r '${dirname(PROGRAM)}' dist; ${spoil}`]);
    expect(work.spawn(process.execPath, ['../dist/refscope.cjs', 'show']).stdout).toBe(stdout);
  }
});

test.for([
  ['fetch'],
  ['pull'],
  ['push'],
  ['push', '.', 'main:dev'],
  ['push', '.', 'dev:main', '-f'],
  ['fetch', '.', 'main:dev'],
])('with no remotes, a preview of %j ends as git does', (args, { work }) => {
  work.git('remote', 'remove', 'origin');
  work.commit('mine');
  expect(work.json('preview', ...args).status).toBe(Math.min(1, work.tryGit(...args).status));
});

test('with no terminal the demo is printed, and removed', ({ box }) => {
  expect(box.at('.').refscope('demo')).toMatchObject({ status: 0, stdout: expect.stringMatching(/search .*↑1 ↓1/) });
  expect(readdirSync(box.root)).toEqual([]);
});

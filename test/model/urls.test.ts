import { describe, expect } from 'vitest';
import { urlSentence } from '../../src/explain/url.ts';
import { parseUrl, sameRepository } from '../../src/model/url.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';

const U = 'https://example.com';
const [url, pushurl] = ['url', 'pushurl'].map((key) => (value: string) => `remote.origin.${key}=${value}`);

test.for<[string, string[]]>([
  ['several urls: fetch from the first, push to all', [url(`${U}/a`), url(`${U}/b`)]],
  ['a pushInsteadOf that matches one url of two', [url(`${U}/a`), url(`${U}/b`), `url.ssh://h/b.pushInsteadOf=${U}/b`]],
  [
    'a pushurl takes insteadOf, by the longest prefix, but not pushInsteadOf',
    [
      url(`${U}/a`),
      pushurl(`${U}/team/p`),
      `url.short:.insteadOf=${U}/`,
      `url.long:.insteadOf=${U}/team/`,
      `url.no:.pushInsteadOf=${U}/team/p`,
    ],
  ],
  [
    'equal prefixes: the first base wins',
    [url(`${U}/a`), 'url.one:.insteadOf=x', `url.two:.insteadOf=${U}`, `url.one:.insteadOf=${U}`],
  ],
  ['an empty insteadOf matches every URL', [url('a'), 'url.before/.insteadOf=']],
  ['the first pushurl stops pushes to url', [url(`${U}/a`), pushurl(`${U}/p`)]],
  ['a pushurl stays when the url changes', [pushurl(`${U}/old`), url(`${U}/new`)]],
  ['a Windows path', [url(`${U}/a`), pushurl('C:\\repos\\x.git')]],
  ['a rewrite that brings in a secret', [url(`${U}/a`), `url.https://u:TOKEN@example.com/.insteadOf=${U}/`]],
  ['an empty pushurl after another', [url(`${U}/a`), pushurl('a'), pushurl('')]],
  ['a section with no URL', ['remote.origin.prune=true']],
])('%s', async ([, settings], { box }) => {
  const repo = box.init('repo');
  repo.set(...settings);
  expect((await expectAgreement(repo)).remotes).toHaveLength(1);
});

test('one tracking ref serves two repositories, so each push URL is judged by what is there', async ({
  box,
  work,
  server,
}) => {
  work.set(pushurl(box.clone(server, 'fork.git', '--bare').path));
  work.commit('mine');
  work.git('push', '-q');
  expect((await expectAgreement(work)).branch('main')).toMatchObject({
    upstream: { ahead: 0 },
    destinations: [{ status: 'unknown' }],
  });
  work.git('fetch', '-q');
  expect((await expectAgreement(work, { check: true })).branch('main')).toMatchObject({
    upstream: { ahead: 1 },
    destinations: [{ status: 'up to date' }],
  });
});

test('pushurl=no_push: fetch works, @{push} resolves, and a check is not bad news', async ({ work }) => {
  work.set(pushurl('no_push'));
  expect((await expectAgreement(work)).branch('main').push.ref).toBe('refs/remotes/origin/main');
  expect(work.json('show', '--check')).toMatchObject({ status: 0, remotes: [{ check: { ok: true } }] });
  expect(work.json('preview', 'push')).toMatchObject({ status: 1, refused: expect.stringContaining('block pushes') });
});

describe('a URL is taken apart', () => {
  test.for([
    'ssh://me@host.example:2222/~bob/a.git',
    'ssh://[::1]:22/a',
    'git+ssh://host/a',
    'me@host:a/b.git',
    'host:~/a',
    '[host:2222]:a',
    'me@[::1]:a',
    'C:\\repos\\x',
    'git://host/a',
    'file:///a/b',
    './a:b',
    '/srv/a.git',
  ])('as git does: %s', (text, { box }) => {
    // --diag-url only prints how the URL is read.
    Object.assign(box.env, {
      GIT_ALLOW_PROTOCOL: 'file:ssh:git',
      GIT_SSH_COMMAND: 'false',
      GIT_PROXY_COMMAND: 'false',
    });
    const told = box.init('repo').git('fetch-pack', '--diag-url', text);
    const field = (name: string) => new RegExp(`^Diag: ${name}=(.*)$`, 'm').exec(told)?.[1];
    const { transport, user, host, port, path, home } = parseUrl(text, false);
    expect({ scp: 'ssh', path: 'file' }[transport] ?? transport).toBe(field('protocol'));
    expect(home ? path.replace(/^\//, '') : path).toBe(field('path'));
    expect(user ? `${user}@${host}` : (host ?? '')).toBe(field('userandhost') ?? field('hostandport'));
    expect(port ?? 'NONE').toBe(field('port') ?? 'NONE');
  });

  test.for([
    ['https://example.com:8443/a', /https: host example.com, port 8443/],
    ['http://example.com/a', /not encrypted/],
    ['ftps://example.com/a', /only fetch/],
    ['ssh://[::1]/a', /IPv6 address ::1/],
    ['host:~bob/a', /scp-like.*home directory of bob/],
    ['../a.bundle', /bundle/],
    ['C:\\repos\\x', /Windows drive/],
    ['hg::https://example.com/a', /git-remote-hg/],
    ['s3://bucket/a', /git-remote-s3/],
    ['rsync://example.com/a', /no longer speaks rsync/],
  ] as const)('and named: %s', ([text, words]) => expect(urlSentence(text)).toMatch(words));

  test('and matched with its other forms', () => {
    expect(sameRepository(`${U}/team/app.git`, 'git@example.com:team/app')).toBe(true);
    expect(sameRepository(`${U}/team/app.git`, 'ssh://git@ssh.example.com:443/team/app.git')).toBe(true);
    expect(sameRepository(`${U}/team/app.git`, `${U}/me/app.git`)).toBe(false);
    expect(sameRepository(`${U}:1/app`, `${U}:2/app`)).toBe(false);
  });
});

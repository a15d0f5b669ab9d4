import fc from 'fast-check';
import { expect, test } from 'vitest';
import { webPagesOf } from '../../src/model/web.ts';
import { runs } from '../support/properties.ts';

test.for([
  ['git@github.com:team/app.git', null, ['https://github.com/team/app']],
  ['ssh://git@ssh.github.com:443/team/app', 'refs/heads/fix/#1', ['https://github.com/team/app/tree/fix/%231']],
  ['https://gitlab.example.com:8443/a/b/c.git/', 'refs/heads/x', ['https://gitlab.example.com:8443/a/b/c/-/tree/x']],
  ['https://me@bitbucket.org/team/app.git', 'refs/heads/x', ['https://bitbucket.org/team/app/branch/x']],
  ['git@codeberg.org:team/app.git', 'refs/tags/v1', ['https://codeberg.org/team/app/src/tag/v1']],
  [
    'git@example.com:app',
    'refs/heads/x',
    ['tree', '-/tree', 'branch', 'src/branch'].map((part) => `https://example.com/app/${part}/x`),
  ],
  ['../server.git', null, []],
  ['ext::sh -c x', null, []],
] as const)('the pages of %s and %s', ([url, ref, pages]) => {
  expect(webPagesOf(url, ref).map(({ address }) => address)).toEqual(pages);
});

test('an address never holds a login or a query', () => {
  const property = fc.property(fc.stringMatching(/^Z[!-~]{3,20}$/), (secret) => {
    const urls = [`https://me:${secret}@github.com/a/b`, `https://github.com/a/b?t=${secret.replaceAll('@', '')}`];
    for (const url of urls)
      for (const { address } of webPagesOf(url, null)) expect(address).toBe('https://github.com/a/b');
  });
  fc.assert(property, runs(500, 10));
});

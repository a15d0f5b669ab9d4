import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maskProxy, maskSecrets, unmask } from '../../src/model/secrets.ts';
import { runs } from '../support/properties.ts';

test.for([
  ['https://me:hunter2@example.com/a', 'https://me:***@example.com/a'],
  ['https://ghp_16C7e42F292c6912E7710c8@example.com/a', 'https://***@example.com/a'],
  ['https://TOKEN@example.com/a', 'https://***@example.com/a'],
  ['https://0123abcd:x-oauth-basic@example.com/a', 'https://***:***@example.com/a'],
  ['https://oauth2:p@ss@example.com/a@b', 'https://oauth2:***@example.com/a@b'],
  ['https://me:pa/ss@example.com/a', 'https://me:***@example.com/a'],
  ['https://example.com/a?private_token=abc&ref=v1', 'https://example.com/a?private_token=***&ref=v1'],
  ['https://example.com/a?sig=abc&auth=d%2F=#k=e', 'https://example.com/a?sig=***&auth=***#k=***'],
  ['https://example.com/a?abcdef', 'https://example.com/a?***'],
  ['https://me:a/b@c@example.com/a', 'https://me:***@example.com/a'],
  ['https://me:why?not=x@example.com/a', 'https://me:***@example.com/a'],
  ['me:hunter2@example.com/a', 'me:***@example.com/a'],
  ['https:/me:hunter2@example.com/a', 'https:/me:***@example.com/a'],
  ['https://me:hunt', 'https://me:***'],
  ['ghp_16C7e42F292c6912E7710c8@example.com:a', '***@example.com:a'],
  ["fatal: unable to access 'hg::https://me:pw@h/': no", "fatal: unable to access 'hg::https://me:***@h/': no"],
])('%s is masked', ([url, masked]) => {
  expect(maskSecrets(url)).toBe(masked);
  expect(maskSecrets(masked)).toBe(masked);
});

test.for([
  'https://alice@example.com/a',
  'ssh://APKA1234@example.com/a',
  'git@example.com:a',
  'https://example.com:8443/a@b',
  'ssh://[::1]:22/a@b',
  'main:x@{1}',
  'HEAD:refs/for/main%r=alice@example.com',
  'v1:pkg@1.2.0',
  'http://example.com:8080',
  'It is at http://example.com:8080.',
  'Did you mean main? Use a?.b',
])('%s holds no secret', (url) => {
  expect(maskSecrets(url)).toBe(url);
});

test('a proxy with no scheme is masked too', () => expect(maskProxy('me:pw@proxy:80')).toBe('me:***@proxy:80'));

test('a password survives an edit of the path, and never follows to another host', () => {
  const property = fc.property(
    fc.stringMatching(/^Z[!-)+-.0-~]{3,20}$/),
    fc.stringMatching(/^[a-z/.]{0,12}$/),
    (password, path) => {
      const url = `https://me:${password}@example.com/a.git`;
      const masked = maskSecrets(url);
      expect(masked).toBe('https://me:***@example.com/a.git');
      expect(unmask(masked.replace('a.git', path), url)).toBe(`https://me:${password}@example.com/${path}`);
      expect(unmask(masked.replace('example.com', 'example.com.example.org'), url)).toBeNull();
      expect(unmask(masked.replace('***', '**'), url)).toBeNull();
    },
  );
  fc.assert(property, runs(500, 10));
});

test('a secret in the query survives an edit of the path, and never follows to another host', () => {
  const url = 'https://example.com/a?sig=abc';
  expect(unmask('https://example.com/b?sig=***', url)).toBe('https://example.com/b?sig=abc');
  expect(unmask('https://example.org/a?sig=***', url)).toBeNull();
  expect(unmask('https://example.com/a?other=***', url)).toBeNull();
});

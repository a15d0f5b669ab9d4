// @long
/* Our own parsers give a value or a named error for any input, and the same verdict as git. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { refspecDiagram, refspecSentence, staysWhole } from '../../src/explain/refspec.ts';
import { urlSentence } from '../../src/explain/url.ts';
import { decode } from '../../src/model/bytes.ts';
import { parseConfig } from '../../src/model/config/parse.ts';
import { wildmatch } from '../../src/model/config/wildmatch.ts';
import { Problem } from '../../src/model/problem.ts';
import { backward, forward, parseRefspec } from '../../src/model/refspec.ts';
import { quoteWord, splitWords } from '../../src/model/shell.ts';
import { parseVersion } from '../../src/model/version.ts';
import { test } from '../support/fixtures.ts';
import { agrees, runs } from '../support/properties.ts';

const madeOf = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
const anyBytes = fc.uint8Array({ maxLength: 80, size: 'max' }).map((bytes) => Buffer.from(bytes).toString('latin1'));

test('a config file is read exactly as git reads it, or rejected as git rejects it', async ({ box }) => {
  const home = box.at('.');
  const version = parseVersion(home.git('--version'));
  const value = madeOf(
    [
      'a',
      'B c',
      ' ',
      '\t',
      '"',
      '"x y"',
      '\\\n',
      '\\\r\n',
      '\\n',
      '\\t',
      '\\b',
      '\\"',
      '\\\\',
      '#',
      ';',
      '=',
      '\xc3\xa9',
      '\xa0',
      '\r',
      '\v',
      '\\',
    ],
    6,
  );
  const line = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.tuple(fc.constantFrom('k', '\tKey-1 ', 'k\t'), value).map(([key, text]) => `${key}=${text}`),
    },
    {
      weight: 4,
      arbitrary: fc.constantFrom(
        '[s]',
        '[S.Sub]',
        '[s "a.B"]',
        '[s\t"q\\"\\\\\\x"]',
        '[s ""]',
        '[s] k = v',
        '[a][b]',
        'bare',
        ' bare ',
        '',
        '# c',
        '; c \\',
      ),
    },
    madeOf(['[', ']', 's', '.', '"', ' ', '=', '1', '_', '#', '\\', '\r'], 5),
  );
  const file = fc.tuple(
    fc.constantFrom('', '', '\xef\xbb\xbf'),
    fc.array(line, { maxLength: 5 }),
    fc.constantFrom('\n', '\r\n'),
    fc.boolean(),
  );
  await agrees(file, 300, async ([mark, lines, eol, final]) => {
    const bytes = mark + ['[first]', ...lines].join(eol) + (final ? eol : '');
    home.write('drawn', Buffer.from(bytes, 'latin1'));
    const ran = home.spawn('sh', ['-c', 'git config --file drawn --list -z > listed']);
    const parse = () => parseConfig('drawn', bytes, version).assignments.map(({ key, value: text }) => [key, text]);
    if (ran.status !== 0) expect(parse).toThrow(Problem);
    else
      expect(parse()).toEqual(
        home
          .bytes('listed')
          .split('\0')
          .slice(0, -1)
          .map((pair) => pair.split(/\n(.*)/s))
          .map(([key, text]) => [key, text === undefined ? null : decode(text)]),
      );
  });
});

test('any bytes give a config or a named error with a line', () => {
  const property = fc.property(
    fc.oneof(
      anyBytes,
      anyBytes.map((bytes) => `[s]\nk=${bytes}`),
    ),
    (bytes) => {
      try {
        for (const { start, valueStart, valueEnd, end } of parseConfig('f', bytes, null).assignments) {
          expect([start, valueStart, valueEnd, end, bytes.length]).toEqual(
            [start, valueStart, valueEnd, end, bytes.length].sort((a, b) => a - b),
          );
        }
      } catch (error) {
        expect(error).toMatchObject({ code: 'config', origin: { file: 'f', line: expect.any(Number) } });
      }
    },
  );
  fc.assert(property, runs(3000, 50));
});

const refspecs = madeOf(
  [
    'refs/heads/',
    'a',
    'main',
    '/',
    ':',
    ':',
    '*',
    '*',
    '+',
    '^',
    '@',
    'HEAD',
    '.',
    '.lock',
    '~1',
    '@{u}',
    ' ',
    '-',
    'é',
    '\\',
    '[',
    'a'.repeat(40),
  ],
  5,
);

test('a refspec is valid exactly when git accepts it', async ({ box }) => {
  const repo = box.init('repo');
  await agrees(fc.tuple(refspecs, fc.constantFrom('fetch', 'push')), 400, async ([text, direction]) => {
    const { stderr } = repo.tryGit('-c', `remote.x.${direction}=${text}`, 'remote');
    expect(parseRefspec(text, direction).valid, `${direction} "${text}"`).toBe(!stderr.includes('invalid refspec'));
  });
});

test('any text gives a refspec that can be explained, and mapping forth and back returns the name', () => {
  const property = fc.property(
    fc.oneof(refspecs, fc.string({ unit: 'binary' })),
    fc.constantFrom('fetch', 'push'),
    fc.stringMatching(/^[a-z/]{0,6}$/),
    (text, direction, filler) => {
      const spec = parseRefspec(text, direction);
      expect(refspecSentence(spec)).toMatch(/\.$/);
      expect(refspecDiagram(spec)).toHaveLength(staysWhole(spec) ? 1 : 2);
      if (spec.valid === false) expect(spec.fault.at).toBeLessThanOrEqual(text.length);
      else expect(backward(spec, forward(spec, spec.src.replace('*', filler)))).toBe(spec.src.replace('*', filler));
    },
  );
  fc.assert(property, runs(2000, 50));
});

test('an absent destination is not an empty one', () => {
  expect([parseRefspec('main', 'fetch'), parseRefspec('main:', 'fetch')]).toMatchObject([{ dst: null }, { dst: '' }]);
});

test('any text is some kind of URL', () => {
  const urls = fc.oneof(
    fc.string({ unit: 'binary' }),
    madeOf(['ssh', 'https', 'file', '://', ':', '::', '/', '@', '[', ']', '~', 'h', '22', 'C', '\\', '\n'], 9),
  );
  fc.assert(
    fc.property(urls, (url) => /^(This|The|git|")/.test(urlSentence(url))),
    runs(3000, 50),
  );
});

test('includeIf globs match as in git', async ({ box }) => {
  const repo = box.init('repo');
  repo.write('.git/extra', '[found]\n\tit = yes\n');
  const pattern = madeOf(
    ['a', 'b', '/', '*', '**', '**/', '/**', '?', '[ab]', '[!a]', '[a-c]', '[[:alpha:]]', '[]a]', '[', '\\a', '-'],
    4,
  );
  await agrees(fc.tuple(pattern, madeOf(['a', 'b', '/', 'c'], 4)), 200, async ([glob, url]) => {
    const ran = repo.tryGit(
      '-c',
      `remote.x.url=${url}`,
      '-c',
      `includeIf.hasconfig:remote.*.url:${glob}.path=${repo.file('.git/extra')}`,
      'config',
      'found.it',
    );
    expect(wildmatch(glob, url), `${glob} on ${url}`).toBe(ran.status === 0);
  });
  expect(wildmatch(`${'*a'.repeat(200)}b`, 'a'.repeat(2000))).toBe(false);
});

test('a quoted word reaches a shell, and our own splitter, unchanged', ({ box }) => {
  const words = fc.sample(
    fc.oneof(fc.string(), madeOf(["'", '$(id)', '`', '\\', '"', ' ', '*', '~', '\n', '=', '!'], 5)),
    runs(300),
  );
  const line = words.map(quoteWord).join(' ');
  expect(
    box
      .at('.')
      .spawn('sh', ['-c', `printf '%s\\0' ${line}`])
      .stdout.split('\0')
      .slice(0, -1),
  ).toEqual(words);
  expect(splitWords(line).map(({ text }) => text)).toEqual(words);
});

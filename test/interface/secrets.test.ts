import fc from 'fast-check';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import { runs } from '../support/properties.ts';

/** No piece of it may show, however the text is cut or wrapped. */
const TOKEN = 'Zq7Xv9Zq8Xv6Zq5Xv4';
const ANY_PIECE = /Zq\d|Xv\d/;

const withScheme = fc
  .tuple(
    fc.constantFrom('https://', 'http://', 'hg::https://', 'HTTPS://', 'sso://'),
    fc.constantFrom(
      ...['u:T@example.com/a.git', 'T@example.com/a', 'T:x-oauth-basic@example.com', 'u:T/T@example.com:8443/a'],
      ...['u:T@T@example.com/a', 'u:T#T?T@[::1]/a', 'example.com/a?sig=T', 'example.com/a?ref=x&auth=T', 'u:T'],
    ),
  )
  .map(([scheme, rest]) => (rest === 'u:T' ? 'https://' : scheme) + rest.replaceAll('T', TOKEN));
const withoutScheme = fc.constantFrom(
  `u:${TOKEN}@example.com/a`,
  `https:/u:${TOKEN}@example.com/a`,
  `ghp_${TOKEN}@example.com:a`,
);
const surroundings = fc.constantFrom(
  '@',
  'git clone @',
  '"@"',
  "'@'",
  ' @ ',
  '<@>',
  'origin\t@ (fetch)',
  '\u200b@',
  'a:b @',
  '+@',
);
const texts = (url: fc.Arbitrary<string>) =>
  fc.tuple(url, surroundings).map(([inner, around]) => around.replace('@', () => inner));

test('a token in text of any shape is in no output', ({ work }) => {
  const clean = work.bytes();
  const property = fc.property(
    texts(fc.oneof(withScheme, withScheme, withoutScheme)),
    texts(withScheme),
    (url, misplaced) => {
      work.write('.git/config', clean);
      work.set(
        `remote.x.url=${url}`,
        `remote.x.proxy=u:${TOKEN}@proxy`,
        `branch.dev.pushRemote=${url}`,
        `remote.y.push=${misplaced}`,
      );
      const commands = [
        ['show'],
        ['show', '--check', '--json'],
        ['doctor', '--check'],
        ['preview', 'fetch', '--check', '--', url],
        ['preview', 'push', '--json', '--', 'origin', misplaced],
        ['refspec', '--push', '--json', '--', misplaced],
        ['set-pushurl', 'origin', '--', url],
        [url],
      ];
      for (const args of commands) {
        const { stdout, stderr } = work.refscope(...args);
        expect(stdout + stderr, args.join(' ')).not.toBe('');
        expect(stdout + stderr, args.join(' ')).not.toMatch(ANY_PIECE);
      }
    },
  );
  fc.assert(property, { ...runs(6, 0.1), endOnFailure: true });
});

test('a token in text of any shape is on no screen', async ({ start, work }) => {
  const clean = work.bytes();
  const property = fc.asyncProperty(
    texts(fc.oneof(withScheme, withScheme, withoutScheme)),
    texts(withScheme),
    async (url, misplaced) => {
      work.write('.git/config', clean);
      work.git('remote', 'set-url', '--', 'origin', url);
      const terminal = await start(work, { columns: 120, rows: 40 });
      const visit = async (keys: string[], title: string, pasted?: string) => {
        await terminal.press(...keys).until(title);
        if (pasted) await terminal.press('ctrl-u').paste(pasted).press(' END').until('END');
      };
      const leave = (title: string) => terminal.press('esc').untilGone(title);
      await visit(['enter'], 'In effect');
      await visit(['enter', 'tab', 'enter'], 'From the url');
      await visit(['enter', 'd'], 'left with no URL');
      await visit(['shift-tab', 'd'], 'Review');
      await leave('Review');
      await visit(['e'], 'Where should pushes', url);
      await leave('Where should pushes');
      await visit(['tab', 'tab', 'G', 'e'], 'New push refspec', misplaced);
      await leave('New push refspec');
      await visit(['P'], 'changes nothing', `origin ${misplaced}`);
      await visit(['enter', 'enter'], 'The whole preview');
      await visit(['enter', 'f'], 'git fetch', url);
      await visit(['enter', '3'], 'secret-in-url');
      await visit(['4', '/', 'git remote, line', 'enter', 'enter'], 'Lists each remote with its URLs');
      await terminal.stop();
      expect(terminal.raw).not.toMatch(ANY_PIECE);
    },
  );
  await fc.assert(property, { ...runs(5, 0.1), endOnFailure: true });
});

test.for(['fetch', 'pull', 'push'])('a login typed as a refspec of a %s is never split', (command, { work }) => {
  for (const text of [`u:${TOKEN}@example.com/a`, `https://u:${TOKEN}`, `https://${TOKEN}:x@example.com`]) {
    const { stdout } = work.refscope('preview', command, 'https://example.com/a', text);
    expect(stdout).toContain('git refuses');
    expect(stdout).not.toMatch(ANY_PIECE);
    expect(work.tryGit(command, 'origin', text).status).not.toBe(0);
  }
});

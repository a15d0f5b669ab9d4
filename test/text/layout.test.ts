import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { fit, wrap } from '../../src/text/layout.ts';
import { dim, line, textOf } from '../../src/text/span.ts';
import { runs } from '../support/properties.ts';

const text = fc
  .array(
    fc.constantFrom('a', 'word', ' ', '  ', '機能', 'e\u0301', '👩‍💻', '→', '\x1b[2J', '\n', '\u202e', 'x'.repeat(30)),
    { maxLength: 12 },
  )
  .map((parts) => parts.join(''));
const spans = fc.tuple(text, text).map(([first, second]) => line(first, dim(second)));

test('a fitted line is exactly as wide as asked, and holds no control character', () => {
  const property = fc.property(spans, fc.nat(60), fc.constantFrom('end', 'middle'), (raw, width, where) => {
    const fitted = textOf(fit(raw, width, where));
    expect(stringWidth(fitted)).toBe(width);
    expect(fitted).not.toMatch(/[\p{Cc}\u202e]/u);
  });
  fc.assert(property, runs(1000, 10));
});

test('wrapping loses nothing but spaces, and no line is too wide', () => {
  const property = fc.property(spans, fc.integer({ min: 4, max: 60 }), (raw, width) => {
    const lines = wrap(raw, width).map(textOf);
    expect(Math.max(...lines.map((each) => stringWidth(each)))).toBeLessThanOrEqual(width);
    expect(lines.join('').replaceAll(' ', '')).toBe(textOf(fit(raw, 2000)).replaceAll(' ', ''));
  });
  fc.assert(property, runs(1000, 10));
});

test('a secret is masked before a line is cut or wrapped', () => {
  const url = line('https://me:hunter2hunter2@example.com/a');
  for (let width = 4; width < 50; width++)
    expect([fit(url, width, 'middle'), ...wrap(url, width)].map(textOf).join('')).not.toMatch(/hun|r2/);
});

test('a name cannot pass for another by an invisible character, and emoji stay whole', () => {
  const shown = (name: string) => textOf(fit(line(name), 40)).trimEnd();
  expect(['ma\u00adin', 'main\u3164', '\u2060main', 'main\u{1d173}'].map(shown)).toEqual([
    'ma\\xadin',
    'main\\u3164',
    '\\u2060main',
    'main\\u{1d173}',
  ]);
  for (const name of ['👩‍💻', '❤️', 'می\u200cخواهم']) expect(shown(name)).toBe(name);
});

/* Each stand-in of the bundle must give what the code that it replaces gives. */

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import xterm from '@xterm/headless';
import fc from 'fast-check';
import realPako from 'pako';
import stringWidth from 'string-width';
import { expect } from 'vitest';
import InkOutput from '../../node_modules/ink/build/output.js';
import inkSanitize from '../../node_modules/ink/build/sanitize-ansi.js';
import Output from '../../scripts/bundle/ink-output.ts';
import sanitize from '../../scripts/bundle/ink-sanitize.ts';
import { openPack } from '../../scripts/bundle/pack.ts';
import pako from '../../scripts/bundle/pako.ts';
import { remembered } from '../../scripts/bundle/remember.ts';
import { 'Intl.Segmenter' as LazySegmenter } from '../../scripts/bundle/segmenter.ts';
import quickWidth from '../../scripts/bundle/string-width.ts';
import { configureDisplay, paint } from '../../src/text/display.ts';
import { shorten } from '../../src/text/layout.ts';
import { test } from '../support/fixtures.ts';
import { runs } from '../support/properties.ts';

configureDisplay({}, true, { ascii: false, showSecrets: false });

const text = fc
  .array(fc.constantFrom('a', 'word', ' ', '機能', 'e\u0301', '│', '→', '\x1b[2J', '\u00ad', '\u3164', '\u2060'), {
    maxLength: 5,
  })
  .map((parts) => parts.join(''));
const tone = fc.constantFrom('plain', 'dim', 'strong', 'accent', 'bad', 'inverse', 'focus');
const spans = fc.array(fc.record({ text, tone }), { maxLength: 4 });
const painted = spans.map((raw) => paint(shorten(raw, 100)));

const SIZE = { width: 60, height: 5 };
const PANE_WIDTH = 20;

/** Each cell of a terminal that was sent the frame, with its looks. */
async function cellsOf({ output }) {
  const terminal = new xterm.Terminal({
    cols: SIZE.width,
    rows: SIZE.height,
    convertEol: true,
    allowProposedApi: true,
  });
  await new Promise((resolve) => terminal.write(output, resolve));
  return Array.from({ length: SIZE.width * SIZE.height }, (_, at) => {
    const cell = terminal.buffer.active.getLine(Math.floor(at / SIZE.width)).getCell(at % SIZE.width);
    return [cell.getChars() || ' ', cell.getFgColor(), !cell.isBold(), !cell.isDim(), !cell.isInverse()].join();
  });
}

test("panes side by side reach the terminal as they do through Ink's own Output", async () => {
  const pane = fc.record({ y: fc.nat(SIZE.height), lines: fc.array(spans, { maxLength: 4 }) });
  const places = fc.shuffledSubarray([0, PANE_WIDTH, 2 * PANE_WIDTH]);
  const property = fc.asyncProperty(places, fc.tuple(pane, pane, pane), async (lefts, panes) => {
    const [ours, theirs] = [new Output(SIZE), new InkOutput(SIZE)].map((output) => {
      for (const [index, x] of lefts.entries()) {
        const { y, lines } = panes[index];
        output.write(x, y, lines.map((raw) => paint(shorten(raw, PANE_WIDTH))).join('\n'), { transformers: [] });
      }
      return output.get();
    });
    expect(ours.height).toBe(theirs.height);
    expect(await cellsOf(ours)).toEqual(await cellsOf(theirs));
  });
  await fc.assert(property, runs(150));
});

test('checking escape sequences line by line lets through no more than Ink does', () => {
  const lines = fc.array(fc.oneof(painted, text), { maxLength: 4 }).map((each) => each.join('\n'));
  fc.assert(
    fc.property(lines, (raw) => sanitize(raw) === inkSanitize(raw)),
    runs(500, 10),
  );
});

test('a line with any control in it gets the whole check', () => {
  const piece = fc.constantFrom('a', '\x1b[1m', '\x1b[', '\x1b[2J', '\x1b[1;2m', '\x9b2J', '\x07', '\r', 'm', '1');
  const line = fc.array(piece, { maxLength: 6 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(line, (raw) => sanitize(raw) === inkSanitize(raw)),
    runs(500, 10),
  );
});

test('an object is inflated as by pako, whatever follows it, and a damaged or oversized one is refused', () => {
  const property = fc.property(fc.uint8Array({ minLength: 1, maxLength: 2000 }), fc.uint8Array(), (data, after) => {
    const packed = deflateSync(data);
    const inPack = Buffer.concat([packed, after]);
    expect([...pako.inflate(inPack, data.length)]).toEqual([...realPako.inflate(packed)]);
    expect(() => pako.inflate(inPack, data.length - 1)).toThrow();
    expect(() => pako.inflate(packed.subarray(0, -1))).toThrow();
  });
  fc.assert(property, runs(100, 10));
});

test('the short cuts for narrow text measure and split it as the libraries do', () => {
  const property = fc.property(painted, (shown) => {
    const split = (Segmenter) => Array.from(new Segmenter().segment(shown), ({ segment, index }) => [segment, index]);
    expect(quickWidth(shown)).toBe(stringWidth(shown));
    expect(split(LazySegmenter)).toEqual(split(Intl.Segmenter));
  });
  fc.assert(property, runs(500, 10));
});

test('a line in use stays remembered, and one out of use is let go', () => {
  const worked: string[] = [];
  const lengthOf = remembered((line) => {
    worked.push(line);
    return line.length;
  });
  lengthOf('once');
  for (let frame = 0; frame < 5000; frame++)
    expect([lengthOf('steady'), lengthOf(`${frame}`)]).toEqual([6, `${frame}`.length]);
  lengthOf('once');
  expect(worked.filter((line) => !/\d/.test(line))).toEqual(['once', 'steady', 'once']);
});

// From that offset on, git uses the table that packs of over 2 GiB need.
test.for(['2', '2,64'])('a pack with an index of version %s gives each entry as git lists it', (version, { box }) => {
  const repo = box.init('packed');
  const noise = (n: number) =>
    createHash('shake256', { outputLength: n * n })
      .update(`${n}`)
      .digest('latin1');
  // Enough objects for an index that is read in parts, and some that do not compress.
  const blobs = Array.from({ length: 2500 }, (_, n) => (n % 50 ? `${n}` : noise(n / 10)));
  const stream = blobs.map((blob) => `blob\ndata ${blob.length}\n${blob}\n`).join('');
  repo.spawn('git', ['fast-import', '--quiet'], Buffer.from(stream, 'latin1'));
  const name = readdirSync(repo.file('.git/objects/pack')).find((file) => file.endsWith('.pack'));
  const [packPath, indexPath] = [repo.file('copy.pack'), repo.file('copy.idx')];
  const bytes = readFileSync(repo.file(`.git/objects/pack/${name}`));
  writeFileSync(packPath, bytes);
  repo.git('index-pack', `--index-version=${version}`, packPath);
  const listed = [...repo.git('verify-pack', '-v', indexPath).matchAll(/^(\w+) blob +\d+ (\d+) (\d+)/gm)];
  expect(listed.length).toBe(blobs.length);

  const { offsets, pack } = openPack(indexPath);
  expect(listed.map(([, oid]) => offsets.get(oid))).toEqual(listed.map(([, , , offset]) => Number(offset)));
  const isWhole = ([, , length, offset]) =>
    pack
      .slice(+offset)
      .subarray(0, +length)
      .equals(bytes.subarray(+offset, +offset + +length));
  expect(listed.filter((entry) => !isWhole(entry))).toEqual([]);
  const near = listed.map(([, oid]) => oid.slice(0, -1) + (oid.endsWith('0') ? '1' : '0'));
  expect(['0'.repeat(40), 'f'.repeat(40), ...near].filter(offsets.has)).toEqual([]);

  writeFileSync(packPath, bytes.subarray(0, -1));
  expect(() => openPack(indexPath).pack.slice(12)).toThrow('does not match its index');
});

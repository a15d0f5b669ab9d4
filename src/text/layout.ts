/* Fitting text to columns. Everything that passes through here comes out masked and escaped. */
import { safe } from './display.ts';
import { type Line, plain, type Span } from './span.ts';
import { take, widthOf } from './width.ts';

export const trusted = ({ text, tone }: Span): Span => ({ text, tone, safe: true });

export const clean = (spans: Line): Line =>
  spans.every((span) => span.safe)
    ? spans
    : spans.map((span) => (span.safe ? span : { text: safe(span.text), tone: span.tone, safe: true }));

export const lineWidth = (spans: Line): number => clean(spans).reduce((sum, { text }) => sum + widthOf(text), 0);

export const spaces = (count: number): Span => trusted(plain(' '.repeat(Math.max(0, count))));

function part(spans: Line, width: number, from: 'start' | 'end'): Span[] {
  const kept: Span[] = [];
  let left = width;
  for (const span of from === 'start' ? spans : spans.toReversed()) {
    const text = take(span.text, left, from);
    kept.push(trusted({ ...span, text }));
    if (text !== span.text) break;
    left -= widthOf(text);
  }
  return from === 'start' ? kept : kept.reverse();
}

/** Cuts a line that is too long. Names and URLs are cut in the middle, since both ends tell them apart. */
export function shorten(raw: Line, width: number, where: 'end' | 'middle' = 'end'): Line {
  const spans = clean(raw);
  if (lineWidth(spans) <= width) return spans;
  if (width <= 0) return [];
  const tail = where === 'middle' ? Math.ceil((width - 1) / 2) : 0;
  const head = part(spans, width - 1 - tail, 'start');
  return [...head, trusted({ text: '…', tone: head.at(-1)?.tone ?? 'plain' }), ...part(spans, tail, 'end')];
}

/** Exactly `width` columns. */
export function fit(raw: Line, width: number, where: 'end' | 'middle' = 'end'): Line {
  const spans = shorten(raw, width, where);
  return [...spans, spaces(width - lineWidth(spans))];
}

/** `left` and `right` at the two edges. The right gives way first, down to a third of the width. */
export function spread(left: Line, right: Line, width: number): Line {
  const note = shorten(right, Math.max(Math.floor(width / 3), width - lineWidth(left) - 2), 'middle');
  const used = lineWidth(note);
  return used === 0 ? fit(left, width, 'middle') : [...fit(left, width - used - 2, 'middle'), spaces(2), ...note];
}

/** Breaks at spaces, or inside a word that is longer than a line. Later lines hang under the first's indent or marker. */
export function wrap(raw: Line, width: number): Line[] {
  const spans = clean(raw);
  if (lineWidth(spans) <= width || width < 4) return [spans];
  const start = spans
    .slice(0, 2)
    .map(({ text }) => text)
    .join('');
  const hang = Math.min(/^ *(?:(?:\d+\.|[-+!$✓✗·]) +)?/.exec(start)?.[0].length ?? 0, width >> 1);
  const lines: Span[][] = [[]];
  let used = 0;
  const put = (text: string, { tone }: Span): void => {
    lines.at(-1)?.push(trusted({ text, tone }));
    used += widthOf(text);
  };
  const newLine = (): void => {
    lines.push([spaces(hang)]);
    used = hang;
  };
  for (const span of spans) {
    for (const [, gap = '', whole = ''] of span.text.matchAll(/( *)([^ ]*)/g)) {
      let word = whole;
      const size = widthOf(word);
      if (used + gap.length + size <= width) put(gap, span);
      else if (word && (size <= width - hang || used + gap.length >= width - 2)) newLine();
      else put(gap.slice(0, width - used), span);
      while (widthOf(word) > width - used) {
        const piece = take(word, width - used);
        put(piece, span);
        word = word.slice(piece.length);
        newLine();
      }
      if (word) put(word, span);
    }
  }
  return lines;
}

export const wrapAll = (lines: readonly Line[], width: number): Line[] => lines.flatMap((spans) => wrap(spans, width));

/** Shares out a width. Each column gets what it wants, or if that is too much, the widest give way first. */
export function shareWidth(wanted: readonly number[], total: number): number[] {
  let cap = Math.max(0, ...wanted);
  const sumAt = (limit: number): number => wanted.reduce((sum, width) => sum + Math.min(width, limit), 0);
  cap = Math.min(cap, total);
  while (cap > 0 && sumAt(cap) > total) cap--;
  let spare = total - sumAt(cap);
  return wanted.map((width) => (width > cap && spare-- > 0 ? cap + 1 : Math.min(width, cap)));
}

export function columnWidths(rows: readonly (readonly Line[])[]): number[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, lineWidth(cell));
  return widths;
}

export function tableRow(cells: readonly Line[], widths: readonly number[], gap = 2): Line {
  const shown = widths.flatMap((width, column) => (width > 0 ? [{ width, cell: cells[column] ?? [] }] : []));
  return shown.flatMap(({ width, cell }, index) =>
    index === shown.length - 1 ? shorten(cell, width, 'middle') : [...fit(cell, width, 'middle'), spaces(gap)],
  );
}

/** Rows with their columns lined up, and nothing cut. */
export function table(rows: readonly (readonly Line[])[], indent = 2): Line[] {
  const widths = columnWidths(rows);
  return rows.map((row) => [spaces(indent), ...tableRow(row, widths)]);
}

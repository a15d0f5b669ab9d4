import stringWidth from 'string-width';
import { isNarrow } from './narrow.ts';

export const widthOf = (text: string): number => (isNarrow(text) ? text.length : stringWidth(text));

let segmenter: Intl.Segmenter | undefined;

/** What a person would count as characters. */
export function graphemes(text: string): string[] {
  if (isNarrow(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** The most of the text's start, or end, that fits in `width` columns. */
export function take(text: string, width: number, from: 'start' | 'end' = 'start'): string {
  if (width <= 0) return '';
  if (isNarrow(text)) return from === 'start' ? text.slice(0, width) : text.slice(-width);
  const parts = from === 'start' ? graphemes(text) : graphemes(text).reverse();
  let used = 0;
  const end = parts.findIndex((part) => {
    used += widthOf(part);
    return used > width;
  });
  const kept = end < 0 ? parts : parts.slice(0, end);
  return (from === 'start' ? kept : kept.reverse()).join('');
}

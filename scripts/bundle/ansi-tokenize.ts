/*
 * Ink takes every pane and every line apart into styled cells on each frame, and forgets them afterwards.
 * This remembers them, so a frame pays only for the lines that changed. Ink never alters a cell.
 */
import { styledCharsFromTokens as cellsOf, type StyledChar, tokenize as tokensOf } from '@alcalzone/ansi-tokenize';

export { styledCharsToString } from '@alcalzone/ansi-tokenize';

const MOST_LINES = 400;
const NEWLINE: StyledChar = { type: 'char', value: '\n', fullWidth: false, styles: [] };
const known = new Map<string, StyledChar[]>();

function cellsOfLine(line: string): StyledChar[] {
  const cells = known.get(line) ?? cellsOf(tokensOf(line));
  // Putting it back makes it the newest, so the first entry is always the one longest unused.
  known.delete(line);
  if (known.set(line, cells).size > MOST_LINES) known.delete(known.keys().next().value ?? '');
  return cells;
}

/** Ink hands the result straight to styledCharsFromTokens, so the text itself serves as its tokens. */
export const tokenize = (text: string): string => text;

/** Lines can be taken one by one, because refscope closes every style before a line ends. */
export function styledCharsFromTokens(text: string): StyledChar[] {
  const [first = [], ...rest] = text.split('\n').map(cellsOfLine);
  return rest.length === 0 ? first : first.concat(...rest.flatMap((cells) => [[NEWLINE], cells]));
}

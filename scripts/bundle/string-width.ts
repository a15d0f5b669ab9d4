/* string-width, with a short cut for styled lines of box characters, which take its slow path on every frame. */
import type { Options } from 'string-width';
import { isNarrow } from '../../src/text/narrow.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a style begins with an escape.
const STYLE = /\x1b\[\d+m/g;

export default function quickWidth(text: string, options?: Options): number {
  const bare = text.replace(STYLE, '');
  if (isNarrow(bare)) return bare.length;
  // Loaded late, since its Unicode tables are slow to set up.
  const library: typeof import('string-width') = require('string-width');
  return library.default(text, options);
}

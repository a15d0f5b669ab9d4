/* Ink checks the escape sequences of all text on every frame. This has it check each line once, and plain ones quickly. */
import sanitize from '../../node_modules/ink/build/sanitize-ansi.js';
import { remembered } from './remember.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds each control but the escape that begins a style.
const UNUSUAL = /[\x00-\x1a\x1c-\x1f\x7f-\x9f]|\x1b(?!\[\d+m)/;
const sanitizeLine = remembered((line) => (UNUSUAL.test(line) ? sanitize(line) : line));

export default function sanitizeLines(text: string): string {
  return text.split('\n').map(sanitizeLine).join('\n');
}

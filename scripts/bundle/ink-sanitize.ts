/* Ink checks the escape sequences of all text on every frame. This has it check each line once. */
import sanitize from '../../node_modules/ink/build/sanitize-ansi.js';
import { remembered } from './remember.ts';

const sanitizeLine = remembered(sanitize);

export default function sanitizeLines(text: string): string {
  return text.split('\n').map(sanitizeLine).join('\n');
}

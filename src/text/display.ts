import type { Environment } from '../model/config/environment.ts';
import { maskSecrets } from '../model/secrets.ts';
import type { Line, Tone } from './span.ts';

/** How text reaches this terminal. One process has one, so it is set once at start-up. */
export const display = { colour: false, styled: false, ascii: false, showSecrets: false };

export function configureDisplay(
  env: Environment,
  isTerminal: boolean,
  options: { ascii: boolean; showSecrets: boolean },
): void {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  display.styled = isTerminal && env.TERM !== 'dumb';
  display.colour = display.styled && !env.NO_COLOR;
  display.ascii = options.ascii || (locale ? !/utf-?8/i.test(locale) : env.TERM === 'linux');
  display.showSecrets = options.showSecrets;
}

/** Control characters, and those that reorder or break a line unseen. */
const UNSAFE = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const code = char.charCodeAt(0);
    return (
      NAMED[char] ??
      (code < 256 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`)
    );
  });
}

export const concealed = (text: string): string => (display.showSecrets ? text : maskSecrets(text));

/** Text from anywhere, made fit to show. */
export const safe = (text: string): string => escapeControls(concealed(text));

const [SYMBOLS, STAND_INS] = ['╭╮╰╯├┤┬─│┃▸●○↑↓→←…·✓✗', '+++++++-|#>*o+-><~-+x'];

/** One column for one, so that layout is the same either way. */
function toAscii(text: string): string {
  return text.replace(/[^ -~]/g, (char) => STAND_INS[SYMBOLS.indexOf(char)] ?? char);
}

type Codes = readonly [open: number, close: number];
const BOLD: Codes = [1, 22];
const STYLES: Partial<Record<Tone, Codes>> = { dim: [2, 22], strong: BOLD, inverse: [7, 27], focus: [7, 27] };
/** Only the terminal's own colours, and none that vanishes on a light or a dark ground. */
const COLOURS: Partial<Record<Tone, Codes>> = { accent: [36, 39], good: [32, 39], warn: [35, 39], bad: [31, 39] };

/** Turns a line that has been through layout.ts into terminal text. */
export function paint(spans: Line): string {
  let painted = '';
  let run = '';
  for (const [index, { text, tone }] of spans.entries()) {
    run += text;
    if (spans[index + 1]?.tone === tone) continue;
    const fallback = STYLES[tone] ?? (tone === 'accent' && !display.colour ? BOLD : undefined);
    const codes = display.styled && run ? ((display.colour ? COLOURS[tone] : undefined) ?? fallback) : undefined;
    const shown = display.ascii ? toAscii(run) : run;
    painted += codes ? `\x1b[${codes[0]}m${shown}\x1b[${codes[1]}m` : shown;
    run = '';
  }
  return painted;
}

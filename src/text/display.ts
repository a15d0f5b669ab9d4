import type { Environment } from '../model/config/environment.ts';
import { maskSecrets } from '../model/secrets.ts';
import { isNarrow } from './narrow.ts';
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

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/**
 * Control characters, and those that reorder a line, break it, or hide in it. Joiners, variation selectors and tags
 * stay, since scripts and emoji are built with them.
 */
export function escapeControls(text: string): string {
  // Most text then needs no Unicode tables.
  if (isNarrow(text)) return text;
  const unsafe =
    /[\p{Cc}\u2028\u2029]|(?![\p{Join_Control}\p{Variation_Selector}\u{e0020}-\u{e007f}])\p{Default_Ignorable_Code_Point}/gu;
  return text.replace(unsafe, (char) => {
    const code = (char.codePointAt(0) ?? 0).toString(16);
    if (code.length > 4) return `\\u{${code}}`;
    return NAMED[char] ?? (code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`);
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
const INVERSE: Codes = [7, 27];
const ACCENT: Codes = [36, 39];
const WITHOUT_COLOUR: Partial<Record<Tone, Codes[]>> = {
  dim: [[2, 22]],
  strong: [BOLD],
  inverse: [INVERSE],
  accent: [BOLD],
  focus: [INVERSE],
};
/** Only the terminal's own colours, and none that vanishes on a light or a dark ground. */
const WITH_COLOUR: typeof WITHOUT_COLOUR = {
  ...WITHOUT_COLOUR,
  accent: [ACCENT],
  focus: [BOLD, ACCENT],
  good: [[32, 39]],
  warn: [[35, 39]],
  bad: [[31, 39]],
};

/** Turns a line that has been through layout.ts into terminal text. */
export function paint(spans: Line): string {
  let painted = '';
  let run = '';
  for (const [index, { text, tone }] of spans.entries()) {
    run += text;
    if (spans[index + 1]?.tone === tone) continue;
    const styles = (display.styled && run && (display.colour ? WITH_COLOUR : WITHOUT_COLOUR)[tone]) || [];
    painted += styles.reduce(
      (inner, [open, close]) => `\x1b[${open}m${inner}\x1b[${close}m`,
      display.ascii ? toAscii(run) : run,
    );
    run = '';
  }
  return painted;
}

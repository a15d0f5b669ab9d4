/** Colours are named by meaning. */
export type Tone = 'plain' | 'dim' | 'strong' | 'accent' | 'good' | 'warn' | 'bad' | 'inverse' | 'focus';

/** Raw text. Masking and escaping happen in layout.ts, on the way to the terminal. */
export interface Span {
  text: string;
  tone: Tone;
  /** Masked and escaped already. A piece of a cut URL must not be judged a second time. */
  safe?: true;
}

export type Line = readonly Span[];

export type Piece = string | Span | Line | false | null | undefined;

const toned =
  (tone: Tone) =>
  (text: string): Span => ({ text, tone });

export const plain = toned('plain');
export const dim = toned('dim');
export const strong = toned('strong');
export const accent = toned('accent');
export const good = toned('good');
export const warn = toned('warn');
export const bad = toned('bad');
export const inverse = toned('inverse');

export function line(...pieces: Piece[]): Line {
  return pieces.flatMap((piece) => (!piece ? [] : typeof piece === 'string' ? plain(piece) : piece));
}

export const BLANK: Line = [];

export const textOf = (spans: Line): string => spans.map(({ text }) => text).join('');

/** A heading and its lines, or nothing if there are no lines. */
export function section(title: string, lines: readonly Line[]): Line[] {
  return lines.length > 0 ? [line(strong(title)), ...lines, BLANK] : [];
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/*
 * Stands in for Ink's Output, which takes the whole screen apart into styled cells and back, twice, on every frame.
 * That lets text overlap and be clipped. refscope's never does, and it closes every style before a line ends,
 * so a row is its pieces joined from left to right.
 */
import widthOf from './string-width.ts';

interface Piece {
  x: number;
  text: string;
}

function joined(pieces: Piece[]): string {
  let row = '';
  let [start, last] = [0, ''];
  for (const { x, text } of pieces.sort((a, b) => a.x - b.x)) {
    const column = start + (last ? widthOf(last) : 0);
    row += ' '.repeat(Math.max(0, x - column)) + text;
    [start, last] = [Math.max(column, x), text];
  }
  return row.trimEnd();
}

export default class Output {
  private readonly rows: Piece[][];

  constructor({ height }: { height: number }) {
    this.rows = Array.from({ length: height }, (): Piece[] => []);
  }

  write(
    x: number,
    y: number,
    text: string,
    options: { transformers: ((line: string, index: number) => string)[] },
  ): void {
    for (const [index, line] of text.split('\n').entries())
      this.rows[y + index]?.push({ x, text: options.transformers.reduce((done, next) => next(done, index), line) });
  }

  clip(): never {
    throw new Error('overflow="hidden" is not supported. Cut lines to size with src/text/layout.ts.');
  }

  get(): { output: string; height: number } {
    return { output: this.rows.map(joined).join('\n'), height: this.rows.length };
  }
}

import { problemText } from '../explain/places.ts';
import { isProblem, messageOf } from '../model/problem.ts';
import { concealed, paint, safe } from '../text/display.ts';
import { clean } from '../text/layout.ts';
import type { Line } from '../text/span.ts';

export const [FINE, BAD_NEWS, CANNOT] = [0, 1, 2];

export function printLines(lines: readonly Line[]): void {
  process.stdout.write(
    `${lines
      .map((spans) => paint(clean(spans)).trimEnd())
      .join('\n')
      .trimEnd()}\n`,
  );
}

/** Every string is masked. JSON itself escapes only some control characters, so the rest are done here. */
export function printJson(document: object): void {
  const text = JSON.stringify(
    document,
    (_, value: unknown) => (typeof value === 'string' ? concealed(value) : value),
    2,
  );
  const escaped = text.replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  process.stdout.write(`${escaped}\n`);
}

export function printMessage(message: string): void {
  process.stderr.write(`refscope: ${safe(message)}\n`);
}

/** The cause and the next step, never a stack trace. */
export function printFailure(error: unknown): void {
  const known = isProblem(error);
  printMessage(known ? problemText(error) : `Unexpected error: ${messageOf(error)}`);
  process.stderr.write(
    `${known ? safe(error.next) : 'This is a fault in refscope. Please report it, with what you did.'}\n`,
  );
}

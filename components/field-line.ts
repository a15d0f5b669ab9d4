import { secretRanges } from '../src/model/secrets.ts';
import type { Field } from '../src/store/input/field.ts';
import { display, escapeControls } from '../src/text/display.ts';
import { trusted } from '../src/text/layout.ts';
import { dim, inverse, type Line, plain } from '../src/text/span.ts';
import { graphemes, take, widthOf } from '../src/text/width.ts';

/** A field within `width` columns, scrolled so that its cursor shows. A secret is starred out as it is typed. */
export function fieldLine({ text, cursor }: Field, width: number, active = true): Line {
  const secrets = display.showSecrets ? [] : secretRanges(text);
  const starred = secrets.reduce(
    (rest, [start, end]) => rest.slice(0, start) + '*'.repeat(end - start) + rest.slice(end),
    text,
  );
  const [under = ' '] = graphemes(starred.slice(cursor, cursor + 32));
  const [before = '', at = '', after = ''] = [
    starred.slice(0, cursor),
    under,
    starred.slice(cursor + under.length),
  ].map(escapeControls);
  const room = width - widthOf(at) - Math.min(widthOf(after), width >> 2);
  const left = widthOf(before) > room ? [dim('…'), plain(take(before, room - 1, 'end'))] : [plain(before)];
  return [...left, active ? inverse(at) : plain(at), plain(after)].map(trusted);
}

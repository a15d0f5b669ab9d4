import type { ReactNode } from 'react';
import { dialogView } from '../src/store/dialogs/view.ts';
import { FRAME, regions } from '../src/store/geometry.ts';
import { topDialog } from '../src/store/selectors.ts';
import { shorten } from '../src/text/layout.ts';
import { accent, BLANK, dim, line } from '../src/text/span.ts';
import { fieldLine } from './field-line.ts';
import { highlighted, padded } from './ListPane.tsx';
import { Pane } from './Pane.tsx';
import { useSelect } from './store.ts';

export function Dialog(): ReactNode {
  const dialog = useSelect(topDialog);
  const { intro, error, choices, window, body, scroll } = useSelect(dialogView);
  const rect = useSelect((state) => regions(state).whole);
  if (!dialog) return null;
  const width = rect.width - FRAME.columns;
  const above = [...intro, ...(dialog.field ? [line(accent('> '), fieldLine(dialog.field, width - 2))] : []), ...error];
  const listed = choices.slice(window.top, window.top + window.size).map(({ label, cut }, row) => {
    const text = shorten(label, width - 1, cut ?? 'middle');
    return window.top + row === dialog.index ? line(accent('▸ '), highlighted(text)) : line('  ', text);
  });
  const lines = [
    ...[...above, ...(above.length > 0 ? [BLANK] : [])].map(padded),
    ...listed,
    ...(listed.length > 0 ? [padded(body.length > 0 ? line(dim('─'.repeat(width))) : BLANK)] : []),
    ...body.slice(scroll.top, scroll.top + scroll.size).map(padded),
  ];
  const last = Math.min(body.length, scroll.top + scroll.size);
  const length = body.findLastIndex((spans) => spans.length > 0) + 1;
  const paged =
    length > scroll.size
      ? `${last < length ? (choices.length > 0 ? 'PgDn ' : '↓ ') : ''}${scroll.top + 1}-${Math.min(last, length)} of ${length}`
      : undefined;
  const position = choices.length > window.size ? `${dialog.index + 1} of ${choices.length}` : paged;
  return <Pane rect={rect} title={dialog.title} position={position} focused marked lines={lines} />;
}

import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { FRAME, layoutOf, windowOf } from '../src/store/geometry.ts';
import { focusedList, type Row } from '../src/store/selectors.ts';
import { type ListId, PANES } from '../src/store/state.ts';
import { spaces, wrapAll } from '../src/text/layout.ts';
import { accent, dim, type Line, line } from '../src/text/span.ts';
import { Pane, type PaneProps } from './Pane.tsx';
import { useSelect } from './store.ts';

interface Props<Item> extends Pick<PaneProps, 'rect' | 'title' | 'note' | 'foot'> {
  id: ListId;
  rows: readonly Row<Item>[];
  /** Called only for rows that are on the screen. */
  draw(item: Item, width: number): Line;
  heading?: readonly Line[];
  /** What to say when there are no rows. */
  empty: readonly Line[];
  /** Keeps its cursor in sight when another pane has the focus. */
  leads?: boolean;
}

/** A line with no cursor mark. */
export const padded = (spans: Line): Line => [spaces(1), ...spans];

export const highlighted = (spans: Line): Line =>
  spans.map((span) => (span.tone === 'plain' ? { ...span, tone: 'strong' } : span));

export function ListPane<Item>({
  id,
  rows,
  draw,
  heading = [],
  empty,
  leads = false,
  ...pane
}: Props<Item>): ReactNode {
  const { index, top, size } = useSelect(useShallow((state) => windowOf(state, id)));
  const focused = useSelect(
    (state) => focusedList(state) === id && !(state.screen === 'preview' && state.preview.typing),
  );
  const filter = useSelect((state) => state.filters[id]?.text);
  const alone = useSelect(
    (state) => state.screen === 'overview' && !(layoutOf(state).remotes && layoutOf(state).branches),
  );
  const width = pane.rect.width - FRAME.columns;
  const lines =
    rows.length === 0
      ? wrapAll(filter ? [line(dim('Nothing matches. Esc clears the filter.'))] : empty, width).map(padded)
      : [
          ...heading.map(padded),
          ...rows.slice(top, top + size).map(({ item }, row) => {
            if (top + row !== index || !(focused || leads)) return padded(draw(item, width));
            return focused ? [accent('▸'), ...highlighted(draw(item, width))] : [dim('▸'), ...draw(item, width)];
          }),
        ];
  const position = rows.length > size ? `${index + 1} of ${rows.length}` : undefined;
  return (
    <Pane
      {...pane}
      title={
        alone ? `${pane.title} (pane ${(PANES as readonly ListId[]).indexOf(id) + 1} of ${PANES.length})` : pane.title
      }
      foot={filter ? line(accent(`/${filter}`)) : pane.foot}
      position={position}
      focused={focused}
      marked
      lines={lines}
    />
  );
}

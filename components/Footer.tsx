import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { type Hint, hintsOf } from '../src/store/commands/hints.ts';
import { statusLines } from '../src/store/geometry.ts';
import { focusedList } from '../src/store/selectors.ts';
import { lineWidth, shorten } from '../src/text/layout.ts';
import { accent, dim, type Line, line } from '../src/text/span.ts';
import { fieldLine } from './field-line.ts';
import { Lines } from './Pane.tsx';
import { useSelect } from './store.ts';

/** As many hints as fit, as `key` and `label` in turn, so that an unchanged footer compares equal. */
function fitting(hints: readonly Hint[], width: number): string[] {
  const size = ({ key, label }: Hint): number => key.length + label.length + 3;
  const pinned = hints.filter((hint) => hint.pinned);
  let left = width + 2 - pinned.reduce((sum, hint) => sum + size(hint), 0);
  const others = hints.filter((hint) => {
    left -= hint.pinned ? 0 : size(hint);
    return !hint.pinned && left >= 0;
  });
  return [...others, ...pinned].flatMap(({ key, label }) => [key, label]);
}

export function Footer(): ReactNode {
  const [columns, rows] = useSelect(useShallow((state) => [state.columns, state.rows] as const));
  const status = useSelect(statusLines);
  const filter = useSelect((state) => (state.filtering ? state.filters[focusedList(state)] : undefined));
  const words = useSelect(useShallow((state) => fitting(hintsOf(state), state.columns - 2)));
  const hints: Line = words.map((word, index) =>
    index % 2 === 0 ? accent(`${index > 0 ? '  ' : ''}${word}`) : dim(` ${word}`),
  );
  const keys = filter
    ? line(accent('/'), fieldLine(filter, Math.max(10, columns - lineWidth(hints) - 6)), '   ', hints)
    : hints;
  const lines = (status.length > 0 ? status : [keys]).map((spans) => shorten(line(' ', spans), columns - 1));
  return <Lines rect={{ x: 0, y: rows - lines.length, width: columns, height: lines.length }} lines={lines} />;
}

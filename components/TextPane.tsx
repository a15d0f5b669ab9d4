import type { ReactNode } from 'react';
import { MAX_TEXT_WIDTH } from '../src/store/dialogs/view.ts';
import { FRAME } from '../src/store/geometry.ts';
import { wrapAll } from '../src/text/layout.ts';
import { textOf } from '../src/text/span.ts';
import { Pane, type PaneProps } from './Pane.tsx';

/** Wrapped prose. If it does not all fit, the frame says `more`: how to see the rest. */
export function TextPane({ more = 'Enter for more', ...pane }: PaneProps & { more?: string }): ReactNode {
  const lines = wrapAll(pane.lines, Math.min(MAX_TEXT_WIDTH, pane.rect.width - FRAME.columns));
  const cut = lines.slice(pane.rect.height - FRAME.rows).some((spans) => textOf(spans).trim());
  return <Pane {...pane} lines={lines} position={cut ? `… ${more}`.trim() : pane.position} />;
}

import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { caveat, UPDATE_HEADINGS, updateCells } from '../../src/explain/preview.ts';
import { say } from '../../src/explain/reasons.ts';
import type { Preview } from '../../src/model/preview.ts';
import { shortName } from '../../src/model/refname.ts';
import type { LeftOut, Update } from '../../src/model/update.ts';
import { withResult } from '../../src/model/update.ts';
import { FRAME, previewAlerts, type Rect, windowOf } from '../../src/store/geometry.ts';
import { rowsOf } from '../../src/store/selectors.ts';
import { columnWidths, shareWidth, shorten, tableRow } from '../../src/text/layout.ts';
import { dim, type Line, line, plural } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';

const HEADINGS = UPDATE_HEADINGS.map((heading) => line(dim(heading)));

export function UpdatesPane({ rect, preview }: { rect: Rect; preview: Preview }): ReactNode {
  const rows = useSelect((state) => rowsOf(state, 'updates'));
  const alerts = useSelect(previewAlerts);
  const { top, size } = useSelect(useShallow((state) => windowOf(state, 'updates')));
  const width = rect.width - FRAME.columns;
  const cellsOf = (row: Update | LeftOut): Line[] =>
    'ref' in row
      ? [line(dim(shortName(row.ref))), [], [], line(dim('left out')), [], line(dim(say(row.why)))]
      : updateCells(preview, row);
  const [source = 0, arrow = 0, destination = 0, result = 0, commits = 0] = columnWidths([
    HEADINGS,
    ...rows.slice(top, top + size).map(({ item }) => cellsOf(item)),
  ]);
  const [first = 0, second = 0] = shareWidth([source, destination], width - arrow - result - commits - 9);
  const draw = (cells: Line[]): Line =>
    shorten(line(' ', tableRow(cells, [first, arrow, second, result, commits, width])), width);
  const level = withResult(preview.updates, 'up-to-date').length;
  const nothing = preview.refused
    ? []
    : [line(dim('No ref is matched. o lists those left out.')), ...preview.notes.map((note) => line(say(note)))];
  return (
    <ListPane
      id="updates"
      rect={rect}
      title={preview.command === 'pull' ? 'First, its fetch' : 'Refs'}
      note={line(
        !preview.refused && dim(plural(preview.updates.length, 'ref') + (level > 0 ? `, ${level} up to date` : '')),
      )}
      foot={line(!preview.refused && dim(caveat(preview)))}
      rows={rows}
      heading={[...alerts, draw(HEADINGS)]}
      draw={(row) => draw(cellsOf(row))}
      empty={[...alerts, ...nothing]}
    />
  );
}

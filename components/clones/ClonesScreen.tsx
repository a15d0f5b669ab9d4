import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Listed } from '../../src/advice/scan/list.ts';
import { cellsOf, HEADINGS, workLines } from '../../src/advice/scan/words.ts';
import { FRAME, layoutOf, windowOf } from '../../src/store/geometry.ts';
import { rowsOf, selected } from '../../src/store/selectors.ts';
import { columnWidths, shareWidth, tableRow } from '../../src/text/layout.ts';
import type { Line } from '../../src/text/span.ts';
import { accent, BLANK, dim, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

/** By their place in HEADINGS: the columns that a narrower screen keeps. Why tells the rest. */
const columnsFor = (width: number): number[] => (width >= 72 ? [0, 1, 2, 3, 4, 5] : [0, 1, 2, 3]);

function storyOf(row: Listed, folder: string): Line[] {
  const { situation, pushUrls } = row;
  const standing = line(
    situation && `${situation.summary} `,
    pushUrls.length > 0 && dim(`It pushes to ${pushUrls.join(' and ')}`),
  );
  return [...workLines(row, folder), standing];
}

export function ClonesScreen(): ReactNode {
  const { clones: rect, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'clones'));
  const row = useSelect((state) => selected(state, 'clones'));
  const { top, size } = useSelect(useShallow((state) => windowOf(state, 'clones')));
  const [list, now] = useSelect(useShallow((state) => [state.clones, state.now] as const));
  if (!rect || !list) return null;
  const { folder, marks, within, searching } = list;
  const width = rect.width - FRAME.columns - 2;
  const kept = (cells: readonly Line[]): Line[] => columnsFor(width).map((column) => cells[column] ?? BLANK);
  const headings = kept(HEADINGS.map((heading) => line(dim(heading))));
  const cells = (item: Listed): Line[] => kept(cellsOf(item, folder, now));
  const wanted = columnWidths([headings, ...rows.slice(top, top + size).map(({ item }) => cells(item))]);
  const widths = shareWidth(wanted, width - 2 * (wanted.length - 1));
  return (
    <>
      <ListPane
        id="clones"
        rect={rect}
        title={within ? 'Submodules' : 'Repositories'}
        note={line(marks.size > 0 && accent(`${marks.size} marked`))}
        rows={rows}
        heading={[line('  ', tableRow(headings, widths))]}
        draw={(item) => line(marks.has(item.path) ? accent('✓ ') : '  ', tableRow(cells(item), widths))}
        empty={[line(dim(searching ? 'Looking…' : 'There is no repository below this folder. D opens the demo.'))]}
      />
      {why && <TextPane rect={why} title="Why" more="" lines={row ? storyOf(row, folder) : []} />}
    </>
  );
}

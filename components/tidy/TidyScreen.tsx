import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import type { TidyRow } from '../../src/advice/tidy.ts';
import { MARK_WORDS, planAge, rowReason } from '../../src/advice/tidy-text.ts';
import { shortId } from '../../src/explain/reasons/wording.ts';
import { FRAME, layoutOf, windowOf } from '../../src/store/geometry.ts';
import { rowsOf, selected } from '../../src/store/selectors.ts';
import { markOf, tidyPlan } from '../../src/store/tidy/plan.ts';
import { columnWidths, shorten, tableRow } from '../../src/text/layout.ts';
import { dim, type Line, line, strong } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const MARK_WIDTH = 'fast-forward'.length;
const MARKING: Record<TidyRow['deleting'], string> = {
  free: 'Space changes its mark. Deleting it loses no work.',
  word: 'Space can mark it for deleting, which needs the typed word.',
  never: '',
};

export function TidyScreen(): ReactNode {
  const { tidy: rect, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'tidy'));
  const row = useSelect((state) => selected(state, 'tidy'));
  const { top, size } = useSelect(useShallow((state) => windowOf(state, 'tidy')));
  const [plan, tidyMarks, now] = useSelect(
    useShallow((state) => [tidyPlan(state), state.tidyMarks, state.now] as const),
  );
  if (!rect) return null;
  const width = rect.width - FRAME.columns - 1;
  const [longest = 0] = columnWidths(rows.slice(top, top + size).map(({ item }) => [line(item.name)]));
  const name = Math.min(longest, Math.floor(width / 3));
  const rest = width - MARK_WIDTH - name - 4;
  const draw = (item: TidyRow): Line =>
    line(
      ' ',
      tableRow(
        [line(MARK_WORDS[markOf({ tidyMarks }, item)]), line(item.name), shorten(line(dim(rowReason(item))), rest)],
        [MARK_WIDTH, name, rest],
      ),
    );
  const story =
    row &&
    line(
      strong(row.name),
      row.oid && dim(` (${shortId(row.oid)})`),
      `: ${rowReason(row)}. `,
      dim(MARKING[row.deleting]),
    );
  return (
    <>
      <ListPane
        id="tidy"
        rect={rect}
        title="Tidy"
        note={line(plan && dim(planAge(plan, now)))}
        rows={rows}
        draw={draw}
        empty={[line(dim(plan ? 'There are no branches yet.' : 'Looking…'))]}
      />
      {why && <TextPane rect={why} title="Why" more="" lines={story ? [story] : []} />}
    </>
  );
}

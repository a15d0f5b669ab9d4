import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { listingOf } from '../../src/advice/base.ts';
import { factsOf, ROW_HEADINGS, rowCells, rowName, rowStory } from '../../src/advice/remote/rows.ts';
import { remoteAge } from '../../src/explain/status.ts';
import type { RemoteRow } from '../../src/model/remote-list.ts';
import { FRAME, layoutOf, windowOf } from '../../src/store/geometry.ts';
import { remoteList } from '../../src/store/remote/list.ts';
import { rowsOf, selected } from '../../src/store/selectors.ts';
import { columnWidths, shareWidth, shorten, tableRow } from '../../src/text/layout.ts';
import { dim, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const HEADINGS = ROW_HEADINGS.map((heading) => line(dim(heading)));
const GAP = 2;
const WITH_AUTHOR = 100;
const WITH_SUBJECT = 70;

/** Columns whose cells fill in later have their room from the start, so that nothing jumps. */
function widthsOf(cells: readonly Line[][], width: number): number[] {
  const [name = 0, state = 0, base = 0, yours = 0, age = 0] = columnWidths([HEADINGS, ...cells]);
  const fixed = [
    Math.max(state, 'tracked'.length),
    Math.max(base, 'the base'.length),
    Math.max(age, '2 months ago'.length),
  ];
  const [author, subject] = [width >= WITH_AUTHOR ? 16 : 0, width >= WITH_SUBJECT ? 12 : 0];
  const room =
    width - fixed.reduce((sum, each) => sum + each + GAP, GAP) - (author && author + GAP) - (subject && subject + GAP);
  const [first = 0, second = 0] = shareWidth([name, yours], room);
  return [
    first,
    fixed[0] ?? 0,
    fixed[1] ?? 0,
    second,
    fixed[2] ?? 0,
    author,
    subject && subject + room - first - second,
  ];
}

export function RemoteScreen(): ReactNode {
  const { refs: rect, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'refs'));
  const row = useSelect((state) => selected(state, 'refs'));
  const { top, size } = useSelect(useShallow((state) => windowOf(state, 'refs')));
  const [analysis, now, byAge, remote, complete] = useSelect(
    useShallow(
      (state) =>
        [
          state.analysis,
          state.now,
          state.browsing.byAge,
          remoteList(state)?.remote,
          remoteList(state)?.complete,
          state.answers,
        ] as const,
    ),
  );
  if (!analysis || !rect) return null;
  if (!remote) return <TextPane rect={rect} title="Remote" lines={[line('It no longer exists. Esc goes back.')]} />;
  const { context, outline } = analysis;
  const cells = new Map(
    rows.slice(top, top + size).map(({ item }) => [item, rowCells(item, factsOf(context, remote, item), now)]),
  );
  const width = rect.width - FRAME.columns - 1;
  const widths = widthsOf([...cells.values()], width);
  const draw = (parts: readonly Line[] = []): Line =>
    line(' ', shorten(tableRow(parts.with(6, shorten(parts[6] ?? [], widths[6] ?? 0)), widths, GAP), width));
  const state = outline.remotes.find((each) => each.remote === remote);
  const order = byAge ? 'newest first' : 'by name';
  const foot = !complete
    ? 'reading the rest…'
    : listingOf(context, remote)
      ? order
      : `${order} · c finds new ones, and compares tags`;
  return (
    <>
      <ListPane
        id="refs"
        rect={rect}
        title={`On ${remote.name}`}
        note={line(state && dim(remoteAge(state, now)))}
        foot={line(dim(foot))}
        rows={rows}
        heading={[draw(HEADINGS)]}
        draw={(item: RemoteRow) =>
          draw(cells.get(item) ?? HEADINGS.map((_, column) => line(column === 0 && rowName(item))))
        }
        empty={[
          line(
            dim(
              listingOf(context, remote)
                ? 'It has no branches.'
                : 'No branch has been fetched from it. c asks what it has.',
            ),
          ),
        ]}
      />
      {why && (
        <TextPane rect={why} title="Why" lines={row ? [rowStory(row, factsOf(context, remote, row), now)] : []} />
      )}
    </>
  );
}

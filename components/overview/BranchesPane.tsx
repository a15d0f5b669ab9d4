import { type ReactNode, useMemo } from 'react';
import { BRANCH_HEADINGS, branchCells, remoteAge } from '../../src/explain/status.ts';
import type { BranchRow, Outline } from '../../src/model/overview.ts';
import { FRAME, type Rect, windowOf } from '../../src/store/geometry.ts';
import { rowsOf } from '../../src/store/selectors.ts';
import { columnWidths, lineWidth, shareWidth, shorten, tableRow } from '../../src/text/layout.ts';
import { dim, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';

const STATUS_WIDTH = 'local out of date'.length;
/** Columns are sized for a block of rows at a time: steady while scrolling, yet never a pass over every branch. */
const BLOCK = 32;

const cellsOfRow = new WeakMap<BranchRow, Line[]>();

function cellsOf(row: BranchRow): Line[] {
  const cells = cellsOfRow.get(row) ?? branchCells(row.state());
  cellsOfRow.set(row, cells);
  return cells;
}

/** Counts and the status word are never cut; names share what is left. */
function measure(branches: readonly BranchRow[], width: number): { widths: number[]; gap: number } {
  const [name = 0, upstream = 0, upstreamMarks = 0, push = 0, pushMarks = 0, status = 0] = columnWidths([
    BRANCH_HEADINGS,
    ...branches.map(cellsOf),
  ]);
  const natural = name + upstream + upstreamMarks + push + pushMarks + Math.max(status, STATUS_WIDTH);
  const gap = Math.max(1, Math.min(3, Math.floor((width - natural) / 5)));
  // Too narrow for three names: @{push} is the one that "git push" makes up for.
  const narrow = width < 66 && natural + 5 > width;
  const fixed = upstreamMarks + (narrow ? 0 : pushMarks) + Math.min(status, STATUS_WIDTH) + gap * (narrow ? 3 : 5);
  const [first = 0, second = 0, third = 0] = shareWidth(
    [name, upstream, narrow ? 0 : push],
    Math.max(0, width - fixed),
  );
  return { widths: [first, second, upstreamMarks, third, narrow ? 0 : pushMarks, width], gap };
}

/** The age of what is shown: the default remotes first, and as many as fit. */
function ages({ remotes }: Outline, now: number, width: number): Line {
  const first = remotes.toSorted(
    (a, b) => Number(b.pullDefault) - Number(a.pullDefault) || Number(b.pushDefault) - Number(a.pushDefault),
  );
  const phrase = (count: number): string => {
    const byAge = new Map<string, string[]>();
    for (const state of first.slice(0, count))
      byAge.set(remoteAge(state, now), [...(byAge.get(remoteAge(state, now)) ?? []), state.remote.name]);
    return [...byAge]
      .map(([age, names]) => (names.length === first.length ? age : `${names.join(', ')} ${age}`))
      .join(' · ');
  };
  let count = first.length;
  while (count > 1 && lineWidth(line(phrase(count))) > width) count--;
  return line(count > 0 && dim(phrase(count)));
}

export function BranchesPane({ rect }: { rect: Rect }): ReactNode {
  const rows = useSelect((state) => rowsOf(state, 'branches'));
  const analysis = useSelect((state) => state.analysis);
  const now = useSelect((state) => state.now);
  const walked = useSelect((state) => state.commitsWalked);
  const start = useSelect((state) => Math.floor(windowOf(state, 'branches').top / BLOCK) * BLOCK);
  const width = rect.width - FRAME.columns;
  const { heading, draw } = useMemo(() => {
    const { widths, gap } = measure(
      rows.slice(start, start + BLOCK + rect.height).map(({ item }) => item),
      width,
    );
    const drawn = new Map<BranchRow, Line>();
    const row = (cells: readonly Line[]): Line => shorten(tableRow(cells, widths, gap), width);
    return {
      heading: [row(BRANCH_HEADINGS)],
      draw: (branch: BranchRow): Line => drawn.get(branch) ?? drawn.set(branch, row(cellsOf(branch))).get(branch) ?? [],
    };
  }, [rows, start, width, rect.height]);
  if (!analysis) return null;
  const { head } = analysis.context.repo;
  const foot = line(
    walked > 0 ? dim(`counting, ${walked} commits so far`) : !head.ref && dim('HEAD is detached: you are on no branch'),
  );
  const empty = [line(dim('No branches yet. A branch comes to exist with its first commit.'))];
  return (
    <ListPane
      id="branches"
      rect={rect}
      title="Branches"
      note={ages(analysis.outline, now, rect.width - 16)}
      foot={foot}
      rows={rows}
      heading={heading}
      draw={draw}
      empty={empty}
    />
  );
}

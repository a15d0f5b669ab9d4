import { type ReactNode, useMemo } from 'react';
import { BRANCH_HEADINGS, branchCells, remoteAge } from '../../src/explain/status.ts';
import type { BranchRow, Outline } from '../../src/model/overview.ts';
import { FRAME, type Rect, windowOf } from '../../src/store/geometry.ts';
import { extraCells } from '../../src/store/overview/branches.ts';
import { situations } from '../../src/store/overview/situations.ts';
import { rowsOf } from '../../src/store/selectors.ts';
import { columnWidths, lineWidth, shareWidth, shorten, tableRow } from '../../src/text/layout.ts';
import { dim, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';

const STATUS_WIDTH = 'local out of date'.length;
const STATE_WIDTH = 'merged (squash)'.length;
/** Columns are sized for a block of rows at a time: steady while scrolling, yet never a pass over every branch. */
const BLOCK = 32;
/** From this width on there is room for counts against the base, and for ages. */
const WIDE = 116;
const EXTRA_WIDTHS = ['↑123 ↓1234'.length, '59 minutes ago'.length];
const HEADINGS = [...BRANCH_HEADINGS, ...['state', 'base', 'last commit'].map((heading) => line(dim(heading)))];

const cellsOfRow = new WeakMap<BranchRow, Line[]>();

function cellsOf(row: BranchRow): Line[] {
  const known = cellsOfRow.get(row);
  if (known) return known;
  const { upstream, push } = row.state();
  const cells = branchCells(row.state());
  if (push.ref !== null && push.ref === upstream.ref) cells.splice(3, 2, line(dim('same')), []);
  cellsOfRow.set(row, cells);
  return cells;
}

/** Counts and the status word are never cut; names share what is left. */
function measure(branches: readonly BranchRow[], total: number): { widths: number[]; gap: number } {
  const [name = 0, upstream = 0, upstreamMarks = 0, push = 0, pushMarks = 0, status = 0] = columnWidths([
    BRANCH_HEADINGS,
    ...branches.map(cellsOf),
  ]);
  const extras = total >= WIDE ? EXTRA_WIDTHS : [];
  const state = total >= WIDE ? STATE_WIDTH + 3 : STATE_WIDTH;
  const width = total - state - extras.reduce((sum, each) => sum + each + 2, 0);
  const gaps = 5 + Math.sign(pushMarks);
  const natural = name + upstream + upstreamMarks + push + pushMarks + Math.max(status, STATUS_WIDTH);
  const gap = Math.max(1, Math.min(2, Math.floor((width - natural) / gaps)));
  // Too narrow for all: the state makes up for "git push", and the upstream for @{push}.
  const narrow = total < 70;
  const word = narrow ? 0 : Math.min(status, STATUS_WIDTH);
  const room = width - upstreamMarks - (narrow ? 0 : pushMarks) - word - gap * (narrow ? 3 : gaps);
  const [first = 0, second = 0, third = 0] = shareWidth([name, upstream, narrow ? 0 : push], Math.max(0, room));
  const spare = Math.max(0, room - first - second - third);
  const more = narrow ? 0 : Math.min(spare, status - word);
  const last = extras.length > 0 ? state : state + spare - more;
  return { widths: [first, second, upstreamMarks, third, narrow ? 0 : pushMarks, word + more, last, ...extras], gap };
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
  // The first frame waits only for the rows that it shows.
  const block = useSelect((state) => (state.settled ? BLOCK : 1));
  const start = useSelect((state) => Math.floor(windowOf(state, 'branches').top / block) * block);
  const width = rect.width - FRAME.columns;
  const situationOf = useSelect(situations);
  const counted = useSelect((state) => state.settled && state.analysis?.complete);
  const context = analysis?.context;
  const { widths, gap } = useMemo(
    () =>
      measure(
        rows.slice(start, start + block + rect.height).map(({ item }) => item),
        width,
      ),
    [rows, start, block, width, rect.height],
  );
  const { heading, draw } = useMemo(() => {
    const drawn = new Map<BranchRow, Line>();
    // The status keeps its word, and loses what follows it.
    const row = (cells: readonly Line[]): Line =>
      shorten(
        tableRow(
          cells.map((cell, at) => (at === 5 || at === 6 ? shorten(cell, widths[at] ?? 0) : cell)),
          widths,
          gap,
        ),
        width,
      );
    const drawRow = (branch: BranchRow): Line => {
      const { label = '…', tone = 'dim' } = situationOf(branch.state().ref) ?? {};
      const extras = width >= WIDE && counted && context ? extraCells(context, branch.state(), now) : [];
      return row([...cellsOf(branch), [{ text: label, tone }], ...extras]);
    };
    return {
      heading: [row(HEADINGS)],
      draw: (branch: BranchRow): Line => drawn.get(branch) ?? drawn.set(branch, drawRow(branch)).get(branch) ?? [],
    };
  }, [widths, gap, width, situationOf, counted, context, now]);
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

/* Where each pane is. The views draw by it, and paging and the mouse go by it. */

import { alertLines } from '../explain/preview.ts';
import { refspecRows, urlRows } from '../explain/remote-rows.ts';
import { wrap, wrapAll } from '../text/layout.ts';
import { accent, dim, type Line, line } from '../text/span.ts';
import { widthOf } from '../text/width.ts';
import { bannerLines } from './banner.ts';
import { lessonLines } from './learn/pane.ts';
import { memo } from './memo.ts';
import { currentPreview, cursorIndex, focusedList, isAskingToStop, rowsOf } from './selectors.ts';
import type { ListId, Pane, State } from './state.ts';

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A pane's frame takes two rows, and with its padding four columns. */
export const FRAME = { rows: 2, columns: 4 };
const MIN_SIZE = { columns: 40, body: 7 };
const FULL_SIZE = { columns: 80, rows: 24 };
const MOST_STATUS_LINES = 4;
const LEAST_COMMITS_HEIGHT = 7;

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** What takes the footer's place: work under way, or a message. */
export const statusLines = memo(
  (state) => [state.jobs, state.notice, state.columns, isAskingToStop(state)],
  (jobs, notice, columns, asking): Line[] => {
    const progress = jobs.findLast((job) => job.progress)?.progress;
    const busy =
      jobs.length > 0 &&
      !asking &&
      line(
        accent('Esc'),
        dim(' cancels · '),
        `${[...new Set(jobs.map(({ label }) => label))].join(', ')}…`,
        progress && dim(` ${progress}`),
      );
    const told = notice ? wrap(notice, columns - 2).slice(0, MOST_STATUS_LINES) : [];
    return [...told, ...(busy ? [busy] : [])];
  },
);

/** `whole` is what the lesson's pane leaves, and a dialog takes. `body` is what the banner leaves of that. */
export const regions = memo(
  (state) => [
    state.columns,
    state.rows,
    Math.max(1, statusLines(state).length),
    lessonLines(state).length,
    bannerLines(state).length,
  ],
  (width, rows, footer, lessonRows, banner): { lesson: Rect | null; whole: Rect; body: Rect } => {
    const taken = lessonRows > 0 ? lessonRows + FRAME.rows : 0;
    const whole = { x: 0, y: 1 + taken, width, height: rows - 1 - footer - taken };
    return {
      lesson: taken > 0 ? { x: 0, y: 1, width, height: taken } : null,
      whole,
      body: { ...whole, y: whole.y + banner, height: whole.height - banner },
    };
  },
);

/** Too small to draw in. Only a message is shown, so no key may act. */
export const isCramped = (state: State): boolean =>
  state.columns < MIN_SIZE.columns || regions(state).body.height < MIN_SIZE.body;

/** Cuts a rectangle into bands. The one whose height is null takes what is left; one of height 0 is left out. */
function stack<Name extends string>(whole: Rect, heights: Record<Name, number | null>): Partial<Record<Name, Rect>> {
  const entries = Object.entries<number | null>(heights);
  const rest = whole.height - entries.reduce((sum, [, height]) => sum + (height ?? 0), 0);
  const bands: Partial<Record<string, Rect>> = {};
  let { y } = whole;
  for (const [name, wanted] of entries) {
    const height = wanted ?? rest;
    if (height > 0) bands[name] = { ...whole, y, height };
    y += height;
  }
  return bands;
}

const split = (whole: Rect, width: number): [Rect, Rect] => [
  { ...whole, width },
  { ...whole, x: whole.x + width, width: whole.width - width },
];

export type Layout = Partial<Record<ListId | 'why' | 'commits' | 'command' | 'refspec' | 'then', Rect>>;

const isCompact = ({ columns, rows }: State): boolean => columns < FULL_SIZE.columns || rows < FULL_SIZE.rows;
const whyHeight = ({ height, width }: Rect): number =>
  height < 11 ? 0 : height >= 28 || (width < FULL_SIZE.columns && height >= 16) ? 6 : 5;

/** The panes keep one size for all remotes, so that nothing jumps as the cursor moves. */
const remoteSizes = memo(
  ({ analysis }) => [analysis?.context.remotes],
  (known) => {
    const remotes = known?.all ?? [];
    const most = (size: (remote: (typeof remotes)[number]) => number): number =>
      remotes.reduce((max, remote) => Math.max(max, size(remote)), 2);
    return {
      count: remotes.length,
      name: most(({ name }) => widthOf(name)),
      urls: most((remote) => urlRows(remote).length),
      refspecs: most((remote) => refspecRows(remote).length),
    };
  },
);

const overviewLayout = memo(
  (state) => [
    regions(state).body,
    isCompact(state) || regions(state).body.height < 13 ? state.pane : null,
    remoteSizes(state),
    state.analysis?.outline.rows.length ?? 0,
  ],
  (body, only: Pane | null, sizes, branches): Layout => {
    const wanted = { remotes: sizes.count, urls: sizes.urls, refspecs: sizes.refspecs, branches: branches + 1 };
    // Rows that a list does not need go to the text below it.
    const listHeight = (pane: Pane, room: number): number => Math.min(room, Math.max(3, wanted[pane]) + FRAME.rows);
    if (only) {
      const least = whyHeight(body);
      return stack(body, least > 0 ? { [only]: listHeight(only, body.height - least), why: null } : { [only]: null });
    }
    const why = body.height >= 18 ? whyHeight(body) : 0;
    const most = clamp(Math.floor((body.height - why - 9) / 4) + 1, 2, 8);
    const urls = clamp(sizes.urls, 2, most) + FRAME.rows;
    const top = Math.max(
      urls + clamp(sizes.refspecs, 2, most) + FRAME.rows,
      Math.min(sizes.count + FRAME.rows, Math.floor(body.height / 3)),
    );
    const room = body.height - top - why;
    const spare = room - listHeight('branches', room);
    // A long list of branches gives up a third of a tall screen.
    const commits = spare >= LEAST_COMMITS_HEIGHT ? spare : room >= 24 ? Math.floor(room / 3) : 0;
    const { top: upper = body, ...lower } = stack(body, { top, branches: null, commits, why });
    const [remotes, right] = split(upper, clamp(sizes.name + 19, 22, Math.floor(body.width / 3)));
    return { remotes, ...stack(right, { urls, refspecs: null }), ...lower };
  },
);

const previewLayout = memo(
  (state) => [
    regions(state).body,
    state.preview.command === 'pull',
    (currentPreview(state)?.line.operands.length ?? 0) > 1 ||
      currentPreview(state)?.refused?.rule === 'invalid-refspec',
  ],
  (body, pulling, typedRefspec): Layout => {
    const then = pulling && body.height >= 15 ? Math.min(7, body.height - 9) : 0;
    const room = body.height - 4 - 5 - then;
    const refspec = room >= (pulling && !typedRefspec ? 11 : pulling ? 6 : 11) || (typedRefspec && room >= 6) ? 6 : 0;
    return stack(body, {
      command: 4,
      refspec,
      updates: null,
      then,
      why: room - refspec >= 5 ? whyHeight(body) - Number(room - refspec === 5 && whyHeight(body) === 6) : 0,
    });
  },
);

const doctorLayout = memo(
  (state) => [regions(state).body, rowsOf(state, 'findings').length],
  (body, count): Layout =>
    count === 0
      ? { findings: body }
      : stack(body, { findings: clamp(count + FRAME.rows, 4, Math.max(3, body.height - 11)), why: null }),
);

const learnLayout = memo(
  (state) => [regions(state).body],
  (body): Layout => {
    if (body.width < FULL_SIZE.columns) return stack(body, { topics: Math.min(7, body.height >> 1), why: null });
    const [topics, why] = split(body, body.width >= 110 ? 44 : 34);
    return { topics, why };
  },
);

const listLayout = memo(
  (state) => [regions(state).body, focusedList(state)],
  (body, id): Layout => stack(body, { [id]: null, why: whyHeight(body) }),
);

const NO_LISTS: Layout = {};

const LAYOUTS = {
  overview: overviewLayout,
  preview: previewLayout,
  doctor: doctorLayout,
  learn: learnLayout,
  remote: listLayout,
  tidy: listLayout,
  clones: listLayout,
  prompt: (): Layout => NO_LISTS,
};

export const layoutOf = (state: State): Layout => LAYOUTS[state.screen](state);

/** Refusals and warnings, which stand above the preview's table. */
export const previewAlerts = memo(
  (state) => [state.analysis?.context.repo, currentPreview(state), state.columns],
  (repo, preview, columns): Line[] =>
    repo && preview ? wrapAll(alertLines(repo, preview), columns - FRAME.columns) : [],
);

export interface Window {
  index: number;
  top: number;
  /** How many rows fit. */
  size: number;
  /** Lines above the first row, inside the frame. */
  heading: number;
}

export const scrolledTo = (index: number, top: number, size: number, count: number): number =>
  clamp(clamp(top, index - size + 1, index), 0, Math.max(0, count - size));

/** The part of a list that is on the screen. */
export function windowOf(state: State, id: ListId): Window {
  const heading = ['branches', 'refs', 'clones'].includes(id)
    ? 1
    : id === 'updates'
      ? 1 + previewAlerts(state).length
      : 0;
  const size = Math.max(1, (layoutOf(state)[id]?.height ?? 0) - FRAME.rows - heading);
  const index = cursorIndex(state, id);
  return { index, size, heading, top: scrolledTo(index, state.cursors[id]?.top ?? 0, size, rowsOf(state, id).length) };
}

const TAB_LABELS = ['Overview', 'Preview', 'Doctor', 'Learn'];

/** The header's tabs, which end at the right edge. Narrow screens name only the open one. */
export function tabsOf(columns: number, open: number, findings: number): { text: string; x: number }[] {
  const texts = TAB_LABELS.map(
    (label, index) =>
      ` ${index + 1}${columns >= FULL_SIZE.columns || index === open ? ` ${label}` : ''}${index === 2 && findings > 0 ? ` (${findings})` : ''} `,
  );
  return texts.map((text, index) => ({ text, x: columns - texts.slice(index).join('').length }));
}

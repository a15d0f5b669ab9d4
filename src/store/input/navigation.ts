import { needsAttention } from '../../advice/doctor/doctor.ts';
import { changeDialog } from '../dialogs/actions.ts';
import { dialogView } from '../dialogs/view.ts';
import { clamp, layoutOf, type Rect, regions, scrolledTo, tabsOf, windowOf } from '../geometry.ts';
import { changePreview } from '../preview/actions.ts';
import { findingsOf, focusedList, rowsOf, topDialog } from '../selectors.ts';
import { type ListId, PANES, SCREENS, type Screen, type State, type Store, tabOf } from '../state.ts';
import { fieldOf } from './field.ts';
import { awaitRest } from './pause.ts';

function moveTo(store: Store, id: ListId, target: number): void {
  const state = store.getState();
  const rows = rowsOf(state, id);
  const { top, size } = windowOf(state, id);
  const index = clamp(target, 0, rows.length - 1);
  awaitRest(store);
  store.setState({
    moving: true,
    cursors: {
      ...state.cursors,
      [id]: { key: rows[index]?.key ?? null, index, top: scrolledTo(index, top, size, rows.length) },
    },
  });
}

function moveInDialog(store: Store, steps: number, byPages: boolean): void {
  const state = store.getState();
  const dialog = topDialog(state);
  const { choices, window, scroll, body } = dialogView(state);
  if (!dialog) return;
  // Where there are both, paging scrolls the text under the list if it is too long for its room.
  if (choices.length === 0 || (byPages && body.length > scroll.size)) {
    changeDialog(store, {
      top: clamp(scroll.top + steps * (byPages ? Math.max(1, scroll.size - 1) : 1), 0, body.length - scroll.size),
    });
    return;
  }
  const index = clamp(dialog.index + steps * (byPages ? window.size : 1), 0, choices.length - 1);
  const text = choices[index]?.text;
  changeDialog(store, {
    index,
    top: 0,
    error: undefined,
    retry: undefined,
    ...(text === undefined ? {} : { field: fieldOf(text) }),
  });
}

export function move(store: Store, steps: number, byPages = false): void {
  const state = store.getState();
  if (topDialog(state)) {
    moveInDialog(store, steps, byPages);
    return;
  }
  const id = focusedList(state);
  const { index, size } = windowOf(state, id);
  moveTo(store, id, index + steps * (byPages ? size : 1));
}

export function cyclePane(store: Store, steps: number): void {
  store.setState(({ pane }) => ({ pane: PANES.at((PANES.indexOf(pane) + steps) % PANES.length) ?? pane }));
}

export function showScreen(store: Store, screen: Screen): void {
  changePreview(store, { typing: false });
  store.setState({ screen, filtering: false, dialogs: [] });
}

export function startFilter(store: Store): void {
  const id = focusedList(store.getState());
  store.setState(({ filters }) => ({ filtering: true, filters: { ...filters, [id]: filters[id] ?? fieldOf('') } }));
}

export function clearFilter(store: Store): void {
  const state = store.getState();
  const id = focusedList(state);
  // Pins the cursor to its row, so that it stays there when the other rows come back.
  if (rowsOf(state, id).length > 0) move(store, 0);
  const { [id]: _, ...filters } = state.filters;
  store.setState({ filtering: false, filters });
}

export const attentionCount = (state: State): number => findingsOf(state)?.filter(needsAttention).length ?? 0;

const holds = (rect: Rect | undefined, x: number, y: number): rect is Rect =>
  rect !== undefined && x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;

export interface MouseEvent {
  kind: 'click' | 'wheel-up' | 'wheel-down';
  x: number;
  y: number;
}

export function mouse(store: Store, { kind, x, y }: MouseEvent): void {
  const state = store.getState();
  const steps = kind === 'wheel-up' ? -1 : 1;
  const dialog = topDialog(state);
  if (dialog) {
    const { window } = dialogView(state);
    const row = y - regions(state).whole.y - 1 - window.offset;
    if (kind !== 'click' && dialog.mode !== 'field') move(store, steps * (dialog.mode === 'page' ? 3 : 1));
    else if (kind === 'click' && row >= 0 && row < window.size) move(store, window.top + row - dialog.index);
    return;
  }
  if (y === 0 && kind === 'click' && state.screen !== 'clones') {
    const screen =
      SCREENS[tabsOf(state.columns, tabOf(state.screen), attentionCount(state)).findLastIndex((tab) => x >= tab.x)];
    if (screen) showScreen(store, screen);
    return;
  }
  const layout = layoutOf(state);
  const id = ([...PANES, 'updates', 'findings', 'topics', 'refs', 'tidy', 'clones'] as const).find((name) =>
    holds(layout[name], x, y),
  );
  if (!id) return;
  const { index, top, size, heading } = windowOf(state, id);
  const row = y - (layout[id]?.y ?? 0) - 1 - heading;
  store.setState({
    pane: PANES.find((pane) => pane === id) ?? state.pane,
    filtering: false,
  });
  changePreview(store, { typing: false });
  if (kind !== 'click') moveTo(store, id, index + steps);
  else if (row >= 0 && row < size && top + row < rowsOf(state, id).length) moveTo(store, id, top + row);
}

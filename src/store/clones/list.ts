/* The list of repositories: filling it, opening one, and coming back. */

import { join } from 'node:path';
import type { Row } from '../../advice/scan/row.ts';
import { absentRow } from '../../advice/scan/row.ts';
import { refusal } from '../../edit/recipe.ts';
import { withTilde } from '../../explain/places.ts';
import { guarded } from '../dialogs/actions.ts';
import { greetFromJournal } from '../editing/undo.ts';
import { move } from '../input/navigation.ts';
import { withAnswers } from '../repository/jobs.ts';
import { analysisOf, holdingInput, whenAnswered, workspaceOf } from '../repository/loading.ts';
import { switchTo } from '../repository/switching.ts';
import { selected } from '../selectors.ts';
import type { CloneList, Store } from '../state.ts';
import type { Search } from './port.ts';

type ListOf = Pick<CloneList, 'search' | 'folder' | 'title' | 'within'>;

/** Sorting and drawing for each of thousands of rows would take longer than reading them. */
const SHOW_EVERY_MS = 100;
const FIRST_ROWS = 8;

export function listIn(store: Store): CloneList {
  const { clones } = store.getState();
  if (!clones) throw refusal('No list of repositories is open.', '');
  return clones;
}

/** The list may be out of sight, behind a list of submodules. */
function changeList(store: Store, search: Search, change: (list: CloneList) => Partial<CloneList>): void {
  const changed = (list: CloneList | null): CloneList | null => {
    if (!list || list.search === search) return list && { ...list, ...change(list) };
    return { ...list, within: list.within && { ...list.within, clones: changed(list.within.clones) } };
  };
  store.setState(({ clones }) => ({ clones: changed(clones) }));
}

export function putRows(store: Store, search: Search, news: readonly Row[]): void {
  const paths = new Set(news.map(({ path }) => path));
  changeList(store, search, ({ rows }) => ({ rows: [...rows.filter(({ path }) => !paths.has(path)), ...news] }));
}

async function fill(store: Store, { search, within }: CloneList, { signal }: AbortController): Promise<void> {
  const found: Row[] = [];
  let [shown, shownAt] = [0, 0];
  const show = (): void => {
    if (!signal.aborted) putRows(store, search, found.slice(shown));
    [shown, shownAt] = [found.length, performance.now()];
  };
  const take = (row: Row): void => {
    found.push(row);
    if (found.length <= FIRST_ROWS || performance.now() - shownAt >= SHOW_EVERY_MS) show();
  };
  const timer = setInterval(() => shown < found.length && show(), SHOW_EVERY_MS);
  const stops = await (await store.ports.clones()).scan(search, take, null, signal).finally(() => clearInterval(timer));
  if (within) found.push(...search.roots.filter((root) => !found.some(({ path }) => path === root)).map(absentRow));
  show();
  if (!signal.aborted) changeList(store, search, () => ({ searching: null, stops: within ? [] : stops }));
}

/** Resolves once there is a first row to show, or none at all. The search goes on behind. */
export async function openList(store: Store, of: ListOf): Promise<void> {
  const searching = new AbortController();
  const clones: CloneList = { ...of, search: { ...of.search }, rows: [], stops: [], searching, marks: new Set() };
  await switchTo(store, { workspace: null, screen: 'clones', clones, cursors: {}, filters: {} });
  guarded(store, () => fill(store, clones, searching));
  const begun = whenAnswered(store, ({ clones: now }) => !now?.searching || now.rows.length > 0);
  await Promise.race([begun, new Promise((resolve) => setTimeout(resolve, SHOW_EVERY_MS))]);
}

/** Started outside a repository: lists those below, and if there is none, says that this is no repository. */
export async function lookBelow(store: Store, of: ListOf): Promise<void> {
  await openList(store, of);
  const giveUp = async (): Promise<void> => {
    const { clones, practice } = store.getState();
    if (clones?.rows.length !== 0) return;
    if (practice) store.setState({ clones: null });
    else await switchTo(store, { workspace: store.ports.home, clones: null });
  };
  if (!listIn(store).searching) return giveUp();
  guarded(store, () => whenAnswered(store, ({ clones }) => !clones?.searching).then(giveUp));
}

export function searchAgain(store: Store): Promise<void> {
  const list = listIn(store);
  list.searching?.abort();
  return openList(store, list);
}

export async function openSubmodules(store: Store): Promise<void> {
  const { repo } = analysisOf(store).context;
  const { workTree } = repo.location;
  const submodules = await withAnswers(store, ({ knowledge }) => knowledge.ask('submodules'));
  if (!workTree || !submodules?.paths.length) throw refusal('This repository has no submodules.', '');
  const search = { roots: submodules.paths.map((path) => join(workTree, path)), depth: 0 };
  const within = { workspace: workspaceOf(store), clones: store.getState().clones };
  await holdingInput(store, () =>
    openList(store, { search, folder: workTree, title: withTilde(repo, workTree), within }),
  );
}

export function leaveSubmodules(store: Store): Promise<void> {
  const { within, searching } = listIn(store);
  searching?.abort();
  return holdingInput(
    store,
    async () => void (within && (await switchTo(store, { ...within, cursors: {}, filters: {} }))),
  );
}

export function openClone(store: Store): Promise<void> {
  const row = selected(store.getState(), 'clones');
  if (!row) throw refusal('There is nothing here yet.', '');
  if (row.kind === 'absent') throw refusal('It is not checked out.', 'git submodule update --init does that.');
  // Pins the cursor, since rows that are found later may sort above it.
  move(store, 0);
  return holdingInput(store, async () => {
    await switchTo(store, { workspace: (await store.ports.clones()).workspace(row.path) });
    greetFromJournal(store);
  });
}

/** Whatever was done in the repository shows in its row. */
export function backToList(store: Store): Promise<void> {
  return holdingInput(store, async () => {
    const row = selected(store.getState(), 'clones');
    await switchTo(store, { workspace: null, screen: 'clones' });
    if (!row || row.kind === 'absent') return;
    const clones = await store.ports.clones();
    clones.forget(row.path);
    putRows(store, listIn(store).search, [await clones.look(row.path)]);
  });
}

export function markClones(store: Store, paths: readonly string[]): void {
  const { search, marks } = listIn(store);
  const next = paths.every((path) => marks.has(path))
    ? [...marks].filter((path) => !paths.includes(path))
    : [...marks, ...paths];
  changeList(store, search, () => ({ marks: new Set(next) }));
}

/* Moving URLs from the list: the old prefix, the new one, and one review. */

import type { Listed } from '../../advice/scan/list.ts';
import type { Move, Prefixes } from '../../advice/scan/move.ts';
import { checkPrefixes } from '../../advice/scan/move.ts';
import { moveLines, moveVerdict, ready } from '../../advice/scan/move-text.ts';
import { checkUrl } from '../../edit/value-recipes.ts';
import { holdsSecret } from '../../model/secrets.ts';
import { atMost, MOST_LISTED } from '../../text/listing.ts';
import { accent, dim, good, line, strong } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { listedClones } from '../selectors.ts';
import type { Choice, Store } from '../state.ts';
import { chosenClones, forEachOf, lookAgain, repositories } from './batches.ts';
import { listIn } from './list.ts';
import { applyMove, planMove, tryMove, worthListing } from './moving.ts';

/** The folders that the URLs lie in, the commonest first. */
function prefixChoices(rows: readonly Listed[]): Choice[] {
  const counts = new Map<string, number>();
  for (const { remotes } of rows) {
    const urls = remotes.flatMap(({ url, pushUrls }) => [url ?? '', ...pushUrls]).filter((url) => !holdsSecret(url));
    for (const prefix of new Set(urls.flatMap((url) => /^(.*[^/:])[/:][^/:]+\/?$/.exec(url)?.[1] ?? [])))
      counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
  }
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([text, count]) => ({ text, label: line(text, dim(`  ${repositories(count)}`)) }));
}

function showMoves(store: Store, moves: readonly Move[], tried = false): void {
  const { folder } = listIn(store);
  const due = ready(moves);
  const tryAll = async (): Promise<void> => {
    const results = await forEachOf(store, 'trying the new URLs', moves, tryMove);
    if (results) showMoves(store, results, true);
  };
  const applyAll = async (): Promise<void> => {
    store.setState({ dialogs: [] });
    const results = await forEachOf(store, 'moving', moves, async (clones, move) => {
      const result = await applyMove(clones, move);
      if (result.applied) await lookAgain(store, clones, move.path);
      return result;
    });
    if (results) showMoves(store, results);
  };
  const pending = moves.some(({ changes }) => changes.length > 0) && !moves.some(({ applied }) => applied);
  const offer = tried
    ? line(due.length > 0 && good('Each of those answers.'))
    : line(accent('Ctrl-T'), ' tries the new URLs first.');
  store.setState({ dialogs: [] });
  openDialog(store, {
    mode: 'page',
    title: pending ? 'Review · Move URLs' : 'Move URLs',
    intro: [moveVerdict(moves, 'Enter will move'), ...(pending ? [offer] : [])],
    body: atMost(moves, MOST_LISTED, (kept) => moveLines(kept, folder)),
    accept: due.length > 0 ? { label: 'move them', run: applyAll } : undefined,
    tryOut: pending ? tryAll : undefined,
  });
}

async function reviewMove(store: Store, rows: readonly Listed[], prefixes: Prefixes): Promise<void> {
  checkPrefixes(prefixes);
  const moves = await forEachOf(store, 'looking', rows, (clones, { path }) => planMove(clones, path, prefixes));
  if (moves) showMoves(store, worthListing(moves));
}

/** In the marked repositories, or with none marked, in all. */
export function moveCloneUrls(store: Store): void {
  const state = store.getState();
  const rows =
    listIn(store).marks.size > 0 ? chosenClones(state) : listedClones(state).filter(({ kind }) => kind !== 'absent');
  const title = `Move URLs · ${repositories(rows.length)}`;
  const askForNew = (from: string): void => {
    checkUrl(from);
    openDialog(store, {
      mode: 'field',
      title,
      intro: [line('What takes the place of ', strong(from), '?')],
      field: fieldOf(from),
      accept: { label: 'review', run: (to) => reviewMove(store, rows, { from, to: to.trim() }) },
    });
  };
  openDialog(store, {
    mode: 'field',
    title,
    intro: [line('How do the old URLs start?')],
    field: fieldOf(''),
    choices: prefixChoices(rows),
    accept: { label: 'next', run: (from) => askForNew(from.trim()) },
  });
}

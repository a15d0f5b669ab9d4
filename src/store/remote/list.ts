/* The rows of a remote's own screen. The first few are there at once; the rest, and an order by age, fill in. */

import { listingOf } from '../../advice/base.ts';
import { pace } from '../../model/pace.ts';
import { byName, TAGS } from '../../model/refname.ts';
import type { Remote } from '../../model/remote.ts';
import { type RemoteRow, remoteRows } from '../../model/remote-list.ts';
import { finished, mapped, paced, setOf, sorted, type Work } from '../../model/work.ts';
import { memo } from '../memo.ts';
import { whenAnswered } from '../repository/loading.ts';
import type { State, Store } from '../state.ts';

const FIRST_ROWS = 200;
/** Each batch starts a git, and with a large heap that alone holds the keys for about 10 ms. */
const DATES_AT_ONCE = 8000;

export interface RemoteList {
  remote: Remote;
  rows: readonly RemoteRow[];
  /** What is still to be read; null once that has begun. */
  rest: Iterator<RemoteRow> | null;
  complete: boolean;
}

export const remoteList = memo(
  ({ analysis, screen, browsing }) => [
    screen === 'remote' ? analysis?.context : undefined,
    browsing.remote,
    browsing.byAge,
  ],
  (context, name, byAge): RemoteList | null => {
    const remote = context?.remotes.find(name);
    if (!context || !remote) return null;
    const rest = remoteRows(context.repo, remote, listingOf(context, remote));
    const rows: RemoteRow[] = [];
    for (let next = rest.next(); !next.done; next = rest.next()) {
      if (rows.push(next.value) === FIRST_ROWS) return { remote, rows, rest, complete: false };
    }
    return { remote, rows: finished(ordering(rows, () => 0)), rest: byAge ? rest : null, complete: !byAge };
  },
);

/** Branches before tags; in each, the newest first, and then by name. */
function* ordering(rows: readonly RemoteRow[], dateOf: (row: RemoteRow) => number): Work<RemoteRow[]> {
  const ranked = yield* mapped(rows, (row) => ({ row, tag: Number(row.name.startsWith(TAGS)), date: dateOf(row) }));
  const inOrder = yield* sorted(ranked, (a, b) => a.tag - b.tag || b.date - a.date || byName(a.row, b.row));
  return yield* mapped(inOrder, ({ row }) => row);
}

async function datesOf(
  store: Store,
  rows: readonly RemoteRow[],
  overtaken: () => boolean,
): Promise<Map<string, number>> {
  const oids = [...(await paced(setOf(rows, ({ oid }) => oid)))];
  const dates = new Map<string, number>();
  for (let start = 0; start < oids.length && !overtaken(); start += DATES_AT_ONCE) {
    const some = oids.slice(start, start + DATES_AT_ONCE);
    const asked = some.join(' ');
    await whenAnswered(store, ({ analysis }) => {
      const knowledge = overtaken() ? undefined : analysis?.context.knowledge;
      const times = knowledge?.ask('dates', asked);
      for (const [index, at] of times?.entries() ?? []) if (at) dates.set(some[index] ?? '', at);
      return !knowledge || times !== undefined || knowledge.failure('dates', asked) !== undefined;
    });
  }
  return dates;
}

async function fill(store: Store, list: RemoteList, rest: Iterator<RemoteRow>): Promise<void> {
  const overtaken = (): boolean => remoteList(store.getState()) !== list;
  const rows = [...list.rows];
  // After the frame that shows the first rows.
  await new Promise((resolve) => setTimeout(resolve, list.rows.length < FIRST_ROWS ? 0 : 50));
  for (let next = rest.next(); !next.done; next = rest.next()) {
    if (rows.push(next.value) % FIRST_ROWS > 0 || !pace.due) continue;
    await pace.rest();
    if (overtaken()) return;
  }
  const dates = store.getState().browsing.byAge ? await datesOf(store, rows, overtaken) : new Map<string, number>();
  // What has not been fetched is newer than anything that has.
  const date = ({ oid }: RemoteRow): number => dates.get(oid) ?? Number.MAX_SAFE_INTEGER;
  if (overtaken()) return;
  Object.assign(list, { rows: await paced(ordering(rows, date)), complete: true });
  store.setState(({ answers }) => ({ answers: answers + 1 }));
}

/** Runs after every change of state. */
export function fillRemoteList(store: Store): void {
  const list = remoteList(store.getState());
  const rest = list?.rest;
  if (!list || !rest) return;
  list.rest = null;
  void fill(store, list, rest);
}

const NONE: readonly RemoteRow[] = [];

export const listedRows = (state: State): readonly RemoteRow[] => remoteList(state)?.rows ?? NONE;

/* Checking, fetching and tidying the marked repositories. */

import type { Listed } from '../../advice/scan/list.ts';
import type { Row } from '../../advice/scan/row.ts';
import { pathFrom } from '../../advice/scan/words.ts';
import { pruneSteps } from '../../advice/situations/steps.ts';
import { tidyPlanOf } from '../../advice/tidy.ts';
import { changesFirst, MARK_WORDS, movesOf, proposedMark, rowReason, tidiedLine } from '../../advice/tidy-text.ts';
import { commandsOfWay } from '../../advice/way.ts';
import { failureWords } from '../../explain/access.ts';
import { problemText } from '../../explain/places.ts';
import type { Context } from '../../model/context.ts';
import { atMostAtOnce } from '../../model/limit.ts';
import { isProblem } from '../../model/problem.ts';
import { REMOTES } from '../../model/refname.ts';
import { table } from '../../text/layout.ts';
import type { Line } from '../../text/span.ts';
import { BLANK, bad, dim, good, line, plural, strong, textOf, warn } from '../../text/span.ts';
import { confirm, openDialog } from '../dialogs/actions.ts';
import type { Attempt, Workspace } from '../ports.ts';
import { inBackground } from '../repository/jobs.ts';
import { listedClones, selected } from '../selectors.ts';
import type { State, Store } from '../state.ts';
import { listIn, putRows } from './list.ts';
import type { Clones } from './port.ts';

/** The marked rows, or with none marked, the one under the cursor. */
export function chosenClones(state: State): Listed[] {
  const marked = listedClones(state).filter(({ path }) => state.clones?.marks.has(path));
  const rows = marked.length > 0 ? marked : [selected(state, 'clones') ?? []].flat();
  return rows.filter(({ kind }) => kind !== 'absent');
}

export const repositories = (count: number): string => plural(count, 'repository', 'repositories');

/** Does the work for each, at most 8 at a time. null if it was cancelled. */
export async function forEachOf<Item, Result>(
  store: Store,
  label: string,
  items: readonly Item[],
  work: (clones: Clones, item: Item, attempt: Attempt) => Promise<Result>,
): Promise<Result[] | null> {
  const clones = await store.ports.clones();
  const inTurn = atMostAtOnce();
  let done = 0;
  const { results, cancelled } = await inBackground(
    store,
    { label, terminal: false },
    async ({ signal, onMessage }) => {
      const one = async (item: Item): Promise<Result[]> => {
        if (signal.aborted) return [];
        const result = await work(clones, item, { signal });
        onMessage?.(`${++done} of ${items.length}`);
        return [result];
      };
      return { results: (await Promise.all(items.map((item) => inTurn(() => one(item))))).flat() };
    },
  );
  return cancelled ? null : results;
}

export async function lookAgain(store: Store, clones: Clones, path: string, asking?: Attempt): Promise<Row> {
  const { search } = listIn(store);
  const row = await clones.look(path, asking);
  putRows(store, search, [row]);
  return row;
}

export async function checkClones(store: Store): Promise<void> {
  const rows = await forEachOf(store, 'checking', chosenClones(store.getState()), (clones, { path }, attempt) =>
    lookAgain(store, clones, path, attempt),
  );
  if (!rows) return;
  const silent = rows.filter(({ remotes }) => remotes.some(({ answered }) => answered === false)).length;
  const failures = silent > 0 && bad(` In ${silent}, a remote did not answer.`);
  store.setState({ notice: line(good('✓ '), `Checked ${repositories(rows.length)}. Nothing was changed.`, failures) });
}

/** What is to be done in one repository. */
interface Task {
  lines: Line[];
  /** Returns what went wrong, if anything did. */
  run?(workspace: Workspace, attempt: Attempt): Promise<string | null>;
}

interface Batch {
  verb: string;
  doing: string;
  done: string;
  intro: Line;
  outdatesChecks?: true;
  plan(context: Context): Task;
}

const orMessage = (error: unknown): string => {
  if (isProblem(error)) return problemText(error);
  throw error;
};

/** One review for all, and then each on its own: a failure stops no other. */
async function inBatch(store: Store, { verb, doing, done, intro, outdatesChecks, plan }: Batch): Promise<void> {
  const { folder } = listIn(store);
  // The worktrees of one repository share its refs.
  const rows = [
    ...new Map(
      chosenClones(store.getState())
        .toReversed()
        .map((row) => [row.commonDir, row]),
    ).values(),
  ].reverse();
  const tasks = await forEachOf(store, 'looking', rows, async (clones, { path }) => ({
    path,
    ...(await clones.consult(path, plan).catch((error: unknown): Task => ({ lines: [line(bad(orMessage(error)))] }))),
  }));
  if (!tasks) return;
  const listing = (parts: readonly { path: string; lines: Line[] }[]): Line[] =>
    parts.flatMap(({ path, lines }) =>
      lines.length > 0 ? [line(strong(pathFrom(folder, path))), ...lines.map((spans) => line('  ', spans))] : [],
    );
  const due = tasks.filter(({ run }) => run);
  const title = `${verb} ${repositories(due.length)}?`;
  if (due.length === 0)
    return openDialog(store, {
      mode: 'page',
      title: verb,
      body: [line(`There is nothing to ${verb.toLowerCase()}.`), BLANK, ...listing(tasks)],
    });
  confirm(store, { title, lines: [intro, BLANK, ...listing(tasks)], label: verb.toLowerCase() }, async () => {
    const outcomes = await forEachOf(store, doing, due, async (clones, { path, run }, attempt) => {
      const failure = await run?.(clones.workspace(path), attempt).catch(orMessage);
      if (outdatesChecks) clones.forget(path);
      await lookAgain(store, clones, path);
      return { path, lines: failure ? [line(bad(failure))] : [] };
    });
    if (!outcomes) return;
    const failed = outcomes.filter(({ lines }) => lines.length > 0);
    const verdict = line(`${done} ${repositories(outcomes.length - failed.length)}.`);
    if (failed.length === 0) store.setState({ notice: line(good('✓ '), verdict) });
    else
      openDialog(store, {
        mode: 'page',
        title: `${failed.length} failed`,
        body: [line(verdict, ' Open one that failed for its ways out.'), BLANK, ...listing(failed)],
      });
  });
}

/** A remote whose refspecs write to the user's own refs needs a preview of its own. */
function fetchTask(context: Context): Task {
  const remotes = context.remotes.all.filter(({ urls }) => urls.length > 0);
  const safe = remotes.filter(({ fetch }) => fetch.every(({ dst }) => !dst || dst.startsWith(REMOTES)));
  const ways = safe.map((remote) => ({ goal: `Fetch ${remote.name}`, steps: pruneSteps(context, remote, []) }));
  const lines = [
    ...ways.flatMap((way) => commandsOfWay(context.repo, way)).map((command) => line(dim('$ '), command)),
    ...remotes
      .filter((remote) => !safe.includes(remote))
      .map(({ name }) =>
        line(warn(`${name} is left: a fetch from it writes to your own refs. Open it to preview that.`)),
      ),
  ];
  const run: Task['run'] = async (workspace, attempt) => {
    const failures: string[] = [];
    for (const { goal, steps } of ways) {
      const { report } = await workspace.runSteps({ title: goal, steps }, attempt);
      if (!report.ok)
        failures.push(
          `${goal}: ${report.failure ? failureWords('', report.failure).sentence : ''} ${report.failure?.said ?? report.messages}`,
        );
    }
    return failures.join(' ').replace(/\s+/g, ' ') || null;
  };
  return { lines, run: ways.length > 0 ? run : undefined };
}

export const fetchClones = (store: Store): Promise<void> =>
  inBatch(store, {
    verb: 'Fetch',
    doing: 'fetching',
    done: 'Fetched',
    intro: line('Only remote-tracking refs and new tags change.'),
    outdatesChecks: true,
    plan: fetchTask,
  });

function tidyTask(context: Context): Task {
  const plan = tidyPlanOf(context);
  const moves = movesOf(plan.rows);
  const rows = changesFirst(plan.rows).filter((row) => proposedMark(row) !== 'keep');
  const lines = table(
    rows.map((row) => [line(MARK_WORDS[proposedMark(row)]), line(row.name), line(dim(rowReason(row)))]),
    0,
  );
  const run: Task['run'] = async (workspace) => {
    const tidied = await workspace.tidy(moves);
    return tidied.leftAlone.length > 0 ? textOf(tidiedLine(tidied)) : null;
  };
  return { lines, run: moves.length > 0 ? run : undefined };
}

export const tidyClones = (store: Store): Promise<void> =>
  inBatch(store, {
    verb: 'Tidy',
    doing: 'tidying',
    done: 'Tidied',
    intro: line('As of each last fetch or check. In each repository, z takes it back.'),
    plan: tidyTask,
  });

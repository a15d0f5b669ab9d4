/* Checks and runs: the only work that reaches another repository. None of it blocks the screen. */
import { type Execution, executionOf } from '../../edit/execution.ts';
import { afterRunning, beforeRunning } from '../../explain/outcome.ts';
import { previewCommand } from '../../explain/preview.ts';
import { type Endpoint, endpointsOf, type Listing, type LiveRefs, uniqueEndpoints } from '../../model/live.ts';
import { everyEndpoint } from '../../model/overview.ts';
import { Problem } from '../../model/problem.ts';
import type { Remote } from '../../model/remote.ts';
import { BLANK, bad, good, type Line, line, plural } from '../../text/span.ts';
import { confirm, openDialog } from '../dialogs/actions.ts';
import type { Attempt, Workspace } from '../ports.ts';
import { currentPreview, modeOf, selected } from '../selectors.ts';
import type { State, Store } from '../state.ts';
import { analyse } from './counting.ts';
import { analysisOf, holdingInput, reload } from './loading.ts';

/** Shows as under way, with git's latest progress line, until it ends or Esc cancels it. */
export async function job<T>(
  store: Store,
  label: string,
  terminal: boolean,
  work: (workspace: Workspace, attempt: Attempt) => Promise<T>,
): Promise<T & { cancelled: boolean }> {
  const { workspace } = store.getState();
  if (!workspace) throw new Problem('no-repository', 'No repository is open.', 'Press R to read it again.');
  const controller = new AbortController();
  const onMessage = (text: string): void => {
    const progress = text
      .split(/[\r\n]/)
      .findLast((part) => /\d+%/.test(part))
      ?.trim();
    if (progress)
      store.setState(({ jobs }) => ({
        jobs: jobs.map((each) => (each.controller === controller ? { ...each, progress } : each)),
      }));
  };
  store.setState(({ jobs }) => ({ jobs: [...jobs, { label, progress: '', controller }] }));
  try {
    const start = (): Promise<T> => work(workspace, { signal: controller.signal, terminal, onMessage });
    return { ...(await (terminal ? store.ports.withTerminal(start) : start())), cancelled: controller.signal.aborted };
  } finally {
    store.setState(({ jobs }) => ({ jobs: jobs.filter((each) => each.controller !== controller) }));
  }
}

export function cancelJobs(store: Store): void {
  for (const { controller } of store.getState().jobs) controller.abort();
  store.setState({ notice: line('Cancelled.') });
}

function changeLive(store: Store, change: (live: LiveRefs) => LiveRefs): void {
  store.setState(({ analysis }) => ({
    now: Date.now(),
    analysis: analysis && analyse({ ...analysis.context, live: change(analysis.context.live) }, analysis.answerer),
  }));
}

function offerTerminal(store: Store, said: string, retry: () => unknown): void {
  const lines: Line[] = [
    line('git needs a password, a passphrase or a host key, and may not ask while refscope has the screen.'),
    BLANK,
    line(bad(said)),
    BLANK,
    line('Press Enter to hand git the terminal. refscope comes back when git is done.'),
  ];
  confirm(store, { title: 'git has a question', lines, label: 'hand over the terminal' }, retry);
}

/** A dialog that opened by itself could swallow an Enter meant for something else. */
const isBrowsing = (state: State): boolean =>
  state.dialogs.every(({ checks }) => checks) && !['typing', 'filter'].includes(modeOf(state));

/** Asks all the endpoints at once, and shows each answer as it comes. `then` runs if all of them answer. */
export async function check(
  store: Store,
  endpoints: readonly Endpoint[],
  then?: () => unknown,
  terminal = false,
): Promise<void> {
  const { remotes } = analysisOf(store).context;
  if (endpoints.length === 0) throw new Problem('usage', 'There is no URL to ask.', 'Give the remote one first.');
  const ask = async (endpoint: Endpoint): Promise<Listing | null> => {
    const name =
      remotes.all.find((remote) => endpointsOf(remote).some(({ key }) => key === endpoint.key))?.name ?? endpoint.url;
    const listing = await job(store, `checking ${name}`, terminal, (workspace, attempt) =>
      workspace.list(endpoint, { ...attempt, mayStoreLogin: terminal }),
    );
    if (listing.cancelled) return null;
    changeLive(store, (live) => new Map([...live, [endpoint.key, listing]]));
    return listing;
  };
  const listings: (Listing | null)[] = terminal ? [] : await Promise.all(endpoints.map(ask));
  if (terminal) for (const endpoint of endpoints) listings.push(await ask(endpoint));
  if (listings.includes(null)) return;

  const failures = listings.flatMap((listing, index) =>
    listing?.ok === false && endpoints[index] ? [{ ...listing, endpoint: endpoints[index] }] : [],
  );
  const [failure] = failures;
  const asking = terminal ? [] : failures.filter(({ needsTerminal }) => needsTerminal);
  if (asking[0] && isBrowsing(store.getState())) {
    offerTerminal(store, asking[0].error, () =>
      check(
        store,
        asking.map(({ endpoint }) => endpoint),
        then,
        true,
      ),
    );
  } else if (failure) {
    store.setState({
      notice: line(
        bad(`✗ ${failure.endpoint.url} did not answer`),
        `: ${failure.error}`,
        failures.length > 1 && ` (And ${failures.length - 1} more.)`,
      ),
    });
  } else if (!then)
    store.setState({ notice: line(good('✓ '), `Checked ${plural(endpoints.length, 'URL')}. Nothing was changed.`) });
  else if (isBrowsing(store.getState())) await then();
}

export const checkAll = (store: Store): Promise<void> => check(store, everyEndpoint(analysisOf(store).context));

/** What `c` asks depends on what is in front of the user. */
export function checkSelection(store: Store): Promise<void> {
  const state = store.getState();
  const { remotes } = analysisOf(store).context;
  if (state.screen === 'preview') {
    const places = currentPreview(state)?.places.filter(({ url }) => url.value !== '.') ?? [];
    return check(store, uniqueEndpoints(places.map(({ endpoint }) => endpoint)));
  }
  if (state.screen !== 'overview') return checkAll(store);
  const branch = state.pane === 'branches' ? selected(state, 'branches')?.state() : undefined;
  const used = [
    remotes.find(branch?.remote?.value ?? ''),
    ...(branch?.plainPush.destinations.map(({ update }) => update.place.remote) ?? []),
  ];
  const own = used.filter((remote): remote is Remote => remote !== undefined && remote.name !== '.');
  return check(
    store,
    uniqueEndpoints((own.length > 0 ? own : [selected(state, 'remotes')?.remote ?? []].flat()).flatMap(endpointsOf)),
  );
}

async function execute(store: Store, execution: Execution, terminal: boolean): Promise<void> {
  const { preview } = execution;
  const before = analysisOf(store).context.repo;
  const { workspace } = store.getState();
  const report = await job(store, `git ${preview.command}`, terminal, (where, attempt) =>
    where.run(execution, attempt),
  );
  if (store.getState().workspace !== workspace) return;
  if (report.needsTerminal && !terminal && isBrowsing(store.getState())) {
    offerTerminal(store, report.messages.trim().split('\n')[0] ?? '', () => execute(store, execution, true));
    return;
  }
  const changed = new Set(preview.command === 'push' ? preview.places.map(({ endpoint }) => endpoint.key) : []);
  changeLive(store, (live) => new Map([...live].filter(([key]) => !changed.has(key))));
  await reload(store);
  const after = analysisOf(store).context.repo;
  store.setState({ notice: null });
  openDialog(store, {
    mode: 'page',
    title: `Ran ${previewCommand(preview)}`,
    body: afterRunning(execution, report, before, after),
    checks: true,
  });
}

function previewComplete(store: Store): Promise<void> {
  return new Promise((resolve) => {
    const stop = store.subscribe((state) => {
      if (currentPreview(state)?.pending) return;
      stop();
      resolve();
    });
  });
}

export async function runPreview(store: Store): Promise<void> {
  if (currentPreview(store.getState())?.pending) await holdingInput(store, () => previewComplete(store));
  const preview = currentPreview(store.getState());
  if (!preview) return;
  const execution = executionOf(preview);
  const word =
    execution.destructive.length === 0
      ? undefined
      : execution.destructive.some(({ result }) => result === 'forced')
        ? 'force'
        : 'delete';
  confirm(
    store,
    { title: `Run ${previewCommand(preview)}?`, lines: beforeRunning(execution), label: 'run it', word },
    () => execute(store, execution, false),
  );
}

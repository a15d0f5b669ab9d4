/* Checks: asking remotes for their refs. None of it blocks the screen. */

import { type Endpoint, endpointsOf, type Listing, type LiveRefs, uniqueEndpoints } from '../../model/live.ts';
import { everyEndpoint } from '../../model/overview.ts';
import type { Preview } from '../../model/preview.ts';
import { Problem } from '../../model/problem.ts';
import type { Remote } from '../../model/remote.ts';
import { BLANK, bad, good, type Line, line, plural } from '../../text/span.ts';
import { confirm } from '../dialogs/actions.ts';
import { currentPreview, modeOf, selected } from '../selectors.ts';
import type { State, Store } from '../state.ts';
import { analyse } from './counting.ts';
import { job } from './jobs.ts';
import { analysisOf } from './loading.ts';

function changeLive(store: Store, change: (live: LiveRefs) => LiveRefs): void {
  store.setState(({ analysis }) => ({
    now: Date.now(),
    analysis: analysis && analyse({ ...analysis.context, live: change(analysis.context.live) }, analysis.answerer),
  }));
}

/** After a push, what these endpoints answered before it is void. */
export function forgetChecks(store: Store, endpoints: readonly Endpoint[]): void {
  changeLive(store, (live) => new Map([...live].filter(([key]) => !endpoints.some((each) => each.key === key))));
}

export function offerTerminal(store: Store, said: string, retry: () => unknown): void {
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
export const isBrowsing = (state: State): boolean =>
  state.dialogs.every(({ checks }) => checks) && !['typing', 'filter'].includes(modeOf(state));

export const endpointsIn = (preview: Preview | null): Endpoint[] =>
  uniqueEndpoints((preview?.places ?? []).filter(({ url }) => url.value !== '.').map(({ endpoint }) => endpoint));

type Failure = Listing & { ok: false; endpoint: Endpoint };

/** Asks all the endpoints at once, and shows each answer as it comes. Returns those that failed; null if cancelled. */
export async function ask(store: Store, endpoints: readonly Endpoint[], terminal = false): Promise<Failure[] | null> {
  const { remotes } = analysisOf(store).context;
  const askOne = async (endpoint: Endpoint): Promise<Listing | null> => {
    const name =
      remotes.all.find((remote) => endpointsOf(remote).some(({ key }) => key === endpoint.key))?.name ?? endpoint.url;
    const listing = await job(store, { label: `checking ${name}`, terminal }, (workspace, attempt) =>
      workspace.list(endpoint, { ...attempt, mayStoreLogin: terminal }),
    );
    if (listing.cancelled) return null;
    changeLive(store, (live) => new Map([...live, [endpoint.key, listing]]));
    return listing;
  };
  const listings: (Listing | null)[] = terminal ? [] : await Promise.all(endpoints.map(askOne));
  if (terminal) for (const endpoint of endpoints) listings.push(await askOne(endpoint));
  if (listings.includes(null)) return null;
  return listings.flatMap((listing, index) =>
    listing?.ok === false && endpoints[index] ? [{ ...listing, endpoint: endpoints[index] }] : [],
  );
}

/** `retry` is offered, with the terminal, for the endpoints that wanted to ask something. */
export function reportFailures(
  store: Store,
  failures: readonly Failure[],
  hadTerminal: boolean,
  retry: (endpoints: Endpoint[]) => unknown,
): void {
  const [failure] = failures;
  const asking = hadTerminal ? [] : failures.filter(({ needsTerminal }) => needsTerminal);
  if (asking[0] && isBrowsing(store.getState()))
    offerTerminal(store, asking[0].error, () => retry(asking.map(({ endpoint }) => endpoint)));
  else if (failure)
    store.setState({
      notice: line(
        bad(`✗ ${failure.endpoint.url} did not answer`),
        `: ${failure.error}`,
        failures.length > 1 && ` (And ${failures.length - 1} more.)`,
      ),
    });
}

/** `then` runs if all the endpoints answer. */
export async function check(
  store: Store,
  endpoints: readonly Endpoint[],
  then?: () => unknown,
  terminal = false,
): Promise<void> {
  if (endpoints.length === 0) throw new Problem('usage', 'There is no URL to ask.', 'Give the remote one first.');
  const failures = await ask(store, endpoints, terminal);
  if (!failures) return;
  if (failures.length > 0) reportFailures(store, failures, terminal, (again) => check(store, again, then, true));
  else if (!then)
    store.setState({ notice: line(good('✓ '), `Checked ${plural(endpoints.length, 'URL')}. Nothing was changed.`) });
  else if (isBrowsing(store.getState())) await then();
}

export const checkAll = (store: Store): Promise<void> => check(store, everyEndpoint(analysisOf(store).context));

/** What `c` asks depends on what is in front of the user. */
export function checkSelection(store: Store): Promise<void> {
  const state = store.getState();
  const { remotes } = analysisOf(store).context;
  if (state.screen === 'preview') return check(store, endpointsIn(currentPreview(state)));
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

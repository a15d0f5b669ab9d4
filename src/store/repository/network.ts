/* Checks: asking remotes for their refs. None of it blocks the screen. */

import type { Trouble } from '../../advice/access/trouble.ts';
import type { Context } from '../../model/context.ts';
import {
  checkedUses,
  type Endpoint,
  endpointsOf,
  type Failed,
  type Listing,
  type LiveRefs,
  type Use,
  uniqueEndpoints,
} from '../../model/live.ts';
import { everyEndpoint } from '../../model/overview.ts';
import type { Preview } from '../../model/preview.ts';
import { Problem } from '../../model/problem.ts';
import type { Remote } from '../../model/remote.ts';
import { good, type Line, line, plural, warn } from '../../text/span.ts';
import { currentPreview, selected } from '../selectors.ts';
import type { Store } from '../state.ts';
import { analyse } from './counting.ts';
import { isBrowsing, showTroubles } from './failures.ts';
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

export const endpointsIn = (preview: Preview | null): Endpoint[] =>
  uniqueEndpoints((preview?.places ?? []).filter(({ url }) => url.value !== '.').map(({ endpoint }) => endpoint));

type Failure = Failed & { endpoint: Endpoint };

/** Whose URL an endpoint is. One that was typed in the place of a remote's name stands for itself. */
export function ownerOf({ remotes }: Context, endpoint: Endpoint): Use {
  const url = { value: endpoint.url, configured: endpoint.url, key: 'url', setting: null, rewrite: null } as const;
  const owned = remotes.all.flatMap(checkedUses).find((use) => use.endpoint.key === endpoint.key);
  return owned ?? { remote: { ...remotes.get(endpoint.url), urls: [url] }, direction: 'fetch', url, endpoint };
}

/** Asks the endpoints side by side, and shows each answer as it comes. Returns those that failed; null if cancelled. */
export async function ask(store: Store, endpoints: readonly Endpoint[], terminal = false): Promise<Failure[] | null> {
  const { context } = analysisOf(store);
  const askOne = async (endpoint: Endpoint): Promise<Listing | null> => {
    const { name } = ownerOf(context, endpoint).remote;
    const label = `checking ${name}${terminal && name !== endpoint.url ? ` at ${endpoint.url}` : ''}`;
    const listing = await job(store, { label, terminal }, (workspace, attempt) =>
      workspace.list(endpoint, { ...attempt, mayStoreLogin: terminal }),
    );
    if (listing.cancelled) return null;
    changeLive(store, (live) => new Map([...live, [endpoint.key, listing]]));
    return listing;
  };
  const listings: (Listing | null)[] = terminal ? [] : await Promise.all(endpoints.map(askOne));
  if (terminal) for (const endpoint of endpoints) if (!listings.includes(null)) listings.push(await askOne(endpoint));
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
): Promise<void> {
  const { context } = analysisOf(store);
  const troubles = failures.map((failure): Trouble => ({ ...ownerOf(context, failure.endpoint), failure }));
  return showTroubles(store, troubles, hadTerminal ? null : (again) => retry(again.map(({ endpoint }) => endpoint)));
}

function checkedNotice(context: Context, endpoints: readonly Endpoint[]): Line {
  const moved = endpoints.find(({ key }) => {
    const listing = context.live.get(key);
    return listing?.ok && listing.movedTo;
  });
  if (moved)
    return line(warn(`! ${ownerOf(context, moved).remote.name} has moved.`), ' 3 Doctor has its new URL, and the fix.');
  return line(good('✓ '), `Checked ${plural(endpoints.length, 'URL')}, for reading only. Nothing was changed.`);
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
  if (failures.length > 0) await reportFailures(store, failures, terminal, (again) => check(store, again, then, true));
  else if (!then) store.setState({ notice: checkedNotice(analysisOf(store).context, endpoints) });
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

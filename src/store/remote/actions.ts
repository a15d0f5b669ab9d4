/* What the keys do on a remote's own screen, and opening web pages. */
import { factsOf, rowDetails, rowName, rowStory } from '../../advice/remote/rows.ts';
import { deletionWay, waysWith } from '../../advice/remote/ways.ts';
import { refusal } from '../../edit/recipe.ts';
import type { Remote } from '../../model/remote.ts';
import type { RemoteRow } from '../../model/remote-list.ts';
import { webPagesOf } from '../../model/web.ts';
import { dim, line } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { showScreen } from '../input/navigation.ts';
import { analysisOf, holdingInput, settle, workspaceOf } from '../repository/loading.ts';
import { selected } from '../selectors.ts';
import type { Choice, State, Store } from '../state.ts';
import { offerWays } from '../ways/choose.ts';
import { reviewWay } from '../ways/run.ts';
import { remoteList } from './list.ts';

export function browseRemote(store: Store): void {
  const remote = selected(store.getState(), 'remotes')?.remote.name ?? '';
  store.setState(({ browsing, cursors, filters: { refs: _, ...filters } }) => ({
    browsing: { ...browsing, remote },
    filters,
    cursors: { ...cursors, refs: undefined },
    screen: 'remote',
  }));
  showScreen(store, 'remote');
}

export function changeOrder(store: Store): void {
  store.setState(({ browsing, cursors }) => ({
    browsing: { ...browsing, byAge: !browsing.byAge },
    cursors: { ...cursors, refs: undefined },
  }));
}

function chosen(state: State): { remote: Remote; row: RemoteRow } {
  const [remote, row] = [remoteList(state)?.remote, selected(state, 'refs')];
  if (!remote || !row) throw refusal('There is nothing here yet.', 'c asks the remote.');
  return { remote, row };
}

export function openRow(store: Store): void {
  const { remote, row } = chosen(store.getState());
  openDialog(store, {
    mode: 'page',
    title: `${rowName(row)} on ${remote.name}`,
    body: ({ context, now }) => rowDetails(context, context.remotes.get(remote.name), row, now),
  });
}

export function offerRowWays(store: Store): void {
  const state = store.getState();
  const { remote, row } = chosen(state);
  const { context } = analysisOf(store);
  const intro = [rowStory(row, factsOf(context, remote, row), state.now)];
  offerWays(store, `${rowName(row)} on ${remote.name}`, intro, waysWith(context, remote, row));
}

export async function deleteThere(store: Store): Promise<void> {
  const { remote, row } = chosen(store.getState());
  const way = await holdingInput(store, () => settle(store, (context) => deletionWay(context, remote, row)));
  return reviewWay(store, way, { repo: analysisOf(store).context.repo, about: null });
}

/** The remote, and the ref on it, that the cursor stands for. */
function webSubject(store: Store): { remote: Remote | undefined; ref: string | null } {
  const state = store.getState();
  if (state.screen === 'remote')
    return { remote: remoteList(state)?.remote, ref: selected(state, 'refs')?.name ?? null };
  if (state.pane !== 'branches') return { remote: selected(state, 'remotes')?.remote, ref: null };
  const branch = selected(state, 'branches')?.state();
  const pushed = branch?.plainPush.destinations.find(({ update }) => update.oldOid);
  if (pushed) return { remote: pushed.update.place.remote, ref: pushed.ref };
  if (!branch?.upstream.oid) throw refusal('This branch is on no remote.', 'u publishes it.');
  return {
    remote: analysisOf(store).context.remotes.find(branch.remote?.value ?? ''),
    ref: branch.merge[0]?.value ?? null,
  };
}

export function openOnWeb(store: Store): void {
  const { remote, ref } = webSubject(store);
  const pages = webPagesOf(remote?.urls[0]?.value ?? '', ref);
  if (pages.length === 0) throw refusal(`${remote?.name ?? 'It'} is not on a web host.`, '');
  const choices = pages.map(
    ({ kind, address }): Choice => ({
      label: line(pages.length > 1 && dim(`${kind}`.padEnd(11)), address),
      copy: address,
      async pick() {
        await workspaceOf(store).browse(address);
        store.setState({ dialogs: [], notice: line(dim('Sent to the browser: '), address) });
      },
    }),
  );
  const intro = pages.length > 1 ? [line("The host's name does not say which kind it is.")] : [];
  openDialog(store, { mode: 'choice', title: 'On the web', intro, choices, picking: 'open in the browser' });
}

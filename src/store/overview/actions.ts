/* What Enter, e, n, d and y do to the thing under the cursor. */

import { checkLines } from '../../advice/access/lines.ts';
import { situationOf } from '../../advice/situations/situation.ts';
import { commandsOfWay } from '../../advice/way.ts';
import { accountLines } from '../../advice/way-text.ts';
import { unsetUpstream } from '../../edit/value-recipes.ts';
import { branchDetails, refspecDetails, remoteDetails, urlDetails } from '../../explain/details.ts';
import { commandLines } from '../../explain/journal.ts';
import { previewCommand } from '../../explain/preview.ts';
import { type Why, whyBranch, whyRefspec, whyRemote, whyUrl } from '../../explain/why.ts';
import type { Remote } from '../../model/remote.ts';
import { concealed } from '../../text/display.ts';
import { BLANK, dim, type Line, line, section } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { highlighted } from '../dialogs/view.ts';
import { editRefspec, removeRefspec } from '../editing/refspecs.ts';
import { newRemote, remove } from '../editing/remotes.ts';
import { review } from '../editing/review.ts';
import { editBranch } from '../editing/settings.ts';
import { editPushUrl, editUrl, removeUrl } from '../editing/urls.ts';
import { memo } from '../memo.ts';
import { currentPreview, selected, topDialog } from '../selectors.ts';
import type { Facts, State, Store } from '../state.ts';

/** What can be done with one row. An action that is left out does not apply to it. */
interface Selection {
  why: Why;
  value: string;
  details: { title: string; body(facts: Facts): Line[] };
  edit: { label: string; run(store: Store): void };
  add?(store: Store): void;
  remove?(store: Store): void;
}

const GONE = [line('It no longer exists.')];

function remotePage(
  remote: Remote,
  title: string,
  body: (facts: Facts, state: Facts['overview']['remotes'][number]) => Line[],
): Selection['details'] {
  return {
    title,
    body(facts) {
      const state = facts.overview.remotes.find((each) => each.remote.name === remote.name);
      return state ? body(facts, state) : GONE;
    },
  };
}

export const selection = memo(
  (state) => [
    state.analysis?.context,
    state.now,
    state.pane,
    selected(state, 'remotes'),
    selected(state, 'urls'),
    selected(state, 'refspecs'),
    state.pane === 'branches' ? selected(state, 'branches')?.state() : undefined,
  ],
  (context, now, pane, state, url, refspec, branch): Selection | null => {
    if (!context) return null;
    if (pane === 'branches') {
      if (!branch) return null;
      const body = (facts: Facts): Line[] => {
        const latest = facts.overview.branches.find(({ ref }) => ref === branch.ref);
        if (!latest) return GONE;
        const situation = situationOf(facts.context, branch.ref, facts.now);
        return [
          ...accountLines(facts.context.repo, situation),
          BLANK,
          ...branchDetails(facts.context, latest, facts.now),
        ];
      };
      return {
        why: whyBranch(branch, now),
        value: branch.name,
        details: { title: `Branch ${branch.name}`, body },
        edit: { label: 'edit tracking', run: (store) => editBranch(store, branch) },
        remove: branch.merge.length > 0 ? (store) => review(store, unsetUpstream(context, branch)) : undefined,
      };
    }
    if (!state) return null;
    const { remote } = state;
    if (pane === 'remotes') {
      return {
        why: whyRemote(context, state),
        value: remote.urls[0]?.value ?? remote.name,
        details: remotePage(remote, `Remote ${remote.name}`, (facts, latest) => [
          ...checkLines(facts.context, latest.remote),
          ...remoteDetails(facts.context, latest, facts.now),
        ]),
        edit: { label: 'edit push URL', run: (store) => editPushUrl(store, remote) },
        remove: (store) => remove(store, remote),
      };
    }
    if (pane === 'urls') {
      if (!url) return null;
      return {
        why: whyUrl(context, remote, url),
        value: url.url?.value ?? '',
        details: remotePage(remote, `URLs · ${remote.name}`, (facts, latest) =>
          urlDetails(facts.context, latest.remote),
        ),
        edit: { label: `edit ${url.direction} URL`, run: (store) => editUrl(store, remote, url.direction, url.index) },
        add: (store) => editUrl(store, remote, url.direction, null),
        remove: url.url ? (store) => removeUrl(store, remote, url) : undefined,
      };
    }
    if (!refspec) return null;
    const { direction, index, spec } = refspec;
    return {
      why: whyRefspec(context, remote, refspec),
      value: spec?.text ?? '',
      details: {
        title: `${direction === 'push' ? 'Push' : 'Fetch'} refspec · ${remote.name}`,
        body: () => refspecDetails(context, remote, refspec),
      },
      edit: { label: 'edit refspec', run: (store) => editRefspec(store, remote, direction, spec ? index : null) },
      add: (store) => editRefspec(store, remote, direction, null),
      remove: spec ? (store) => removeRefspec(store, remote, direction, index) : undefined,
    };
  },
);

export function openDetails(store: Store): void {
  const chosen = selection(store.getState());
  if (!chosen) return;
  const { details, why, value } = chosen;
  const source = section('Where git shows this', why.command ? commandLines([why.command]) : []);
  const body = (facts: Facts): Line[] => [...details.body(facts), ...source];
  openDialog(store, { mode: 'page', title: details.title, body, copy: why.command ?? value, checks: true });
}

export function addHere(store: Store): void {
  (selection(store.getState())?.add ?? newRemote)(store);
}

export function copyable(state: State): string | undefined {
  const dialog = topDialog(state);
  if (dialog) return highlighted(state)?.copy ?? dialog.copy;
  if (state.screen === 'overview') return selection(state)?.value;
  if (state.screen === 'clones') return selected(state, 'clones')?.path;
  const preview = state.screen === 'preview' && currentPreview(state);
  if (preview) return previewCommand(preview);
  const way = state.screen === 'doctor' && selected(state, 'findings')?.ways[0];
  return way && state.analysis ? commandsOfWay(state.analysis.context.repo, way).join('\n') : undefined;
}

export function copy(store: Store): void {
  const text = concealed(copyable(store.getState()) ?? '');
  store.ports.copy(text);
  store.setState({ notice: line(dim('Sent to the clipboard: '), text.replaceAll('\n', '; ')) });
}

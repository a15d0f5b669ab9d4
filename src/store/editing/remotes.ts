import { refusal } from '../../edit/recipe.ts';
import {
  addRemote,
  checkNewName,
  isGroundsToPrune,
  moveIntoConfig,
  pruneRemote,
  removeRemote,
  renameRemote,
  setRemoteHead,
} from '../../edit/remote-recipes.ts';
import type { Context } from '../../model/context.ts';
import { endpointOf, type Listing } from '../../model/live.ts';
import { REMOTES, shortName } from '../../model/refname.ts';
import type { Remote } from '../../model/remote.ts';
import { dim, line } from '../../text/span.ts';
import { openDialog, openPicker } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { analysisOf } from '../repository/loading.ts';
import { check } from '../repository/network.ts';
import type { Choice, Store } from '../state.ts';
import { review } from './review.ts';
import { pushSettings, settingChoice } from './settings.ts';
import { askForUrl, editPushUrl, editUrl } from './urls.ts';

const contextNow = (store: Store): Context => analysisOf(store).context;

export function newRemote(store: Store): void {
  const named = (name: string): void => {
    checkNewName(contextNow(store), name);
    const submit = (url: string): void => review(store, addRemote(contextNow(store), name, url));
    askForUrl(store, {
      title: `New remote · ${name}`,
      intro: `Where is ${name}?`,
      remote: contextNow(store).remotes.get(name),
      direction: 'fetch',
      submit,
    });
  };
  openDialog(store, {
    mode: 'field',
    title: 'New remote',
    intro: [line('What should this repository call it?')],
    field: fieldOf(contextNow(store).remotes.all.length === 0 ? 'origin' : ''),
    accept: { label: 'next', run: (text) => named(text.trim()) },
  });
}

export function rename(store: Store, remote: Remote): void {
  openDialog(store, {
    mode: 'field',
    title: `Rename ${remote.name}`,
    intro: [line('Its remote-tracking refs, and the branches that use it, follow the new name.')],
    field: fieldOf(remote.name),
    accept: {
      label: 'review',
      run: (text) =>
        review(store, renameRemote(contextNow(store), contextNow(store).remotes.get(remote.name), text.trim())),
    },
  });
}

export const remove = (store: Store, remote: Remote): void => review(store, removeRemote(contextNow(store), remote));

/** Asks the remote afresh, since an edit must not rest on an old answer. */
function afterAsking(store: Store, remote: Remote, then: (listing: Listing & { ok: true }) => void): Promise<void> {
  const endpoints = remote.urls.slice(0, 1).map((url) => endpointOf(remote, url, 'fetch'));
  store.setState({ dialogs: [] });
  return check(store, endpoints, () => {
    const listing = contextNow(store).live.get(endpoints[0]?.key ?? '');
    if (listing?.ok) then(listing);
  });
}

function prune(store: Store, remote: Remote): Promise<void> {
  return afterAsking(store, remote, ({ refs }) => {
    if (!isGroundsToPrune(refs))
      throw refusal(`${remote.name} lists no refs at all, so nothing is pruned.`, 'Check its URL.');
    const recipe = pruneRemote(contextNow(store), remote, refs);
    if (recipe.refs?.length) review(store, recipe);
    else store.setState({ notice: line(`${remote.name} has no stale refs.`) });
  });
}

function chooseHead(store: Store, remote: Remote): void {
  const prefix = `${REMOTES}${remote.name}/`;
  const point = (branch: string | null): void => review(store, setRemoteHead(contextNow(store), remote, branch));
  const ask = (): Promise<void> =>
    afterAsking(store, remote, ({ head }) => {
      if (!head) throw refusal(`${remote.name} does not say which branch is its default.`, 'Choose one by name.');
      point(shortName(head));
    });
  const branches = contextNow(store)
    .repo.refs.under(prefix)
    .filter(({ target }) => !target)
    .map(({ name }) => name.slice(prefix.length));
  const choices = [
    { label: line('ask the remote'), pick: ask },
    ...branches.map((branch) => ({ label: line(branch), pick: () => point(branch) })),
    { label: line(`delete ${remote.name}/HEAD`), pick: () => point(null) },
  ];
  const present = branches.indexOf(
    contextNow(store).repo.refs.get(`${prefix}HEAD`)?.target?.slice(prefix.length) ?? '',
  );
  const about = `The branch that "${remote.name}" alone stands for.`;
  openPicker(store, `HEAD of ${remote.name}`, choices, present < 0 ? -1 : present + 1, about);
}

/** Every edit of a remote, in one menu. */
export function remoteMenu(store: Store, remote: Remote): void {
  const entry = (name: string, note: string, pick: () => unknown): Choice => ({
    label: line(name.padEnd(20), dim(note)),
    pick,
  });
  const key = (name: string): string => `remote.${remote.name}.${name}`;
  const pruning = entry('prune now', 'ask it, and drop the refs of deleted branches', () => prune(store, remote));
  const choices =
    remote.source !== 'config'
      ? [
          entry('move into config', 'replace the legacy file; then it can be edited', () =>
            review(store, moveIntoConfig(contextNow(store), remote)),
          ),
          pruning,
        ]
      : [
          pruning,
          entry('HEAD', 'set or delete its default branch', () => chooseHead(store, remote)),
          entry('fetch URL', remote.urls[0]?.configured ?? 'not set', () => editUrl(store, remote, 'fetch', 0)),
          entry('push URL', remote.pushUrlLines[0]?.value ?? 'not set', () => editPushUrl(store, remote)),
          settingChoice(store, 'tags', key('tagOpt'), [
            [null, 'Tags come along with the commits that they point at.'],
            ['--tags', 'Every tag is fetched.'],
            ['--no-tags', 'No tag is fetched unless you name it.'],
          ]),
          settingChoice(store, 'prune on fetch', key('prune'), [
            [null, 'fetch.prune decides, and is off by default.'],
            ['true', 'Each fetch deletes the refs of branches that the remote has deleted.'],
            ['false', 'Stale refs stay until you prune.'],
          ]),
          ...pushSettings(store),
          entry('rename', '', () => rename(store, remote)),
          entry('remove', 'with its remote-tracking refs', () => remove(store, remote)),
        ];
  openDialog(store, { mode: 'choice', title: `Edit ${remote.name}`, choices });
}

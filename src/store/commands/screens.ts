import { hasFix } from '../../advice/doctor/finding.ts';
import type { Way } from '../../advice/way.ts';
import { fetchHeadDetails } from '../../explain/details.ts';
import type { Remote } from '../../model/remote.ts';
import { previewAdvice } from '../banner.ts';
import { openDialog } from '../dialogs/actions.ts';
import { remoteMenu, rename } from '../editing/remotes.ts';
import { cyclePane } from '../input/navigation.ts';
import { openTopic } from '../learn/topics.ts';
import { addHere, openDetails, selection } from '../overview/actions.ts';
import { situationIn } from '../overview/situations.ts';
import { changePreview, complete, openPreview, openReport } from '../preview/actions.ts';
import { findingsOf, selected } from '../selectors.ts';
import type { State, Store } from '../state.ts';
import { branchInFocus, fixFinding, openWays, runWhatIsPreviewed } from '../ways/choose.ts';
import { type Command, type CommandGroup, SCREEN_MODES, stillAtWork } from './command.ts';

const nothingSelected = (state: State): string | false => !selection(state) && 'There is nothing here yet.';
const noRepository = ({ analysis }: State): string | false => !analysis && 'No repository is open.';

const waysAhead = (state: State): readonly Way[] =>
  (state.screen === 'preview' ? previewAdvice(state) : situationIn(state, branchInFocus(state)))?.ways ?? [];

function onRemote(act: (store: Store, remote: Remote) => void): Pick<Command, 'modes' | 'obstacle' | 'run'> {
  return {
    modes: ['overview'],
    obstacle: (state) =>
      state.pane === 'branches'
        ? 'Select a remote first; e edits a branch.'
        : !selected(state, 'remotes') && 'There is no remote yet. n adds one.',
    run(store) {
      const state = selected(store.getState(), 'remotes');
      if (state) act(store, state.remote);
    },
  };
}

export const OVERVIEW: CommandGroup = {
  title: 'Overview',
  commands: [
    {
      keys: ['a'],
      modes: ['overview', 'preview'],
      help: 'The ways out for the branch, or past what stops a preview',
      label: (state) => waysAhead(state).length > 0 && 'next step',
      obstacle: stillAtWork,
      run: openWays,
    },
    {
      keys: ['e'],
      modes: ['overview'],
      help: 'Edit the selection; on a remote, its push URL',
      label: (state) => selection(state)?.edit.label,
      weight: 'major',
      obstacle: nothingSelected,
      run: (store) => selection(store.getState())?.edit.run(store),
    },
    {
      keys: ['tab', 'right'],
      modes: ['overview'],
      help: 'Next pane',
      label: 'pane',
      run: (store) => cyclePane(store, 1),
    },
    { keys: ['shift-tab', 'left'], modes: ['overview'], help: 'Previous pane', run: (store) => cyclePane(store, -1) },
    {
      keys: ['enter'],
      modes: ['overview'],
      help: 'Details, with nothing cut',
      label: 'details',
      weight: 'minor',
      obstacle: nothingSelected,
      run: openDetails,
    },
    {
      keys: ['m'],
      help: 'More edits of the remote: prune, HEAD, tags, push settings',
      label: 'more',
      weight: 'minor',
      ...onRemote(remoteMenu),
    },
    {
      keys: ['n'],
      modes: ['overview'],
      help: 'New remote, URL or refspec',
      weight: 'minor',
      label: ({ pane }) => pane !== 'branches' && 'new',
      run: addHere,
    },
    {
      keys: ['d'],
      modes: ['overview'],
      help: "Delete the remote, URL or refspec, or unset a branch's upstream",
      weight: 'minor',
      label: ({ pane }) => (pane === 'branches' ? 'unset upstream' : 'delete'),
      obstacle: (state) => !selection(state)?.remove && 'There is nothing here to delete.',
      run: (store) => selection(store.getState())?.remove?.(store),
    },
    { keys: ['r'], help: 'Rename the remote', applies: ({ pane }) => pane !== 'branches', ...onRemote(rename) },
  ],
};

export const PREVIEW: CommandGroup = {
  title: 'Preview',
  commands: [
    {
      keys: ['enter', 'down', 'esc'],
      modes: ['typing'],
      help: 'Leave the field for the table',
      label: 'done (then c checks, x runs)',
      run: (store) => changePreview(store, { typing: false }),
    },
    { keys: ['tab'], modes: ['typing'], help: 'Complete a remote, ref or flag', label: 'complete', run: complete },
    {
      keys: ['e'],
      modes: ['preview'],
      help: 'Edit the command',
      label: 'edit',
      run: (store) => changePreview(store, { typing: true }),
    },
    {
      keys: ['x'],
      modes: ['preview'],
      help: 'Run it, after asking',
      label: 'run',
      weight: 'major',
      obstacle: stillAtWork,
      run: runWhatIsPreviewed,
    },
    {
      keys: ['o'],
      modes: ['preview'],
      help: 'List the refs that are left out, or hide them',
      label: ({ preview }) => (preview.leftOut ? 'hide left out' : 'left out'),
      run: (store) => changePreview(store, { leftOut: !store.getState().preview.leftOut }),
    },
    {
      keys: ['enter'],
      modes: ['preview'],
      help: 'The whole preview, with nothing cut',
      label: 'all of it',
      run: openReport,
    },
    ...(
      [
        ['f', 'fetch'],
        ['p', 'pull'],
        ['P', 'push'],
      ] as const
    ).map(
      ([key, command]): Command => ({
        keys: [key],
        modes: SCREEN_MODES,
        help: `Preview a ${command}, from any screen`,
        label: ({ screen }) =>
          key === 'f' && (screen === 'overview' ? 'preview' : screen === 'preview' && 'fetch/pull/push'),
        shownAs: 'f p P',
        weight: 'major',
        obstacle: noRepository,
        run: (store) => openPreview(store, command),
      }),
    ),
    {
      keys: ['F'],
      modes: SCREEN_MODES,
      help: 'Read FETCH_HEAD: what the last real fetch brought',
      obstacle: noRepository,
      run: (store) =>
        openDialog(store, {
          mode: 'page',
          title: 'FETCH_HEAD',
          body: ({ context, now }) => fetchHeadDetails(context.repo, now),
        }),
    },
  ],
};

export const DOCTOR_AND_LEARN: CommandGroup = {
  title: 'Doctor and Learn',
  commands: [
    {
      keys: ['enter', 'e', 'a'],
      modes: ['doctor'],
      help: "Review a finding's fix",
      label: (state) => hasFix(selected(state, 'findings')) && 'review the fix',
      obstacle: (state) =>
        !selected(state, 'findings') &&
        (findingsOf(state) ? 'There is nothing to fix.' : 'The Doctor is still looking.'),
      run: fixFinding,
    },
    {
      keys: ['enter'],
      modes: ['learn'],
      help: 'Open a group or a topic, or start a lesson',
      label: (state) => (selected(state, 'topics')?.lesson ? 'start' : 'open'),
      run: openTopic,
    },
  ],
};

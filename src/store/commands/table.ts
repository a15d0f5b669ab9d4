import { endpointsOf } from '../../model/live.ts';
import { commandText } from '../../model/shell.ts';
import { dim, line } from '../../text/span.ts';
import { closeDialog, openDialog } from '../dialogs/actions.ts';
import { dialogView, highlighted } from '../dialogs/view.ts';
import { undoLast } from '../editing/undo.ts';
import { FRAME } from '../geometry.ts';
import { FIELD_KEYS } from '../input/field.ts';
import { clearFilter, move, showScreen, startFilter } from '../input/navigation.ts';
import { copy, copyable } from '../overview/actions.ts';
import { remoteList } from '../remote/list.ts';
import { cancelJobs, quit } from '../repository/jobs.ts';
import { holdingInput, reload } from '../repository/loading.ts';
import { check, checkAll, checkSelection } from '../repository/network.ts';
import { focusedList, isAskingToStop, type Mode, modeOf, topDialog } from '../selectors.ts';
import { SCREENS, type State, type Store } from '../state.ts';
import { BRANCHES, REMOTE, TIDY } from './branches.ts';
import { CLONES } from './clones.ts';
import { type Command, type CommandGroup, SCREEN_MODES, stillAtWork } from './command.ts';
import type { KeyGroup } from './help.ts';
import { helpLines, keyGroup } from './help.ts';
import { LESSON } from './practice.ts';
import { DOCTOR_AND_LEARN, OVERVIEW, PREVIEW } from './screens.ts';

const DIALOGS: readonly Mode[] = ['page', 'field', 'choice'];
const LISTS: readonly Mode[] = [...SCREEN_MODES, 'clones', ...DIALOGS, 'filter'];
const EVERYWHERE: readonly Mode[] = [...LISTS, 'typing', 'prompt', 'problem'];
const FAR = Number.MAX_SAFE_INTEGER;

const mayCheck = (state: State): boolean => state.analysis !== null && (topDialog(state)?.checks ?? !topDialog(state));

function accept(store: Store): unknown {
  const state = store.getState();
  const dialog = topDialog(state);
  const choice = highlighted(state);
  if (dialog?.mode === 'choice') return choice?.pick?.();
  return dialog?.accept ? dialog.accept.run(dialog.field?.text ?? '', choice) : closeDialog(store);
}

function openLog(store: Store): void {
  const entries = store.getState().workspace?.log.toReversed() ?? [];
  const body = entries.map(({ at, args, outcome, ms }) =>
    line(
      dim(`${new Date(at).toTimeString().slice(0, 8)}  `),
      commandText(args),
      dim(`  ${outcome}${ms === null ? '' : `, ${ms} ms`}`),
    ),
  );
  openDialog(store, {
    mode: 'page',
    title: 'Every git command that refscope ran, newest first',
    body: body.length > 0 ? body : [line('None yet.')],
  });
}

const DIALOG: CommandGroup = {
  title: 'Fields, lists and reviews',
  commands: [
    {
      keys: ['esc'],
      modes: EVERYWHERE,
      help: 'Cancel a check or a run',
      applies: (state) => state.jobs.length > 0 && !isAskingToStop(state),
      run: cancelJobs,
    },
    {
      keys: ['enter'],
      modes: DIALOGS,
      help: 'Accept: go on to the review, or apply it',
      label: (state) =>
        topDialog(state)?.accept?.label ?? (highlighted(state)?.pick && (topDialog(state)?.picking ?? 'choose')),
      run: accept,
    },
    ...(
      [
        ['b', 'In a review of URLs: take the offer to use both'],
        ['a', 'After a conflict: abort the merge or rebase'],
      ] as const
    ).map(
      ([key, help]): Command => ({
        keys: [key],
        modes: ['page'],
        help,
        label: (state) => topDialog(state)?.alternative?.label,
        applies: (state) => topDialog(state)?.alternative?.key === key,
        run: (store) => topDialog(store.getState())?.alternative?.run(),
      }),
    ),
    { keys: ['esc', 'q'], modes: DIALOGS, help: 'Go back', label: 'back', run: closeDialog },
    {
      keys: ['ctrl-t'],
      modes: ['field', 'page'],
      help: 'Try a URL before saving it',
      label: 'try it',
      applies: (state) => topDialog(state)?.tryOut !== undefined,
      run(store) {
        const dialog = topDialog(store.getState());
        return (dialog?.retry ?? dialog?.tryOut)?.(dialog?.field?.text ?? '');
      },
    },
    {
      keys: ['enter'],
      modes: ['filter'],
      help: 'Keep a filter',
      label: 'keep filter',
      run: (store) => store.setState({ filtering: false }),
    },
    {
      keys: ['esc'],
      modes: ['filter', 'clones', ...SCREEN_MODES],
      help: 'Clear a filter',
      label: 'clear filter',
      applies: (state) => state.filters[focusedList(state)] !== undefined,
      run: clearFilter,
    },
  ],
};

function movingLabel(state: State): string | false {
  const dialog = topDialog(state);
  if (!dialog) return false;
  const { choices, body, scroll } = dialogView(state);
  return choices.length > 0
    ? dialog.mode === 'field'
      ? 'suggestions'
      : 'move'
    : body.length > scroll.size && 'scroll';
}

const MOVING: CommandGroup = {
  title: 'Moving',
  commands: [
    {
      keys: ['down', 'j'],
      modes: LISTS,
      help: 'Down',
      label: movingLabel,
      shownAs: '↑↓',
      run: (store) => move(store, 1),
    },
    { keys: ['up', 'k'], modes: LISTS, help: 'Up', run: (store) => move(store, -1) },
    { keys: ['pagedown'], modes: LISTS, help: 'A page down', run: (store) => move(store, 1, true) },
    { keys: ['pageup'], modes: LISTS, help: 'A page up', run: (store) => move(store, -1, true) },
    { keys: ['g', 'home'], modes: LISTS, help: 'First', run: (store) => move(store, -FAR) },
    { keys: ['G', 'end'], modes: LISTS, help: 'Last', run: (store) => move(store, FAR) },
    {
      keys: ['1', '2', '3', '4'],
      modes: [...SCREEN_MODES, 'problem'],
      help: 'Overview, Preview, Doctor, Learn',
      run: (store, key) => showScreen(store, SCREENS[Number(key) - 1] ?? 'overview'),
    },
    {
      keys: ['esc'],
      modes: ['preview', 'doctor', 'learn', 'remote', 'tidy'],
      help: 'Back to the Overview',
      label: 'back',
      weight: 'major',
      run: (store) => showScreen(store, 'overview'),
    },
    {
      keys: ['/'],
      modes: [...SCREEN_MODES, 'clones'],
      help: 'Filter the list',
      label: ({ screen }) => (screen === 'learn' ? 'search' : 'filter'),
      run: startFilter,
    },
  ],
};

async function reloadNow(store: Store): Promise<void> {
  await holdingInput(store, () => reload(store));
  store.setState({ notice: line(dim('Read again from disk.')) });
}

function checkHere(store: Store): Promise<void> {
  const remote = remoteList(store.getState())?.remote;
  return remote ? check(store, endpointsOf(remote).slice(0, 1)) : checkSelection(store);
}

const GENERAL: CommandGroup = {
  title: 'Anywhere',
  commands: [
    {
      keys: ['c'],
      modes: [...SCREEN_MODES, 'page', 'choice'],
      help: 'Check: ask the remote for its refs, changing nothing',
      label: 'check',
      weight: 'major',
      applies: mayCheck,
      obstacle: stillAtWork,
      run: checkHere,
    },
    {
      keys: ['C'],
      modes: SCREEN_MODES,
      help: 'Check every remote',
      applies: mayCheck,
      obstacle: stillAtWork,
      run: checkAll,
    },
    {
      keys: ['z'],
      modes: [...SCREEN_MODES, 'problem'],
      help: 'Undo the last change, even one from before quitting',
      label: 'undo',
      weight: 'major',
      obstacle: (state) => stillAtWork(state) || (!state.journal.next && 'There is nothing to undo.'),
      run: undoLast,
    },
    {
      keys: ['y'],
      modes: [...SCREEN_MODES, 'clones', 'page', 'choice'],
      help: 'Copy the value or command',
      label: 'copy',
      weight: 'minor',
      obstacle: (state) => !copyable(state) && 'There is nothing here to copy.',
      run: copy,
    },
    {
      keys: ['R'],
      modes: [...SCREEN_MODES, 'problem'],
      help: 'Reload from disk',
      label: 'reload',
      weight: 'minor',
      run: reloadNow,
    },
    { keys: ['L'], modes: [...SCREEN_MODES, 'problem'], help: 'The log of git commands', run: openLog },
    {
      keys: ['?'],
      modes: [...SCREEN_MODES, 'problem', 'clones'],
      help: 'This list of keys',
      label: 'help',
      weight: 'pinned',
      run: openHelp,
    },
    {
      keys: ['q'],
      modes: [...SCREEN_MODES, 'problem', 'clones'],
      help: 'Quit',
      label: 'quit',
      weight: 'pinned',
      run: quit,
    },
    {
      keys: ['ctrl-c'],
      modes: EVERYWHERE,
      help: 'Quit, even from a field',
      label: ({ screen }) => screen === 'prompt' && 'quit',
      weight: 'pinned',
      run: quit,
    },
    { keys: ['ctrl-z'], modes: EVERYWHERE, help: 'Suspend', run: (store) => store.ports.suspend() },
  ],
};

/** Where a key has several commands, the first that applies wins. */
const COMMANDS = [
  DIALOG,
  LESSON,
  OVERVIEW,
  BRANCHES,
  REMOTE,
  TIDY,
  CLONES,
  DOCTOR_AND_LEARN,
  PREVIEW,
  MOVING,
  GENERAL,
].flatMap(({ commands }) => commands);

export function commandsInForce(state: State): Command[] {
  const mode = modeOf(state);
  return COMMANDS.filter(({ modes, applies }) => modes.includes(mode) && (applies?.(state) ?? true));
}

/** Every key, by group, for the help page and the docs. */
export function keyReference(): KeyGroup[] {
  const screens = [OVERVIEW, BRANCHES, REMOTE, TIDY, CLONES, PREVIEW, DOCTOR_AND_LEARN];
  return [GENERAL, ...screens, MOVING, DIALOG, LESSON, { title: 'Typing', commands: FIELD_KEYS }].map(keyGroup);
}

function openHelp(store: Store): void {
  const state = store.getState();
  const everyday = ({ label, weight }: Command): boolean => label === undefined || weight === 'pinned';
  const here = commandsInForce(state).filter((command) => {
    const general = GENERAL.commands.includes(command) || MOVING.commands.includes(command);
    return !(general && everyday(command)) && !command.obstacle?.(state) && command.shownAs !== '↑↓';
  });
  openDialog(store, {
    mode: 'page',
    title: 'Keys',
    body: helpLines(here, keyReference(), state.columns - FRAME.columns),
  });
}

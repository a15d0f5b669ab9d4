/* The keys for branches: your own, a remote's, and tidying. */
import type { BranchState } from '../../model/overview.ts';
import { publishBranch, renameBranch, switchBranch } from '../overview/branch-actions.ts';
import { browseRemote, changeOrder, deleteThere, offerRowWays, openOnWeb, openRow } from '../remote/actions.ts';
import { selected } from '../selectors.ts';
import type { State, Store } from '../state.ts';
import { applyMarks, freshen, markRow, openTidy } from '../tidy/actions.ts';
import { markedMoves, tidyPlan } from '../tidy/plan.ts';
import { type Command, type CommandGroup, stillAtWork } from './command.ts';

function onBranch(
  act: (store: Store, branch: BranchState) => unknown,
): Pick<Command, 'modes' | 'applies' | 'obstacle' | 'run'> {
  return {
    modes: ['overview'],
    applies: ({ pane }) => pane === 'branches',
    obstacle: (state) => stillAtWork(state) || (!selected(state, 'branches') && 'There is no branch yet.'),
    run(store) {
      const branch = selected(store.getState(), 'branches')?.state();
      return branch && act(store, branch);
    },
  };
}

const unsettled = (state: State): string | false =>
  stillAtWork(state) || (!tidyPlan(state)?.settled && 'Still looking at the branches.');

export const BRANCHES: CommandGroup = {
  title: 'Branches',
  commands: [
    {
      keys: ['b'],
      modes: ['overview'],
      help: "The selected remote's branches and tags",
      label: ({ pane }) => pane !== 'branches' && 'branches',
      weight: 'major',
      obstacle: (state) => !selected(state, 'remotes') && 'There is no remote yet. n adds one.',
      run: browseRemote,
    },
    {
      keys: ['t'],
      modes: ['overview'],
      help: 'Tidy: delete finished branches, and bring the rest up to date',
      label: 'tidy',
      run: openTidy,
    },
    { keys: ['s'], help: 'In Branches: switch to it', label: 'switch', ...onBranch(switchBranch) },
    {
      keys: ['u'],
      help: 'In Branches: publish it, and set its upstream',
      label: 'publish',
      ...onBranch(publishBranch),
    },
    { keys: ['r'], help: 'In Branches: rename it', ...onBranch(renameBranch) },
    {
      keys: ['o'],
      modes: ['overview', 'remote'],
      help: 'Open its web page, or copy that address',
      label: 'web',
      weight: 'minor',
      run: openOnWeb,
    },
  ],
};

export const REMOTE: CommandGroup = {
  title: "A remote's branches",
  commands: [
    {
      keys: ['a'],
      modes: ['remote'],
      help: 'Track it, fetch it, make it an upstream, or push a tag',
      label: 'track, fetch',
      obstacle: stillAtWork,
      run: offerRowWays,
    },
    { keys: ['enter'], modes: ['remote'], help: 'Its commits, and how it has moved', label: 'details', run: openRow },
    { keys: ['s'], modes: ['remote'], help: 'Sort by name, or by last commit', label: 'sort', run: changeOrder },
    {
      keys: ['d'],
      modes: ['remote'],
      help: 'Delete the branch on the server',
      label: 'delete',
      obstacle: stillAtWork,
      run: deleteThere,
    },
  ],
};

export const TIDY: CommandGroup = {
  title: 'Tidy',
  commands: [
    {
      keys: ['enter'],
      modes: ['tidy'],
      help: 'Do what is marked',
      label: (state) => markedMoves(state).length > 0 && 'apply',
      obstacle: unsettled,
      run: applyMarks,
    },
    {
      keys: ['space'],
      modes: ['tidy'],
      help: 'Mark a row, or unmark it',
      label: 'mark',
      weight: 'major',
      obstacle: unsettled,
      run: markRow,
    },
    {
      keys: ['a'],
      modes: ['tidy'],
      help: 'Fetch and prune first',
      label: 'fetch and prune first',
      weight: 'major',
      obstacle: stillAtWork,
      run: freshen,
    },
  ],
};

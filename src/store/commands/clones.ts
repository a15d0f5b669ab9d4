/* The keys for a list of repositories. */

import { checkClones, chosenClones, fetchClones, tidyClones } from '../clones/batches.ts';
import { backToList, leaveSubmodules, markClones, openClone, openSubmodules, searchAgain } from '../clones/list.ts';
import { moveCloneUrls } from '../clones/move-urls.ts';
import { move } from '../input/navigation.ts';
import { rowsOf, selected } from '../selectors.ts';
import type { State } from '../state.ts';
import type { Command, CommandGroup } from './command.ts';
import { stillAtWork } from './command.ts';

const nothingChosen = (state: State): string | false =>
  stillAtWork(state) || (chosenClones(state).length === 0 && 'There is no repository here to do that to.');

const onChosen = (key: string, label: string, help: string, run: Command['run']): Command => ({
  keys: [key],
  modes: ['clones'],
  help,
  label,
  obstacle: nothingChosen,
  run,
});

export const CLONES: CommandGroup = {
  title: 'A list of repositories',
  commands: [
    {
      keys: ['enter'],
      modes: ['clones'],
      help: 'Open the repository',
      label: 'open',
      obstacle: stillAtWork,
      run: openClone,
    },
    {
      keys: ['space'],
      modes: ['clones'],
      help: 'Mark a row, or unmark it',
      label: 'mark',
      run(store) {
        const row = selected(store.getState(), 'clones');
        if (row) markClones(store, [row.path]);
        move(store, 1);
      },
    },
    {
      keys: ['A'],
      modes: ['clones'],
      help: 'Mark all the rows that the filter leaves, or unmark them',
      label: 'all',
      weight: 'minor',
      run: (store) =>
        markClones(
          store,
          rowsOf(store.getState(), 'clones').map(({ key }) => key),
        ),
    },
    onChosen('c', 'check', "Ask the marked ones' remotes, changing nothing", checkClones),
    onChosen('f', 'fetch', 'Fetch the marked ones, after a review', fetchClones),
    onChosen('t', 'tidy', 'Tidy the marked ones, under one review', tidyClones),
    {
      ...onChosen('m', 'move URLs', 'Replace the start of URLs, in the marked ones or in all', moveCloneUrls),
      obstacle: (state) =>
        nothingChosen(state) || (Boolean(state.clones?.searching) && 'Still looking for repositories.'),
    },
    { keys: ['R'], modes: ['clones'], help: 'Look again', obstacle: stillAtWork, run: searchAgain },
    {
      keys: ['esc'],
      modes: ['clones'],
      help: 'From submodules, back to their repository',
      label: 'back',
      weight: 'major',
      applies: ({ clones }) => Boolean(clones?.within),
      run: leaveSubmodules,
    },
    {
      keys: ['esc'],
      modes: ['overview', 'problem'],
      help: 'From a repository, back to the list',
      label: 'list',
      weight: 'major',
      applies: ({ clones, practice }) => clones !== null && !practice,
      run: backToList,
    },
    {
      keys: ['M'],
      modes: ['overview'],
      help: "List this repository's submodules",
      label: ({ analysis }) => Boolean(analysis?.context.repo.config.subsections('submodule').length) && 'submodules',
      obstacle: stillAtWork,
      run: openSubmodules,
    },
  ],
};

/* The keys for lessons and the demo. */

import { showScreen } from '../input/navigation.ts';
import { advanceLesson, leavePractice, openDemo, startLesson, stepOf } from '../learn/actions.ts';
import { enterAtPrompt, recall, scrollTranscript } from '../learn/prompt.ts';
import { topDialog } from '../selectors.ts';
import type { CommandGroup } from './command.ts';
import { SCREEN_MODES } from './command.ts';

export const LESSON: CommandGroup = {
  title: 'Practice',
  commands: [
    {
      keys: ['space'],
      modes: [...SCREEN_MODES, 'page', 'typing'],
      help: 'In a lesson: answer, ask what is missing, or go on',
      label: ({ lesson }) =>
        lesson !== null && (lesson.solved ? 'go on' : 'options' in (stepOf(lesson) ?? {}) && 'answer'),
      applies: (state) => {
        const { lesson, screen, preview } = state;
        const busy = topDialog(state)
          ? topDialog(state)?.accept !== undefined || !lesson?.solved
          : screen === 'preview' && preview.typing && !lesson?.solved;
        return lesson !== null && !busy && screen !== 'tidy';
      },
      run: advanceLesson,
    },
    {
      keys: ['$'],
      modes: SCREEN_MODES,
      help: "Go to the lesson's prompt",
      applies: ({ lesson }) => lesson !== null,
      run: (store) => showScreen(store, 'prompt'),
    },
    {
      keys: ['enter'],
      modes: ['prompt'],
      help: 'At the prompt: run the command, or on an empty line go on',
      label: ({ lesson }) => (lesson?.field.text ? 'run' : lesson?.solved ? 'go on' : "what's missing"),
      run: enterAtPrompt,
    },
    {
      keys: ['esc'],
      modes: ['prompt'],
      help: 'Leave the prompt, to look around in refscope',
      label: 'look around, or leave',
      run: (store) => showScreen(store, 'overview'),
    },
    {
      keys: ['up', 'down'],
      modes: ['prompt'],
      help: 'An earlier or a later command',
      run: (store, key) => recall(store, key === 'up' ? -1 : 1),
    },
    {
      keys: ['pageup', 'pagedown'],
      modes: ['prompt'],
      help: 'Scroll what git printed',
      run: (store, key) => scrollTranscript(store, key === 'pageup' ? -1 : 1),
    },
    {
      keys: ['S'],
      modes: [...SCREEN_MODES, 'problem'],
      help: 'Start the lesson again',
      applies: ({ lesson }) => lesson !== null,
      run(store) {
        const { lesson } = store.getState();
        return lesson && startLesson(store, lesson.lesson);
      },
    },
    {
      keys: ['X'],
      modes: [...SCREEN_MODES, 'problem'],
      help: 'Leave the lesson, or the demo',
      applies: ({ practice }) => practice !== null,
      run: leavePractice,
    },
    {
      keys: ['D'],
      modes: ['problem', 'learn', 'clones'],
      help: 'Open the demo, from Learn or outside a repository',
      label: ({ analysis, clones }) => !analysis && !clones?.rows.length && 'demo',
      run: openDemo,
    },
  ],
};

import { createStore } from 'zustand/vanilla';
import { fieldOf } from './input/field.ts';
import { judgeLesson } from './learn/actions.ts';
import type { Ports } from './ports.ts';
import { fillRemoteList } from './remote/list.ts';
import type { State, Store } from './state.ts';
import { NO_JOURNAL } from './state.ts';

export function createAppStore(ports: Ports, size: Pick<State, 'columns' | 'rows'>): Store {
  const api = createStore<State>(() => ({
    ...size,
    now: Date.now(),
    screen: 'overview',
    pane: 'remotes',
    cursors: {},
    filters: {},
    filtering: false,
    moving: false,
    dialogs: [],
    notice: null,
    workspace: ports.home,
    practice: null,
    analysis: null,
    problem: null,
    answers: 0,
    settled: false,
    commitsWalked: 0,
    jobs: [],
    journal: NO_JOURNAL,
    preview: { command: 'push', field: fieldOf(''), text: '', typing: false, leftOut: false },
    browsing: { remote: '', byAge: false },
    tidyMarks: new Map(),
    lesson: null,
    progress: ports.readProgress(),
    unfolded: ['course', 'questions'],
    clones: null,
  }));
  const store: Store = {
    ...api,
    ports,
    runtime: {
      reading: Promise.resolve(),
      pauseTimer: undefined,
      restTimer: undefined,
      stopWatching: null,
      heldInput: null,
      holders: 0,
      quitting: false,
    },
  };
  store.subscribe(() => judgeLesson(store));
  store.subscribe(() => fillRemoteList(store));
  return store;
}

import type { State, Store } from '../state.ts';
import { NO_JOURNAL } from '../state.ts';
import { reload } from './loading.ts';

/** Moves to another repository, or to none. Nothing of one carries over to the other, but the place in a list of them. */
export async function switchTo(store: Store, next: Pick<State, 'workspace'> & Partial<State>): Promise<void> {
  const { jobs, practice, cursors, filters } = store.getState();
  for (const { controller } of jobs) controller.abort();
  store.runtime.stopWatching?.();
  store.setState({
    practice: null,
    lesson: null,
    analysis: null,
    problem: null,
    journal: NO_JOURNAL,
    cursors: { clones: cursors.clones },
    filters: { clones: filters.clones },
    filtering: false,
    dialogs: [],
    notice: null,
    screen: 'overview',
    pane: 'remotes',
    ...next,
  });
  await reload(store);
  practice?.remove();
}

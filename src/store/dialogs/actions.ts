import { problemText } from '../../explain/places.ts';
import { Problem } from '../../model/problem.ts';
import { bad, dim, line, strong } from '../../text/span.ts';
import { type Field, fieldOf } from '../input/field.ts';
import { afterPause } from '../input/pause.ts';
import { topDialog } from '../selectors.ts';
import type { Choice, Dialog, Store } from '../state.ts';

export function openDialog(store: Store, dialog: Omit<Dialog, 'index' | 'top'> & { index?: number }): void {
  store.setState(({ dialogs }) => ({
    dialogs: [...dialogs, { index: dialog.mode === 'choice' ? 0 : -1, top: 0, ...dialog }],
  }));
}

/** A list of values that opens on the present one, and narrows as you type. */
export function openPicker(store: Store, title: string, choices: readonly Choice[], present: number, about = ''): void {
  const marked = choices.map((choice, index) =>
    index === present ? { ...choice, label: line(choice.label, dim('  (now)')) } : choice,
  );
  const intro = [line(about && `${about} `, dim('Type to narrow the list.'))];
  openDialog(store, { mode: 'choice', title, intro, field: fieldOf(''), choices: marked, index: Math.max(0, present) });
}

export function changeDialog(store: Store, change: Partial<Dialog>): void {
  store.setState(({ dialogs }) => ({
    dialogs: dialogs.map((dialog, index) => (index === dialogs.length - 1 ? { ...dialog, ...change } : dialog)),
  }));
}

export function typeInDialog(store: Store, dialog: Dialog, field: Field): void {
  const reset = { error: undefined, retry: undefined, top: 0, index: dialog.mode === 'choice' ? 0 : -1 };
  changeDialog(store, field.text === dialog.field?.text ? { field } : { field, ...reset });
  if (dialog.bodyText === undefined) return;
  afterPause(store, () =>
    store.setState(({ dialogs }) => ({
      dialogs: dialogs.map((each) => (each.bodyText === undefined ? each : { ...each, bodyText: each.field?.text })),
    })),
  );
}

export function closeDialog(store: Store): void {
  store.setState(({ dialogs }) => ({ dialogs: dialogs.slice(0, -1) }));
}

/** Goes ahead on Enter; or, where there is a `word`, only once that has been typed. */
export function confirm(
  store: Store,
  ask: { title: string; lines: Dialog['body']; label: string; word?: string; copy?: string; asksToStop?: boolean },
  proceed: () => unknown,
): void {
  const { title, lines, label, word, ...rest } = ask;
  const run = (text: string): unknown => {
    if (word !== undefined && text.trim() !== word)
      throw new Problem('usage', `That is not "${word}".`, 'Type it to go ahead, or press Esc.');
    closeDialog(store);
    return proceed();
  };
  const typed = word === undefined ? {} : { field: fieldOf(''), intro: [line('Type ', strong(word), ' to go ahead.')] };
  openDialog(store, {
    mode: word === undefined ? 'page' : 'field',
    title,
    body: lines,
    ...rest,
    accept: { label, run },
    ...typed,
  });
}

/** Shows a Problem where the user is looking. Anything else is a fault in refscope, and is thrown on. */
export function report(store: Store, error: unknown): void {
  if (!(error instanceof Problem)) throw error;
  const told = line(bad(`✗ ${problemText(error)}`), ` ${error.next}`);
  if (topDialog(store.getState())) changeDialog(store, { error: told });
  else store.setState({ notice: told });
}

/** Runs an action, at once or later, and reports what it refuses. */
export function guarded(store: Store, action: () => unknown): void {
  try {
    const result = action();
    if (result instanceof Promise) result.catch((error: unknown) => report(store, error));
  } catch (error) {
    report(store, error);
  }
}

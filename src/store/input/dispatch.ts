/* Keys, pasted text and the mouse, on their way to a command or a text field. */

import { line } from '../../text/span.ts';
import { commandsInForce } from '../commands/table.ts';
import { guarded, typeInDialog } from '../dialogs/actions.ts';
import { isCramped } from '../geometry.ts';
import { changeLesson } from '../learn/actions.ts';
import { changePreview } from '../preview/actions.ts';
import { focusedList, modeOf, topDialog } from '../selectors.ts';
import type { Store } from '../state.ts';
import { editField, FIELD_KEYS, type Field, insertText } from './field.ts';
import { type MouseEvent, mouse } from './navigation.ts';

/** The field that has the keyboard, if any. */
function activeField(store: Store): { field: Field; set(field: Field): void } | null {
  const state = store.getState();
  const dialog = topDialog(state);
  const id = focusedList(state);
  if (dialog?.field) return { field: dialog.field, set: (field) => typeInDialog(store, dialog, field) };
  const filter = state.filters[id];
  if (modeOf(state) === 'filter' && filter) {
    return {
      field: filter,
      set: (field) =>
        store.setState({
          filters: { ...state.filters, [id]: field },
          cursors: { ...state.cursors, [id]: { key: null, index: 0, top: 0 } },
        }),
    };
  }
  if (modeOf(state) === 'prompt' && state.lesson)
    return { field: state.lesson.field, set: (field) => changeLesson(store, { field }) };
  return modeOf(state) === 'typing'
    ? { field: state.preview.field, set: (field) => changePreview(store, { field }) }
    : null;
}

function inTurn(store: Store, handle: () => void): void {
  const { heldInput } = store.runtime;
  if (heldInput) heldInput.push(() => inTurn(store, handle));
  else {
    const unseen = isCramped(store.getState());
    if (store.getState().notice) store.setState({ notice: null });
    if (!unseen) handle();
  }
}

/** `key` is one character, or a name such as `enter` or `ctrl-u`. */
export function press(store: Store, key: string): void {
  const handle = (): void => {
    const state = store.getState();
    const active = activeField(store);
    const types = active && ([...key].length === 1 || FIELD_KEYS.some(({ keys }) => keys.includes(key)));
    if (!types && /^alt-.$/u.test(key)) {
      // Esc and a quick next key look like Alt to a terminal.
      for (const part of ['esc', key.slice('alt-'.length)]) press(store, part);
      return;
    }
    const command = types ? undefined : commandsInForce(state).find(({ keys }) => keys.includes(key));
    const obstacle = command?.obstacle?.(state);
    if (obstacle) store.setState({ notice: line(obstacle) });
    else if (command) guarded(store, () => command.run(store, key));
    else active?.set(editField(active.field, key));
  };
  if (key === 'ctrl-c') handle();
  else inTurn(store, handle);
}

/** Pasted text only ever goes into a field, so it can never act as keys. */
export function paste(store: Store, text: string): void {
  inTurn(store, () => {
    const active = activeField(store);
    active?.set(insertText(active.field, text.replace(/^[\r\n]+|[\r\n]+$/g, '')));
  });
}

export function point(store: Store, event: MouseEvent): void {
  inTurn(store, () => mouse(store, event));
}

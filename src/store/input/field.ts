import { graphemes } from '../../text/width.ts';

/** One line of text being typed. The cursor is an offset into it. */
export interface Field {
  text: string;
  cursor: number;
}

export const fieldOf = (text: string): Field => ({ text, cursor: text.length });

export function replaceRange({ text }: Field, start: number, end: number, inserted = ''): Field {
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
}

export const insertText = (field: Field, text: string): Field => replaceRange(field, field.cursor, field.cursor, text);

type Motion = (field: Field) => number;

const left: Motion = ({ text, cursor }) => cursor - (graphemes(text.slice(0, cursor)).at(-1)?.length ?? 0);
const right: Motion = ({ text, cursor }) => cursor + (graphemes(text.slice(cursor))[0]?.length ?? 0);
/** The parts of a URL or refspec count as words. */
const wordLeft: Motion = ({ text, cursor }) => text.slice(0, cursor).replace(/[^\s/:@.]*[\s/:@.]*$/, '').length;
const wordRight: Motion = ({ text, cursor }) =>
  cursor + (/^[\s/:@.]*[^\s/:@.]*/.exec(text.slice(cursor))?.[0].length ?? 0);
const start: Motion = () => 0;
const end: Motion = ({ text }) => text.length;

const go =
  (motion: Motion) =>
  (field: Field): Field => ({ ...field, cursor: motion(field) });
const erase =
  (motion: Motion) =>
  (field: Field): Field =>
    replaceRange(field, Math.min(field.cursor, motion(field)), Math.max(field.cursor, motion(field)));

export const FIELD_KEYS: readonly { keys: readonly string[]; help: string; edit: (field: Field) => Field }[] = [
  { keys: ['left', 'ctrl-b'], help: 'One character back', edit: go(left) },
  { keys: ['right', 'ctrl-f'], help: 'One character on', edit: go(right) },
  { keys: ['ctrl-left', 'alt-b', 'alt-left'], help: 'One word back', edit: go(wordLeft) },
  { keys: ['ctrl-right', 'alt-f', 'alt-right'], help: 'One word on', edit: go(wordRight) },
  { keys: ['home', 'ctrl-a'], help: 'To the start', edit: go(start) },
  { keys: ['end', 'ctrl-e'], help: 'To the end', edit: go(end) },
  { keys: ['backspace', 'ctrl-h'], help: 'Delete a character back', edit: erase(left) },
  { keys: ['delete', 'ctrl-d'], help: 'Delete a character on', edit: erase(right) },
  { keys: ['ctrl-w', 'alt-backspace'], help: 'Delete a word back', edit: erase(wordLeft) },
  { keys: ['alt-d'], help: 'Delete a word on', edit: erase(wordRight) },
  { keys: ['ctrl-k'], help: 'Delete to the end', edit: erase(end) },
  { keys: ['ctrl-u'], help: 'Clear the field', edit: () => fieldOf('') },
];

/** The field after a key. Named keys are longer than one character. */
export function editField(field: Field, key: string): Field {
  if (key === 'space' || [...key].length === 1) return insertText(field, key === 'space' ? ' ' : key);
  return FIELD_KEYS.find(({ keys }) => keys.includes(key))?.edit(field) ?? field;
}

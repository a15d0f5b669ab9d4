import type { Key } from 'ink';

const NAMED: readonly (readonly [keyof Key, string])[] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['tab', 'tab'],
  ['backspace', 'backspace'],
  ['delete', 'delete'],
];
const CHARACTERS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  ' ': 'space',
  '\x7f': 'backspace',
  '\x1b': 'esc',
};

function nameOf(char: string): string {
  const code = char.charCodeAt(0);
  return CHARACTERS[char] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 96)}` : char);
}

/** The store's names for what Ink reports. Keys typed quickly arrive as one string, so there may be several. */
export function keysOf(input: string, key: Key): string[] {
  if (key.escape) return key.meta ? ['esc', 'esc'] : ['esc'];
  const named = NAMED.find(([flag]) => key[flag])?.[1];
  const modifier = key.ctrl ? 'ctrl-' : key.meta ? 'alt-' : key.shift && named === 'tab' ? 'shift-' : '';
  return named || modifier ? [modifier + (named ?? input)] : [...input].map(nameOf);
}

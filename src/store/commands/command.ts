import { display } from '../../text/display.ts';
import type { Mode } from '../selectors.ts';
import type { State, Store } from '../state.ts';

/** One thing that a key does. The footer, the help page and docs/keys.md are all made from these. */
export interface Command {
  keys: readonly string[];
  modes: readonly Mode[];
  help: string;
  /** Its words in the footer; none keeps it out of there. */
  label?: string | ((state: State) => string | false | undefined);
  /** Its key in the footer, where one entry stands for several. */
  shownAs?: string;
  /** How long it keeps its place as the footer narrows. */
  weight?: 'pinned' | 'major' | 'minor';
  /** Where this is false, the key means nothing, or is left to a later command or to the text field. */
  applies?(state: State): boolean;
  /** Why it cannot be done just now. */
  obstacle?(state: State): string | false;
  run(store: Store, key: string): unknown;
}

export interface CommandGroup {
  title: string;
  commands: readonly Command[];
}

export const SCREEN_MODES: readonly Mode[] = ['overview', 'preview', 'doctor', 'learn', 'remote', 'tidy'];

export const stillAtWork = ({ jobs }: State): string | false => jobs.length > 0 && 'git is still at work.';

const KEY_NAMES: Record<string, string> = {
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  pageup: 'PgUp',
  pagedown: 'PgDn',
};

/** `ctrl-u` as `Ctrl-U`. */
export function keyName(key: string): string {
  return key.length === 1
    ? key
    : key
        .split('-')
        .map((part) => (display.ascii ? undefined : KEY_NAMES[part]) ?? part.charAt(0).toUpperCase() + part.slice(1))
        .join('-');
}

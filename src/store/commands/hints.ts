import { display } from '../../text/display.ts';
import type { State } from '../state.ts';
import { type Command, keyName } from './command.ts';
import { commandsInForce } from './table.ts';

const RANKS = { major: 1, usual: 2, minor: 3, pinned: 4 };

export interface Hint {
  key: string;
  label: string;
  /** Stays in the footer however narrow it is. */
  pinned: boolean;
}

/** The footer's entries, most useful first. */
export function hintsOf(state: State): Hint[] {
  const commands = commandsInForce(state);
  const labelOf = ({ label }: Command): string | false | undefined =>
    typeof label === 'function' ? label(state) : label;
  const first = commands.find((command) => command.weight !== 'minor' && labelOf(command));
  const rank = (command: Command): number => (command === first ? 0 : RANKS[command.weight ?? 'usual']);
  return commands
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((command) => {
      const label = labelOf(command);
      const key = command.shownAs?.replace('↑↓', display.ascii ? 'Up/Down' : '$&') ?? keyName(command.keys[0] ?? '');
      return label && !command.obstacle?.(state) ? [{ key, label, pinned: command.weight === 'pinned' }] : [];
    });
}

/* The list of keys, for the help page and the docs. */

import { wrap } from '../../text/layout.ts';
import type { Line } from '../../text/span.ts';
import { accent, BLANK, line, section } from '../../text/span.ts';
import type { Command } from './command.ts';
import { keyName } from './command.ts';

type Row = [keys: string[], help: string];
type Described = Pick<Command, 'keys' | 'help'>;

const KEYS_WIDTH = 13;

const rowOf = ({ keys, help }: Described): Row => [keys.map(keyName), help];

export interface KeyGroup {
  title: string;
  rows: Row[];
}

export const keyGroup = ({ title, commands }: { title: string; commands: readonly Described[] }): KeyGroup => ({
  title,
  rows: commands.map(rowOf),
});

/** `here` are the commands of the screen that help was asked on. They lead. */
export function helpLines(here: readonly Command[], groups: readonly KeyGroup[], width: number): Line[] {
  const rowLines = ([keys, text]: Row): Line[] =>
    wrap(line(text), width - KEYS_WIDTH - 3).map((spans, index) =>
      line('  ', accent((index > 0 ? '' : keys.join(' ')).padEnd(KEYS_WIDTH)), ' ', spans),
    );
  const winning = here.filter((command) => command === here.find(({ keys }) => keys[0] === command.keys[0]));
  const lines = [keyGroup({ title: 'On this screen', commands: winning }), ...groups].flatMap(({ title, rows }) =>
    section(title, rows.flatMap(rowLines)),
  );
  return [line('No single key changes anything: every edit is reviewed first.'), BLANK, ...lines];
}

import { version } from '../package.json';
import {
  COMMANDS,
  EXAMPLES,
  EXIT_STATUSES,
  GENERAL_OPTIONS,
  type Option,
  optionText,
  TAGLINE,
} from '../src/cli/usage.ts';
import { keyReference } from '../src/store/commands/table.ts';

const ARROWS: Record<string, string> = { '↑': 'Up', '↓': 'Down', '←': 'Left', '→': 'Right' };

const roff = (text: string): string =>
  `\\&${text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replaceAll("'", '\\(aq')
    .replace(/[↑↓←→]/g, (arrow) => ARROWS[arrow] ?? '')}`;
const item = (term: string, text: string): string => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;
const options = (list: readonly Option[]): string[] => list.map((option) => item(optionText(option), option.summary));

/** The manual page, from the same tables as --help and the help screen. */
export function manualPage(name: string): string {
  return `${[
    `.TH ${name.toUpperCase()} 1 "" "refscope ${version}" "refscope manual"`,
    `.SH NAME\n${name} \\- ${TAGLINE}`,
    `.SH SYNOPSIS\n${roff('refscope [-C <path>] [<command>] [<options>]')}\n.br\n${roff('git refscope [<command>] [<options>]')}`,
    '.SH DESCRIPTION',
    roff(
      "With no command, refscope opens an interface on the repository's remotes, URLs, refspecs and branches, and says why each is as it is. Where there is no terminal it prints what show prints. Looking changes nothing and touches no network.",
    ),
    '.SH COMMANDS',
    ...COMMANDS.flatMap((command) => [
      item(`${command.name} ${command.operands}`, command.summary),
      '.RS',
      ...options(command.options),
      '.RE',
    ]),
    '.SH OPTIONS',
    item('-C <path>', 'Run as if started in that directory.'),
    ...options(GENERAL_OPTIONS),
    '.SH KEYS',
    ...keyReference().flatMap(({ title, rows }) => [
      `.SS ${title}`,
      ...rows.map(([keys, help]) => item(keys.join(', '), help)),
    ]),
    '.SH EXAMPLES',
    ...EXAMPLES.map(([command, summary]) => item(command, summary)),
    '.SH EXIT STATUS',
    ...EXIT_STATUSES.map(([status, meaning]) => item(status, meaning)),
    '.SH ENVIRONMENT',
    item('NO_COLOR', 'Use no colour.'),
    item(
      'GIT_DIR, GIT_CONFIG_GLOBAL, ...',
      'The variables that decide which repository and config git reads apply here too.',
    ),
    `.SH SEE ALSO\n${roff('git-remote(1), git-fetch(1), git-pull(1), git-push(1), git-config(1)')}`,
  ].join('\n')}\n`;
}

/* The command line as data. The parser, --help, the manual page and the completion scripts all come from it. */

export interface Option {
  name: string;
  /** What its value is called, if it takes one. */
  value?: string;
  summary: string;
}

export interface Usage {
  name: string;
  operands: string;
  summary: string;
  options: readonly Option[];
}

const JSON_OUTPUT: Option = { name: 'json', summary: 'Print one JSON document.' };
const CHECK: Option = { name: 'check', summary: 'Ask the remotes. Without it, nothing touches the network.' };
const YES: Option = { name: 'yes', summary: 'Do it. Without this, nothing is changed.' };
export const USUAL_DEPTH = 6;
const DEPTH: Option = { name: 'depth', value: 'folders', summary: `How deep to look (default ${USUAL_DEPTH}).` };
const SHARED_FILES: Option = {
  name: 'shared-files',
  summary: 'Consent to editing a global or included file that holds one.',
};

export const GENERAL_OPTIONS: readonly Option[] = [
  { name: 'show-secrets', summary: 'Do not mask passwords and tokens in URLs.' },
  { name: 'timeout', value: 'seconds', summary: 'How long a silent remote is waited for (default 20).' },
  { name: 'ascii', summary: 'Draw with plain ASCII, as when the locale is not UTF-8.' },
  { name: 'no-mouse', summary: 'Leave the mouse to the terminal, for selecting text.' },
  { name: 'help', summary: 'Show help.' },
  { name: 'version', summary: 'Show the version.' },
];

export const COMMANDS: readonly Usage[] = [
  {
    name: 'status',
    operands: '[<branch>...]',
    summary: 'Say what happened to a branch, and what to type next.',
    options: [{ name: 'all', summary: 'Every branch, not only what is checked out.' }, CHECK, JSON_OUTPUT],
  },
  {
    name: 'show',
    operands: '[<remote>...]',
    summary: 'Print remotes, URLs, refspecs and branches.',
    options: [CHECK, JSON_OUTPUT],
  },
  {
    name: 'access',
    operands: '[<remote>...]',
    summary: 'Say how each URL is reached, and as whom.',
    options: [
      { name: 'check', summary: 'Try reading and writing, and say why either fails. Sends nothing.' },
      JSON_OUTPUT,
    ],
  },
  {
    name: 'set-url',
    operands: '<remote> <url>',
    summary: "Set a remote's fetch URL.",
    options: [SHARED_FILES],
  },
  {
    name: 'set-pushurl',
    operands: '<remote> <url>...',
    summary: "Replace a remote's push URLs in one step.",
    options: [{ name: 'unset', summary: 'Remove them all, so that pushes go to the fetch URL.' }, SHARED_FILES],
  },
  {
    name: 'tidy',
    operands: '',
    summary: 'List the finished branches to delete, and those to fast-forward.',
    options: [
      { name: 'merged', summary: 'Also take merged branches whose upstream is still there.' },
      YES,
      CHECK,
      JSON_OUTPUT,
    ],
  },
  {
    name: 'scan',
    operands: '[<folder>...]',
    summary: 'List every repository below the folders, and the work that is only there.',
    options: [DEPTH, CHECK, JSON_OUTPUT],
  },
  {
    name: 'move-urls',
    operands: '<old> <new> [<folder>...]',
    summary: 'Replace the start of URLs in every repository below the folders.',
    options: [
      YES,
      { name: 'check', summary: 'Try the new URLs first, and leave a repository alone where one fails.' },
      DEPTH,
      JSON_OUTPUT,
    ],
  },
  {
    name: 'undo',
    operands: '',
    summary: 'Take back the last change that refscope made here.',
    options: [
      { name: 'list', summary: 'List what can be undone, the next first.' },
      { name: 'finish', summary: 'Complete a change that is half done.' },
      { name: 'forget', summary: 'Leave the last change as it is, to reach those before it.' },
    ],
  },
  {
    name: 'preview',
    operands: 'fetch|pull|push [<git arguments>...]',
    summary: 'Say what that git command would do, and why.',
    options: [CHECK, JSON_OUTPUT, { name: 'left-out', summary: 'Also list the refs that are left out.' }],
  },
  {
    name: 'refspec',
    operands: '--fetch|--push <refspec>',
    summary: 'Take a refspec apart. Needs no repository.',
    options: [
      { name: 'fetch', summary: 'Read it as git fetch does.' },
      { name: 'push', summary: 'Read it as git push does.' },
      JSON_OUTPUT,
    ],
  },
  { name: 'doctor', operands: '', summary: 'Find what will go wrong, with fixes.', options: [CHECK, JSON_OUTPUT] },
  { name: 'demo', operands: '', summary: 'Open the interface on throw-away repositories.', options: [] },
  {
    name: 'learn',
    operands: '[<lesson number>]',
    summary: 'Go on with the 15-minute course, in throw-away repositories.',
    options: [],
  },
  { name: 'completion', operands: 'bash|zsh|fish', summary: 'Print a shell completion script.', options: [] },
];

export const TAGLINE = "see, understand and safely edit a git repository's remotes";

export const EXAMPLES: readonly (readonly [command: string, summary: string])[] = [
  ['refscope', 'Browse the repository you are in.'],
  ['refscope status --all', 'See where each branch stands, and what to type.'],
  ['refscope show --check', 'Compare each branch with the live remotes.'],
  ['refscope preview push origin +main:release', 'See what a push would do.'],
  ['refscope access --check origin', 'Find out why a fetch or push is refused.'],
  ['refscope set-pushurl origin git@host:me/app', 'Fetch as before, push over ssh.'],
  ['refscope scan ~/src', 'Find work that is only on this computer.'],
  ['refscope move-urls git@old:team git@new:team', 'See which clones still point at the old host.'],
  ["refscope refspec --fetch '^refs/heads/wip/*'", 'Have a refspec explained.'],
];

export const EXIT_STATUSES: readonly (readonly [status: string, meaning: string])[] = [
  ['0', 'Fine.'],
  ['1', 'Bad news: a check failed, git would refuse, or the doctor is worried.'],
  ['2', 'It could not do the job: bad usage, no repository, bad config, a refused edit.'],
];

export const optionText = ({ name, value }: Option): string => `--${name}${value ? ` <${value}>` : ''}`;

function listed(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  const stacked = rows.some(([, right]) => width + right.length > 96);
  return `${title}:\n${rows.map(([left, right]) => (stacked ? `  ${left}\n      ${right}` : `  ${left.padEnd(width)}  ${right}`)).join('\n')}\n`;
}

export function helpText(command: Usage | null): string {
  const options = [
    ['-C <path>', 'Run as if started in that directory.'] as const,
    ...[...(command?.options ?? []), ...GENERAL_OPTIONS].map((option) => [optionText(option), option.summary] as const),
  ];
  const examples = EXAMPLES.filter(([example]) => !command || example.startsWith(`refscope ${command.name}`));
  return [
    command
      ? `Usage: refscope ${command.name} ${command.operands}\n\n${command.summary}\n`
      : `refscope: ${TAGLINE}\n\nUsage: refscope [-C <path>] [<command>]\n\nWith no command it opens the interface, or prints "show" if there is no terminal.\n`,
    ...(command
      ? []
      : [
          listed(
            'Commands',
            COMMANDS.map(({ name, operands, summary }) => [`${name} ${operands}`.trim(), summary]),
          ),
        ]),
    listed('Options', options),
    ...(examples.length > 0 ? [listed('Examples', examples)] : []),
    listed('Exit status', EXIT_STATUSES),
    ...(command ? [] : ['"refscope <command> --help" lists the options of a command, such as --json and --check.\n']),
  ].join('\n');
}

import { resolve } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { DEFAULT_TIMEOUT_SECONDS } from '../git/list-remote.ts';
import { Problem } from '../model/problem.ts';
import { COMMANDS, GENERAL_OPTIONS, type Option, USUAL_DEPTH, type Usage } from './usage.ts';

export interface Invocation {
  /** null opens the interface. */
  command: Usage | null;
  directory: string;
  flags: ReadonlySet<string>;
  timeoutMs: number;
  /** How many folders deep to look for repositories. */
  depth: number;
  /** For `preview`, git's own flags are among them. */
  operands: string[];
}

export function usageProblem(cause: string, command: Usage | null = null): Problem {
  return new Problem('usage', cause, `See: refscope ${command ? `${command.name} ` : ''}--help`);
}

function meantBy(word: string): string {
  const previews = ['fetch', 'pull', 'push'];
  const near = closest(word, [...COMMANDS.map(({ name }) => name), ...previews]);
  return previews.includes(near) ? `preview ${near}` : near;
}

/** Written by hand, since `preview` must pass git's flags through in order, among refscope's own. */
export function parseArguments(args: readonly string[], cwd: string): Invocation {
  const flags = new Set<string>();
  const invocation: Invocation = {
    command: null,
    directory: cwd,
    flags,
    timeoutMs: DEFAULT_TIMEOUT_SECONDS * 1000,
    depth: USUAL_DEPTH,
    operands: [],
  };
  const words = [...args];
  const valueFor = (flag: string): string => {
    const value = words.shift();
    if (value === undefined) throw usageProblem(`${flag} needs a value.`, invocation.command);
    return value;
  };
  // Before the command word, and with none, the options of show are accepted.
  const optionsNow = (): Option[] => [
    ...GENERAL_OPTIONS,
    ...((invocation.command ?? COMMANDS.find(({ name }) => name === 'show'))?.options ?? []),
  ];

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const { command } = invocation;
    const [, name, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word === '-h' ? '--help' : word) ?? [];
    const option = optionsNow().find((known) => known.name === name);
    const passesOn = command?.name === 'preview';
    if (word === '--' && command) invocation.operands.push(...(passesOn ? [word] : []), ...words.splice(0));
    else if (word === '-C') invocation.directory = resolve(invocation.directory, valueFor(word));
    else if (option?.name === 'timeout') {
      const seconds = Number(attached ?? valueFor(word));
      if (!(seconds > 0 && seconds <= 86400))
        throw usageProblem('--timeout needs a number of seconds, above 0 and up to 86400.', command);
      invocation.timeoutMs = seconds * 1000;
    } else if (option?.name === 'depth') {
      const folders = attached ?? valueFor(word);
      if (!/^\d+$/.test(folders)) throw usageProblem('--depth needs a whole number of folders.', command);
      invocation.depth = Number(folders);
    } else if (option && attached === undefined) flags.add(option.name);
    else if (option) throw usageProblem(`--${option.name} takes no value.`, command);
    else if (command && (passesOn || !/^-./.test(word))) invocation.operands.push(word);
    else if (word.startsWith('-')) throw usageProblem(`Unknown option ${word}.`, command);
    else if (word === 'help') flags.add('help');
    else {
      invocation.command = COMMANDS.find((known) => known.name === word) ?? null;
      if (!invocation.command) throw usageProblem(`Unknown command "${word}". Did you mean ${meantBy(word)}?`);
    }
  }
  const stray = [...flags].find((flag) => !optionsNow().some(({ name }) => name === flag));
  if (stray) throw usageProblem(`${invocation.command?.name} has no option --${stray}.`, invocation.command);
  return invocation;
}

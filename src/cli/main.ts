import { constants } from 'node:os';
import { version } from '../../package.json';
import { Problem } from '../model/problem.ts';
import { quoting } from '../model/shell.ts';
import { statOf } from '../reader/files.ts';
import { configureDisplay } from '../text/display.ts';
import { type Invocation, parseArguments, usageProblem } from './arguments.ts';
import { refspec, show } from './commands.ts';
import { CANNOT, FINE, printFailure } from './output.ts';
import { helpText } from './usage.ts';

/** The interface is a bundle of its own, so that plain commands load neither Ink nor React. */
export type LoadInterface = () => {
  openInterface(invocation: Invocation, onInterrupt: (ignored: boolean) => void): Promise<never>;
};

type Printer = (invocation: Invocation) => Promise<number>;

const PRINTERS: Record<string, Printer> = {
  show,
  refspec,
  // Loaded on first use, so that the commands above do not pay for advice, or for what writes.
  preview: async (invocation) => (await import('./preview.ts')).preview(invocation),
  doctor: async (invocation) => (await import('./doctor.ts')).doctor(invocation),
  demo: async (invocation) => (await import('./demo.ts')).printDemo(invocation),
  status: async (invocation) => (await import('./status.ts')).status(invocation),
  tidy: async (invocation) => (await import('./tidy.ts')).tidy(invocation),
  scan: async (invocation) => (await import('./scan.ts')).scan(invocation),
  'move-urls': async (invocation) => (await import('./move-urls.ts')).moveUrls(invocation),
  access: async (invocation) => (await import('./access.ts')).access(invocation),
  'set-url': async (invocation) => (await import('./set-url.ts')).setUrl(invocation),
  'set-pushurl': async (invocation) => (await import('./set-url.ts')).setPushUrl(invocation),
  undo: async (invocation) => (await import('./undo.ts')).undoCommand(invocation),
};

/** What prints the answer; undefined where the interface is to open. */
function printerFor({ command, flags }: Invocation): Printer | undefined {
  const mayOpen = (!command || ['demo', 'scan'].includes(command.name)) && !flags.has('json') && !flags.has('check');
  // Standard input is set up only when it is first named.
  if (mayOpen && process.stdout.isTTY && process.stdin.isTTY && process.env.TERM !== 'dumb') return undefined;
  return command ? PRINTERS[command.name] : show;
}

/** While git has the terminal, Ctrl-C is meant for git alone. */
let interruptIsForGit = false;

function print(text: string): number {
  process.stdout.write(text);
  return FINE;
}

async function run(args: readonly string[], loadInterface: LoadInterface): Promise<number> {
  const invocation = parseArguments(args, process.cwd());
  const { command, flags, operands, directory } = invocation;
  if (flags.has('help')) return print(helpText(command));
  if (flags.has('version')) return print(`refscope ${version}\n`);
  if (command?.name === 'completion')
    return print((await import('./completion.ts')).completionScript(operands, command));
  if (command?.operands === '' && operands.length > 0)
    throw usageProblem(`${command.name} takes no operands.`, command);
  if (!statOf(directory)?.isDirectory())
    throw new Problem(
      'usage',
      `Cannot change to ${directory}: there is no such directory.`,
      'Check the path after -C.',
    );

  const plain = printerFor(invocation);
  if (!plain)
    return loadInterface().openInterface(invocation, (ignored) => {
      interruptIsForGit = ignored;
    });
  configureDisplay(process.env, process.stdout.isTTY, {
    ascii: flags.has('ascii'),
    showSecrets: flags.has('show-secrets'),
  });
  if (flags.has('json')) quoting.shell = 'posix';
  return plain(invocation);
}

export async function main(args: readonly string[], loadInterface: LoadInterface): Promise<void> {
  // Exiting on a signal, rather than dying of it, runs the exit handlers: they stop children and restore the terminal.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
    process.on(signal, () => {
      if (signal !== 'SIGINT' || !interruptIsForGit) process.exit(128 + constants.signals[signal]);
    });
  }
  const crash = (error: unknown): void => {
    // Printed last, once the interface has given the screen back.
    process.on('exit', () => printFailure(error));
    process.exit(CANNOT);
  };
  process.on('uncaughtException', crash);
  process.stdout.on('error', () => process.exit(process.exitCode ?? FINE));
  try {
    process.exitCode = await run(args, loadInterface);
    // Once the output is out, there is no need to wait for Node to take its heap apart.
    process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  } catch (error) {
    crash(error);
  }
}

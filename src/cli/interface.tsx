/* Starts the interface, and owns the terminal while it runs. */

import { homedir } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { render } from 'ink';
import { App, type Suspend } from '../../components/App.tsx';
import type { Git } from '../git/git.ts';
import { LESSONS, lessonNumbered } from '../learn/lessons/lessons.ts';
import { keepProgress, readProgress } from '../learn/practice/progress-file.ts';
import { lessonToResume } from '../learn/progress.ts';
import { below, PLATFORM } from '../model/platform.ts';
import { Problem } from '../model/problem.ts';
import { lookBelow, openList } from '../store/clones/list.ts';
import type { Clones } from '../store/clones/port.ts';
import { greetFromJournal } from '../store/editing/undo.ts';
import { point } from '../store/input/dispatch.ts';
import { openDemo, startLesson } from '../store/learn/actions.ts';
import type { Ports } from '../store/ports.ts';
import { reload } from '../store/repository/loading.ts';
import type { Store } from '../store/state.ts';
import { createAppStore } from '../store/store.ts';
import { configureDisplay } from '../text/display.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { listenToMouse } from './mouse.ts';
import { CANNOT, FINE, printFailure, printLines } from './output.ts';
import { limitHeapGrowth } from './v8-flags.ts';
import { openPractice, workspaceOn } from './workspace.ts';

/** Ages are told in minutes, so nothing else needs to wake an idle screen. */
const TICK_MS = 60_000;

const terminalSize = (): { columns: number; rows: number } => ({
  columns: process.stdout.columns || 80,
  rows: process.stdout.rows || 24,
});

/** Ink only stops listening. Node would go on reading, and take a line that is typed for git. */
async function stopReading(stdin: NodeJS.ReadStream): Promise<void> {
  await nextTurn();
  // Node stops on the change from flowing to paused.
  stdin.resume().pause();
  await nextTurn();
}

async function firstReading(store: Store, invocation: Invocation): Promise<void> {
  const { command, operands } = invocation;
  if (!command) {
    await reload(store);
    if (store.getState().problem?.code !== 'no-repository' || process.env.GIT_DIR !== undefined) return;
  }
  if (!command || command.name === 'scan') {
    const { searchOf, folderOf } = await import('./clones.ts');
    const search = searchOf(invocation, operands);
    const folder = folderOf(invocation, search);
    const inHome = below(homedir(), folder);
    const title = inHome === null ? folder : `~/${inHome}`;
    return (command ? openList : lookBelow)(store, { search, folder, title, within: null });
  }
  if (command.name === 'demo') return openDemo(store);
  const lesson = operands.length > 0 ? lessonNumbered(Number(operands[0])) : lessonToResume(store.getState().progress);
  if (!lesson || operands.length > 1) throw usageProblem(`Give a lesson number from 1 to ${LESSONS.length}.`, command);
  return startLesson(store, lesson);
}

/** Does not return: the process exits when the user quits. Exit handlers then restore the terminal. */
export async function openInterface(
  invocation: Invocation,
  git: Git,
  onInterrupt: (ignored: boolean) => void,
): Promise<never> {
  const { command, directory, flags, timeoutMs } = invocation;
  const { env, stdout, stdin } = process;
  if (!stdout.isTTY || !stdin.isTTY)
    throw new Problem('usage', `refscope ${command?.name} needs a terminal.`, 'Run it with no pipe or redirection.');
  configureDisplay(env, true, { ascii: flags.has('ascii'), showSecrets: flags.has('show-secrets') });

  let suspend: Suspend | undefined;
  let stopMouse: (() => void) | undefined;
  const startMouse = (): void => {
    if (!flags.has('no-mouse')) stopMouse = listenToMouse((event) => point(store, event));
  };
  let clones: Promise<Clones> | undefined;
  const ports: Ports = {
    home: command ? null : workspaceOn(git, timeoutMs),
    clones() {
      clones ??= import('./clones.ts').then(({ clonesFrom }) => clonesFrom(directory, env, timeoutMs));
      return clones;
    },
    openPractice: (story) => openPractice(story, env, timeoutMs),
    readProgress: () => readProgress(env),
    keepProgress: (progress) => keepProgress(env, progress),
    async withTerminal(work, heading) {
      stopMouse?.();
      const suspension = await suspend?.();
      await stopReading(stdin);
      onInterrupt(true);
      if (heading) printLines([heading]);
      try {
        return await work();
      } finally {
        // A prompt that was cut short leaves the cursor inside a line, and the screen is drawn from the cursor.
        stdout.write('\r\n');
        onInterrupt(false);
        await suspension?.resume();
        startMouse();
      }
    },
    copy: (text) => stdout.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`),
    suspend() {
      if (PLATFORM === 'windows') throw new Problem('usage', 'Windows cannot suspend a program.', 'q quits.');
      return ports.withTerminal(async () => process.kill(0, 'SIGTSTP'));
    },
    quit(lastWords) {
      if (lastWords) process.on('exit', () => printLines(lastWords));
      const { problem, workspace } = store.getState();
      const unread = workspace === ports.home && problem;
      if (unread) process.on('exit', () => printFailure(unread));
      process.exit(unread ? CANNOT : FINE);
    },
  };
  const store = createAppStore(ports, terminalSize());
  await firstReading(store, invocation);
  greetFromJournal(store);

  const onReady = (given: Suspend): void => {
    suspend = given;
    startMouse();
    setImmediate(() => store.setState({ settled: true }));
  };
  const app = <App store={store} onReady={onReady} />;
  // Ink's own listener comes next, and draws at once. A frame of the old size would wrap, and leave lines behind.
  stdout.on('resize', () => {
    stdout.cork();
    process.nextTick(() => stdout.uncork());
    store.setState(terminalSize());
    ink.rerender(app);
  });
  setInterval(() => store.setState({ now: Date.now() }), TICK_MS);
  const options = {
    alternateScreen: true,
    interactive: true,
    incrementalRendering: true,
    exitOnCtrlC: false,
    patchConsole: false,
    maxFps: 1000,
  };
  const ink = render(app, options);
  limitHeapGrowth();
  process.on('exit', () => {
    stopMouse?.();
    ink.unmount();
  });
  await ink.waitUntilExit();
  process.exit(FINE);
}

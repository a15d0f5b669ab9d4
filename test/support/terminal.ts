import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { type Place, PROGRAM } from './sandbox.ts';

const KEYS: Record<string, string> = {
  enter: '\r',
  tab: '\t',
  'shift-tab': '\x1b[Z',
  esc: '\x1b',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  pagedown: '\x1b[6~',
  backspace: '\x7f',
  'ctrl-a': '\x01',
  'ctrl-c': '\x03',
  'ctrl-t': '\x14',
  'ctrl-u': '\x15',
  'ctrl-w': '\x17',
};
/** Only a hang takes this long. */
const GIVE_UP_MS = Number(process.env.REFSCOPE_GIVE_UP_MS ?? 40_000);

interface Options {
  args?: string[];
  columns?: number;
  rows?: number;
  env?: Record<string, string | undefined>;
  /** In the place of the built program. */
  command?: string[];
}

/** The built program in a real pseudo-terminal, seen through a real terminal emulator. It waits; it never sleeps. */
export class Terminal {
  readonly pty;
  readonly emulator;
  readonly exited: Promise<number>;
  /** Every byte that the program has written. */
  raw = '';
  /** When the latest of them arrived. */
  lastOutput = 0;
  private ended = false;
  private onFrame = () => {};

  constructor(
    place: Place,
    { args = [], columns = 80, rows = 24, env = {}, command = [process.execPath, PROGRAM] }: Options = {},
  ) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    const variables = Object.entries({ ...place.box.env, TERM: 'xterm-256color', ...env }).filter(
      ([, value]) => value !== undefined,
    );
    this.pty = spawn(command[0], [...command.slice(1), ...args], {
      cwd: place.path,
      cols: columns,
      rows,
      env: Object.fromEntries(variables),
    });
    this.pty.onData((data) => {
      this.raw += data;
      this.lastOutput = performance.now();
      this.emulator.write(data, () => this.onFrame());
    });
    this.exited = new Promise((resolve) =>
      this.pty.onExit(({ exitCode }) => {
        this.ended = true;
        this.emulator.write('', () => resolve(exitCode));
      }),
    );
  }

  get lines() {
    const { active } = this.emulator.buffer;
    return Array.from(
      { length: this.emulator.rows },
      (_, row) => active.getLine(active.baseY + row)?.translateToString(true, 0, this.emulator.cols) ?? '',
    );
  }

  get screen() {
    return this.lines.join('\n');
  }

  /** The screen without its frames and line breaks, so that a wrapped sentence can be found. */
  get prose() {
    return this.screen.replace(/[│\s]+/g, ' ');
  }

  private shows(wanted: string | RegExp) {
    return typeof wanted === 'string'
      ? this.screen.includes(wanted) || this.prose.includes(wanted)
      : wanted.test(this.screen);
  }

  /** Resolves at the first whole frame that shows the text, or for which the function is true. */
  until(wanted: string | RegExp | (() => boolean)) {
    const failure = new Error();
    return new Promise<void>((resolve, reject) => {
      const timer = setTimeout(
        () => reject(Object.assign(failure, { message: `Never saw ${wanted} in:\n${this.screen}` })),
        GIVE_UP_MS,
      );
      this.onFrame = () => {
        if (
          this.emulator.modes.synchronizedOutputMode ||
          !(typeof wanted === 'function' ? wanted() : this.shows(wanted))
        )
          return;
        clearTimeout(timer);
        resolve();
      };
      this.onFrame();
    });
  }

  untilGone(text: string) {
    return this.until(() => !this.shows(text));
  }

  /** Named keys, or else text to type. They go in one write, as from a fast typist. */
  press(...keys: string[]) {
    this.pty.write(keys.map((key) => KEYS[key] ?? key).join(''));
    return this;
  }

  paste(text: string) {
    return this.press(`\x1b[200~${text}\x1b[201~`);
  }

  /** Button 0 clicks; 64 and 65 are the wheel. */
  mouse(button: number, on: string) {
    const row = this.lines.findIndex((line) => line.includes(on));
    return this.press(`\x1b[<${button};${this.lines[row].indexOf(on) + 1};${row + 1}M`);
  }

  /** Moves down a list until the cursor is on the text, and presses Enter. */
  async choose(text: string) {
    let steps = 0;
    await this.until(() => {
      const { lines } = this;
      const here = lines.findIndex((line) => line.startsWith('│▸'));
      const first = lines.findLastIndex((line, row) => row < here && /^(╭|[│\s]*$)/.test(line));
      const there = lines.findIndex((line, row) => row > first && line.slice(3).startsWith(text));
      steps = there - here;
      return here >= 0 && there >= 0;
    });
    return this.press(...Array(Math.abs(steps)).fill(steps < 0 ? 'up' : 'down'), 'enter');
  }

  resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    this.pty.resize(columns, rows);
  }

  stop() {
    if (!this.ended) this.pty.kill('SIGTERM');
    return this.exited;
  }
}

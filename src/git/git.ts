import { spawn } from 'node:child_process';
import { type Environment, withSettings } from '../model/config/environment.ts';
import { pace } from '../model/pace.ts';
import { PLATFORM } from '../model/platform.ts';
import { Problem } from '../model/problem.ts';
import { maskSecrets } from '../model/secrets.ts';
import { type GitVersion, has, parseVersion } from '../model/version.ts';
import { adopt, release, stop } from './children.ts';
import { findProgram } from './programs.ts';

export interface RunOptions {
  input?: string;
  /** As with `git -c`. */
  settings?: readonly (readonly [string, string])[];
  env?: Environment;
  cwd?: string;
  signal?: AbortSignal;
  /** Stop after this long with no output. */
  timeoutMs?: number;
  /** git gets the keyboard, and its messages are shown as they come. The caller must have given up the terminal. */
  terminal?: boolean;
  /** With the terminal, standard output is shown too: a hook may ask its question there. */
  showsOutput?: boolean;
  /** Takes standard output as it comes, instead of collecting it. */
  onOutput?: (chunk: Buffer) => void;
  onMessage?: (text: string) => void;
  /** What to log, where the arguments alone would mislead. */
  logAs?: readonly string[];
  /** For a program other than git. */
  unlogged?: boolean;
}

export interface Ran {
  /** null if it was stopped. */
  status: number | null;
  stopped: 'cancelled' | 'timeout' | null;
  stdout: Buffer;
  stderr: string;
}

export interface LogEntry {
  at: number;
  args: readonly string[];
  outcome: string;
  ms: number | null;
}

/** A program that the environment names to supply a login, as CI and editors do, still may. */
const withoutPrompts = ({ GIT_ASKPASS = '', SSH_ASKPASS_REQUIRE }: Environment): Environment => ({
  GIT_TERMINAL_PROMPT: '0',
  GIT_ASKPASS,
  SSH_ASKPASS_REQUIRE: SSH_ASKPASS_REQUIRE === 'force' ? 'force' : 'never',
  GCM_INTERACTIVE: 'never',
});
/** The exit status after Ctrl-C: a shell's, and that of Windows. */
const INTERRUPTED = [130, 0xc000013a];
/** No lazy fetch in a partial clone, and no refreshing of the index. */
const LOOK_ONLY = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_OPTIONAL_LOCKS: '0' };
const MAX_LOG_ENTRIES = 5000;
/** ssh's connection sharing leaves a daemon that holds standard error open. */
const STDERR_WAIT_MS = 200;

/** git's own explanation, on one line. */
export function complaintOf({ stderr, status }: Ran): string {
  const lines = maskSecrets(stderr)
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^(fatal|error): |^@ +| +@$/g, '').trim());
  const told = lines.filter(
    (line) =>
      line && !/^(@+$|Pseudo-terminal will|hint:|Please make sure|and the repository exists)|\d+% \(\d/.test(line),
  );
  return (
    [...new Set(told)].slice(0, 4).join(' ').slice(0, 2000) ||
    (status === null ? 'git was ended by a signal.' : `git exited with status ${status}.`)
  );
}

function notStarted({ code, message }: Pick<NodeJS.ErrnoException, 'code' | 'message'>): Problem {
  return code === 'ENOENT'
    ? new Problem(
        'needs-git',
        'This needs the git program, which could not be started.',
        'Install git, or put it on PATH.',
      )
    : new Problem('git', `git could not be started: ${message}.`, 'Put that right, then try again.');
}

/** Into a pipe, git would write each commit by itself. */
const BUFFERED = { GIT_FLUSH: '0' };

/** The git program, started in one directory with one environment, and never through a shell. */
export class Git {
  readonly log: LogEntry[] = [];
  private knownVersion: Promise<GitVersion> | undefined;

  constructor(
    readonly cwd: string,
    readonly env: Environment,
  ) {}

  /** null where git is not installed. */
  version(): Promise<GitVersion> {
    // With no config, so that a broken one cannot make it fail.
    const env = {
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_CONFIG_COUNT: undefined,
      GIT_CONFIG_PARAMETERS: undefined,
    };
    this.knownVersion ??= this.start(['--version'], { env }).then(
      (ran) => parseVersion(outputOf(ran)),
      (error: unknown) => {
        if (error instanceof Problem && error.code === 'needs-git') return null;
        throw error;
      },
    );
    return this.knownVersion;
  }

  async run(args: readonly string[], options: RunOptions = {}): Promise<Ran> {
    // An older git would stop at the form in which settings are handed to it, and blame something else.
    const version = options.settings?.length ? await this.version() : null;
    if (has(version, 'configFromEnvironment')) return this.start(args, options);
    throw new Problem(
      'needs-git',
      `git ${version?.slice(0, 3).join('.')} is too old for this: refscope needs 2.31 or later.`,
      'Install a newer git.',
    );
  }

  private async start(args: readonly string[], options: RunOptions): Promise<Ran> {
    const program = findProgram('git', this.env);
    if (program === null) throw notStarted({ code: 'ENOENT', message: '' });
    return this.startProgram(program, args, options);
  }

  /** Starts git, or a program that git would start, by its absolute path. */
  startProgram(program: string, args: readonly string[], options: RunOptions): Promise<Ran> {
    const { signal, timeoutMs, terminal = false } = options;
    const entry: LogEntry = { at: Date.now(), args: options.logAs ?? args, outcome: 'running', ms: null };
    if (!options.unlogged && this.log.push(entry) > MAX_LOG_ENTRIES) this.log.shift();
    const env = withSettings(
      { ...this.env, LANGUAGE: 'en', ...(terminal ? {} : withoutPrompts(this.env)), ...options.env },
      options.settings ?? [],
    );
    // A session of its own has no terminal, so ssh cannot prompt over the screen either.
    const grouped = !terminal && PLATFORM !== 'windows';
    const child = spawn(program, args, {
      cwd: options.cwd ?? this.cwd,
      env,
      detached: grouped,
      stdio: [terminal ? 'inherit' : options.input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
      windowsHide: !terminal,
    });
    adopt(child, grouped);

    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let stderr = '';
      let stopped: Ran['stopped'] = null;
      const halt = (why: Ran['stopped']): void => {
        stopped ??= why;
        stop(child);
      };
      const cancel = (): void => halt('cancelled');
      const timer = timeoutMs && !terminal ? setTimeout(halt, timeoutMs, 'timeout') : undefined;
      const finish = (outcome: string): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
        release(child);
        Object.assign(entry, { outcome, ms: Date.now() - entry.at });
      };
      signal?.addEventListener('abort', cancel);
      if (signal?.aborted) cancel();
      child.stdin?.on('error', () => {}).end(options.input);
      child.stdout?.on('data', (chunk: Buffer) => {
        timer?.refresh();
        if (terminal && options.showsOutput) process.stdout.write(maskSecrets(chunk.toString()));
        if (options.onOutput) options.onOutput(chunk);
        else chunks.push(chunk);
        if (!options.onOutput || !pace.due) return;
        // Or else all that is waiting in the pipe is taken before any key.
        child.stdout?.pause();
        void pace.rest().then(() => child.stdout?.resume());
      });
      child.stderr?.setEncoding('utf8').on('data', (text: string) => {
        timer?.refresh();
        stderr = (stderr + text).slice(-1_000_000);
        if (terminal) process.stderr.write(maskSecrets(text));
        options.onMessage?.(text);
      });
      child.once('error', (error) => {
        finish('not started');
        reject(notStarted(error));
      });
      child.once('exit', (status, ending) => {
        if (terminal && (ending === 'SIGINT' || INTERRUPTED.includes(status ?? 0))) stopped ??= 'cancelled';
        if (stopped) child.stdout?.destroy();
        setTimeout(() => child.stderr?.destroy(), stopped ? 0 : STDERR_WAIT_MS).unref();
      });
      child.once('close', (status) => {
        finish(stopped ?? (status === 0 ? 'ok' : `exit ${status}`));
        resolve({ status: stopped ? null : status, stopped, stdout: Buffer.concat(chunks), stderr });
      });
    });
  }

  /** Runs plumbing that must write nothing, reach no network, and start no program that the config names. */
  look(args: readonly string[], options: RunOptions = {}): Promise<Ran> {
    const settings = [['core.fsmonitor', 'false'] as const, ...(options.settings ?? [])];
    return this.run(args, { ...options, settings, env: { ...options.env, ...LOOK_ONLY, ...BUFFERED } });
  }
}

/** The output of a command that had to succeed. */
export function outputOf(ran: Ran): string {
  if (ran.status !== 0) throw new Problem('git', `git says: ${complaintOf(ran)}`, 'Put that right, then try again.');
  return ran.stdout.toString();
}

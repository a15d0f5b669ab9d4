/* One attempt on one URL, which changes nothing here or there, and why it failed. */
import { type Failure, failureOf, logTellsMore, tidied, withSshLog } from '../model/access/failure.ts';
import type { Environment } from '../model/config/environment.ts';
import { atMostAtOnce } from '../model/limit.ts';
import type { Endpoint, Failed } from '../model/live.ts';
import { PLATFORM } from '../model/platform.ts';
import { isProblem, messageOf } from '../model/problem.ts';
import { complaintOf, type Git, type Ran, type RunOptions } from './git.ts';

export type NetworkOptions = Pick<RunOptions, 'signal' | 'timeoutMs' | 'terminal' | 'onMessage'>;

export interface ConnectOptions extends NetworkOptions {
  /** A login that the user types may be kept by their credential helper, as after any fetch. */
  mayStoreLogin?: boolean;
}

/** Runs the attempt again with more in its environment, and returns what git and ssh then said. */
export type Trace = (env: Environment) => Promise<string>;

export interface Errand<Answer> {
  writing: boolean;
  args(remote: string): string[];
  settings?: RunOptions['settings'];
  /** null where git failed. */
  answer(ran: Ran, trace: Trace): Promise<Answer | Failed | null>;
}

/**
 * git tells every credential helper to store a login that works, and to erase one that fails. So they are replaced by
 * one that passes only questions on, to a git that has the user's own helpers and gets the whole path to choose by.
 */
const LOGINS_LEFT_ALONE = [
  ['credential.helper', ''],
  [
    'credential.helper',
    '!ask() { test "$1" != get || GIT_CONFIG_PARAMETERS=$REFSCOPE_OWN_PARAMETERS git credential fill; }; ask',
  ],
  ['credential.useHttpPath', 'true'],
] as const;

/** Shared by all repositories, since they may well share a server. */
const inTurn = atMostAtOnce();

export function failed(error: string, details: Partial<Failed> & Pick<Failure, 'writing'>): Failed {
  return { ok: false, at: Date.now(), error, cause: 'other', said: error, needsTerminal: false, ...details };
}

/**
 * git would rewrite a URL given to it, and this one is rewritten already. So it is given a remote that exists only for
 * this command, whose URL is a placeholder that one rule rewrites to the real one.
 */
function passingRemote({ url, settings }: Endpoint): { name: string; settings: (readonly [string, string])[] } {
  const name = `refscope-${process.pid}-${Math.random().toString(36).slice(2)}`;
  const own = [['url', name], ['pushurl', name], ...settings];
  return {
    name,
    settings: [
      [`url.${url}.insteadOf`, name],
      ...own.map(([key, value = '']) => [`remote.${name}.${key}`, value] as const),
    ],
  };
}

function timedOut({ stderr }: Ran, writing: boolean, timeoutMs = 0): Failed {
  const error = `No answer in ${timeoutMs / 1000} seconds.`;
  const said = tidied(stderr);
  // A helper that has printed a code is waiting for the user. On Windows a prompt goes to a hidden console.
  const needsTerminal = said !== '' || PLATFORM === 'windows';
  return failed(error, { writing, cause: 'timeout', said: `${said}\n${error}`.trim(), needsTerminal });
}

async function attempt<Answer>(
  git: Git,
  endpoint: Endpoint,
  errand: Errand<Answer>,
  options: ConnectOptions,
): Promise<Answer | Failed> {
  const { writing } = errand;
  const cancelled = (): Failed => failed('Cancelled.', { writing, cancelled: true });
  if (options.signal?.aborted) return cancelled();
  const remote = passingRemote(endpoint);
  const run = (more: RunOptions, storing: boolean): Promise<Ran> =>
    git.run(errand.args(remote.name), {
      ...options,
      ...more,
      settings: [...remote.settings, ...(errand.settings ?? []), ...(storing ? [] : LOGINS_LEFT_ALONE)],
      env: { REFSCOPE_OWN_PARAMETERS: git.env.GIT_CONFIG_PARAMETERS ?? '', ...more.env },
      logAs: errand.args(endpoint.url),
    });
  const trace: Trace = async (env) => (await run({ env, terminal: false, onMessage: undefined }, false)).stderr;

  const ran = await run({}, options.mayStoreLogin ?? false);
  if (ran.stopped) return ran.stopped === 'timeout' ? timedOut(ran, writing, options.timeoutMs) : cancelled();
  const answer = await errand.answer(ran, trace);
  if (answer) return answer;
  const error = complaintOf(ran);
  const failure = failureOf(ran.stderr || error, writing, options.terminal);
  if (!logTellsMore(failure)) return failed(error, failure);
  const GIT_SSH_COMMAND = await (await import('./ssh.ts')).verboseSshCommand(git);
  return failed(error, withSshLog(failure, await trace({ GIT_SSH_COMMAND, SSH_ASKPASS_REQUIRE: 'never' })));
}

export async function connect<Answer>(
  git: Git,
  endpoint: Endpoint,
  errand: Errand<Answer>,
  options: ConnectOptions,
): Promise<Answer | Failed> {
  const { writing } = errand;
  if (endpoint.url === '' || endpoint.url.includes('\n'))
    return failed('The URL is empty or holds a line break.', { writing });
  try {
    return await inTurn(() => attempt(git, endpoint, errand, options));
  } catch (error) {
    // A git that is missing or too old is not the remote's fault.
    if (isProblem(error) && error.code === 'needs-git') throw error;
    return failed(messageOf(error), { writing });
  }
}

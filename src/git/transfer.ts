import { type Failure, failureOf } from '../model/access/failure.ts';
import type { NetworkOptions } from './connect.ts';
import type { Git } from './git.ts';

export interface RunReport {
  ok: boolean;
  stopped: 'cancelled' | 'timeout' | null;
  /** Set where git ended by itself, and failed. A ref that is rejected counts as `other`. */
  failure?: Failure;
  needsTerminal: boolean;
  output: string;
  messages: string;
}

/** Runs a fetch, pull or push. */
export async function transfer(
  git: Git,
  args: readonly string[],
  settings: readonly [string, string][],
  options: NetworkOptions,
): Promise<RunReport> {
  const ran = await git.run(args, { ...options, settings, showsOutput: true });
  const failure =
    ran.status === 0 || ran.stopped ? undefined : failureOf(ran.stderr, args[0] === 'push', options.terminal);
  return {
    ok: ran.status === 0,
    stopped: ran.stopped,
    failure,
    // Only a second look tells a refused key from a locked one.
    needsTerminal: failure !== undefined && (failure.needsTerminal || failure.cause === 'key-refused'),
    output: ran.stdout.toString(),
    messages: ran.stderr,
  };
}

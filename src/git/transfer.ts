import type { Git } from './git.ts';
import { type NetworkOptions, needsTerminal } from './list-remote.ts';

export interface RunReport {
  ok: boolean;
  stopped: 'cancelled' | 'timeout' | null;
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
  const ran = await git.run(args, { ...options, settings });
  return {
    ok: ran.status === 0,
    stopped: ran.stopped,
    needsTerminal: ran.status !== 0 && needsTerminal(ran),
    output: ran.stdout.toString(),
    messages: ran.stderr,
  };
}

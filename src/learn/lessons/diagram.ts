import { table } from '../../text/layout.ts';
import { dim, good, type Line, line, plain, warn } from '../../text/span.ts';
import type { Observation } from './lesson.ts';

const COMMITS_DRAWN = 4;

/** The server's branch, the remote-tracking ref and the local branch, one above the other. */
export function diagram({ chains }: Observation, branch: string, remote: string, onFork = false): Line[] {
  const [server, tracking, local] = [
    `${onFork ? 'fork' : 'team'}.git refs/heads/${branch}`,
    `app refs/remotes/${remote}/${branch}`,
    `app refs/heads/${branch}`,
  ].map((key) => chains.get(key));
  const drawn = (chain: readonly string[] | undefined): Line => {
    if (!chain) return line(dim('none'));
    const tone = (letter: string): typeof plain =>
      !local?.includes(letter) ? warn : server?.includes(letter) ? plain : good;
    return chain.slice(-COMMITS_DRAWN).flatMap((letter, index) => line(index > 0 && dim('─'), tone(letter)(letter)));
  };
  return table(
    [
      [line(dim(`${onFork ? 'fork' : 'server'}'s ${branch}`)), drawn(server)],
      [line(dim(`${remote}/${branch}`)), drawn(tracking)],
      [line(dim(`your ${branch}`)), drawn(local)],
    ],
    0,
  );
}

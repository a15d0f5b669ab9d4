/* A move of URLs in words, for its review, its result and plain output. */

import type { Line } from '../../text/span.ts';
import { accent, bad, dim, good, line, plural, strong, warn } from '../../text/span.ts';
import type { Move } from './move.ts';
import { pathFrom } from './words.ts';

function linesOf({ path, changes, left, error, applied }: Move, folder: string): Line[] {
  const mark = error ? bad('✗ ') : applied && good('✓ ');
  return [
    line(mark, strong(pathFrom(folder, path)), error && bad(`  ${error}`)),
    ...changes.flatMap(({ key, from, to }) => [
      line(dim(`  ${key}  `), from),
      line(`  ${' '.repeat(key.length)}`, accent('→ '), to),
    ]),
    ...left.map(({ key, url, reason }) => line(dim(`  ${key}  `), url, warn(`  stays, because ${reason}`))),
  ];
}

/** Those that are yet to be changed, and can be. */
export const ready = (moves: readonly Move[]): Move[] =>
  moves.filter(({ changes, error, applied }) => changes.length > 0 && !error && !applied);

const tally = (moves: readonly Move[]): string =>
  `${plural(moves.flatMap(({ changes }) => changes).length, 'URL')} in ${plural(moves.length, 'repository', 'repositories')}`;

/** `prompt` says how to go ahead. */
export function moveVerdict(moves: readonly Move[], prompt: string): Line {
  const [waiting, done] = [ready(moves), moves.filter(({ applied }) => applied)];
  const [failed, left] = [moves.filter(({ error }) => error).length, moves.flatMap((move) => move.left).length];
  const verdict =
    done.length > 0
      ? line(good('✓ '), `Moved ${tally(done)}. In each, refscope undo takes that back.`)
      : waiting.length > 0
        ? line(strong(`${prompt} ${tally(waiting)}.`))
        : line(failed + left > 0 ? 'No URL is changed.' : 'No URL starts with that.');
  return line(
    verdict,
    left > 0 && warn(` ${plural(left, 'URL stays', 'URLs stay')}.`),
    failed > 0 && bad(` ${failed} failed: put that right, and run it again.`),
  );
}

/** Failures first. */
export const moveLines = (moves: readonly Move[], folder: string): Line[] =>
  moves.toSorted((a, b) => Number(!a.error) - Number(!b.error)).flatMap((move) => linesOf(move, folder));

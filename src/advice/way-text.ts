/* A way as lines. The first screen, Why, previews, the doctor and plain output all show these. */

import { commandLines } from '../explain/journal.ts';
import { shortId } from '../explain/reasons/wording.ts';
import type { Repository } from '../model/repository.ts';
import { concealed } from '../text/display.ts';
import { lineWidth, shorten, wrap } from '../text/layout.ts';
import { accent, dim, type Line, line, plural, strong } from '../text/span.ts';
import type { Account } from './situations/codes.ts';
import { commandsOfWay, type Way } from './way.ts';

const NEXT = 'Next  ';
/** The most that the first screen gives to the next step. */
export const NEXT_ROWS = 3;

/** The commands as one line to type: all of them, or else the first few and how many follow. */
export function typedLine(commands: readonly string[], width: number): Line {
  const first = (count: number): Line =>
    line(
      accent(commands.slice(0, count).join(' && ')),
      count < commands.length && dim(`  and ${plural(commands.length - count, 'more step')}`),
    );
  let count = commands.length;
  while (count > 1 && lineWidth(first(count)) > width) count--;
  return first(count);
}

/** The first way in at most `rows` lines. A command is never cut, since a part of one may do something else. */
export function nextLines(repo: Repository, way: Way, width: number, rows: number): Line[] {
  const commands = commandsOfWay(repo, way);
  const room = width - NEXT.length;
  const typed = commands.length > 0 ? wrap(typedLine(commands, room), room) : [];
  const goal = wrap(line(way.goal), room);
  const fitting =
    typed.length > 0 && typed.length <= rows ? typed : goal.length <= rows ? goal : [shorten(line(way.goal), room)];
  return fitting.map((spans, index) => line(index === 0 ? strong(NEXT) : ' '.repeat(NEXT.length), spans));
}

/** Every way, with its commands and what it would lose. */
export function waysLines(repo: Repository, ways: readonly Way[]): Line[] {
  return ways.flatMap((way, index) => {
    const { goal, drops, needsWord } = way;
    const unnamed = (needsWord && drops?.commits.filter(({ oid }) => !goal.includes(shortId(oid)))) || [];
    return [
      line(index === 0 ? strong(NEXT) : dim('Or    '), goal),
      ...commandLines(unmaskedCommands(repo, way)).map((spans) => line('    ', spans)),
      ...unnamed.map(({ oid, subject, author }) =>
        line(dim(`        drops ${shortId(oid)} "${subject}" by ${author.name}`)),
      ),
    ];
  });
}

/** A command with a mask in it would use the mask, so such commands are held back. */
export function unmaskedCommands(repo: Repository, way: Way): string[] {
  const commands = commandsOfWay(repo, way);
  return commands.every((command) => concealed(command) === command) ? commands : [];
}

/** The verdict, its evidence, and every way. */
export function accountLines(repo: Repository, { summary, evidence, ways }: Account): Line[] {
  return [line(strong(summary)), ...evidence.map((sentence) => line(dim(`  ${sentence}`))), ...waysLines(repo, ways)];
}

/** Scripts depend on these names. */
export function wayJson(repo: Repository, way: Way): object {
  const drops = way.drops?.commits.map(({ oid, subject, author }) => ({ oid, subject, author: author.name }));
  return { goal: way.goal, commands: unmaskedCommands(repo, way), drops };
}

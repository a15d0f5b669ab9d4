/* Words for the undo journal. */
import { NOT_KNOWN, type Pushed } from '../edit/journal/change.ts';
import type { Entry, Journal, Part, Prospect, Undone, Unreadable } from '../edit/undo.ts';
import { shortName } from '../model/refname.ts';
import { commandText } from '../model/shell.ts';
import { table } from '../text/layout.ts';
import { atMost } from '../text/listing.ts';
import { BLANK, bad, dim, type Line, line, plural, section, warn } from '../text/span.ts';
import { ago } from './places.ts';

export const commandLines = (commands: readonly string[]): Line[] =>
  commands.map((command) => line(dim('  $ '), command));

export const isStuck = ({ parts }: Prospect): boolean => parts.some(({ obstacle }) => obstacle);

/** What would restore things by hand. Refs come last, since HEAD may need its branch back first. */
export const restoringCommands = ({ parts }: Prospect): string[] =>
  parts.filter(({ side }) => side !== 'before').flatMap((part) => part.commands());

function putBack({ remote, ref, before, after }: Pushed): string {
  return commandText(['push', `--force-with-lease=${ref}:${after ?? ''}`, '--', remote, `${before ?? ''}:${ref}`]);
}

export function pushLines(pushed: readonly Pushed[], most: number): Line[] {
  if (pushed.length === 0) return [];
  const known = pushed.filter(({ before }) => before !== NOT_KNOWN);
  return [
    line(warn('A push cannot be taken back'), ': others may have fetched it already.'),
    ...(known.length > 0 ? [line('Only another push, with force, would put the server back:')] : []),
    ...atMost([...new Set(known.map(putBack))], most, commandLines),
  ];
}

/** Such as "2 of 4 settings and 0 of 3 refs". */
function tally(parts: readonly Part[]): string {
  const counts = (['setting', 'file', 'ref'] as const).flatMap((kind) => {
    const all = parts.filter((part) => part.kind === kind);
    return all.length > 0
      ? [`${all.filter(({ side }) => side !== 'before').length} of ${plural(all.length, kind)}`]
      : [];
  });
  return counts.join(' and ');
}

export function halfDoneSentence({ entry, parts }: Prospect, now: number): string {
  const what = entry.progress === 'undoing' ? `The undo of "${entry.title}"` : `"${entry.title}"`;
  const state = parts.length > 0 ? `It has changed ${tally(parts)}.` : 'How far it got is not known.';
  return `${what}, from ${ago(entry.at, now)}, is half done. ${state}`;
}

/** What keeps a change from being undone, and the commands that would restore things all the same. */
export function stuckLines(prospect: Prospect, most: number): Line[] {
  const stuck = prospect.parts.filter(({ obstacle }) => obstacle);
  const commands = restoringCommands(prospect);
  return [
    ...atMost(stuck, 10, (kept) => kept.map(({ name, obstacle }) => line(bad('✗ '), `${name} ${obstacle}.`))),
    BLANK,
    line('These commands would restore things, in the place of whatever is there now.'),
    ...(commands.some((command) => command.includes('***')) ? [line('Type the secret where *** stands.')] : []),
    ...atMost(commands, most, commandLines),
  ];
}

/** What an undo will do, for a review. */
export function undoLines(prospect: Prospect, most: number): Line[] {
  return [
    ...pushLines(prospect.change.pushed, most),
    ...(prospect.change.pushed.length > 0 ? [BLANK] : []),
    ...section('Taking it back, in git', atMost(restoringCommands(prospect), most, commandLines)),
  ];
}

export const straySentences = ({ strays }: Undone): string[] =>
  strays.map(
    ([remote, count]) =>
      `${plural(count, 'ref')} fetched since ${count === 1 ? 'stays' : 'stay'} under ${remote}/; the doctor offers to delete ${count === 1 ? 'it' : 'them'}.`,
  );

export const pushedSentence = (pushed: readonly Pushed[]): string =>
  `A push cannot be taken back: ${[...new Set(pushed.map(({ ref }) => shortName(ref)))].slice(0, 3).join(', ')} stays as pushed.`;

export const unreadableSentence = ({ path, fault }: Unreadable): string =>
  `The journal's entry ${path} cannot be used, because ${fault}.`;

export function journalLines({ entries }: Journal, now: number): Line[] {
  const row = ({ at, title, progress }: Entry): Line[] => [
    line(dim(ago(at, now))),
    line(title, progress !== 'done' && warn('  (half done)')),
  ];
  return entries.length > 0 ? table(entries.map(row), 0) : [line('There is nothing to undo.')];
}

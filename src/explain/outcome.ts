/* Before and after running a preview. */
import { stripVTControlCharacters } from 'node:util';
import type { Execution } from '../edit/execution.ts';
import { besideReports, type PushRow, pushRows } from '../edit/push-report.ts';
import type { Recorded } from '../edit/run.ts';
import type { Transferred } from '../edit/run-preview.ts';
import type { LiveRefs } from '../model/live.ts';
import type { Preview } from '../model/preview.ts';
import { shortName, TAGS } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';
import type { Update } from '../model/update.ts';
import { concealed } from '../text/display.ts';
import { table } from '../text/layout.ts';
import { atMost, MOST_LISTED } from '../text/listing.ts';
import {
  accent,
  BLANK,
  bad,
  dim,
  good,
  type Line,
  line,
  plural,
  type Span,
  section,
  strong,
  warn,
} from '../text/span.ts';
import { commandLines, pushLines } from './journal.ts';
import { updateCells } from './preview.ts';
import { shortId } from './reasons/wording.ts';

const MOST_NAMED = 20;

export const warning = (text: string): Line => line(warn('! '), warn(text));

export const strandedSentence = (count: number, sure = true): string =>
  `${sure ? '' : 'Up to '}${plural(count, 'commit')} would be left on no ref here, and git may delete ${count === 1 ? 'it' : 'them'} in time.`;

function lossLine({ dst, oldOid, result }: Update, whose: string): Line {
  const verb = result === 'delete' ? 'deletes' : result === 'forced' ? 'overwrites' : 'may overwrite';
  const kind = dst?.startsWith(TAGS) ? 'tag ' : '';
  return warning(`This ${verb} ${whose} ${kind}${shortName(dst ?? '')}, now at ${shortId(oldOid ?? '')}.`);
}

export function beforeRunning({ preview, args, destructive }: Execution, stranded: number): Line[] {
  const changing = preview.updates.filter(({ result }) => result !== 'up-to-date' && result !== 'rejected');
  const pushing = preview.command === 'push';
  const live = preview.places.every(({ basis }) => basis === 'live');
  const sure = !destructive.some(({ result }) => result === 'unknown');
  return [
    ...atMost(destructive, MOST_NAMED, (kept) =>
      kept.map((update) => lossLine(update, pushing ? "the remote's" : 'your')),
    ),
    ...(stranded > 0 ? [warning(strandedSentence(stranded, sure))] : []),
    ...(pushing && destructive.length > 0
      ? [line('  A lease ties that to the commit previewed: if the remote has moved, git refuses.')]
      : []),
    pushing
      ? warning('A push cannot be taken back.')
      : line(dim('z takes back what it does to your own branches and tags.')),
    BLANK,
    ...section(
      'Expected to change',
      changing.length > 0
        ? atMost(changing, MOST_LISTED, (kept) => table(kept.map((update) => updateCells(preview, update).slice(0, 5))))
        : [
            line(
              dim(
                `  ${pushing ? 'Nothing' : 'The fetch brings nothing'}, ${live ? 'as checked just now' : 'unless the remote has moved'}.`,
              ),
            ),
          ],
    ),
    ...section('git is run as', commandLines([commandText(args)])),
  ];
}

interface Happened {
  ref: string;
  what: string;
  went: 'well' | 'otherwise' | 'wrong' | 'unseen';
  /** What the preview said, if that was something else. */
  instead?: string;
}

const MARKS: Record<Happened['went'], Span> = {
  well: good('✓'),
  otherwise: warn('!'),
  wrong: bad('✗'),
  unseen: warn('?'),
};

/** git was stopped before it said, so the remote's own answer decides. */
function unreported({ place, dst, newOid }: Update, live: LiveRefs): Pick<Happened, 'what' | 'went'> {
  const listing = live.get(place.endpoint.key);
  if (!listing?.ok) return { what: 'not known: the remote did not say', went: 'unseen' };
  return (listing.refs.get(dst ?? '')?.oid ?? null) === newOid
    ? { what: 'arrived: the remote has it', went: 'well' }
    : { what: 'not there when the remote was asked just now', went: 'unseen' };
}

function pushOutcome({ update, reported }: PushRow, stopped: boolean, live: LiveRefs): Omit<Happened, 'ref'> {
  if (!reported)
    return stopped ? unreported(update, live) : { what: 'failed, with no report from the remote', went: 'wrong' };
  const { result, summary } = reported;
  if (result === 'rejected') return { what: `rejected ${/\(.*\)/.exec(summary)?.[0] ?? ''}`, went: 'wrong' };
  const was =
    (result === 'forced' || result === 'delete') && update.oldOid ? `; it was at ${shortId(update.oldOid)}` : '';
  const foretold = result === update.result || update.result === 'unknown';
  return { what: result + was, went: foretold ? 'well' : 'otherwise', instead: foretold ? undefined : update.result };
}

function pushed(preview: Preview, { output, stopped }: Transferred, live: LiveRefs): Happened[] {
  const { places } = preview;
  return pushRows(preview, output).map((row) => ({
    ref: `${row.update.dst}${places.length > 1 ? ` (URL ${places.indexOf(row.update.place) + 1})` : ''}`,
    ...pushOutcome(row, stopped !== null, live),
  }));
}

export function movement(old: string | null, now: string | null): string {
  if (old === now) return 'did not change';
  if (!now) return `deleted; it was at ${shortId(old ?? '')}`;
  return old ? `moved from ${shortId(old)} to ${shortId(now)}` : `created at ${shortId(now)}`;
}

export const directRefs = (...repos: Repository[]): string[] => [
  ...new Set(repos.flatMap(({ refs }) => refs.under('refs/').flatMap(({ name, target }) => (target ? [] : name)))),
];

function fetched({ updates, integration, places }: Preview, { before, after, ok }: Transferred & Recorded): Happened[] {
  const rows = new Map<string | null, Pick<Update, 'result' | 'newOid'>>(updates.map((update) => [update.dst, update]));
  const merged = integration?.heads[0];
  if (merged && integration.outcome !== 'up-to-date')
    rows.set(before.head.ref, {
      result: integration.outcome === 'unknown' ? 'unknown' : 'fast-forward',
      newOid: places[0]?.refs.get(merged.src ?? '')?.peeled ?? merged.newOid,
    });
  return [...new Set([...rows.keys(), ...directRefs(before, after)])].flatMap((ref): Happened[] => {
    if (ref === null) return [];
    const [old = null, now = null] = [before, after].map(({ refs }) => refs.get(ref)?.oid);
    const row = rows.get(ref);
    const what = movement(old, now);
    if (row?.result === 'rejected' && old === now) return [{ ref, what: 'rejected', went: 'wrong' }];
    const foretold = row ? row.newOid : old;
    if (old === now && (foretold === now || (ok && row?.result === 'unknown'))) return [];
    if (old === now) return [{ ref, what, went: ok ? 'otherwise' : 'wrong', instead: row?.result }];
    if (foretold === now || (row?.result === 'unknown' && !foretold)) return [{ ref, what, went: 'well' }];
    return [{ ref, what, went: 'otherwise', instead: row?.result ?? 'not listed' }];
  });
}

/** What git and its hooks printed. Progress rewrites one line again and again, and only its last state is kept. */
export function saidLines(...texts: string[]): Line[] {
  const said = concealed(stripVTControlCharacters(texts.join('\n')))
    .split('\n')
    .map(
      (text) =>
        text
          .split('\r')
          .findLast((part) => part.trim())
          ?.trimEnd()
          .replaceAll('\t', '    ') ?? '',
    )
    .filter((text) => text && !/\d+% \(\d|^(remote: )?(Enumerating|Total|Delta)/.test(text));
  return section(
    'git said',
    said.slice(-200).map((text) => line(dim(`  ${text}`))),
  );
}

export function halfWrittenLines({ halfWritten }: Pick<Transferred, 'halfWritten'>): Line[] {
  if (!halfWritten) return [];
  const { paths, alone } = halfWritten;
  const stash = ['stash', 'push', '--include-untracked'];
  return [
    warning(
      `git had already changed ${plural(paths.length, 'file')}: ${paths.slice(0, 5).join(', ')}${paths.length > 5 ? ', …' : ''}.`,
    ),
    line('  This sets that aside, so that the pull can be run again:'),
    ...commandLines([commandText(alone ? stash : ['--literal-pathspecs', ...stash, '--', ...paths])]),
  ];
}

export function undoHint({ undoable, journalFault }: Recorded): Line[] {
  if (journalFault) return [warning(`${journalFault} Undo has only what was foreseen.`)];
  return undoable ? [line(accent('z'), dim(' takes back what changed here.'))] : [];
}

export function verdictOf({ stopped, ok }: Pick<Transferred, 'stopped' | 'ok'>): Span | null {
  if (stopped) return bad(stopped === 'timeout' ? 'git went silent, and was stopped.' : 'Cancelled.');
  return ok ? null : bad('git failed.');
}

/**
 * What really happened, and where that differs from the preview. `live` is what remotes have answered since, and
 * `advice` is for a remote that could not be reached.
 */
export function afterRunning(
  { preview, destructive }: Execution,
  run: Transferred & Recorded,
  live: LiveRefs,
  advice: readonly Line[] = [],
): Line[] {
  const pushing = preview.command === 'push';
  const happened = pushing ? pushed(preview, run, live) : fetched(preview, run);
  const differs = happened.some(({ went }) => went !== 'well');
  const cells = ({ ref, what, went, instead }: Happened): Line[] => [
    line(MARKS[went]),
    line(shortName(ref)),
    line(what),
    line(instead && dim(`preview: ${instead}`)),
  ];
  const overwritten = run.pushed.filter(({ ref }) => !run.stopped && destructive.some(({ dst }) => dst === ref));
  return [
    line(verdictOf(run) ?? (differs ? warn('Done, but not quite as previewed.') : good('Done, as previewed.'))),
    ...halfWrittenLines(run),
    ...undoHint(run),
    BLANK,
    ...advice,
    line(strong('What happened')),
    ...(happened.length > 0
      ? atMost(
          happened,
          MOST_LISTED,
          (kept) => table(kept.map(cells)),
          ({ went }) => went === 'well',
        )
      : [line(dim('  No ref changed.'))]),
    BLANK,
    ...(overwritten.length > 0 ? [...pushLines(overwritten, MOST_NAMED), BLANK] : []),
    ...saidLines(pushing ? besideReports(run.output) : run.output, run.messages),
  ];
}

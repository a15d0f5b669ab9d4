/* Before and after running a preview. */
import type { Execution, RunReport } from '../edit/execution.ts';
import type { Preview } from '../model/preview.ts';
import { shortName } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';
import type { Result, Update } from '../model/update.ts';
import { table } from '../text/layout.ts';
import { BLANK, bad, dim, good, type Line, line, section, strong, warn } from '../text/span.ts';
import { updateCells } from './preview.ts';
import { shortId } from './reasons/wording.ts';

export function beforeRunning({ preview, args, destructive }: Execution): Line[] {
  const changing = preview.updates.filter(({ result }) => result !== 'up-to-date' && result !== 'rejected');
  const leased =
    preview.command === 'push'
      ? 'Each is tied by a lease to the commit previewed: if the remote has moved, git refuses it.'
      : 'These are your own refs.';
  return [
    line(warn('! '), warn('Undo does not cover a fetch, pull or push.')),
    ...(destructive.length > 0
      ? [
          line(
            warn('! '),
            warn(
              `This overwrites or deletes ${destructive.map(({ dst }) => shortName(dst ?? '')).join(', ')}. ${leased}`,
            ),
          ),
        ]
      : []),
    BLANK,
    ...section(
      'Expected to change',
      changing.length > 0
        ? table(changing.map((update) => updateCells(preview, update).slice(0, 5)))
        : [line(dim('  Nothing, unless the remote has moved.'))],
    ),
    ...section('git is run as', [line(dim('  $ '), commandText(args))]),
  ];
}

interface Happened {
  ref: string;
  what: string;
  /** What the preview said, if that was something else. */
  instead: string | null;
}

const PORCELAIN: Record<string, Result> = {
  '*': 'create',
  ' ': 'fast-forward',
  '+': 'forced',
  '=': 'up-to-date',
  '-': 'delete',
  '!': 'rejected',
};

function pushed({ places, updates }: Preview, output: string): Happened[] {
  const reports = output.split(/^To .*$/m).slice(1);
  return places.flatMap((place, index) => {
    const rows = new Map(
      [...(reports[index] ?? '').matchAll(/^(.)\t.*:(.*?)\t(.*)$/gm)].map(([, flag = '', dst, summary]) => [
        dst,
        { result: PORCELAIN[flag], summary },
      ]),
    );
    return updates
      .filter((update) => update.place === place && update.result !== 'rejected')
      .map(({ dst, result: foretold }) => {
        const row = rows.get(dst ?? '');
        const cause = row?.result === 'rejected' ? ` ${/\(.*\)/.exec(row.summary ?? '')?.[0] ?? ''}` : '';
        return {
          ref: `${dst}${places.length > 1 ? ` (URL ${index + 1})` : ''}`,
          what: (row?.result ?? 'not sent') + cause,
          instead: row?.result === foretold ? null : foretold,
        };
      });
  });
}

function fetched({ updates, integration }: Preview, before: Repository, after: Repository): Happened[] {
  const rows = new Map<string | null, Pick<Update, 'result' | 'newOid'>>(updates.map((update) => [update.dst, update]));
  const merged = integration?.heads[0];
  if (merged && integration.outcome !== 'up-to-date')
    rows.set(before.head.ref, {
      result: integration.outcome === 'unknown' ? 'unknown' : 'fast-forward',
      newOid: merged.newOid,
    });
  const names = new Set([
    ...rows.keys(),
    ...[before, after].flatMap(({ refs }) =>
      refs
        .under('refs/')
        .filter(({ target }) => !target)
        .map(({ name }) => name),
    ),
  ]);
  return [...names].flatMap((ref) => {
    if (ref === null) return [];
    const [old, now] = [before, after].map(({ refs }) => refs.get(ref)?.oid ?? null);
    const row = rows.get(ref);
    const foretold = row && row.result !== 'rejected' ? row.newOid : old;
    if (old === now && foretold === now) return [];
    const what =
      old === now
        ? 'did not change'
        : !now
          ? 'deleted'
          : old
            ? `moved from ${shortId(old)} to ${shortId(now)}`
            : `created at ${shortId(now)}`;
    return [{ ref, what, instead: foretold === now ? null : (row?.result ?? 'not listed') }];
  });
}

/** What really happened, and where that differs from the preview. */
export function afterRunning({ preview }: Execution, report: RunReport, before: Repository, after: Repository): Line[] {
  const happened = preview.command === 'push' ? pushed(preview, report.output) : fetched(preview, before, after);
  const differs = happened.some(({ instead }) => instead !== null && instead !== 'unknown');
  const verdict = report.stopped
    ? bad(report.stopped === 'timeout' ? 'git went silent, and was stopped.' : 'Cancelled.')
    : !report.ok
      ? bad('git failed.')
      : differs
        ? warn('Done, but not quite as previewed.')
        : good('Done, as previewed.');
  const rows = happened.map(({ ref, what, instead }) => [
    line(instead && instead !== 'unknown' ? warn('!') : good('✓')),
    line(shortName(ref)),
    line(what),
    line(instead && dim(`preview: ${instead}`)),
  ]);
  // Progress rewrites one line again and again; only its last state is of interest.
  const said = report.messages
    .split('\n')
    .map(
      (text) =>
        text
          .split('\r')
          .findLast((part) => part.trim())
          ?.trimEnd() ?? '',
    )
    .filter((text) => text && !/\d+% \(\d|^(remote: )?(Enumerating|Total|Delta)/.test(text));
  const doubt =
    report.stopped && preview.command === 'push'
      ? [line('The remote may have taken the push all the same. Press c to check.')]
      : [];
  return [
    line(verdict),
    ...doubt,
    BLANK,
    line(strong('What happened')),
    ...(rows.length > 0 ? table(rows) : [line(dim('  No ref changed.'))]),
    BLANK,
    ...section(
      'git said',
      said.slice(-200).map((text) => line(dim(`  ${text}`))),
    ),
  ];
}

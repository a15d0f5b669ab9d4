/* Reads what `git push --porcelain` printed. */
import type { RunReport } from '../git/transfer.ts';
import type { Preview } from '../model/preview.ts';
import type { Result, Update } from '../model/update.ts';
import { sameRepository } from '../model/url.ts';
import { NOT_KNOWN, type Pushed } from './journal/change.ts';

const FLAGS: Record<string, Result> = {
  '*': 'create',
  ' ': 'fast-forward',
  '+': 'forced',
  '=': 'up-to-date',
  '-': 'delete',
  '!': 'rejected',
};
const ROW = /^([* +=!-])\t[^\t]*:([^\t]*)\t(.*)$/gm;

export interface PushRow {
  update: Update;
  /** null where git never reported on the ref. */
  reported: { result: Result; summary: string } | null;
}

/** A URL that fails has no report, so reports are matched to URLs by name and in order. */
export function pushRows({ places, updates }: Preview, output: string): PushRow[] {
  const reports = output
    .split(/^To /m)
    .slice(1)
    .filter((report) => report.search(ROW) >= 0);
  return places.flatMap((place) => {
    const named = places.length === 1 || sameRepository(reports[0]?.split('\n')[0] ?? '', place.url.value);
    const rows = new Map(
      Array.from(((named && reports.shift()) || '').matchAll(ROW), ([, flag = '', dst, summary = '']) => [
        dst,
        { result: FLAGS[flag] ?? 'unknown', summary },
      ]),
    );
    return updates
      .filter((update) => update.place === place && update.result !== 'rejected')
      .map((update) => ({ update, reported: rows.get(update.dst ?? '') ?? null }));
  });
}

/** What else is on standard output: a local hook's own words. */
export const besideReports = (output: string): string => output.replace(ROW, '').replace(/^(To \S+|Done)$/gm, '');

export function asPushed({ place, dst, oldOid, newOid, result }: Update): Pushed {
  const remote = place.remote.pushUrls.length > 1 ? place.url.value : place.remote.name;
  return { remote, ref: dst ?? '', before: result === 'unknown' && !oldOid ? NOT_KNOWN : oldOid, after: newOid };
}

/** The refs that a push changed on a server, or may have if it was stopped. */
export function pushedBy(preview: Preview, { output, stopped }: RunReport): Pushed[] {
  if (preview.command !== 'push') return [];
  return pushRows(preview, output).flatMap(({ update, reported }) => {
    const result = reported?.result ?? (stopped ? update.result : 'rejected');
    if (result === 'rejected' || result === 'up-to-date' || update.place.url.value === '.') return [];
    const pushed = asPushed(update);
    // Without a lease, the server may have been at another commit than the preview saw.
    const from = /^([0-9a-f]+)\.\./.exec(reported?.summary ?? '')?.[1];
    if (result === 'create') return [{ ...pushed, before: null }];
    return [from && !pushed.before?.startsWith(from) ? { ...pushed, before: NOT_KNOWN } : pushed];
  });
}

/** The same for a push that had no preview. git reports ids in short, which will not do to put a ref back. */
export function pushedIn(output: string): Pushed[] {
  const remote = /^To (.*)$/m.exec(output)?.[1] ?? '';
  return [...output.matchAll(ROW)]
    .filter(([, flag]) => flag !== '=' && flag !== '!')
    .map(([, flag, ref = '']) => ({ remote, ref, before: NOT_KNOWN, after: flag === '-' ? null : NOT_KNOWN }));
}

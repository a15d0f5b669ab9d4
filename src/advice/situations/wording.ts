import { shortId } from '../../explain/reasons/wording.ts';
import { few } from '../../model/few.ts';
import type { Commit } from '../../model/questions/history.ts';
import { plural } from '../../text/span.ts';

export const commits = (count: number): string => plural(count, 'commit');

/** After "your" or "the", where a 1 would read badly. */
export const fewCommits = (count: number): string => (count === 1 ? 'commit' : commits(count));

export const authorsOf = (list: readonly Commit[]): string => few([...new Set(list.map(({ author }) => author.name))]);

export const named = (list: readonly Commit[], total = list.length): string =>
  few(
    list.map(({ oid, subject, author }) => `${shortId(oid)} "${subject}" by ${author.name}`),
    total,
  );

export const them = (count: number): string => (count === 1 ? 'it' : 'them');
export const are = (count: number): string => (count === 1 ? 'is' : 'are');

/* A plan for tidying as changes and as words, for its screen and for plain output. */
import { type BranchMove, type Tidied, tidyTally } from '../edit/tidy.ts';
import { ageOf } from '../explain/places.ts';
import type { Context } from '../model/context.ts';
import { few } from '../model/few.ts';
import { shortName } from '../model/refname.ts';
import { bad, dim, good, type Line, line, plural, type Span } from '../text/span.ts';
import { pruneSteps } from './situations/steps.ts';
import type { TidyPlan, TidyRow } from './tidy.ts';
import type { Way } from './way.ts';

export type Mark = 'delete' | 'fast-forward' | 'keep';

export const proposedMark = ({ action }: TidyRow): Mark => (action === 'unmarked' ? 'keep' : action);

/** The marks that a row can be given, in the order that Space goes through them. */
export function marksFor({ action, deleting }: TidyRow): Mark[] {
  const forwards: Mark[] = action === 'fast-forward' ? ['fast-forward'] : [];
  return [...forwards, 'keep', ...(deleting === 'never' ? [] : (['delete'] as const))];
}

export function movesOf(rows: readonly TidyRow[], markOf: (row: TidyRow) => Mark = proposedMark): BranchMove[] {
  return rows.flatMap((row): BranchMove[] => {
    const [mark, from] = [markOf(row), row.oid];
    if (mark === 'delete') return [{ ref: row.ref, from, to: null }];
    return mark === 'fast-forward' && row.action === mark ? [{ ref: row.ref, from, to: row.to }] : [];
  });
}

export const MARK_WORDS: Record<Mark, Span> = {
  delete: bad('delete'),
  'fast-forward': good('fast-forward'),
  keep: dim('keep'),
};

const ORDER: readonly TidyRow['action'][] = ['delete', 'fast-forward', 'unmarked', 'keep'];

export const changesFirst = (rows: readonly TidyRow[]): TidyRow[] =>
  rows.toSorted((a, b) => ORDER.indexOf(a.action) - ORDER.indexOf(b.action));

export function rowReason({ reason, onlyHere, deleting }: TidyRow): string {
  return deleting === 'word' && onlyHere ? `${reason}; ${plural(onlyHere, 'commit')} only here` : reason;
}

export const planAge = ({ asOf }: TidyPlan, now: number): string => ageOf({ basis: 'last-fetch', at: asOf }, now);

/** Fetches and prunes each remote that a branch follows, or that holds the base. */
export function freshenWay(context: Context, { base, rows }: TidyPlan): Way {
  const { repo, remotes } = context;
  const used = new Set([
    base?.remote.name,
    ...rows.map(({ name }) => repo.config.raw(`branch.${name}.remote`).at(-1)?.value),
  ]);
  const steps = remotes.all
    .filter(({ name, urls }) => used.has(name) && urls.length > 0)
    .flatMap((remote) => pruneSteps(context, remote, []));
  return { goal: 'Fetch and prune, before tidying', steps };
}

export function tidiedLine({ made, leftAlone }: Tidied): Line {
  const names = few(leftAlone.map(({ ref }) => shortName(ref)));
  return line(
    made.length > 0
      ? line(good('✓ Tidied: '), `${tidyTally(made, ['deleted', 'fast-forwarded'])}.`)
      : 'Nothing was changed.',
    leftAlone.length > 0 && ` Left alone, having moved or been checked out since: ${names}.`,
  );
}

/* The Tidy screen's plan, with the user's marks. */

import type { TidyPlan, TidyRow } from '../../advice/tidy.ts';
import { planningTidy } from '../../advice/tidy.ts';
import { changesFirst, type Mark, marksFor, movesOf, proposedMark } from '../../advice/tidy-text.ts';
import type { Work } from '../../model/work.ts';
import { gradual, memo } from '../memo.ts';
import type { State } from '../state.ts';

const planning = gradual(
  ({ analysis, screen }) => [screen === 'tidy' && analysis?.complete ? analysis.context : undefined, analysis],
  function* (context, analysis): Work<TidyPlan | null> {
    return analysis && (yield* planningTidy(context, analysis.overview));
  },
);

/** null until the counts are in. */
export const tidyPlan = (state: State): TidyPlan | null => planning(state) ?? null;

export const tidyRows = memo(
  (state) => [tidyPlan(state)],
  (plan): readonly TidyRow[] => changesFirst(plan?.rows ?? []),
);

/** A mark is for a branch at one commit, so one that has moved loses it. */
export const markKey = ({ ref, oid }: TidyRow): string => `${ref} ${oid}`;

export function markOf({ tidyMarks }: Pick<State, 'tidyMarks'>, row: TidyRow): Mark {
  const given = tidyMarks.get(markKey(row));
  return given && marksFor(row).includes(given) ? given : proposedMark(row);
}

export const markedMoves = memo(
  (state) => [tidyPlan(state), state.tidyMarks],
  (plan, tidyMarks) => movesOf(plan?.rows ?? [], (row) => markOf({ tidyMarks }, row)),
);

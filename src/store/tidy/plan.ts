/* The Tidy screen's plan, with the user's marks. */
import { type TidyPlan, type TidyRow, tidyPlanOf } from '../../advice/tidy.ts';
import { changesFirst, type Mark, marksFor, proposedMark } from '../../advice/tidy-text.ts';
import { memo } from '../memo.ts';
import type { State } from '../state.ts';

/** null until the counts are in. */
export const tidyPlan = memo(
  ({ analysis, screen, answers }) => [screen === 'tidy' && analysis?.complete ? analysis.context : null, answers],
  (context, _answers): TidyPlan | null => context && tidyPlanOf(context),
);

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

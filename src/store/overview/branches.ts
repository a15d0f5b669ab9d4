/* What the Branches pane shows beyond git's own columns, and the commits of the selected branch. */
import { baseOf } from '../../advice/base.ts';
import { forkDrawing, sidesOf } from '../../explain/history.ts';
import { ago } from '../../explain/places.ts';
import { distanceMarks } from '../../explain/status.ts';
import type { Context } from '../../model/context.ts';
import type { BranchState } from '../../model/overview.ts';
import { shortName } from '../../model/refname.ts';
import { BLANK, dim, type Line, line } from '../../text/span.ts';
import { memo } from '../memo.ts';
import { selected } from '../selectors.ts';

/** Counts against the base, and the age of the last commit. */
export function extraCells(context: Context, { oid }: BranchState, now: number): [base: Line, age: Line] {
  const base = baseOf(context);
  const [commit] = (oid && context.knowledge.ask('commits', oid)) || [];
  return [
    base && oid ? distanceMarks(context.knowledge.distance(oid, base.oid)) : [],
    line(commit && dim(ago(commit.committer.at, now))),
  ];
}

function sides(context: Context, { name, oid, upstream }: BranchState): Line[] {
  const { knowledge } = context;
  const base = baseOf(context);
  // A branch that is level with its upstream, or has none, still differs from the base.
  const other =
    upstream.ref && upstream.oid && (upstream.oid !== oid || !base) ? { ref: upstream.ref, oid: upstream.oid } : base;
  if (!oid || !other) return [line(dim('There is nothing to compare it with yet.'))];
  const counts = knowledge.distance(oid, other.oid);
  const divergence = counts.state === 'counted' ? knowledge.ask('divergence', oid, other.oid) : undefined;
  if (counts.state !== 'counted' || !divergence) return [];
  return [
    ...forkDrawing(counts, name, shortName(other.ref), divergence.base !== null),
    BLANK,
    ...sidesOf(counts, divergence),
  ];
}

export const commitsInView = memo(
  (state) => [state.settled ? state.analysis?.context : undefined, selected(state, 'branches'), state.answers],
  (context, row, _answers): { title: string; lines: Line[] } => ({
    title: row ? `Commits · ${row.name}` : 'Commits',
    lines: context && row ? sides(context, row.state()) : [],
  }),
);

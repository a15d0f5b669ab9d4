/* Branches' situations, worked out for those on the screen, once the first frame is out and the counts are in. */
import { type Situation, situationOf } from '../../advice/situations/situation.ts';
import type { Context } from '../../model/context.ts';
import { memo } from '../memo.ts';
import type { State } from '../state.ts';

/** `ref` is a branch's full name, or null for what is checked out. Gives null while the evidence is being read. */
export type Situations = (ref: string | null) => Situation | null;

/** Those that are settled last as long as the reading does. */
const settled = memo(
  ({ analysis, now }) => [analysis?.context, now],
  (_context: Context | undefined, _now) => new Map<string | null, Situation>(),
);

/** A new function whenever it may have something new to say. */
export const situations = memo(
  (state) => [
    state.settled && state.analysis?.complete ? state.analysis.context : null,
    settled(state),
    state.now,
    state.moving,
    state.answers,
  ],
  (context, known, now, moving, _answers): Situations => {
    const pending = new Set<string | null>();
    return (ref) => {
      const key = ref ?? context?.repo.head.ref ?? null;
      if (!context || pending.has(key) || (moving && !known.has(key))) return null;
      const situation = known.get(key) ?? situationOf(context, key, now);
      if (situation.pending) pending.add(key);
      else known.set(key, situation);
      return situation.pending ? null : situation;
    };
  },
);

export const situationIn = (state: State, ref: string | null): Situation | null => situations(state)(ref);

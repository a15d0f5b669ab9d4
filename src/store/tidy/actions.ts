import { freshenWay, marksFor, tidiedLine } from '../../advice/tidy-text.ts';
import { refusal } from '../../edit/recipe.ts';
import type { BranchMove } from '../../edit/tidy.ts';
import { warning } from '../../explain/outcome.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { accent, dim, line, plural } from '../../text/span.ts';
import { confirm } from '../dialogs/actions.ts';
import { showScreen } from '../input/navigation.ts';
import { analysisOf, holdingInput, reload, workspaceOf } from '../repository/loading.ts';
import { selected } from '../selectors.ts';
import type { Store } from '../state.ts';
import { reviewWay } from '../ways/run.ts';
import { markedMoves, markKey, markOf, tidyPlan } from './plan.ts';

export function openTidy(store: Store): void {
  store.setState(({ cursors, filters: { tidy: _, ...filters } }) => ({
    tidyMarks: new Map(),
    filters,
    cursors: { ...cursors, tidy: undefined },
  }));
  showScreen(store, 'tidy');
}

export function markRow(store: Store): void {
  const state = store.getState();
  const row = selected(state, 'tidy');
  if (!row) return;
  const marks = marksFor(row);
  const next = marks[(marks.indexOf(markOf(state, row)) + 1) % marks.length];
  if (!next || marks.length === 1) throw refusal(`${row.name} stays: ${row.reason}.`, '');
  store.setState({ tidyMarks: new Map(state.tidyMarks).set(markKey(row), next) });
}

export function freshen(store: Store): Promise<void> {
  const { context } = analysisOf(store);
  const plan = tidyPlan(store.getState());
  const way = plan && freshenWay(context, plan);
  if (!way?.steps.length) throw refusal('There is no remote to fetch from.', '');
  return reviewWay(store, way, { repo: context.repo, about: null });
}

function apply(store: Store, moves: readonly BranchMove[]): Promise<void> {
  return holdingInput(store, async () => {
    const tidied = await workspaceOf(store)
      .tidy(moves)
      .finally(() => reload(store));
    showScreen(store, 'overview');
    store.setState({
      notice: line(tidiedLine(tidied), tidied.made.length > 0 && line(' ', accent('z'), dim(' undoes it.'))),
    });
  });
}

/** The screen is the review, so only work that is nowhere else needs a further question. */
export function applyMarks(store: Store): unknown {
  const state = store.getState();
  const rows = tidyPlan(state)?.rows ?? [];
  const moves = markedMoves(state);
  if (moves.length === 0) throw refusal('Nothing is marked.', 'Space marks a row.');
  const lines = rows
    .filter((row) => row.deleting === 'word' && markOf(state, row) === 'delete')
    .map(({ name, oid, onlyHere }) =>
      warning(
        `${name}, now at ${shortId(oid)}, ${onlyHere ? `has ${plural(onlyHere, 'commit')}` : 'may have commits'} that no remote has.`,
      ),
    );
  if (lines.length === 0) return apply(store, moves);
  return confirm(store, { title: 'Delete unfinished work?', lines, label: 'tidy', word: 'delete' }, () =>
    apply(store, moves),
  );
}

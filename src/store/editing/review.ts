/* The one flow that every edit goes through: review, apply, undo. */
import { changesNothing, type Plan, planEdit } from '../../edit/plan.ts';
import { commandsOf, type Recipe, refusal } from '../../edit/recipe.ts';
import { pathOf } from '../../explain/places.ts';
import { reviewOf } from '../../explain/review.ts';
import { accent, dim, good, line } from '../../text/span.ts';
import { closeDialog, confirm, openDialog } from '../dialogs/actions.ts';
import { analysisOf, holdingInput, reload } from '../repository/loading.ts';
import type { Store } from '../state.ts';

function apply(store: Store, plan: Plan): Promise<void> {
  return holdingInput(store, async () => {
    // After a refusal too, so that the next try starts from the files as they are.
    const applied = await store
      .getState()
      .workspace?.apply(plan)
      .finally(() => reload(store));
    if (!applied) return;
    store.setState(({ undo }) => ({
      undo: [...undo, applied],
      dialogs: [],
      notice: line(good('✓ Applied: '), `${applied.title}. `, accent('z'), dim(' undoes it.')),
    }));
  });
}

export interface Alternative {
  label: string;
  recipe: Recipe;
}

/** Opens the review. Nothing is written until it is accepted. */
export function review(store: Store, recipe: Recipe, alternative?: Alternative): void {
  const { repo } = analysisOf(store).context;
  const plan = planEdit(repo, recipe);
  if (changesNothing(plan)) throw refusal('That would change nothing.', 'It is already so.');
  const lines = plan.shared.map((path) =>
    line(`${pathOf(repo, path)} is not this repository's own config. A change there applies wherever it is read.`),
  );
  const withConsent = (): void =>
    confirm(store, { title: 'Change a shared file?', lines, label: 'apply', word: 'yes' }, () => apply(store, plan));
  const offer = alternative ? [line(accent('b'), ` ${alternative.label} instead.`)] : [];
  openDialog(store, {
    mode: 'page',
    title: `Review · ${recipe.title}`,
    body: ({ context }) => reviewOf(context, plan, offer),
    copy: commandsOf(repo, recipe).join('\n'),
    accept: { label: 'apply', run: () => (lines.length > 0 ? withConsent() : apply(store, plan)) },
    alternative: alternative && {
      label: alternative.label,
      run() {
        closeDialog(store);
        review(store, alternative.recipe);
      },
    },
  });
}

export function undoLast(store: Store): Promise<void> {
  return holdingInput(store, async () => {
    const { undo, workspace } = store.getState();
    const applied = undo.at(-1);
    if (!applied) return;
    await workspace?.undo(applied);
    await reload(store);
    store.setState({ undo: undo.slice(0, -1), notice: line(good('✓ Undone: '), `${applied.title}.`) });
  });
}

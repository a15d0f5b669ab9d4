/* The one flow that every edit goes through: review, then apply. */
import { changesNothing, type Plan, planEdit } from '../../edit/plan.ts';
import { commandsOf, type Recipe, refusal } from '../../edit/recipe.ts';
import { pathOf } from '../../explain/places.ts';
import { lossLines, reviewOf } from '../../explain/review.ts';
import { accent, dim, good, type Line, line } from '../../text/span.ts';
import { closeDialog, confirm, guarded, openDialog } from '../dialogs/actions.ts';
import { analysisOf, holdingInput, reload, workspaceOf } from '../repository/loading.ts';
import type { Store } from '../state.ts';

function apply(store: Store, plan: Plan): Promise<void> {
  return holdingInput(store, async () => {
    // After a refusal too, so that the next try starts from the files as they are.
    const { title } = await workspaceOf(store)
      .apply(plan)
      .finally(() => reload(store));
    store.setState({ dialogs: [], notice: line(good('✓ Applied: '), `${title}. `, accent('z'), dim(' undoes it.')) });
  });
}

export interface Alternative {
  label: string;
  recipe: Recipe;
}

/** A question that only its word, typed out, gets past. */
interface Consent {
  title: string;
  lines: Line[];
  word: string;
}

function consentsFor({ before, shared, recipe }: Plan, stranded: number): Consent[] {
  const sharing = shared.map((path) =>
    line(`${pathOf(before, path)} is not this repository's own config. A change there applies wherever it is read.`),
  );
  const losing = lossLines(recipe.refs ?? [], stranded);
  return [
    { title: 'Change a shared file?', lines: sharing, word: 'yes' },
    { title: 'Delete them?', lines: losing, word: 'delete' },
  ].filter(({ lines }) => lines.length > 0);
}

function applyWith(store: Store, plan: Plan, [next, ...rest]: readonly Consent[]): unknown {
  return next ? confirm(store, { ...next, label: 'apply' }, () => applyWith(store, plan, rest)) : apply(store, plan);
}

/** Opens the review. Nothing is written until it is accepted. */
export function review(store: Store, recipe: Recipe, alternative?: Alternative): void {
  const { repo } = analysisOf(store).context;
  const plan = planEdit(repo, recipe);
  if (changesNothing(plan)) throw refusal('That would change nothing.', 'It is already so.');
  const { refs = [] } = recipe;
  if (refs.length === 0) openReview(store, plan, 0, alternative);
  else
    guarded(store, () =>
      holdingInput(store, async () =>
        openReview(store, plan, await workspaceOf(store).stranded(repo, refs), alternative),
      ),
    );
}

function openReview(store: Store, plan: Plan, stranded: number, alternative?: Alternative): void {
  const { recipe, before: repo } = plan;
  const offer = alternative ? [line('  ', accent('b'), ` ${alternative.label} instead.`)] : [];
  openDialog(store, {
    mode: 'page',
    title: `Review · ${recipe.title}`,
    body: ({ context }) => reviewOf(context, plan, [...lossLines(recipe.refs ?? [], stranded), ...offer]),
    copy: commandsOf(repo, recipe).join('\n'),
    accept: { label: 'apply', run: () => applyWith(store, plan, consentsFor(plan, stranded)) },
    alternative: alternative && {
      key: 'b',
      label: alternative.label,
      run() {
        closeDialog(store);
        review(store, alternative.recipe);
      },
    },
  });
}

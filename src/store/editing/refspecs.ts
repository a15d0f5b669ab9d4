import { planEdit } from '../../edit/plan.ts';
import type { Recipe } from '../../edit/recipe.ts';
import { setRefspecs } from '../../edit/value-recipes.ts';
import { alertLines, placeLines, updateCells } from '../../explain/preview.ts';
import { refspecDiagram, refspecSentence } from '../../explain/refspec.ts';
import { type Context, contextOf } from '../../model/context.ts';
import { previewOf } from '../../model/preview.ts';
import { Problem } from '../../model/problem.ts';
import { type Direction, parseRefspec } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { table } from '../../text/layout.ts';
import { BLANK, bad, dim, type Line, line, strong } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { MANY_REFS } from '../input/pause.ts';
import { analysisOf } from '../repository/loading.ts';
import type { Facts, Store } from '../state.ts';
import { review } from './review.ts';

const MOST_ROWS = 60;

/** Changes the entry at `index`, or with null adds one. Empty text removes it. */
function recipeFor(context: Context, name: string, direction: Direction, index: number | null, text: string): Recipe {
  const remote = context.remotes.get(name);
  const texts = remote.refspecs[direction].map((spec) => spec.text);
  return setRefspecs(
    context,
    remote,
    direction,
    index === null ? [...texts, text] : texts.toSpliced(index, 1, ...(text ? [text] : [])),
  );
}

/** What a plain fetch or push would do if the edit were saved. */
function livePreview(
  { context, now }: Facts,
  name: string,
  direction: Direction,
  index: number | null,
  text: string,
): Line[] {
  if (text === '')
    return [
      line(
        dim(
          index === null
            ? 'Type [+]source:destination, or ^source to leave refs out.'
            : 'Left empty, the refspec is removed.',
        ),
      ),
    ];
  const spec = parseRefspec(text, direction, context.repo.oidLength);
  const parts = [...refspecDiagram(spec), line(spec.valid ? refspecSentence(spec) : bad(refspecSentence(spec))), BLANK];
  if (!spec.valid) return parts;
  try {
    const { after } = planEdit(context.repo, recipeFor(context, name, direction, index, text));
    // What the remote has is known through the refspecs as they still are.
    const edited = { ...contextOf(after, context.knowledge, context.live), witnesses: context.remotes };
    const preview = previewOf(edited, direction, ['--', name]);
    const rows = preview.updates.slice(0, MOST_ROWS).map((update) => updateCells(preview, update).slice(0, 5));
    const skipped = preview.leftOut
      .filter(({ why }) => why.rule === 'excluded')
      .slice(0, MOST_ROWS)
      .map(({ ref }) => line(dim(`  ${ref} is left out`)));
    return [
      ...parts,
      line(strong(`A plain git ${direction} `), placeLines(preview, now)[0]),
      ...alertLines(after, preview),
      ...skipped,
      ...table(rows),
    ];
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return [...parts, line(bad(error.message))];
  }
}

export function editRefspec(store: Store, remote: Remote, direction: Direction, index: number | null): void {
  const present = remote.refspecs[direction][index ?? -1]?.text ?? '';
  const slow = analysisOf(store).context.repo.refs.count('refs/') > MANY_REFS;
  openDialog(store, {
    mode: 'field',
    title: `${index === null ? 'New' : 'Edit'} ${direction} refspec · ${remote.name}`,
    field: fieldOf(present),
    bodyText: slow ? present : undefined,
    body: (facts, text) => livePreview(facts, remote.name, direction, index, text.trim()),
    accept: {
      label: 'review',
      run: (text) => review(store, recipeFor(analysisOf(store).context, remote.name, direction, index, text.trim())),
    },
  });
}

export function removeRefspec(store: Store, remote: Remote, direction: Direction, index: number): void {
  review(store, recipeFor(analysisOf(store).context, remote.name, direction, index, ''));
}

import { expect } from 'vitest';
import { planEdit } from '../../src/edit/plan.ts';
import { addRemote, removeRemote } from '../../src/edit/remote-recipes.ts';
import { reviewOf } from '../../src/explain/review.ts';
import { textOf } from '../../src/text/span.ts';
import { test } from '../support/fixtures.ts';

test('a long review starts with what git will do in all, and a short one does not', async ({ work }) => {
  for (const name of ['a', 'b', 'c', 'd']) work.git('branch', '--track', name, 'origin/main');
  const { context } = await work.open();
  const review = (recipe) => reviewOf(context, planEdit(context.repo, recipe), []).map(textOf);
  const [removal, addition] = [
    removeRemote(context, context.remotes.get('origin')),
    addRemote(context, 'two', '../two.git'),
  ].map(review);

  const state = () => work.lines('for-each-ref', '--format=%(refname) %(upstream)');
  const before = state();
  work.git('remote', 'remove', 'origin');
  const after = state();
  const changed = after.filter((row) => !before.includes(row));
  expect(removal[0]).toBe(`In all: ${before.length - after.length} refs deleted, ${changed.length} branches affected.`);
  expect(addition.join('\n')).not.toContain('In all');
});

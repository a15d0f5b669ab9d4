import { cpSync, existsSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { applyPlan } from '../../../src/edit/apply.ts';
import { planEdit } from '../../../src/edit/plan.ts';
import { renameRemote } from '../../../src/edit/remote-recipes.ts';
import { finish, readJournal, undo } from '../../../src/edit/undo.ts';
import { failingAt } from '../../support/failing-disk.ts';
import { test } from '../../support/fixtures.ts';
import { type Place, PROGRAM } from '../../support/sandbox.ts';

const stateOf = (place: Place) =>
  JSON.stringify([
    place.bytes(),
    place.refs(),
    Object.entries(place.snapshot()).flatMap(([name, text]) =>
      /logs.*HEAD|lock$/.test(name) ? [name, text.replace(/^\S+/, '')] : [],
    ),
  ]);

async function rename(place: Place) {
  const { git, context } = await place.open();
  await applyPlan(git, planEdit(context.repo, renameRemote(context, context.remotes.get('origin'), 'up')));
}

// Undoing a rename is a rename, and goes through the same steps as making one.
test.for([
  ['an edit', 'kill'],
  ['an edit', 'full'],
  ['an edit', 'once'],
  ['an undo', 'kill'],
  ['an undo', 'full'],
  ['an undo', 'once'],
] as const)(
  '%s whose every write fails in turn (%s) is as it was, or can be finished and taken back',
  async ([what, how], { box, work }) => {
    const args = what === 'an edit' ? ['set-pushurl', 'origin', 'new'] : ['undo'];
    const states = { before: stateOf(work), after: '' };
    if (what === 'an undo') await rename(work);
    const [start, copy] = [stateOf(work), box.at('copy')];
    const spoiled = (step: number) => {
      rmSync(copy.path, { recursive: true, force: true });
      cpSync(work.path, copy.path, { recursive: true });
      return copy.spawn(process.execPath, ['-r', failingAt(work, step, how), PROGRAM, ...args]);
    };
    spoiled(0);
    states.after = what === 'an edit' ? stateOf(copy) : start;
    let [step, halves] = [1, 0];
    for (let ran = spoiled(step); ran.stderr.includes('SPOILED'); ran = spoiled(++step)) {
      // Deleting a ref needs no space.
      if (ran.status === 0) continue;
      const told = `step ${step}: ${ran.stderr}`;
      const { next } = readJournal(copy.file('.git'));
      const half = next !== undefined && next.progress !== 'done';
      if (how !== 'kill')
        expect(ran.stderr, told).toMatch(
          half ? /half done/ : /as it was|Nothing was changed|Cannot write the undo journal/,
        );
      if (!half) {
        expect(stateOf(copy), told).toBe(start);
        continue;
      }
      const { git } = await copy.open();
      if (halves++ % 2 === 0) {
        await finish(git, next);
        expect(stateOf(copy), told).toBe(states.after);
      }
      await undo(git, readJournal(copy.file('.git')).next);
      expect([stateOf(copy), readJournal(copy.file('.git')).next], told).toEqual([states.before, undefined]);
    }
    expect(step).toBeGreaterThan(6);
    if (how === 'kill') expect(halves).toBeGreaterThan(2);
  },
);

test('if the journal cannot be written, nothing is changed', ({ work }) => {
  work.write('.git/refscope', 'a file in the way');
  const before = work.snapshot();
  expect(work.refscope('set-pushurl', 'origin', 'x')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Cannot write the undo journal.*Nothing was changed/),
  });
  expect(work.snapshot()).toEqual(before);
});

test("another program's lock is not taken for one that a kill left", ({ work }) => {
  work.spawn(process.execPath, ['-r', failingAt(work, 4, 'kill'), PROGRAM, 'set-pushurl', 'origin', 'x']);
  work.write('.git/config.lock', 'theirs');
  expect(work.refscope('undo', '--finish').stderr).toContain('config.lock exists');
  expect(existsSync(work.file('.git/config.lock'))).toBe(true);
});

import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Gradual } from '../../src/model/gradual.ts';
import { Knowledge } from '../../src/model/knowledge.ts';
import { finished, mapped, sorted } from '../../src/model/work.ts';
import { runs } from '../support/properties.ts';

const MANY = Array.from({ length: 20_000 }, (_, index) => index);

/** Knowledge as the interface has it, and a promise of the next time that it calls for a round. */
function watched() {
  const knowledge = new Knowledge();
  knowledge.onQuestion = () => {};
  return { knowledge, woken: () => new Promise<void>((resolve) => Object.assign(knowledge, { onQuestion: resolve })) };
}

test('a sort in steps gives what a stable sort gives', () => {
  const property = fc.property(fc.nat(9000), fc.integer({ min: 1, max: 9973 }), (length, factor) => {
    const items = Array.from({ length }, (_, index) => ({ index, rank: (index * factor) % 101 }));
    const order = (a, b) => a.rank - b.rank;
    const indexes = (list) => list.map(({ index }) => index).join();
    expect(indexes(finished(sorted(items, order)))).toBe(indexes(items.toSorted(order)));
  });
  fc.assert(property, runs(30));
});

test('short work is done at once, and so is long work in a plain command', () => {
  expect(new Gradual(watched().knowledge, () => mapped([1, 2], String)).read()).toEqual(['1', '2']);
  expect(new Gradual(new Knowledge(), () => mapped(MANY, String)).read()).toHaveLength(MANY.length);
});

test('long work counts as a miss until it ends, whatever others miss meanwhile, and is done only once', async () => {
  const { knowledge, woken } = watched();
  let begun = 0;
  const view = new Gradual(knowledge, () => mapped(++begun ? MANY : [], String));
  expect([view.read(), knowledge.misses]).toEqual([undefined, 1]);
  knowledge.ask('object', 'a');
  await woken();
  for (const question of knowledge.takeOpenQuestions()) knowledge.answer(question, null);
  expect([view.read()?.length, knowledge.misses, begun]).toEqual([MANY.length, 2, 1]);
});

test('work that lacked an answer is done again when one comes, and not before', async () => {
  const { knowledge, woken } = watched();
  let begun = 0;
  const view = new Gradual(knowledge, function* () {
    begun++;
    const answer = knowledge.ask('pathExists', 'a');
    yield* mapped(MANY, String);
    return { answer };
  });
  view.read();
  await woken();
  expect([view.read(), begun]).toEqual([{ answer: undefined }, 1]);
  for (const question of knowledge.takeOpenQuestions()) knowledge.answer(question, true);
  view.read();
  await woken();
  expect([view.read(), begun]).toEqual([{ answer: true }, 2]);
});

test('work that is dropped stops', async () => {
  let handled = 0;
  const view = new Gradual(watched().knowledge, () => mapped(MANY, () => handled++));
  view.read();
  const atOnce = handled;
  view.drop();
  for (let turn = 0; turn < 5; turn++) await setImmediate();
  expect([handled, atOnce < MANY.length]).toEqual([atOnce, true]);
});

import { expect } from 'vitest';
import { workspaceOn } from '../../src/cli/workspace.ts';
import { Git } from '../../src/git/git.ts';
import { reload } from '../../src/store/loading.ts';
import type { Ports } from '../../src/store/ports.ts';
import { createAppStore } from '../../src/store/store.ts';
import { test } from '../support/fixtures.ts';

test('names come before counts, all pairs go in one batch, and a reload counts only those that moved', async ({
  box,
  work,
}) => {
  for (const name of ['a', 'b', 'c']) {
    work.git('checkout', '-q', '-b', name, 'origin/main');
    work.commit(name);
  }
  const batches: string[][] = [];
  const real = workspaceOn(new Git(work.path, box.env), 1000);
  const read = async () => {
    const { repo, answerer } = await real.read();
    const answer: typeof answerer.answer = (knowledge, onProgress) => {
      const take = knowledge.takeOpenQuestions.bind(knowledge);
      knowledge.takeOpenQuestions = () => {
        const questions = take();
        batches.push(questions.filter(({ args }) => args[0] !== args[1]).map(({ args }) => args[0]));
        return questions;
      };
      return answerer.answer(knowledge, onProgress);
    };
    return { repo, answerer: { answer, graphFault: null } };
  };
  const store = createAppStore({ home: { ...real, read, watch: () => () => {} } } as unknown as Ports, {
    columns: 80,
    rows: 24,
  });
  const counted = () => new Promise((resolve) => store.subscribe(({ analysis }) => analysis.complete && resolve(null)));

  await reload(store);
  expect([store.getState().analysis.outline.rows.length, batches]).toEqual([5, []]);
  await counted();
  const moved = work.commit('more on c');
  await reload(store);
  await counted();
  expect(batches).toEqual([work.lines('rev-parse', 'a', 'b', 'c~'), [moved]]);
});

import { expect } from 'vitest';
import { workspaceOn } from '../../src/cli/workspace.ts';
import { Git } from '../../src/git/git.ts';
import { readProgress } from '../../src/learn/practice/progress-file.ts';
import { everyEndpoint } from '../../src/model/overview.ts';
import type { Ports } from '../../src/store/ports.ts';
import { analyse } from '../../src/store/repository/counting.ts';
import { reload } from '../../src/store/repository/loading.ts';
import { createAppStore } from '../../src/store/store.ts';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';

/** A store on a real repository. `around` wraps each round of answers. */
function storeOn(place: Place, around = (answer, knowledge, onProgress) => answer(knowledge, onProgress)) {
  const real = workspaceOn(new Git(place.path, place.box.env), 1000);
  const read = async () => {
    const { repo, answerer } = await real.read();
    const answer = (knowledge, onProgress) => around(answerer.answer.bind(answerer), knowledge, onProgress);
    return { repo, answerer: { answer, graphFault: null } };
  };
  const ports = {
    home: { ...real, read, watch: () => () => {} },
    readProgress: () => readProgress(place.box.env),
  } as unknown as Ports;
  const store = createAppStore(ports, { columns: 80, rows: 24 });
  const counted = () =>
    new Promise((resolve) => store.subscribe(({ analysis }) => analysis?.complete && resolve(null)));
  return { store, counted };
}

test('names come before counts, all pairs go in one batch, and a reload counts only those that moved', async ({
  work,
}) => {
  for (const name of ['a', 'b', 'c']) {
    work.git('checkout', '-q', '-b', name, 'origin/main');
    work.commit(name);
  }
  const batches: string[][] = [];
  const { store, counted } = storeOn(work, (answer, knowledge, onProgress) => {
    const take = knowledge.takeOpenQuestions.bind(knowledge);
    knowledge.takeOpenQuestions = () => {
      const questions = take();
      batches.push(questions.filter(({ args }) => args[0] !== args[1]).map(({ args }) => args[0]));
      return questions;
    };
    return answer(knowledge, onProgress);
  });

  await reload(store);
  expect([store.getState().analysis.outline.rows.length, batches]).toEqual([5, []]);
  await counted();
  const moved = work.commit('more on c');
  await reload(store);
  await counted();
  expect(batches).toEqual([work.lines('rev-parse', 'a', 'b', 'c~'), [moved]]);
});

test('a walk is given up once a reload has overtaken it', async ({ work }) => {
  work.commit('mine');
  const rounds: ((commits: number) => void)[] = [];
  const { store, counted } = storeOn(work, (answer, knowledge, onProgress) => {
    rounds.push(onProgress);
    return answer(knowledge, onProgress);
  });
  await Promise.all([reload(store), counted()]);
  expect(() => rounds[0](1)).not.toThrow();
  await reload(store);
  expect(() => rounds[0](2)).toThrow();
});

test('a check that answers while a reload works out many branches is kept', async ({ work }) => {
  const { store, counted } = storeOn(work);
  await Promise.all([reload(store), counted()]);
  const [endpoint] = everyEndpoint(store.getState().analysis.context);
  const listing = await store.getState().workspace.list(endpoint, { signal: new AbortController().signal });
  const { context, answerer } = store.getState().analysis;
  // The reload asks for this just before it starts on the branches.
  const lasting = context.knowledge.lasting.bind(context.knowledge);
  context.knowledge.lasting = () => {
    context.knowledge.lasting = lasting;
    const live = new Map([[endpoint.key, listing]]);
    queueMicrotask(() => store.setState({ analysis: analyse({ ...context, live }, answerer) }));
    return lasting();
  };
  await reload(store);
  const { analysis } = store.getState();
  expect(analysis.context.repo).not.toBe(context.repo);
  expect(analysis.outline.remotes[0].listing).toBe(listing);
});

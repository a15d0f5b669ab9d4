import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { CommitGraph, GraphFault } from '../../src/reader/history/commit-graph.ts';
import { History } from '../../src/reader/history/history.ts';
import { openObjects } from '../../src/reader/objects.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import { histories, plant } from '../support/histories.ts';
import { agrees, runs } from '../support/properties.ts';
import { inSandbox, type Place } from '../support/sandbox.ts';

const line = (length: number) =>
  Array.from({ length }, (_, index) => ({ parents: index ? [index - 1] : [], date: 1_600_000_000 + index }));

async function historyOf(place: Place, withGit = true) {
  const { git, context } = await place.open();
  const repo = withGit ? context.repo : { ...context.repo, version: null };
  const store = openObjects(git, repo);
  const reads = { commits: 0 };
  const counting = {
    ...store,
    ancestors:
      store.ancestors &&
      ((tips, limit, take) => store.ancestors(tips, limit, (...commit) => take(...commit) ?? reads.commits++)),
  };
  return { history: new History(repo, counting), reads };
}

test('counts are the true set differences, with a graph that is whole, split, stale or absent', async () => {
  const drawn = fc.record({
    commits: histories(400),
    tips: fc.array(fc.nat(399), { minLength: 2, maxLength: 7 }),
    graph: fc.constantFrom('none', 'none', 'whole', 'stale', 'split'),
    withGit: fc.boolean(),
  });
  await agrees(drawn, 25, ({ commits, tips, graph, withGit }) =>
    inSandbox(async (box) => {
      const repo = box.init('repo');
      const refs = tips.map((tip, index) => [`refs/heads/b${index}`, tip] as const);
      plant(repo, commits, Object.fromEntries(refs.slice(0, graph === 'whole' ? undefined : 1)));
      if (graph !== 'none') repo.git('commit-graph', 'write', '--reachable', ...(graph === 'split' ? ['--split'] : []));
      plant(repo, commits, Object.fromEntries(refs));
      if (graph === 'split') repo.git('commit-graph', 'write', '--reachable', '--split=no-merge');
      const oids = repo.lines('rev-parse', ...refs.map(([name]) => name));
      const reach = new Map(oids.map((oid) => [oid, new Set(repo.lines('rev-list', oid))]));
      const only = (ours: string, theirs: string) => [...reach.get(ours)].filter((oid) => !reach.get(theirs).has(oid));
      const pairs = oids.flatMap((ours) => oids.map((theirs) => ({ ours, theirs: [theirs] })));
      const { history } = await historyOf(repo, withGit);
      expect(await history.counts(pairs)).toEqual(
        pairs.map(({ ours, theirs: [theirs] }) => ({
          state: 'counted',
          ahead: only(ours, theirs).length,
          behind: only(theirs, ours).length,
          cutOff: false,
        })),
      );
      const { ahead, base } = await history.divergence(oids[0], oids[1]);
      expect(only(oids[0], oids[1])).toEqual(expect.arrayContaining(ahead.map(({ oid }) => oid)));
      expect(base !== null).toBe(only(oids[0], oids[1]).length < reach.get(oids[0]).size);
      expect(history.graphFault).toBeNull();
    }),
  );
});

test('back-dated commits, which mislead the counts of git itself, do not mislead these', async ({ box }) => {
  const repo = box.init('repo');
  const backDated = line(12).map((commit, index) => ({
    ...commit,
    date: index === 0 ? 1_600_000_500 : index === 11 ? 1_600_000_900 : 1_500_000_000 + index,
  }));
  plant(repo, [...backDated, { parents: [11, 0], date: 1_600_001_000 }], { 'refs/heads/main': 11, 'refs/heads/t': 12 });
  repo.git('branch', '-u', 'main', 't');
  expect((await expectAgreement(repo)).branch('t').upstream).toMatchObject({ ahead: 1, behind: 0 });
});

test('more pairs than one pass holds are all counted', async ({ box }) => {
  const repo = box.init('repo');
  plant(repo, line(60), { 'refs/heads/main': 59 });
  const oids = repo.lines('rev-list', '--reverse', 'main');
  const pairs = oids.flatMap((ours, left) =>
    oids.map((theirs, right) => ({
      ours,
      theirs: [theirs],
      ahead: Math.max(0, left - right),
      behind: Math.max(0, right - left),
    })),
  );
  expect(await (await historyOf(repo)).history.counts(pairs)).toMatchObject(
    pairs.map(({ ahead, behind }) => ({ ahead, behind })),
  );
});

test('even with no graph, reading stops soon after the histories have met', async ({ box }) => {
  const repo = box.init('repo');
  plant(repo, line(5000), { 'refs/heads/main': 4999, 'refs/heads/old': 4900 });
  const { history, reads } = await historyOf(repo);
  expect(
    await history.counts([{ ours: repo.git('rev-parse', 'main'), theirs: [repo.git('rev-parse', 'old')] }]),
  ).toMatchObject([{ ahead: 99, behind: 0 }]);
  expect(reads.commits).toBeGreaterThan(0);
  expect(reads.commits).toBeLessThan(500);
});

test.for([5, 80])('a commit that is missing %i back spoils only the pairs that need it', async (depth, { box }) => {
  const repo = box.init('repo');
  repo.set('fastimport.unpackLimit=1000');
  plant(repo, line(90), { 'refs/heads/main': 89, 'refs/heads/near': 88, 'refs/heads/far': 1 });
  const [main, near, far, lost] = repo.lines('rev-parse', 'main', 'near', 'far', `main~${depth}`);
  rmSync(repo.file(`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`));
  const { history } = await historyOf(repo);
  expect(await history.counts([near, far].map((theirs) => ({ ours: main, theirs: [theirs] })))).toMatchObject([
    { ahead: 1 },
    { state: 'missing', oid: lost },
  ]);
});

test('a cut commit-graph is set aside, with the reason, and the counts stay right', async ({ work }) => {
  work.commit('mine');
  work.git('commit-graph', 'write', '--reachable');
  const path = work.file('.git/objects/info/commit-graph');
  chmodSync(path, 0o644);
  writeFileSync(path, readFileSync(path).subarray(0, 1200));
  const { stdout, stderr } = work.refscope('show', '--json');
  expect(JSON.parse(stdout).branches[1].upstream).toMatchObject({ ahead: 1, behind: 0 });
  expect(stderr).toMatch(/commit-graph was not used, because it is cut short/);
});

test('a mangled commit-graph gives values or a GraphFault, and is never read out of bounds', ({ box }) => {
  const repo = box.init('repo');
  plant(repo, [...line(6), { parents: [5, 3, 1, 0], date: 1 }], { 'refs/heads/main': 6 });
  repo.git('commit-graph', 'write', '--reachable');
  const whole = readFileSync(repo.file('.git/objects/info/commit-graph'));
  const offsets = fc.oneof(fc.nat(90), fc.integer({ min: 1050, max: whole.length - 1 }));
  const outcomes = new Set<string>();
  const property = fc.property(
    fc.array(fc.tuple(offsets, fc.nat(255)), { maxLength: 4 }),
    fc.option(fc.nat(whole.length), { freq: 2 }),
    (changes, length) => {
      const bytes = Buffer.from(whole).subarray(0, length ?? undefined);
      for (const [offset, value] of changes) bytes[offset] = value;
      try {
        const graph = new CommitGraph([{ size: bytes.length, at: (offset) => bytes.readUInt32BE(offset) }], 20);
        for (let position = 0; position < graph.size; position++)
          for (const parent of graph.parents(graph.find(graph.oid(position)) < 0 ? 0 : position))
            graph.generation(parent);
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof GraphFault)) throw error;
        outcomes.add('fault');
      }
    },
  );
  fc.assert(property, runs(3000, 50));
  expect(outcomes.size).toBe(2);
});

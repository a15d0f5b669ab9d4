import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { askAll, edit, land, project, tipOf } from '../support/content.ts';
import { test } from '../support/fixtures.ts';
import { histories, plant } from '../support/histories.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox, type Place } from '../support/sandbox.ts';

const writeGraph = (repo: Place) => repo.git('commit-graph', 'write', '--reachable');

function squashed(repo: Place) {
  repo.git('switch', '-q', '-c', 'topic');
  edit(repo, 'a', 1);
  return { how: 'squash', upTo: tipOf(repo), into: land(repo, 'topic', 'squash') };
}

test('a commit-graph, whole or out of date, changes no answer about what is merged', async () => {
  const drawn = fc.record({
    commits: histories(30),
    tips: fc.array(fc.nat(200), { minLength: 3, maxLength: 6 }),
    inGraph: fc.integer({ min: 1, max: 6 }),
  });
  await agrees(drawn, 10, ({ commits, tips, inGraph }) =>
    inSandbox(async (box) => {
      const repo = box.init('repo');
      const refs = tips.map((tip, index) => [`refs/heads/b${index}`, tip] as const);
      plant(repo, commits, Object.fromEntries(refs), true);
      const oids = repo.lines('rev-parse', ...refs.map(([name]) => name));
      const questions = oids.flatMap((base) => oids.map((tip) => [tip, base]));
      const without = await askAll(repo, 'merged', questions);
      repo.feed(`${oids.slice(0, inGraph).join('\n')}\n`, 'commit-graph', 'write', '--stdin-commits');
      const { answers } = await askAll(repo, 'merged', questions);
      expect(answers).toEqual(without.answers);
      // Each commit adds a file of its own, so only an ancestor can be merged.
      const reach = new Map(oids.map((oid) => [oid, repo.lines('rev-list', oid)]));
      expect(answers.map((answer, index) => answer?.upTo === questions[index][0])).toEqual(
        questions.map(([tip, base]) => reach.get(base).includes(tip)),
      );
    }),
  );
});

test('the commit-graph spares git from listing all that has happened since an old branch', async ({ box }) => {
  const repo = project(box);
  const answer = squashed(repo);
  const commit = 'commit refs/heads/main\ncommitter T <t@example.com> 2000000000 +0000\ndata 0\n';
  repo.feed(`${commit}from refs/heads/main^0\n${commit.repeat(3000)}`, 'fast-import', '--quiet');
  const questions = [[answer.upTo, tipOf(repo, 'main')]];
  const without = await askAll(repo, 'merged', questions);
  writeGraph(repo);
  const withGraph = await askAll(repo, 'merged', questions);
  expect([without.answers, withGraph.answers]).toEqual([[answer], [answer]]);
  expect(withGraph.processes).toBeLessThan(without.processes);
});

test('a commit-graph in which each commit is its own parent is set aside', async ({ box }) => {
  const repo = project(box);
  const answer = squashed(repo);
  writeGraph(repo);
  const path = repo.file('.git/objects/info/commit-graph');
  const bytes = readFileSync(path);
  const records = Number(bytes.readBigUInt64BE(bytes.indexOf('CDAT') + 4));
  for (const position of repo.lines('rev-list', '--all').keys())
    bytes.writeUInt32BE(position, records + 36 * position + 20);
  chmodSync(path, 0o644);
  writeFileSync(path, bytes);
  const { answers } = await askAll(repo, 'merged', [[answer.upTo, answer.into]]);
  expect(answers).toEqual([answer]);
});

/* A real reftable needs git 2.45. The questions that are put to git about one can be tried with any. */
import { execFileSync } from 'node:child_process';
import { describe, expect } from 'vitest';
import { applyPlan } from '../../src/edit/apply.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { removeRemote, renameRemote } from '../../src/edit/remote-recipes.ts';
import { undo } from '../../src/edit/undo.ts';
import { has, parseVersion } from '../../src/model/version.ts';
import { fetchTimesThroughGit } from '../../src/reader/reflogs.ts';
import { danglingHeads } from '../../src/reader/refs.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';

const installed = parseVersion(execFileSync('git', ['--version'], { encoding: 'utf8' }));

test('git gives the fetch times and dangling HEADs that the files give', async ({ work, mate, server }) => {
  mate.commit('theirs');
  mate.git('push', '-q');
  work.git('fetch', '-q');
  work.git('remote', 'add', 'two', server.path);
  work.git('symbolic-ref', 'refs/remotes/two/HEAD', 'refs/remotes/two/none');
  const { git, context } = await work.open();
  const { refs, fetchTimes, brokenRefs } = context.repo;
  expect([fetchTimes.size, brokenRefs.length]).not.toContain(0);
  expect(await fetchTimesThroughGit(git, refs, ['origin', 'two'])).toEqual(fetchTimes);
  expect(await danglingHeads(git, refs, ['origin', 'two', 'never fetched'])).toEqual(brokenRefs);
});

describe.runIf(has(installed, 'reftable'))('a reftable repository', () => {
  const cloned = test.extend({
    clone: ({ box, server }, use) => use(box.clone(server, 'table', '--ref-format=reftable')),
  });

  cloned('agrees with git, and knows its age', async ({ clone }) => {
    clone.commit('mine');
    await expectAgreement(clone, { check: true });
    expect(clone.refscope('show').stdout).not.toContain('time unknown');
    clone.spawn('sh', ['-c', String.raw`git branch --track "$(printf 'caf\351')" origin/main`]);
    expect((await clone.show()).branch('café').upstream).toMatchObject({ ahead: 0 });
  });

  cloned('has a dangling HEAD found, and bad config named with its line', ({ box, clone }) => {
    clone.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/none');
    expect(clone.json('doctor').findings.map(({ code }) => code)).toContain('dangling-remote-head');
    box.at('.').write('.gitconfig', '[a]\n\tb = "\n');
    expect(clone.refscope('show')).toMatchObject({ status: 2, stderr: expect.stringContaining('.gitconfig:2') });
  });

  cloned.for(['rename', 'remove'])('takes a %s as foretold, and its undo', async (edit, { clone }) => {
    const before = [clone.bytes(), clone.refs()];
    const { git, context } = await clone.open();
    const origin = context.remotes.get('origin');
    const plan = planEdit(
      context.repo,
      edit === 'rename' ? renameRemote(context, origin, 'up') : removeRemote(context, origin),
    );
    const applied = await applyPlan(git, plan);
    expect(plan.after.refs.under('refs/').map(({ name }) => name)).toEqual(Object.keys(clone.refs()));
    await undo(git, applied);
    expect([clone.bytes(), clone.refs()]).toEqual(before);
  });
});

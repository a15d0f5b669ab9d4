import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { applyPlan } from '../../src/edit/apply.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { addRemote, removeRemote, renameRemote } from '../../src/edit/remote-recipes.ts';
import { undo } from '../../src/edit/undo.ts';
import { test } from '../support/fixtures.ts';
import { configText } from '../support/histories.ts';
import { agrees } from '../support/properties.ts';

const facts = ({ config, refs }) => [
  config.entries.map(({ key, value }) => `${key}=${value}`).sort(),
  refs.under('refs/'),
];

test('the review of a rename or removal comes true, is what git would do, and undo takes it all back', async ({
  box,
  work,
}) => {
  const extras = fc.subarray([
    ...[
      'remote.pushDefault=origin',
      'branch.dev.pushRemote=origin',
      'branch.main.rebase=true',
      'remote.origin.pushurl=x',
    ],
    ...[
      'remote.origin.fetch=^refs/heads/wip/*',
      'remote.origin.fetch=+refs/pull/*:refs/remotes/origin/pr/*',
      'remote.origin.fetch=refs/heads/dev:refs/heads/dev',
    ],
    'remote.twin.fetch=+refs/heads/dev:refs/remotes/origin/dev',
  ]);
  let round = 0;
  await agrees(
    fc.tuple(extras, fc.boolean(), fc.constantFrom('up', 'my/fo.rk', '-dash', null)),
    16,
    async ([settings, packed, name]) => {
      const copy = box.at(`copy${round++}`);
      cpSync(work.path, copy.path, { recursive: true });
      copy.append('.git/config', configText(settings));
      if (packed) copy.git('pack-refs', '--all');
      const state = () => [copy.bytes(), copy.refs(), copy.bytes('.git/logs/refs/remotes/origin/HEAD')];
      const before = state();
      const { git, context } = await copy.open();
      const origin = context.remotes.get('origin');
      const plan = planEdit(context.repo, name ? renameRemote(context, origin, name) : removeRemote(context, origin));
      const twin = box.at(`twin${round}`);
      cpSync(copy.path, twin.path, { recursive: true });
      twin.git('remote', ...(name ? ['rename', '--', 'origin', name] : ['remove', 'origin']));
      expect(facts(plan.after)).toEqual(facts((await twin.open()).context.repo));
      const applied = await applyPlan(git, plan);
      expect(facts(plan.after)).toEqual(facts((await copy.open()).context.repo));
      await undo(git, applied);
      expect(state()).toEqual(before);
    },
  );
});

test('undo refuses, and changes nothing, if a ref has moved since', async ({ work, mate }) => {
  const { git, context } = await work.open();
  const applied = await applyPlan(
    git,
    planEdit(context.repo, renameRemote(context, context.remotes.get('origin'), 'up')),
  );
  mate.commit('theirs');
  mate.git('push', '-q');
  work.git('fetch', '-q', 'up');
  const before = [work.bytes(), work.refs()];
  await expect(undo(git, applied)).rejects.toThrow(/refs\/remotes\/up\/main has changed/);
  expect([work.bytes(), work.refs()]).toEqual(before);
});

test('an edit that git gives up half-way is taken back', async ({ work }) => {
  const { git, context } = await work.open();
  const before = [work.bytes(), work.refs()];
  work.write('.git/refs/remotes/up/main.lock', '');
  await expect(
    applyPlan(git, planEdit(context.repo, renameRemote(context, context.remotes.get('origin'), 'up'))),
  ).rejects.toThrow(/git says.*rolled back/);
  expect([work.bytes(), work.refs()]).toEqual(before);
});

test.for(['ok', 'a/b', 'a.b', '-x', 'a b', 'a..b', 'a:b', '.a', 'a*', 'origin', ''])(
  '"%s" is a good name for a remote exactly when git says so',
  async (name, { work }) => {
    const { context } = await work.open();
    const add = () => planEdit(context.repo, addRemote(context, name, 'url')).files[0].after;
    if (work.tryGit('remote', 'add', '--', name, 'url').status === 0) expect(add()).toBe(work.bytes());
    else expect(add).toThrow(/name/);
  },
);

test('a rename carries reflogs along, and a pushDefault that git itself would leave behind', async ({ work }) => {
  work.set('remote.bare.url=x', 'remote.pushDefault=bare');
  const log = work.git('reflog', '--format=%gs', 'origin/HEAD');
  for (const [from, to] of [
    ['bare', 'new'],
    ['origin', 'up'],
  ]) {
    const { git, context } = await work.open();
    await applyPlan(git, planEdit(context.repo, renameRemote(context, context.remotes.get(from), to)));
  }
  expect([work.git('config', 'remote.pushDefault'), work.git('reflog', '--format=%gs', 'up/HEAD')]).toEqual([
    'new',
    log,
  ]);
});

test('a push URL for the same repository over ssh stops no pushes, so there is no warning', ({ work }) => {
  work.git('remote', 'set-url', 'origin', 'https://example.com/team/app.git');
  expect(work.refscope('set-pushurl', 'origin', 'git@example.com:team/app.git')).toMatchObject({
    status: 0,
    stderr: '',
  });
});

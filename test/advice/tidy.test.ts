import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { tidyPlanOf } from '../../src/advice/tidy.ts';
import { tidyJson } from '../../src/advice/tidy-json.ts';
import { everyEndpoint } from '../../src/model/overview.ts';
import { land, tipOf } from '../support/content.ts';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';

async function planOf(place: Place, { everyMerged = false, check = false } = {}) {
  const { context, settle, ...reading } = await place.open();
  if (check) await reading.check(everyEndpoint(context));
  const plan = await settle(() => tidyPlanOf(context, everyMerged));
  expect(plan.settled).toBe(true);
  return { ...plan, json: tidyJson(plan), row: (name: string) => plan.rows.find((row) => row.name === name) };
}

/** Pushes a branch of two commits, and goes back to main. */
function publish(work: Place, name: string) {
  work.git('switch', '-q', '--no-track', '-c', name, 'origin/main');
  work.commit(`${name} 1`);
  work.commit(`${name} 2`);
  work.git('push', '-q', '-u', 'origin', name);
  work.git('switch', '-q', 'main');
}

/** The teammate merges a pushed branch, and deletes it from the server unless it is `kept`. */
function accept(mate: Place, name: string, how: string, kept = false) {
  mate.git('fetch', '-q');
  const into = land(mate, `origin/${name}`, how);
  mate.git('push', '-q', 'origin', 'main', ...(kept ? [] : [`:${name}`]));
  return into;
}

function finished({ work, mate }, name = 'topic') {
  publish(work, name);
  accept(mate, name, 'squash');
  work.git('fetch', '-q', '--prune');
}

test('merged, rebased and squashed branches go; continued and abandoned ones stay; the rest catch up', async ({
  work,
  mate,
}) => {
  for (const name of ['merge', 'rebase', 'squash', 'continued', 'abandoned']) publish(work, name);
  const deleted = ['merge', 'rebase', 'squash'].map((name) => ({
    name,
    oid: tipOf(work, name),
    merged: name,
    into: accept(mate, name, name),
  }));
  accept(mate, 'continued', 'squash');
  mate.git('push', '-q', 'origin', ':abandoned', 'main:dev');
  work.git('switch', '-q', 'continued');
  work.commit('more');
  work.git('switch', '-q', 'main');
  work.git('fetch', '-q', '--prune');

  const { json, row } = await planOf(work);
  const onlyHere = (name: string) => Number(work.git('rev-list', '--count', name, '--not', '--remotes'));
  const upTo = work.git('rev-parse', '--short=7', 'continued^');
  expect(json).toEqual({
    version: 1,
    base: 'refs/remotes/origin/main',
    asOf: expect.stringMatching(/^\d{4}-/),
    delete: deleted,
    fastForward: ['dev', 'main'].map((name) => ({ name, from: tipOf(work, name), to: tipOf(work, `${name}@{u}`) })),
    keep: [
      { name: 'abandoned', code: 'unmerged', reason: 'not merged into origin/main, though its upstream is gone' },
      { name: 'continued', code: 'continued', reason: `merged by squash up to ${upTo}, then continued` },
    ].map((kept) => ({ ...kept, onlyHere: onlyHere(kept.name) })),
  });
  expect(['squash', 'abandoned', 'continued', 'main'].map((name) => row(name).deleting)).toEqual([
    'free',
    'word',
    'word',
    'never',
  ]);
  expect([row('main').checkedOut, row('dev').checkedOut]).toEqual([true, false]);
});

test('a merged branch whose upstream lives, or that has none, goes only when asked for', async ({ work, mate }) => {
  publish(work, 'topic');
  accept(mate, 'topic', 'squash', true);
  work.git('fetch', '-q', '--prune');
  work.git('branch', 'fresh');
  const plan = await planOf(work);
  expect(plan.json.delete).toEqual([]);
  expect(plan.rows.filter(({ action }) => action === 'unmarked').map(({ name }) => name)).toEqual([
    'dev',
    'fresh',
    'topic',
  ]);
  const { json } = await planOf(work, { everyMerged: true });
  expect(json.delete.map(({ name }) => name)).toEqual(['dev', 'fresh', 'topic']);
});

test('an unmerged branch needs the typed word only if no remote has its commits', async ({ work, mate }) => {
  publish(work, 'topic');
  expect((await planOf(work)).row('topic')).toMatchObject({ code: 'unmerged', onlyHere: 0, deleting: 'free' });
  mate.git('push', '-q', 'origin', ':topic');
  expect((await planOf(work, { check: true })).row('topic').deleting).toBe('word');
});

test('a check finds an upstream gone before a prune does', async ({ work, mate }) => {
  publish(work, 'topic');
  accept(mate, 'topic', 'squash');
  work.git('fetch', '-q');
  expect((await planOf(work)).row('topic').action).toBe('unmarked');
  expect((await planOf(work, { check: true })).row('topic').action).toBe('delete');
});

test('a merged branch stays while it is checked out, in a worktree, tracked or aliased', async ({
  team,
  work,
  box,
}) => {
  for (const name of ['here', 'there', 'parent', 'aliased']) finished(team, name);
  work.git('switch', '-q', 'here');
  work.git('worktree', 'add', '-q', '../other', 'there');
  work.git('branch', '-q', '--track', 'child', 'parent');
  work.git('symbolic-ref', 'refs/heads/alias', 'refs/heads/aliased');
  const { row } = await planOf(work, { everyMerged: true });
  const reasons = {
    here: 'checked out',
    there: `in use in the worktree ${box.root}/other`,
    parent: 'child tracks it',
    aliased: 'alias tracks it',
    alias: 'another name for aliased',
  };
  for (const [name, reason] of Object.entries(reasons))
    expect(row(name)).toMatchObject({ action: 'keep', reason, deleting: 'never' });
});

test('the base stays even when it is level and not checked out', async ({ work }) => {
  work.git('switch', '-q', 'dev');
  expect((await planOf(work, { everyMerged: true })).row('main')).toMatchObject({ action: 'keep', code: 'base' });
});

test("in a fork, a branch is merged once the fork's parent has it", async ({ box, work, mate, server }) => {
  const fork = box.clone(server, 'fork.git', '--bare');
  work.git('remote', 'rename', 'origin', 'upstream');
  work.git('remote', 'add', '-f', 'origin', fork.path);
  publish(work, 'topic');
  mate.git('fetch', '-q', fork.path, 'topic:topic');
  const into = land(mate, 'topic', 'squash');
  mate.git('push', '-q');
  fork.git('branch', '-D', 'topic');
  work.git('fetch', '-q', '--all', '--prune');
  expect((await planOf(work)).json).toMatchObject({
    base: 'refs/remotes/upstream/main',
    delete: [{ name: 'topic', into }],
  });
});

const STATES: Record<string, (work: Place) => unknown> = {
  'an edit of another file': (work) => work.write('second', 'mine'),
  'another file staged': (work) => work.write('mine', 'mine') && work.git('add', 'mine'),
  'an edit of an incoming file': (work) => work.write('first', 'mine'),
  'an untracked file in the way': (work) => work.write('new/file', 'mine'),
  'an untracked file where a folder comes': (work) => work.write('new', 'mine'),
  'an untracked folder where a file comes': (work) => work.write('new/file/mine', 'mine'),
  'an untracked file in an incoming folder': (work) => work.write('new/mine', 'mine'),
  'a merge under way': (work) => work.git('merge', '--no-commit', '--no-ff', '-s', 'ours', 'origin/main'),
};

test.for(Object.keys(STATES))('with %s, the checked-out branch moves if git lets it', async (state, { work, mate }) => {
  mate.write('first', 'theirs');
  mate.write('new/file', 'theirs');
  mate.commit('third');
  mate.git('push', '-q');
  work.git('fetch', '-q');
  STATES[state](work);
  const row = (await planOf(work)).row('main');
  const allowed = work.tryGit('merge', '--ff-only', '@{u}').status === 0;
  expect(row).toMatchObject(
    allowed ? { action: 'fast-forward', to: tipOf(work) } : { action: 'keep', code: 'blocked' },
  );
});

test('a branch that has diverged, or is behind in another worktree, is not moved', async ({ work, mate }) => {
  mate.commit('third');
  mate.git('push', '-q', 'origin', 'main', 'main:dev');
  work.commit('mine');
  work.git('worktree', 'add', '-q', '../other', 'dev');
  work.git('fetch', '-q');
  expect((await planOf(work)).json.fastForward).toEqual([]);
});

test('a missing commit, a damaged ref or a damaged upstream spoils only its own row', async ({ team, work }) => {
  for (const name of ['sound', 'lost', 'unsure']) finished(team, name);
  rmSync(work.file(`.git/objects/${tipOf(work, 'lost^').replace(/^../, '$&/')}`));
  for (const ref of ['heads/damaged', 'remotes/origin/unsure']) work.write(`.git/refs/${ref}`, '\0'.repeat(41));
  const { json, row } = await planOf(work);
  expect(json.delete.map(({ name }) => name)).toEqual(['sound']);
  expect(row('lost')).toMatchObject({ code: 'unjudged', onlyHere: null, deleting: 'word' });
  expect(row('damaged')).toMatchObject({ code: 'unjudged', deleting: 'never' });
});

test('with no remote there is no base, and nothing is deleted', async ({ work }) => {
  work.git('remote', 'remove', 'origin');
  const { json } = await planOf(work, { everyMerged: true });
  expect(json).toMatchObject({ base: null, asOf: null, delete: [], keep: [{ code: 'unjudged' }, { code: 'in-use' }] });
});

test('nothing is planned before the answers are in', async ({ team, work }) => {
  finished(team);
  const { rows, settled } = tidyPlanOf((await work.open()).context);
  expect(settled).toBe(false);
  expect(rows.map(({ action }) => action)).toEqual(['keep', 'keep', 'keep']);
});

import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { actingAs, adviceFor, follow, type } from '../support/advice.ts';
import { type Stage, staged } from './stage.ts';

const REBASE = ['git pull --rebase', 'git push'];
const MERGE = ['git pull --no-rebase --no-edit', 'git push'];

function diverge(s: Stage) {
  s.annPushes('main', 'theirs');
  s.me.commit('mine');
  s.me.git('fetch');
}

describe('counts', () => {
  test(
    'level, ahead and behind',
    staged(async (s) => {
      await s.leads('level', []);
      s.me.commit('mine');
      expect(await s.leads('ahead', ['git push'])).toMatchObject({
        onlyHere: 1,
        base: { ref: 'refs/remotes/origin/main', ahead: 1, behind: 0 },
      });
      s.annPushes('main', 'theirs');
      s.me.git('fetch');
      await s.leads('behind', ['git pull --ff-only']);
    }),
  );

  test(
    'a branch that is not checked out is moved without touching the files, and one in a worktree is moved there',
    staged(async (s) => {
      s.topic('one');
      s.annPushes('main', 'theirs');
      s.me.git('fetch');
      await s.leads('behind', ['git fetch origin main:main'], { branch: 'main' });
      s.me.git('worktree', 'add', '../other tree', 'main');
      s.annPushes('main', 'more');
      s.me.git('fetch');
      await s.leads('behind', [/^git -C '.*other tree' pull --ff-only$/], { branch: 'main' });
      expect(s.box.at('other tree').git('status', '--porcelain')).toBe('');
      rmSync(s.box.at('other tree').path, { recursive: true });
      const missing = await adviceFor(s.me, 'main');
      expect(missing.code).toBe('missing-worktree');
      expect(type(s.me, missing.ways[1].commands).ok).toBe(true);
      await s.leads('level', [], { branch: 'main' });
    }),
  );

  test.each([
    [[], REBASE],
    [['pull.ff=only'], REBASE],
    [['pull.rebase=false'], MERGE],
    [['pull.rebase=false', 'pull.ff=only'], MERGE],
    [
      ['pull.rebase=false', 'merge.ff=only'],
      ['git pull --no-rebase --ff --no-edit', 'git push'],
    ],
    [['push.default=matching'], ['git pull --rebase', 'git push origin main']],
  ])('both have new commits, with %j', (settings, commands) =>
    staged(async (s) => {
      s.me.set(...settings);
      diverge(s);
      const { ways } = await s.leads('diverged', commands);
      expect(s.subjects('main')).toEqual(['mine', 'start', 'theirs']);
      expect(ways.at(-1)).toMatchObject({ needsWord: true, goal: expect.stringContaining('"theirs" by Ann') });
    })(),
  );

  test(
    'own merges are not flattened',
    staged(async (s) => {
      s.me.git('switch', '-c', 'side');
      s.me.commit('side');
      s.me.git('switch', 'main');
      s.me.git('merge', '--no-ff', 'side');
      diverge(s);
      await s.leads('diverged', MERGE);
    }),
  );

  test(
    'uncommitted work comes through, also a visit to another branch',
    staged(async (s) => {
      diverge(s);
      s.me.write('start', 'changed');
      await s.leads('diverged', ['git pull --rebase --autostash', 'git push']);
      s.me.git('commit', '-am', 'changed');
      s.annPushes('main', 'more');
      s.me.git('fetch');
      s.me.git('switch', '-c', 'side');
      s.me.write('start', 'again');
      await s.leads('diverged', null, { branch: 'main', works: false });
      expect(s.me.git('status', '--porcelain', '-b')).toBe('## side\n M start');
      expect(s.subjects('main')).toContain('changed');
    }),
  );

  test(
    'an untracked file in the way is for the person to move',
    staged(async (s) => {
      diverge(s);
      s.me.write('theirs', 'precious');
      expect((await s.leads('diverged', [], { works: false })).ways[0].goal).toContain('untracked theirs');
    }),
  );

  test(
    'what a check has seen is fetched first',
    staged(async (s) => {
      s.topic('one');
      s.amend();
      s.annPushes('topic', 'theirs');
      await s.leads('remote-changed', ['git fetch origin'], { check: true });
      expect(s.files('topic')).toEqual(['amendment', 'one', 'start', 'theirs']);
    }),
  );

  test(
    'unrelated histories are replayed on theirs',
    staged(async (s) => {
      s.me = actingAs(s.box.init('fresh'), 'Me');
      s.me.commit('mine');
      s.me.git('remote', 'add', '-f', 'origin', s.server.path);
      await s.leads('unrelated', ['git branch -u origin/main', ...REBASE]);
      expect(s.subjects('main')).toEqual(['mine', 'start']);
    }),
  );

  test(
    'a bare clone records nothing of its remote, so only a check tells',
    staged(async (s) => {
      s.me = s.clone('bare.git', '--bare');
      expect(await adviceFor(s.me)).toMatchObject({ code: 'unknown', commands: [] });
      expect(await adviceFor(s.me, null, { check: true })).toMatchObject({ code: 'level' });
    }),
  );

  test(
    'a shallow clone is deepened before it is called unrelated',
    staged(async (s) => {
      s.me = s.clone('shallow', '--depth=1');
      s.annPushes('main', 'two', 'three');
      s.me.git('fetch', '--depth=1');
      await s.leads('shallow', ['git fetch --unshallow origin']);
      expect(s.subjects('main', s.me)).toEqual(['start', 'three', 'two']);
    }),
  );
});

describe('HEAD', () => {
  test(
    'commits on a detached HEAD get a branch',
    staged(async (s) => {
      s.me.git('switch', '--detach');
      await s.leads('detached', ['git switch main']);
      s.me.git('switch', '--detach');
      const tip = s.me.commit('mine');
      expect(await s.leads('detached', [`git switch -c work-${tip.slice(0, 7)}`])).toMatchObject({
        name: null,
        onlyHere: 1,
      });
    }),
  );

  test(
    'with no commit yet, what is staged is committed and pushed',
    staged(async (s) => {
      s.server = s.box.init('empty.git', '--bare');
      s.me = s.clone('new');
      s.me.write('file', 'text');
      await s.leads('no-commit', [], { works: false });
      s.me.git('add', 'file');
      await s.leads('no-commit', ["git commit -m 'Initial commit'"]);
      expect(s.files(s.branches()[0])).toEqual(['file']);
    }),
  );

  test.each(['merge', 'rebase'])(
    'a %s that stops at a foreseen conflict is aborted, or settled and continued',
    (kind) =>
      staged(async (s) => {
        s.me.set(`pull.rebase=${kind === 'rebase'}`);
        s.annPushes('main', 'same');
        s.me.write('same', 'mine');
        s.me.commit('mine');
        s.me.git('fetch');
        const advice = await adviceFor(s.me);
        expect(await advice.conflicts()).toEqual(['same']);
        expect(type(s.me, advice.commands).ok).toBe(false);
        const stopped = await s.leads('under-way', [], { works: false });
        expect(stopped.summary).toContain('conflict in same');
        expect((await adviceFor(s.me, 'main')).code).toBe('under-way');
        expect(type(s.me, stopped.ways[1].commands).ok).toBe(true);
        expect((await adviceFor(s.me)).code).toBe('diverged');
        type(s.me, advice.commands);
        s.me.write('same', 'both');
        s.me.git('add', 'same');
        await s.leads('under-way', null);
        expect(s.server.git('show', 'main:same')).toBe('both');
      })(),
  );

  test(
    'a stash that did not apply leaves conflicts to settle',
    staged(async (s) => {
      s.ann.write('start', 'hers');
      s.ann.git('commit', '-am', 'hers');
      s.ann.git('push');
      s.me.write('start', 'mine');
      s.me.git('fetch');
      expect((await follow(s.me)).map(({ code }) => code)).toEqual(['behind', 'conflicts']);
      expect(s.me.bytes('start')).toContain('mine');
    }),
  );
});

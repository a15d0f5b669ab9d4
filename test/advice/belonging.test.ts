import { describe, expect, test } from 'vitest';
import { adviceFor, type } from '../support/advice.ts';
import { type Stage, staged } from './stage.ts';

describe('merged and gone', () => {
  const LEAVE = ['git switch main', 'git merge --ff-only origin/main', 'git branch -D topic'];

  test.each(['merge', 'rebase', 'squash'] as const)('merged by %s', (how) =>
    staged(async (s) => {
      s.topic('one', 'two');
      s.merge(how, { deleting: how !== 'rebase' });
      s.me.git('fetch', '--prune');
      expect((await s.leads('merged', LEAVE)).merged).toBe(how);
      expect(s.branches(s.me)).toEqual(['main']);
      expect(s.branches()).toEqual(how === 'rebase' ? ['main', 'topic'] : ['main']);
    })(),
  );

  test(
    'a check finds it deleted, and the prune spares own tags and changed files',
    staged(async (s) => {
      s.topic('one');
      s.merge('squash');
      s.me.git('tag', 'mine');
      s.me.set('fetch.pruneTags=true');
      s.me.write('one', 'changed');
      await s.leads('remote-changed', ['git fetch --prune --no-prune-tags origin'], { check: true });
      expect([s.me.git('tag'), s.me.git('status', '--porcelain'), ...s.branches(s.me)]).toEqual([
        'mine',
        ' M one',
        'main',
      ]);
    }),
  );

  test(
    'develop goes on after it is merged',
    staged(async (s) => {
      s.me.git('switch', '-c', 'develop');
      s.me.commit('one');
      s.me.git('push', '-u', 'origin', 'develop', 'develop:main');
      expect((await s.leads('level', [], { works: false })).merged).toBe('merge');
    }),
  );

  test(
    'merged in another worktree',
    staged(async (s) => {
      s.topic('one');
      s.me.git('switch', 'main');
      s.me.git('worktree', 'add', '../tree', 'topic');
      s.merge('squash');
      s.me.git('fetch', '--prune');
      await s.leads('merged', [/^git -C \S+ switch --detach$/, 'git branch -D topic'], {
        branch: 'topic',
        works: false,
      });
    }),
  );

  test.each([true, false])('merged, then continued (deleted there: %s)', (deleting) =>
    staged(async (s) => {
      s.topic('one', 'two');
      s.merge('squash', { deleting });
      s.me.commit('later');
      s.me.git('fetch', '--prune');
      await s.leads('merged-then-continued', [/^git rebase --onto origin\/main \w+$/], { works: !deleting });
      expect(s.me.lines('log', '--format=%s', 'origin/main..topic')).toEqual(['later']);
      expect(s.branches()).toEqual(deleting ? ['main'] : ['main', 'topic']);
    })(),
  );

  test(
    'gone and not merged: the commits are counted and kept',
    staged(async (s) => {
      s.topic('one', 'two');
      s.ann.git('push', 'origin', ':topic');
      s.me.git('fetch', '--prune');
      const { summary, onlyHere, ways } = await s.leads('gone', [], { works: false });
      expect([summary, onlyHere]).toEqual(['origin/topic was deleted, and 2 commits of topic are only here.', 2]);
      expect(type(s.me, ways[1].commands).ok).toBe(true);
      await s.leads('level', []);
    }),
  );

  test.each([
    ['after a prune', [], false],
    ['by a check', [], true],
    ['in a single-branch clone', ['--single-branch'], true],
  ])('the default branch was renamed, seen %s', (_, options, check) =>
    staged(async (s) => {
      s.me = s.clone('old', ...options);
      s.me.commit('mine');
      s.server.git('branch', '-m', 'main', 'trunk');
      if (!check) s.me.git('fetch', '--prune');
      await s.leads('default-renamed', null, { check });
      expect([...s.branches(), ...s.branches(s.me)]).toEqual(['trunk', 'trunk']);
      expect(s.me.lines('for-each-ref', '--format=%(refname:lstrip=2) %(symref:short)', 'refs/remotes')).toEqual([
        'origin/HEAD origin/trunk',
        'origin/trunk',
      ]);
      expect(s.subjects('trunk')).toContain('mine');
    })(),
  );

  test(
    'a new default with a name of its own is asked for',
    staged(async (s) => {
      s.server.git('branch', '-m', 'main', 'live');
      s.me.git('fetch', '--prune');
      await s.leads('default-renamed', null);
      expect(s.branches(s.me)).toEqual(['live']);
    }),
  );
});

describe('where a branch belongs', () => {
  test(
    'nothing of its own, never pushed, and pushed without -u',
    staged(async (s) => {
      s.me.git('switch', '-c', 'login');
      s.annPushes('main', 'meanwhile');
      s.me.git('fetch');
      expect((await s.leads('nothing-yet', [], { works: false })).merged).toBe(null);
      s.me.commit('one');
      expect((await s.leads('never-pushed', ['git push -u origin login'])).label).toBe('1 only here');
      s.me.git('branch', '--unset-upstream');
      await s.leads('no-upstream', ['git branch -u origin/login']);
    }),
  );

  test(
    'a name that a shell or git could misread stays a name',
    staged(async (s) => {
      s.me.git('switch', '-c', "+a$(b)'c");
      s.me.commit('one');
      await s.leads('never-pushed', null);
      expect(s.branches()).toEqual(["+a$(b)'c", 'main']);
    }),
  );

  test(
    "someone else's branch of the same name is left alone",
    staged(async (s) => {
      s.me.git('switch', '-c', 'fix');
      s.me.commit('mine');
      s.annPushes('fix', 'hers');
      s.me.git('fetch');
      await s.leads('name-taken', null);
      expect(s.subjects('fix')).toEqual(['hers', 'start']);
    }),
  );

  test(
    'a single-branch clone is widened, so that @{upstream} works',
    staged(async (s) => {
      s.me = s.clone('single', '--single-branch');
      s.me.git('switch', '-c', 'login');
      s.me.commit('one');
      await s.leads('not-fetched', ["git remote set-branches origin '*'", 'git fetch origin']);
      expect(s.me.git('rev-parse', '--abbrev-ref', '@{upstream}')).toBe('origin/login');
    }),
  );

  test.each(['simple', 'current'])('started from origin/main, or renamed here, with push.default=%s', (mode) =>
    staged(async (s) => {
      s.me.set(`push.default=${mode}`);
      s.me.git('switch', '-c', 'login', 'origin/main');
      s.me.commit('one');
      await s.leads('other-name', ['git push -u origin login']);
      s.me.git('branch', '-m', 'sign-in');
      expect((await s.leads('other-name', ['git push -u origin sign-in'])).label).toBe('renamed here');
      expect(s.subjects('main')).toEqual(['start']);
    })(),
  );

  function fork(s: Stage) {
    s.box.at('.').git('clone', '--bare', s.server.path, 'fork.git');
    return s.box.at('fork.git');
  }

  test.each(['remote', 'URL'])("a contributor's branch under another name, by %s", (by) =>
    staged(async (s) => {
      const theirs = fork(s);
      s.ann.commit('hers');
      s.ann.git('push', theirs.path, 'HEAD:fix');
      const remote = by === 'URL' ? theirs.path : 'ann';
      if (by === 'remote') s.me.git('remote', 'add', 'ann', theirs.path);
      s.me.git('fetch', remote, 'fix:ann-fix');
      s.me.git('switch', 'ann-fix');
      s.me.set(`branch.ann-fix.remote=${remote}`, 'branch.ann-fix.merge=refs/heads/fix');
      s.me.commit('mine');
      expect((await adviceFor(s.me)).commands).toEqual([`git push ${remote} HEAD:fix`]);
      await s.leads('contributor-branch', [`git push ${remote} HEAD:fix`], { check: true, works: false });
      expect([s.branches(theirs), s.subjects('fix', theirs)]).toEqual([
        ['fix', 'main'],
        ['hers', 'mine', 'start'],
      ]);
    })(),
  );

  test(
    "a pull request's ref has nothing to type",
    staged(async (s) => {
      s.ann.commit('hers');
      s.ann.git('push', 'origin', 'HEAD:refs/pull/7/head');
      s.me.git('fetch', 'origin', 'refs/pull/7/head:pr');
      s.me.git('switch', 'pr');
      s.me.set('branch.pr.remote=origin', 'branch.pr.merge=refs/pull/7/head');
      s.me.commit('mine');
      expect((await s.leads('pull-request', [], { works: false })).ways).toMatchObject([
        { goal: expect.stringContaining("author's") },
      ]);
    }),
  );

  test.each(['origin', 'upstream'])('a fork is behind its parent, with main tracking %s', (tracked) =>
    staged(async (s) => {
      const mine = fork(s);
      s.annPushes('main', 'news');
      s.me.git('remote', 'set-url', 'origin', mine.path);
      s.me.git('remote', 'add', '-f', 'upstream', s.server.path);
      s.me.git('branch', '-u', `${tracked}/main`);
      s.me.set('remote.pushDefault=origin');
      await s.leads('fork-behind', [`git pull --ff-only${tracked === 'origin' ? ' upstream main' : ''}`, 'git push']);
      expect(s.subjects('main', mine)).toEqual(['news', 'start']);
    })(),
  );

  test(
    "a branch that was started from a fork's parent is published in the fork",
    staged(async (s) => {
      const mine = fork(s);
      s.me.git('remote', 'set-url', 'origin', mine.path);
      s.me.git('remote', 'add', '-f', 'upstream', s.server.path);
      s.me.git('switch', '-c', 'topic', 'upstream/main');
      s.me.commit('mine');
      await s.leads('other-name', ['git push -u origin topic']);
      expect([s.branches(), s.branches(mine)]).toEqual([['main'], ['main', 'topic']]);
    }),
  );

  test(
    'a branch that pulls from the parent and pushes to a fork keeps both',
    staged(async (s) => {
      const mine = fork(s);
      s.me.git('remote', 'add', '-f', 'fork', mine.path);
      s.me.git('switch', '-c', 'topic', 'origin/main');
      s.me.set('branch.topic.pushRemote=fork');
      s.me.commit('mine');
      s.annPushes('main', 'news');
      s.me.git('fetch');
      await s.leads('never-pushed', ['git push']);
      expect([s.branches(), s.subjects('topic', mine)]).toEqual([['main'], ['mine', 'news', 'start']]);
      expect(s.me.git('rev-parse', '--abbrev-ref', '@{upstream}')).toBe('origin/main');
    }),
  );
});

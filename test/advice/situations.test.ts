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

describe('you rewrote pushed commits', () => {
  const deeds = {
    amended: (s: Stage) => s.amend(),
    rebased(s: Stage) {
      s.annPushes('main', 'meanwhile');
      s.me.git('pull', '--rebase', 'origin', 'main');
    },
    squashed(s: Stage) {
      s.me.git('reset', '--soft', 'HEAD~2');
      s.me.git('commit', '-m', 'both');
    },
  };
  const each = test.each(Object.keys(deeds) as (keyof typeof deeds)[]);

  each('%s: force with a lease', (deed) =>
    staged(async (s) => {
      s.topic('one', 'two');
      deeds[deed](s);
      const tip = s.me.git('rev-parse', 'HEAD');
      expect((await s.leads('you-rewrote', ['git push --force-with-lease'])).label).toBe(`you ${deed}`);
      expect(s.server.git('rev-parse', 'topic')).toBe(tip);
    })(),
  );

  each('%s, and Ann has built on it: hers is kept', (deed) =>
    staged(async (s) => {
      s.topic('one', 'two');
      s.annPushes('topic', 'theirs');
      deeds[deed](s);
      s.me.git('fetch');
      const mine = s.files('HEAD', s.me);
      const { ways } = await s.leads('you-rewrote-shared', null);
      s.server.git('merge-base', '--is-ancestor', s.ann.git('rev-parse', 'topic'), 'topic');
      expect(s.files('topic')).toEqual([...mine, 'theirs'].sort());
      expect(s.subjects('topic')).toEqual([...new Set(s.subjects('topic'))]);
      expect(ways.at(-1)?.goal).toContain('"theirs" by Ann');
    })(),
  );

  test(
    'hers is kept after a pull and a reset, which --force-if-includes lets through',
    staged(async (s) => {
      s.topic('one');
      s.annPushes('topic', 'theirs');
      s.amend();
      s.me.git('pull', '--no-rebase');
      s.me.git('reset', '--hard', 'ORIG_HEAD');
      s.me.git('push', '--dry-run', '--force-with-lease', '--force-if-includes');
      await s.leads('you-rewrote-shared', null);
      expect(s.files('topic')).toEqual(['amendment', 'one', 'start', 'theirs']);
    }),
  );

  test(
    'on the default branch the difference becomes a commit, without what is staged',
    staged(async (s) => {
      s.me.commit('one');
      s.me.git('push');
      s.me.write('one', 'corrected');
      s.me.git('commit', '-a', '--amend', '--no-edit');
      await s.leads('you-rewrote-default', [
        'git reset --soft origin/main',
        `git commit -m 'Revise "one"'`,
        'git push',
      ]);
      expect(s.server.git('show', 'main:one')).toBe('corrected');
      s.amend();
      s.me.commit('later');
      s.me.write('secret', 'secret');
      s.me.git('add', 'secret');
      await s.leads('you-rewrote-default', null);
      expect(s.files('main')).toEqual(['amendment', 'later', 'one', 'start']);
      expect(s.server.git('log', '-1', '--format=%s', 'main')).toBe('later');
      expect(s.me.git('status', '--porcelain')).toBe('A  secret');
    }),
  );

  test(
    'a commit of yours from another clone is your own too',
    staged(async (s) => {
      s.topic('one');
      s.me = s.clone('laptop', '--branch=topic');
      s.me.git('commit', '--amend', '-m', 'reworded');
      await s.leads('you-rewrote', ['git push --force-with-lease']);
    }),
  );

  test(
    'a commit that was thrown away, not replaced, is not forced off',
    staged(async (s) => {
      s.topic('one', 'two');
      s.me.git('reset', '--hard', 'HEAD~1');
      expect((await adviceFor(s.me)).ways.map(({ commands }) => commands[0])).toEqual([
        'git pull --ff-only',
        expect.stringContaining('--force-with-lease=topic:'),
      ]);
      s.me.commit('other');
      await s.leads('diverged', REBASE);
      expect(s.files('topic')).toEqual(['one', 'other', 'start', 'two']);
    }),
  );

  test(
    'with no reflog, force does not come first',
    staged(async (s) => {
      s.topic('one');
      s.amend();
      s.me.git('reflog', 'expire', '--expire=now', '--all');
      expect((await s.leads('diverged', REBASE)).evidence.join()).toContain('no reflog');
      expect(s.files('topic')).toEqual(['amendment', 'one', 'start']);
    }),
  );
});

describe('they forced', () => {
  function shared(s: Stage) {
    s.annPushes('topic', 'hers', 'oops');
    s.me.git('fetch');
    s.me.git('switch', 'topic');
  }
  function forces(s: Stage, reflogs = true) {
    s.ann.git('push', '-f', 'origin', 'topic');
    s.me.git('fetch');
    if (!reflogs) s.me.git('reflog', 'expire', '--expire=now', '--all');
  }

  test.each([true, false])('only your own commits are replayed on a rewrite (reflogs: %s)', (reflogs) =>
    staged(async (s) => {
      shared(s);
      s.me.commit('mine');
      s.ann.write('oops', 'mended');
      s.ann.git('commit', '-a', '--amend', '--no-edit');
      forces(s, reflogs);
      await s.leads('they-rewrote', [/^git rebase --onto origin\/topic \w+$/, 'git push']);
      expect(s.subjects('topic')).toEqual(['hers', 'mine', 'oops', 'start']);
      expect(s.server.git('show', 'topic:oops')).toBe('mended');
    })(),
  );

  test(
    'a rewrite that was merged in by mistake is still called a rewrite, and the old copy goes',
    staged(async (s) => {
      shared(s);
      s.amend(s.ann);
      forces(s);
      s.me.git('pull', '--no-rebase');
      await s.leads('they-rewrote', ['git reset --keep origin/topic']);
      expect(s.subjects('topic', s.me)).toEqual(['hers', 'oops', 'start']);
    }),
  );

  test(
    'a withdrawn commit is dropped here too, though git says ahead',
    staged(async (s) => {
      shared(s);
      s.ann.git('reset', '--hard', 'HEAD~1');
      forces(s);
      const { ways } = await s.leads('they-withdrew', ['git reset --keep origin/topic']);
      expect(ways[0].drops?.commits).toMatchObject([{ subject: 'oops', author: { name: 'Ann' } }]);
      expect(s.subjects('topic', s.me)).toEqual(['hers', 'start']);
    }),
  );

  test(
    'with no reflog, it is neither pushed back nor lost',
    staged(async (s) => {
      shared(s);
      s.me.commit('mine');
      s.ann.git('reset', '--hard', 'HEAD~1');
      forces(s, false);
      await s.leads('maybe-withdrawn', null);
      expect(s.subjects('topic')).toEqual(['hers', 'mine', 'start']);
      expect(s.subjects('topic-before', s.me)).toContain('oops');
    }),
  );

  test(
    'your commit that was forced over is put back on top',
    staged(async (s) => {
      shared(s);
      s.me.commit('mine');
      s.me.git('push');
      s.ann.commit('more');
      forces(s);
      await s.leads('they-forced-over', ['git rebase origin/topic', 'git push']);
      expect(s.subjects('topic')).toEqual(['hers', 'mine', 'more', 'oops', 'start']);
    }),
  );

  test(
    'yours are put back around a withdrawn one',
    staged(async (s) => {
      s.topic('one');
      s.annPushes('topic', 'oops');
      s.me.git('pull');
      s.me.commit('two');
      s.ann.git('reset', '--hard', 'HEAD~2');
      s.ann.commit('hers');
      forces(s);
      await s.leads('they-forced-over', null);
      expect(s.subjects('topic')).toEqual(['hers', 'one', 'start', 'two']);
    }),
  );

  test(
    'reflogs tell whose a commit is where two people share an address',
    staged(async (s) => {
      s.ann = actingAs(s.ann, 'Me');
      shared(s);
      s.me.commit('mine');
      s.ann.git('reset', '--hard', 'HEAD~1');
      forces(s);
      await s.leads('they-withdrew', null);
      expect(s.subjects('topic')).toEqual(['hers', 'mine', 'start']);
    }),
  );
});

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

import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { has, parseVersion } from '../../src/model/version.ts';
import { actingAs, adviceFor } from '../support/advice.ts';
import { inSandbox } from '../support/sandbox.ts';
import { Stage, staged } from './stage.ts';

const REBASE = ['git pull --rebase', 'git push'];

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

  each('%s, after following a rebase by Ann: the rewrite is yours', (deed) =>
    staged(async (s) => {
      s.topic('one', 'two');
      s.annPushes('main', 'earlier');
      s.annOn('topic');
      s.ann.git('rebase', 'origin/main');
      s.ann.git('push', '--force', 'origin', 'HEAD:topic');
      s.me.git('pull', '--rebase');
      deeds[deed](s);
      await s.leads('you-rewrote', ['git push --force-with-lease']);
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
    'nor is one whose amended version was thrown away',
    staged(async (s) => {
      s.topic('one');
      s.amend();
      s.me.git('reset', '--hard', 'HEAD~1');
      s.me.commit('other');
      s.amend();
      await s.leads('diverged', REBASE);
      expect(s.files('topic')).toContain('one');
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
    'commits on both sides of a merge are picked one by one, and no false conflict is foreseen between them',
    staged(async (s) => {
      s.amendedUnderMerge('other');
      const { commands, conflicts } = await adviceFor(s.me);
      expect(commands).toContainEqual(expect.stringMatching(/^git cherry-pick/));
      expect(await conflicts()).toEqual([]);
      await s.leads('they-rewrote', null);
      expect(s.subjects('topic')).toEqual(['a b', 'a-b', 'below', 'hers', 'start']);
      expect(s.me.git('branch', '--format=%(refname:short)')).toBe('main\ntopic');
    }),
  );

  test(
    'a merge that keeps two versions of a commit says so',
    staged(async (s) => {
      s.topic('one');
      s.annPushes('main', 'meanwhile');
      s.annOn('topic');
      s.ann.git('rebase', 'origin/main');
      s.amend();
      forces(s);
      s.me.git('merge', '--no-edit', 'origin/main');
      const { evidence } = await s.leads('diverged', ['git pull --no-rebase --no-edit', 'git push']);
      expect(evidence).toContainEqual(expect.stringMatching(/own version of \w+ "one" by Me. A merge keeps both/));
      expect(s.subjects('topic').filter((subject) => subject === 'one')).toHaveLength(2);
    }),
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

const installed = parseVersion(execFileSync('git', ['--version'], { encoding: 'utf8' }));

test.runIf(has(installed, 'reftable'))('a reftable holds the same evidence', () =>
  inSandbox(async (box) => {
    box.env.GIT_DEFAULT_REF_FORMAT = 'reftable';
    const s = new Stage(box);
    s.annPushes('main', 'oops');
    s.me = s.clone('later');
    expect(s.me.git('rev-parse', '--show-ref-format')).toBe('reftable');
    s.ann.git('push', '-f', 'origin', 'main~:main');
    s.me.git('fetch');
    await s.leads('they-withdrew', ['git reset --keep origin/main']);
    s.topic('one');
    s.amend();
    await s.leads('you-rewrote', ['git push --force-with-lease']);
    s.me.commit('two');
    s.me.git('push');
    s.ann.git('push', '-f', 'origin', 'main:topic');
    s.me.git('fetch');
    await s.leads('they-forced-over', null);
  }),
);

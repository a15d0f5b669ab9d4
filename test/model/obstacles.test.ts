/* What stops a fetch, pull or push apart from its refspecs. Each preview is compared with the real command. */
import { describe, expect } from 'vitest';
import { isBadNews } from '../../src/model/preview.ts';
import { test } from '../support/fixtures.ts';
import { expectForeseen, reasonsOf, rulesOf, sh } from '../support/foresight.ts';

const TRACKING = '.git/refs/remotes/origin';
const NEWS = 'git commit -qm new --allow-empty; git push -q ../server.git main main:dev; git reset -q --hard main~';
const STALE = 'git update-ref refs/remotes/origin/old main; git update-ref refs/remotes/origin/older main';
const OWN = 'git commit -qm own --allow-empty';
const ON_SERVER = 'git -C ../server.git';

describe('a lock or a damaged ref is named with its file', () => {
  test.for<[string, string, string, string]>([
    [`${TRACKING}/dev.lock`, NEWS, 'fetch', 'ref-locked'],
    [`${TRACKING}/dev.lock`, NEWS, 'fetch --atomic', 'ref-locked'],
    [`${TRACKING}/dev.lock`, `${NEWS}; rm ${TRACKING}/HEAD`, 'fetch', 'ref-locked'],
    [`${TRACKING}/old.lock`, `${NEWS}; ${STALE}`, 'fetch --prune', 'ref-locked'],
    ['.git/packed-refs.lock', `${NEWS}; ${STALE}`, 'fetch --prune', 'ref-locked'],
    ['.git/refs/heads/new/below.lock', 'true', 'fetch origin main:new', 'ref-locked'],
    ['.git/refs/heads/main.lock', NEWS, 'pull', 'ref-locked'],
    ['.git/index.lock', NEWS, 'pull', 'index-locked'],
    [`${TRACKING}/main.lock`, OWN, 'push', 'ref-locked'],
    ['../server.git/refs/heads/dev.lock', OWN, 'push origin main main:dev', 'ref-locked'],
    ['../server.git/refs/heads/main.lock', OWN, 'push --atomic origin main main:dev', 'ref-locked'],
    ['../server.git/packed-refs.lock', OWN, 'push origin main :dev', 'ref-locked'],
    [`${TRACKING}/dev`, NEWS, 'fetch', 'ref-unreadable'],
    [`${TRACKING}/dev`, `${NEWS}; ${STALE}`, 'fetch --prune', 'ref-unreadable'],
    [`${TRACKING}/old`, STALE, 'fetch --prune', 'ref-unreadable'],
    ['.git/refs/heads/other', 'true', 'pull', 'ref-unreadable'],
    [`${TRACKING}/dev`, OWN, 'push origin main:dev', 'ref-unreadable'],
  ])('%s, after %s: %s', async ([file, setUp, command, rule], { work, server }) => {
    sh(work, setUp);
    const path = work.write(file, 'junk\n');
    const { preview } = await expectForeseen(work, command, command.startsWith('push') ? server : work);
    expect(reasonsOf(preview).find((reason) => reason.rule === rule)?.args).toContain(path);
  });

  test('but a lock on a ref that stays as it is stops nothing, nor does any in a dry run', async ({ work }) => {
    work.write(`${TRACKING}/dev.lock`, '');
    expect((await expectForeseen(work, 'fetch')).ran.status).toBe(0);
    sh(work, NEWS);
    expect((await expectForeseen(work, 'fetch --dry-run')).ran.status).toBe(0);
  });
});

describe('a repository at a local path', () => {
  const set = (key: string, value: string) => `git -C ../mate config ${key} ${value}`;
  const INSTEAD = `echo new > new; git add new; git commit -qm new; ${set('receive.denyCurrentBranch', 'updateInstead')}`;
  const ALIAS = 'git -C ../mate symbolic-ref refs/heads/alias refs/heads/dev';
  test.for<[string, string, string, string]>([
    ['keeps its checked-out branch', OWN, 'main main:dev', 'checked-out'],
    [
      'keeps the branch of another worktree',
      `${OWN}; git -C ../mate worktree add -q ../w dev`,
      'main:dev',
      'checked-out',
    ],
    ['is not asked in a dry run', OWN, '--dry-run main', 'fast-forward'],
    ['may be set to let it move', `${OWN}; ${set('receive.denyCurrentBranch', 'warn')}`, 'main', 'fast-forward'],
    ['may update its files', `${INSTEAD}; echo x > ../mate/apart`, 'main', 'fast-forward'],
    ['but not changed ones', `${INSTEAD}; echo x > ../mate/first`, 'main', 'receiver-has-changes'],
    ['nor untracked ones in the way', `${INSTEAD}; echo x > ../mate/new`, 'main', 'receiver-has-changes'],
    ['keeps its current branch', set('receive.denyCurrentBranch', 'false'), ':main', 'deletes-remote-head'],
    [
      'unless set not to',
      `${set('receive.denyCurrentBranch', 'false')}; ${set('receive.denyDeleteCurrent', 'ignore')}`,
      ':main',
      'deleted',
    ],
    ['may deny deletions', set('receive.denyDeletes', 'true'), ':dev', 'receiver-denies-deletes'],
    ['may deny force', set('receive.denyNonFastForwards', 'true'), '+main~:dev', 'receiver-denies-force'],
    ['may hide a ref', set('receive.hideRefs', 'refs/heads/dev'), 'dev', 'receiver-hides'],
    ['may not offer --atomic', set('receive.advertiseAtomic', 'false'), '--atomic main:new', 'receiver-lacks'],
    ['takes no push options by default', 'true', '-o ci.skip main:new', 'receiver-lacks'],
    ['nor configured ones', 'git config push.pushOption ci.skip', 'main:new', 'receiver-lacks'],
    ['may take them', set('receive.advertisePushOptions', 'true'), '-o ci.skip main:new', 'push-options'],
    ['rejects two values for one ref', `${OWN}; ${ALIAS}`, '+main~2:alias main:dev', 'aliases-disagree'],
    ['takes the same value twice', `${OWN}; ${ALIAS}`, 'main:alias main:dev', 'fast-forward'],
  ])('%s', async ([, setUp, words, rule], { work, mate }) => {
    sh(work, setUp);
    expect(rulesOf((await expectForeseen(work, `push ../mate ${words}`, mate)).preview)).toContain(rule);
  });

  test('is read without a check, and is left as it was', async ({ work, mate }) => {
    sh(work, `${INSTEAD}; git remote add mate ../mate; git fetch -q mate; echo x > ../mate/first`);
    const before = mate.snapshot();
    expect(rulesOf(await work.preview('push', ['mate', 'main'], { check: false }))).toContain('receiver-has-changes');
    expect(mate.snapshot()).toEqual(before);
  });

  test('that cannot be read is said to be so', async ({ work, server }) => {
    sh(work, OWN);
    server.append('config', '[broken\n');
    expect(rulesOf(await work.preview('push', [], { check: false }))).toContain('neighbour-unread');
  });
});

describe('a shallow clone', () => {
  test('can push to where it came from, but not to an empty repository', async ({ box, server }) => {
    const [shallow, empty] = [box.clone(server, 'shallow', '--depth=1'), box.init('empty.git', '--bare')];
    shallow.commit('own');
    expect((await expectForeseen(shallow, 'push', server)).ran.status).toBe(0);
    expect(rulesOf((await expectForeseen(shallow, 'push ../empty.git main', empty)).preview)).toContain('shallow-push');
    empty.set('receive.shallowUpdate=true');
    expect((await expectForeseen(shallow, 'push ../empty.git main', empty)).ran.status).toBe(0);
  });

  test('is judged by the refs alone where the remote cannot be read', async ({ box, server, mate }) => {
    const [shallow, empty] = [box.clone(server, 'shallow', '--depth=1'), box.init('empty.git', '--bare')];
    shallow.commit('own');
    mate.commit('theirs');
    sh(mate, 'git push -q origin main main:dev');
    shallow.set(
      'remote.origin.receivepack=git receive-pack',
      'remote.empty.receivepack=git receive-pack',
      'remote.empty.url=../empty.git',
    );
    expect((await expectForeseen(shallow, 'push origin main:new', server)).ran.status).toBe(0);
    expect(rulesOf((await expectForeseen(shallow, 'push empty main', empty)).preview)).toContain('shallow-push');
    sh(mate, 'git push -q ../empty.git main');
    expect(rulesOf(await shallow.preview('push', ['empty', 'main:new']))).toContain('shallow-push-unknown');
  });

  test('gives a fetch only the refs whose history is whole here', async ({ box, work, mate }) => {
    mate.commit('third');
    mate.commit('fourth');
    box.clone(mate, 'shallow', '--depth=1', '--no-single-branch');
    const { preview } = await expectForeseen(work, 'fetch ../shallow main:cut origin/dev:whole');
    expect([rulesOf(preview), Object.keys(work.refs())]).toEqual([
      expect.arrayContaining(['shallow-source']),
      expect.arrayContaining(['refs/heads/whole']),
    ]);
  });

  test.for([1, 2])(
    'leaves open a second use and a tag, %i commits on: git varies',
    async (count, { box, work, mate }) => {
      for (let made = 0; made < count; made++) mate.commit(`new ${made}`);
      mate.git('tag', 'latest');
      box.clone(mate, 'shallow', '--depth=1');
      const words = ['../shallow', 'main:one', 'main:two'];
      const { updates } = await work.preview('fetch', words);
      expect(updates.map(({ dst, result, verdict }) => [dst, result, verdict.rule])).toEqual([
        ['refs/heads/two', 'unknown', 'shallow-twice'],
        ['refs/tags/latest', 'unknown', 'shallow-tag'],
      ]);
      const { status } = work.tryGit('fetch', ...words);
      const made = Object.keys(work.refs()).filter((ref) => /\/(one|two|latest)$/.test(ref));
      expect([status === 0, made]).toEqual(count === 1 ? [true, ['refs/heads/two', 'refs/tags/latest']] : [false, []]);
    },
  );
});

describe('a hook that may refuse is named just where git runs it', () => {
  const DIVERGED = `${NEWS}; ${OWN}`;
  test.for<[string, string, string, string]>([
    ['pre-push', '.git/hooks', OWN, 'push'],
    ['pre-push', '.git/hooks', OWN, 'push --dry-run'],
    ['pre-push', '.git/hooks', OWN, 'push --no-verify'],
    ['pre-push', '.git/hooks', `${OWN}; git config core.hooksPath /dev/null`, 'push'],
    ['pre-push', '.husky', `${OWN}; git config core.hooksPath .husky`, 'push'],
    ['pre-push', 'bin', `${OWN}; git config hook.a.event pre-push; git config hook.a.command bin/pre-push`, 'push'],
    ['reference-transaction', '.git/hooks', OWN, 'push'],
    ['reference-transaction', '.git/hooks', NEWS, 'fetch'],
    ['reference-transaction', '.git/hooks', NEWS, 'fetch --dry-run'],
    ['pre-rebase', '.git/hooks', DIVERGED, 'pull --rebase'],
    ['pre-merge-commit', '.git/hooks', DIVERGED, 'pull --no-rebase'],
    ['pre-merge-commit', '.git/hooks', NEWS, 'pull --no-rebase'],
  ])('%s in %s, after %s: %s', async ([hook, folder, setUp, commandLine], { work }) => {
    sh(work, setUp);
    work.write(`${folder}/${hook}`, '#!/bin/sh\nexit 1\n', 0o755);
    const [command, ...words] = commandLine.split(' ');
    const preview = await work.preview(command as 'push', words);
    const { status } = work.tryGit(command, ...words);
    expect(preview.notModelled.map(({ args }) => args[0])).toEqual(status === 0 ? [] : [`${hook} hook`]);
    // The preview can still be run from the interface.
    expect(preview.line.flags.every(({ modelled }) => modelled) && !isBadNews(preview)).toBe(true);
  });

  test('and so is that of a remote at a local path', async ({ work, server }) => {
    sh(work, OWN);
    const path = server.write('hooks/pre-receive', '#!/bin/sh\nexit 1\n', 0o755);
    expect((await work.preview('push', [])).notes).toMatchObject([{ args: ['pre-receive', path] }]);
    expect(work.tryGit('push').stderr).toContain('pre-receive hook declined');
  });
});

test.for<[string, string, string]>([
  [
    'one rejected ref may take the others with it',
    `${NEWS}; git tag v1 main~; ${ON_SERVER} tag v1 main`,
    'fetch --tags',
  ],
  ['a remote with no URL is looked for at its name', 'git config remote.../mate.prune true', 'fetch ../mate main:new'],
  ['and is not always found there', 'git config remote.none.prune true', 'fetch none main:new'],
  ['a dry pull needs no upstream', 'git branch --unset-upstream', 'pull --dry-run'],
  ['a dry pull does not mind divergence', `${NEWS}; ${OWN}`, 'pull --dry-run --ff-only'],
  [
    'a tag of a tree is not for merging',
    `${ON_SERVER} tag -am t t $(${ON_SERVER} mktree </dev/null)`,
    'pull origin tag t',
  ],
  [
    'a default branch that is not asked for sets no HEAD',
    `rm ${TRACKING}/HEAD; git checkout -q dev; git config remote.origin.fetch ^refs/heads/x`,
    'fetch',
  ],
  ['a locked HEAD may hold back its branch', `${OWN}; : > ../server.git/HEAD.lock`, 'push origin main main:dev'],
  ['a prefetch stores elsewhere', NEWS, 'fetch --prefetch'],
  ['a prefetch of a name stores only that', NEWS, 'fetch --prefetch origin dev'],
  ['a ref of one level may be deleted', `${ON_SERVER} update-ref refs/one main`, 'push origin --delete refs/one'],
  ['a mirror may not see it', `${ON_SERVER} update-ref refs/one main`, 'push --mirror origin'],
  ['nor may a short name', `${ON_SERVER} update-ref refs/one main`, 'push origin main:one'],
  ['an empty repository has nothing in common', 'git init -q --bare ../empty.git', 'push ../empty.git :'],
  [
    'a push to a remote with no URL goes to its name',
    'git config remote.../server.git.prune true',
    'push ../server.git main:new',
  ],
])('%s', async ([, setUp, command], { work, server }) => {
  sh(work, setUp);
  await expectForeseen(work, command, command.startsWith('push') ? server : work);
});

test('an id that the remote does not list may be sent or not', async ({ work, mate }) => {
  const [inner, tip] = [mate.commit('inner'), mate.commit('tip')];
  const words = ['../mate', `${inner}:refs/heads/new`, 'main:refs/heads/theirs'];
  expect((await work.preview('fetch', words)).updates.map(({ result }) => result)).toEqual(['unknown', 'unknown']);
  const dry = (version: number) => work.tryGit('-c', `protocol.version=${version}`, 'fetch', '--dry-run', ...words);
  expect([dry(0).status !== 0, dry(2).status !== 0]).toEqual([true, false]);
  await expectForeseen(work, `fetch ../mate ${tip}:refs/heads/new`);
});

test('a remote that does not answer gets no HEAD', async ({ work }) => {
  sh(work, `git remote add dead ../dead.git; rm ${TRACKING}/HEAD`);
  const { notes } = await work.preview('fetch', ['--all']);
  work.tryGit('fetch', '--all');
  const heads = notes
    .filter(({ rule }) => rule === 'sets-remote-head')
    .map(({ args }) => `refs/remotes/${args[0]}/HEAD`);
  expect(heads).toEqual(Object.keys(work.refs()).filter((ref) => ref.endsWith('/HEAD')));
});

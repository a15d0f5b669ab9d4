import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { expect } from 'vitest';
import { Git } from '../../src/git/git.ts';
import { bisectedRefs, readPackedRefs } from '../../src/reader/packed-refs.ts';
import { readThroughGit } from '../../src/reader/refs.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';
import type { Place, Sandbox } from '../support/sandbox.ts';

/** main becomes ahead 2 and behind 1. */
function diverge({ work, mate }: ReturnType<Sandbox['team']>) {
  mate.commit('theirs');
  mate.git('push', '-q');
  work.git('fetch', '-q');
  work.commit('mine');
  work.commit('mine too');
}

function withoutGit(place: Place, ...args: string[]) {
  const { PATH } = place.box.env;
  place.box.env.PATH = '/nonexistent';
  const ran = place.refscope(...args);
  place.box.env.PATH = PATH;
  return ran;
}

test.for<[string, (work: Place, box: Sandbox) => Place]>([
  [
    'a subdirectory',
    (work, box) => {
      mkdirSync(work.file('a/b'), { recursive: true });
      return box.at('work/a/b');
    },
  ],
  [
    'a linked worktree with config of its own',
    (work, box) => {
      work.set('extensions.worktreeConfig=true', 'remote.origin.pushurl=shared');
      work.git('worktree', 'add', '-q', '../linked', 'dev');
      box.at('linked').git('config', '--worktree', 'remote.origin.pushurl', 'own');
      return box.at('linked');
    },
  ],
  [
    'a submodule',
    (work, box) => {
      work.git('submodule', 'add', '-q', box.at('server.git').path, 'sub');
      return box.at('work/sub');
    },
  ],
  ['a bare clone', (work, box) => box.clone(work, 'bare.git', '--bare')],
  ['a mirror clone', (work, box) => box.clone(work, 'mirror.git', '--mirror')],
  ['a separate git dir', (work, box) => box.clone(work, 'split', '--separate-git-dir=elsewhere')],
  [
    'GIT_DIR',
    (work, box) => {
      box.env.GIT_DIR = work.file('.git');
      return box.at('.');
    },
  ],
  ['a detached HEAD', (work) => work.git('checkout', '-q', '--detach') || work],
  ['an unborn HEAD', (work) => work.git('checkout', '-q', '--orphan', 'unborn') || work],
  [
    'a branch that is a symbolic ref',
    (work) => work.git('symbolic-ref', 'refs/heads/alias', 'refs/heads/main') || work,
  ],
  ['packed refs and objects', (work) => work.git('gc', '-q') || work],
  [
    'alternates',
    (work, box) => {
      const clone = box.clone(work, 'borrower', '--shared');
      clone.git('reset', '-q', '--hard', 'HEAD~2');
      return clone;
    },
  ],
  [
    'replace refs',
    (work) => {
      work.git('commit-graph', 'write', '--reachable');
      return work.git('replace', '--graft', 'HEAD', 'origin/main') || work;
    },
  ],
  ['grafts', (work) => work.write('.git/info/grafts', `${work.git('rev-parse', 'HEAD')}\n`) && work],
])('%s', async ([, make], { box, team }) => {
  diverge(team);
  const place = make(team.work, box) as Place;
  const shown = await expectAgreement(place, { compareConfig: false });
  const answer = (...args: string[]) => place.tryGit(...args).stdout.trim() || null;
  expect(shown.head).toEqual({
    branch: answer('symbolic-ref', '-q', '--short', 'HEAD'),
    oid: answer('rev-parse', '-q', '--verify', 'HEAD'),
  });
  expect(shown.branches.length).toBeGreaterThan(0);
});

test('SHA-256 gives ordinary answers, and says that it needs git', async ({ box }) => {
  const team = box.team('--object-format=sha256');
  diverge(team);
  expect((await expectAgreement(team.work, { check: true })).head.oid).toHaveLength(64);
  team.work.git('gc', '-q');
  expect((await expectAgreement(team.work)).branch('main').upstream).toMatchObject({ ahead: 2, behind: 1 });
  expect(withoutGit(team.work, 'show')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/SHA-256.*\n.*Install git/),
  });
});

test('refs read through git, as for a reftable, are the same as those read from files', async ({ box, team, work }) => {
  diverge(team);
  work.git('worktree', 'add', '-q', '../linked', 'dev');
  const [files, plumbing] = [(await work.open()).context.repo, await readThroughGit(new Git(work.path, box.env))];
  expect(plumbing.refs.under('refs/')).toEqual(files.refs.under('refs/'));
  expect([plumbing.head, plumbing.checkedOut]).toEqual([files.head, files.checkedOut]);
});

test('bisecting packed-refs finds what parsing all of it finds', async ({ work }) => {
  for (const name of ['a', 'a-b', 'a.b/c', 'é', 'z/z']) work.git('tag', '-am', 'tag', name);
  work.feed(
    Array.from({ length: 120 }, (_, index) => `create refs/many/${index} HEAD\n`).join(''),
    'update-ref',
    '--stdin',
  );
  work.git('pack-refs', '--all');
  const whole = (await readPackedRefs(work.file('.git'), 40)).refs;
  expect(whole.under('refs/tags/')).toHaveLength(5);
  for (const name of whole.under('refs/').map((ref) => ref.name)) {
    const bisected = bisectedRefs(Buffer.from(work.bytes('.git/packed-refs'), 'latin1'), 40).refs;
    // From the whole name down, so that short prefixes do not parse everything first.
    for (let end = name.length; end >= 0; end--) {
      expect([bisected.get(name.slice(0, end)), bisected.under(name.slice(0, end))]).toEqual([
        whole.get(name.slice(0, end)),
        whole.under(name.slice(0, end)),
      ]);
    }
  }
});

test.for(['loose', 'packed'])('an ordinary %s repository is browsed with no git on PATH', (storage, { team, work }) => {
  diverge(team);
  if (storage === 'packed') work.git('-c', 'gc.writeCommitGraph=false', 'gc', '-q');
  expect(withoutGit(work, 'show', '--json').stdout).toBe(work.refscope('show', '--json').stdout);
  expect(work.json('show').branches[1].upstream).toMatchObject(work.trueCounts('main', 'origin/main'));
  expect(withoutGit(work, 'show', '--check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs the git program'),
  });
});

test.for(['true', 'false'])('commits are read from a pack of deltas, by offset: %s', (byOffset, { work }) => {
  // Alike enough to be stored as deltas, and too long for the first look at an entry.
  const message = Array.from({ length: 300 }, (_, n) => createHash('sha1').update(`${n}`).digest('hex')).join('\n');
  for (let n = 0; n < 12; n++) work.git('commit', '-q', '--allow-empty', '-m', `change ${n}\n\n${message}`);
  work.git('-c', `repack.useDeltaBaseOffset=${byOffset}`, 'repack', '-adfq');
  expect(work.git('cat-file', '--batch-all-objects', '--batch-check=%(objecttype) %(deltabase)')).toMatch(
    /commit 0*[1-9a-f]/,
  );
  const { branches } = JSON.parse(withoutGit(work, 'show', '--json').stdout);
  expect(branches.find(({ name }) => name === 'main').upstream).toMatchObject(work.trueCounts('main', 'origin/main'));
});

test('without git, counts that need it are left open with the reason', ({ box, work }) => {
  const clone = box.clone(work, 'borrower', '--shared');
  clone.commit('mine');
  expect(JSON.parse(withoutGit(clone, 'show', '--json').stdout).branches[0].upstream).toMatchObject({
    ahead: null,
    error: expect.stringMatching(/alternates.*needs git/),
  });
});

test('looking at a partial clone never starts a lazy fetch', async ({ box, server, mate }) => {
  server.set('uploadpack.allowFilter=true', 'uploadpack.allowAnySHA1InWant=true');
  const partial = box.clone(server, 'partial', '--filter=blob:none');
  const unfetched = mate.commit('theirs');
  mate.git('push', '-q');
  const before = partial.snapshot();
  expect((await partial.show({ check: true })).branch('main').destinations[0].lag).toBe('not-here');
  expect((await partial.preview('push', ['origin', `${unfetched}~0:refs/heads/x`])).refused.rule).toBe('no-source');
  expect(partial.snapshot()).toEqual(before);
});

test('a damaged ref, a missing commit or an invalid refspec spoils only its own row', async ({ team, work }) => {
  diverge(team);
  const main = (await expectAgreement(work)).branch('main');
  work.write('.git/refs/heads/torn', 'not an id\n');
  work.write('.git/refs/heads/dev', `${'1'.repeat(40)}\n`);
  work.append('.git/config', '[remote "origin"]\n\tfetch = refs/heads/*\n');
  const shown = work.json('show');
  const branch = (name: string) => shown.branches.find((each) => each.name === name);
  expect(branch('main')).toEqual(main);
  expect(branch('torn').error).toMatch(/damaged/);
  expect(branch('dev')).toMatchObject({
    error: expect.stringContaining('not in this repository'),
    upstream: { ahead: null },
  });
  expect(shown).toMatchObject({
    status: 1,
    remotes: [{ fetchRefspecs: [{}, { error: expect.stringContaining('needs a destination') }] }],
  });
});

test('looking changes nothing, and starts no program that the config names', ({ team, work }) => {
  diverge(team);
  const trap = work.write('../trap', `#!/bin/sh\ntouch '${work.file('../sprung')}'\n`, 0o755);
  work.write('.gitattributes', '* filter=x diff=x\n');
  work.write('mine', 'edit');
  const keys = [
    'core.fsmonitor',
    'core.pager',
    'core.sshCommand',
    'core.alternateRefsCommand',
    'filter.x.clean',
    'filter.x.process',
    'diff.x.textconv',
    'diff.external',
    'remote.origin.uploadpack',
    'credential.helper',
  ];
  work.set(...keys.map((key) => `${key}=${trap}`), 'filter.x.required=true');
  const before = work.snapshot();
  for (const args of [
    ['show'],
    ['doctor'],
    ['preview', 'pull', '--rebase', '--autostash'],
    ['preview', 'push', 'origin', 'main~1:dev'],
  ])
    expect(work.refscope(...args)).toMatchObject({ status: 0, stderr: '' });
  expect(work.snapshot()).toEqual(before);
  expect(existsSync(work.file('../sprung'))).toBe(false);
  work.tryGit('status');
  expect(existsSync(work.file('../sprung')), 'plain git does spring the trap').toBe(true);
});

test.for([[[]], [['*']], [['WORK']], [['WORK', '']], [['/elsewhere']], [['~/work']]])(
  'safe.directory=%j is honoured as by git',
  ([values], { box, work }) => {
    work.set(`safe.directory=${work.path}`);
    for (const value of values)
      work.git('config', '--global', '--add', 'safe.directory', value.replace('WORK', work.path));
    box.env.GIT_TEST_ASSUME_DIFFERENT_OWNER = '1';
    const trusted = work.tryGit('remote').status === 0;
    expect(work.refscope('show')).toMatchObject(
      trusted ? { status: 0 } : { status: 2, stderr: expect.stringContaining('safe.directory') },
    );
  },
);

test('a branch whose name is Latin-1 is read, loose or packed', async ({ work }) => {
  work.spawn('sh', ['-c', String.raw`git branch --track "$(printf 'caf\351')" origin/main`]);
  const tracking = async () => (await work.show()).branch('café').upstream;
  expect(await tracking()).toEqual({ ref: 'refs/remotes/origin/main', ahead: 0, behind: 0 });
  work.git('pack-refs', '--all');
  expect(await tracking()).toMatchObject({ ahead: 0 });
});

test.for(['.git', '.git/worktrees/linked', '../server.git'])(
  'safe.bareRepository is honoured in %s as by git',
  (path, { box, work }) => {
    work.git('worktree', 'add', '-q', '../linked', 'dev');
    work.git('config', '--global', 'safe.bareRepository', 'explicit');
    const inside = box.at(work.file(path));
    expect(inside.refscope('show').status).toBe(inside.tryGit('remote').status === 0 ? 0 : 2);
  },
);

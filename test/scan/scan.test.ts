import { symlinkSync } from 'node:fs';
import { relative } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';
import { COMMIT, folderOfClones } from './folder.ts';

function verdicts(src: Place, ...flags: string[]) {
  const { repositories } = src.json('scan', ...flags);
  return Object.fromEntries(repositories.map(({ path, onlyHere }) => [relative(src.path, path), onlyHere]));
}

const SQUASHED = `git switch -qc done; ${COMMIT}; git switch -q main; git merge -q --squash done; git commit -qm squashed; git update-ref refs/remotes/origin/main main`;
const SUBMODULE =
  'git submodule -q add ../app.git lib; git commit -qm lib; git update-ref refs/remotes/origin/main HEAD';

const OLD_TAGS = `git tag -am v1 v1; git tag light; ${COMMIT}; git update-ref refs/remotes/origin/main HEAD`;
/** So many that git's own walk gives up before it gets to their parent. */
const BACKDATED =
  'for n in 1 2 3 4 5 6 7 8 9; do GIT_COMMITTER_DATE="10000000$n +0000" git commit -q --allow-empty -m $n; done';

const CLONES: [name: string, onlyHere: boolean | null, script: string][] = [
  ['clean', false, ':'],
  ['ignored-file', false, 'echo x >debug.log'],
  ['empty-folder', false, 'mkdir empty'],
  ['touched', false, 'touch a'],
  ['tag-on-a-pushed-commit', false, 'git tag -am v1 v1'],
  ['squash-merged', false, SQUASHED],
  ['continued-after-a-merge', true, `${SQUASHED}; git switch -q done; ${COMMIT}; git switch -q main`],
  ['unpushed', true, COMMIT],
  ['other-branch', true, `git switch -qc idea; ${COMMIT}; git switch -q main`],
  ['only-a-tag', true, `${COMMIT}; git tag kept; git reset -q --hard HEAD~`],
  ['old-tags', false, OLD_TAGS],
  ['one-tag-among-old-ones', true, `${OLD_TAGS}; ${COMMIT}; git tag -am kept kept; git reset -q --hard HEAD~`],
  ['tag-on-a-file', true, `${OLD_TAGS}; git tag key $(echo key | git hash-object -w --stdin)`],
  ['tag-of-a-missing-commit', null, `${OLD_TAGS}; printf '%040d\\n' 1 >.git/refs/tags/lost`],
  ['tag-behind-wrong-dates', false, `git tag -am v0 v0; ${BACKDATED}; git update-ref refs/remotes/origin/main HEAD`],
  ['detached', true, `git switch -q --detach; ${COMMIT}`],
  ['notes', true, 'git notes add -m remember'],
  ['stash', true, 'echo x >>a; git stash -q'],
  ['unstaged', true, 'echo x >>a'],
  ['same-size', true, 'echo z >a'],
  ['staged', true, 'echo x >>a; git add a'],
  ['deleted-file', true, 'rm a'],
  ['untracked', true, 'mkdir new; echo x >new/file'],
  ['untracked-and-hidden', true, 'git config status.showUntrackedFiles no; echo x >new'],
  ['assumed-unchanged', true, 'git update-index --assume-unchanged a; echo x >>a'],
  ['no-remote', true, 'git remote remove origin'],
  ['remote-inside-itself', true, 'git clone -q --bare . .git/backup; git remote set-url origin .git/backup'],
  ['detached-elsewhere', true, `git worktree add -q --detach ../../away; cd ../../away; ${COMMIT}`],
  ['clean-submodule', false, SUBMODULE],
  ['work-in-a-submodule', true, `${SUBMODULE}; cd lib; git switch -qc idea; ${COMMIT}; git switch -q main`],
  ['ignored-clone-inside', true, `cp -a ../../model inner.log; cd inner.log; ${COMMIT}`],
  ['no-head', null, 'rm .git/HEAD'],
  ['bad-config', null, 'echo "[broken" >>.git/config'],
  ['torn-ref', null, 'echo torn >.git/refs/heads/idea'],
  ['torn-index', null, 'echo torn >.git/index'],
  ['missing-commit', null, `printf '%040d\\n' 1 >.git/refs/heads/idea`],
];

test('exactly the clones that hold work are marked, and looking changes nothing', ({ box }) => {
  const { src, clone } = folderOfClones(box);
  for (const [name, , script] of CLONES) clone(name, script);
  const before = src.snapshot();
  expect(verdicts(src)).toEqual({
    ...Object.fromEntries(CLONES.map(([name, onlyHere]) => [name, onlyHere])),
    'clean-submodule/lib': false,
    'work-in-a-submodule/lib': true,
    'ignored-clone-inside/inner.log': true,
  });
  const { repositories, status } = src.json('scan');
  const order = repositories.map(({ onlyHere }) => [true, null, false].indexOf(onlyHere));
  expect([status, order]).toEqual([1, order.toSorted()]);
  for (const { onlyHere, error } of repositories) expect(error !== undefined).toBe(onlyHere === null);
  expect(src.snapshot()).toEqual(before);
});

test('the search finds every form, skips node_modules, follows no circle, and says where it stopped', ({ box }) => {
  const { src, clone, server } = folderOfClones(box);
  clone('a', 'git worktree add -q ../linked');
  clone('node_modules/dependency');
  clone('1/2/3/4/5/6');
  clone('1/2/3/4/5/deep/7');
  src.git('clone', '-q', '--bare', server.path, 'bare.git');
  symlinkSync(src.path, src.file('1/circle'));
  symlinkSync(src.file('loop'), src.file('loop'));
  symlinkSync(src.file('a'), src.file('twice'));
  expect(Object.keys(verdicts(src)).sort()).toEqual(['1/2/3/4/5/6', 'a', 'bare.git', 'linked']);
  expect(src.refscope('scan').stderr).toContain('Stopped 6 folders deep, in 1/2/3/4/5/deep');
  expect(verdicts(src, '--depth', '7')).toHaveProperty(['1/2/3/4/5/deep/7'], false);
  expect(src.refscope('scan', 'a')).toMatchObject({ status: 0, stdout: expect.stringContaining('Ignored files') });
  for (const args of [['scan', 'nowhere'], ['scan', '--depth=x'], []]) expect(src.refscope(...args).status).toBe(2);
});

test('a large pack starts no git, and any number of pushed tags starts one', ({ box }) => {
  const { src, clone } = folderOfClones(box);
  const large = `head -c 3000000 /dev/urandom >large; git add large; git commit -qm large; touch -d 2020-01-01 a large .gitignore
    git update-index -q --refresh; git update-ref refs/remotes/origin/main HEAD; git commit -q --allow-empty -m mine
    git -c gc.writeCommitGraph=false gc -q`;
  const started = (name: string) => {
    box.env.GIT_TRACE = box.at('.').file(`${name}.trace`);
    const { refs } = src.json('scan', name).repositories[0];
    delete box.env.GIT_TRACE;
    expect(refs).toMatchObject([{ name: 'refs/heads/main', commits: 1 }]);
    return box
      .at('.')
      .bytes(`${name}.trace`)
      .match(/(?<=built-in: git )(?!version)\S+/g);
  };
  clone('large', large);
  clone('tagged', `for n in $(seq 30); do git tag -am v$n v$n; done; ${large}`);
  expect([started('large'), started('tagged')]).toEqual([null, ['rev-list']]);
});

test('no program that a repository names is started', ({ box }) => {
  const { src, clone } = folderOfClones(box);
  const program = box.at('.').write('trap', `#!/bin/sh\ntouch ${box.root}/started\ncat\n`, 0o755);
  const traps = ['core.fsmonitor', 'filter.x.clean', 'core.sshCommand', 'diff.external']
    .map((key) => `git config ${key} ${program}`)
    .join('; ');
  const arm = `echo '* filter=x' >.gitattributes; echo z >a; ${traps}`;
  clone('armed', `${SUBMODULE}; (cd lib; ${arm}); ${arm}; git remote set-url --push origin git@alias:team/app.git`);
  expect(verdicts(src)).toEqual({ armed: true, 'armed/lib': true });
  expect(box.at('.').spawn('test', ['-e', 'started']).status).toBe(1);
});

test('a check finds that the server no longer has a branch, and what it has gained', ({ box }) => {
  const { src, clone, server } = folderOfClones(box);
  clone('dropped', `git switch -qc idea; ${COMMIT}; git push -q origin idea`);
  server.git('branch', '-D', 'idea');
  clone(
    'sent-by-url',
    `git switch -qc other; echo c >c; git add c; git commit -qm c; git push -q ${server.path} other`,
  );
  clone('unreachable', 'git remote set-url origin ../nowhere');
  clone(
    'pushed-tag',
    `${COMMIT}; git commit -q --amend -m tagged; git tag -am v v; git push -q origin v; git reset -q --hard @~`,
  );
  expect(verdicts(src)).toEqual({ dropped: false, 'sent-by-url': true, 'pushed-tag': true, unreachable: false });
  expect(verdicts(src, '--check')).toEqual({
    dropped: true,
    'sent-by-url': false,
    'pushed-tag': false,
    unreachable: false,
  });
  expect(src.refscope('scan', '--check').stdout).toMatch(/unreachable .* no answer/);
});

// @long
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { askAll, change, changes, commitAll, conflicts, edit, KINDS, project, text } from '../support/content.ts';
import { test } from '../support/fixtures.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox, type Place } from '../support/sandbox.ts';

/** The paths at which git really stops, run from topic. A file that git has moved aside counts under its own name. */
function reallyConflicting(repo: Place, command: string, ...args: string[]) {
  repo.git('switch', '-q', '--detach', 'topic');
  const { status, stderr } = repo.tryGit(command, ...args);
  const rows = repo.git('ls-files', '-z', '--unmerged').split('\0').filter(Boolean);
  // Some gits stop at an assertion of their own where a file becomes a folder inside a folder that moved.
  fc.pre(!/(BUG|git): merge-ort\.c/.test(stderr));
  if (status !== 0 && rows.length === 0) throw new Error(stderr);
  if (status !== 0) repo.git(command, '--abort');
  return [...new Set(rows.map((row) => row.replace(/^[^\t]*\t/, '').replace(/~.*/, '')))].sort();
}

async function expectAsGit(repo: Place) {
  const foreseen = [await conflicts(repo, 'merge', 'topic', 'main'), await conflicts(repo, 'rebase', 'topic', 'main')];
  const real = [
    reallyConflicting(repo, 'merge', '--no-edit', '--allow-unrelated-histories', 'main'),
    reallyConflicting(repo, 'rebase', 'main'),
  ];
  expect(foreseen.map((paths) => paths?.sort())).toEqual(real);
  return real;
}

function bothEdit(repo: Place, file: string, ours: number, theirs: number) {
  repo.git('switch', '-q', '-c', 'topic');
  edit(repo, file, ours, 'ours');
  repo.git('switch', '-q', 'main');
  edit(repo, file, theirs, 'theirs');
}

test('the conflicts foreseen are those that git merge and git rebase meet', async () => {
  const side = fc.array(changes(KINDS.filter((kind) => kind !== 'submodule')), { minLength: 1, maxLength: 4 });
  const drawn = fc.record({
    ours: side,
    theirs: side,
    shape: fc.constantFrom('fork', 'fork', 'unrelated', 'caught up', 'criss-cross', 'picked', 'moved folder'),
    attribute: fc.constantFrom('', '', '', 'merge=union', '-merge', 'binary', 'merge=undefined'),
    setting: fc.constantFrom('merge.stat=false', 'merge.renames=false', 'merge.directoryRenames=true'),
  });
  const files = ['a', 'src/[b] "é*', 'src/c'];
  await agrees(drawn, 10, ({ ours, theirs, shape, attribute, setting }) =>
    inSandbox(async (box) => {
      const repo = project(box, files);
      repo.set(setting);
      repo.write('src/.gitattributes', attribute && `* ${attribute}\n`);
      commitAll(repo, 'attributes');
      repo.git('checkout', '-q', shape === 'unrelated' ? '--orphan' : '-b', 'topic');
      for (const [index, each] of ours.entries()) change(repo, files, each, `ours${index}`);
      repo.git('switch', '-q', 'main');
      if (shape === 'picked') repo.git('cherry-pick', '-x', '--allow-empty', `topic~${ours.length - 1}`);
      for (const [index, each] of theirs.entries()) change(repo, files, each, `theirs${index}`);
      if (shape === 'moved folder') {
        repo.git('mv', 'src', 'lib');
        commitAll(repo, 'move');
      }
      if (shape === 'criss-cross') repo.git('merge', '-q', '--no-edit', '-s', 'ours', `topic~${ours.length - 1}`);
      if (shape === 'criss-cross' || shape === 'caught up') {
        repo.git('switch', '-q', 'topic');
        repo.git('merge', '-q', '--no-edit', '-s', 'ours', 'main~1');
      }
      await expectAsGit(repo);
    }),
  );
});

test('a rebase can stop where a merge does not', async ({ box }) => {
  const repo = project(box);
  bothEdit(repo, 'a', 1, 1);
  repo.git('switch', '-q', 'topic');
  repo.git('revert', '--no-edit', 'HEAD');
  expect(await expectAsGit(repo)).toEqual([[], ['a']]);
});

test('a rebase from a given commit replays only what follows it', async ({ box }) => {
  const repo = project(box);
  bothEdit(repo, 'a', 1, 1);
  edit(repo, 'b', 1, 'theirs');
  repo.git('switch', '-q', 'topic');
  edit(repo, 'b', 1, 'ours');
  expect(await conflicts(repo, 'rebase', 'topic', 'main', 'topic^')).toEqual(['b']);
  expect(reallyConflicting(repo, 'rebase', '--onto', 'main', 'topic^')).toEqual(['b']);
});

test('a custom merge driver is not run, and matters only where both sides changed its file', async ({ box }) => {
  const repo = project(box);
  repo.write('.git/info/attributes', 'b merge=spy\n');
  repo.set(`merge.spy.driver=touch ${box.root}/ran`);
  bothEdit(repo, 'a', 1, 1);
  edit(repo, 'b', 1);
  expect(await expectAsGit(repo)).toEqual([['a'], ['a']]);
  repo.git('switch', '-q', 'topic');
  edit(repo, 'b', 18);
  expect(await conflicts(repo, 'merge', 'topic', 'main')).toBeNull();
  expect(existsSync(`${box.root}/ran`)).toBe(false);
});

test('a merge has our attributes, and a rebase theirs', async ({ box }) => {
  const repo = project(box);
  bothEdit(repo, 'a', 1, 1);
  repo.write('.gitattributes', 'a merge=union\n');
  repo.write('new', text('new'));
  commitAll(repo, 'attributes');
  expect(await expectAsGit(repo)).toEqual([['a'], []]);
});

test('with no git, conflicts are not known', async ({ box }) => {
  const repo = project(box);
  bothEdit(repo, 'a', 1, 1);
  const question = ['merge', ...repo.lines('rev-parse', 'topic', 'main')];
  expect((await askAll(repo, 'conflicts', [question], false)).answers).toEqual([null]);
});

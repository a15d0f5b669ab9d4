// @long
import { chmodSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { agrees } from '../support/properties.ts';
import { inSandbox } from '../support/sandbox.ts';

const path = fc.constantFrom('a', 'b.log', 'd/a', 'd/b.log', 'd/e/c', 'e/a', 'A', 'with space');
const rule = fc.constantFrom(
  '*.log',
  '!b.log',
  'a',
  '/a',
  'd/',
  'd/*',
  '!d/e',
  'e',
  '**/e/*',
  'd/**',
  '!a',
  '[ab]',
  '# a',
  'a ',
  '?',
);
const rules = fc.array(rule, { maxLength: 3 });
const drawn = fc.record({
  tracked: fc.uniqueArray(path, { minLength: 1, maxLength: 4 }),
  ignoring: fc.tuple(rules, rules, rules),
  changes: fc.array(
    fc.tuple(fc.constantFrom('write', 'write', 'write', 'same size', 'remove', 'chmod', 'link', 'folder', 'add'), path),
    { maxLength: 4 },
  ),
  indexVersion: fc.constantFrom('2', '4'),
});

test("a worktree's unsaved files are those that git status lists", () =>
  agrees(drawn, 30, ({ tracked, ignoring, changes, indexVersion }) =>
    inSandbox(async (box) => {
      const work = box.init('work');
      for (const name of tracked) work.write(name, 'one');
      for (const [at, name] of ['.gitignore', 'd/.gitignore', '.git/info/exclude'].entries())
        work.write(name, `${ignoring[at].join('\n')}\n`);
      work.spawn('sh', ['-c', `git add -f .; git update-index --index-version ${indexVersion}; git commit -qm first`]);
      for (const [how, name] of changes) {
        if (how !== 'chmod' && how !== 'same size') rmSync(work.file(name), { force: true, recursive: true });
        else if (work.spawn('test', ['-f', name]).status !== 0) continue;
        if (how === 'chmod') chmodSync(work.file(name), 0o755);
        else if (how === 'folder') mkdirSync(work.file(name), { recursive: true });
        else if (how !== 'remove') work.write(name, how === 'same size' ? 'two' : 'longer');
        if (how === 'add') work.git('add', '-f', name);
        if (how === 'link') [rmSync(work.file(name)), symlinkSync('nowhere', work.file(name))];
      }
      const { context, settle } = await work.open();
      const [{ files }] = await settle(() => context.knowledge.ask('worktrees'));
      const rows = work.git('status', '--porcelain', '-z', '--no-renames', '-uall').split('\0').filter(Boolean);
      const listed = (untracked: boolean) =>
        rows
          .filter((row) => row.startsWith('??') === untracked)
          .map((row) => row.slice(3))
          .sort();
      expect([[...new Set([...files.staged, ...files.unstaged])].sort(), files.untracked.toSorted()]).toEqual([
        listed(false),
        listed(true),
      ]);
    }),
  ));

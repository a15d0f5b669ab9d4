import fc from 'fast-check';
import { expect } from 'vitest';
import { planEdit } from '../../src/edit/plan.ts';
import { removeRemote, renameRemote } from '../../src/edit/remote-recipes.ts';
import { test } from '../support/fixtures.ts';
import { agrees } from '../support/properties.ts';

const KEYS = ['a', 'b', 'c'].flatMap((branch) => [`branch.${branch}.remote`, `branch.${branch}.merge`]);
const LINES = [
  ...['[branch "a"]', '[branch "b"]', '[branch "c"] remote = inline'],
  ...['\tremote = origin', '\tmerge = "x y" # why', 'remote', '\tmerge = long\\\n er', '\trebase = true', '; note', ''],
];

test('changes made in one pass leave what git config leaves, making them one by one', async ({ box }) => {
  const repo = box.init('many');
  const start = `${repo.bytes()}[branch "a"]`;
  const text = fc.tuple(
    fc.array(fc.constantFrom(...LINES), { minLength: 4, maxLength: 14 }),
    fc.constantFrom('\n', '\r\n'),
  );
  const changes = fc.array(fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(null, 'new', ' a longer; one')), {
    minLength: 2,
  });
  await agrees(fc.tuple(text, changes), 60, async ([[lines, lineBreak], wanted]) => {
    repo.write('.git/config', [start, ...lines].join(lineBreak));
    const config = wanted.map(([key, value]) =>
      value === null ? { kind: 'list', key, values: [] } : { kind: 'value', key, value },
    );
    const { files } = planEdit((await repo.open()).context.repo, { title: '', config });
    repo.write('ours', files[0]?.after ?? repo.bytes());
    // git reads the file to be edited as plain text here, so a key with no value does not stop it.
    repo.write('theirs', [start, ...lines, ''].join('\n'));
    repo.write('.git/config', start);
    for (const [key, value] of wanted)
      repo.tryGit('config', '-f', 'theirs', ...(value === null ? ['--unset-all', key] : ['--replace-all', key, value]));
    // Later values override earlier ones, which refscope leaves alone.
    const winners = (file: string) =>
      Object.fromEntries(
        repo
          .git('config', '-f', file, '-lz')
          .split('\0')
          .map((entry) => entry.split('\n')),
      );
    expect(winners('ours')).toEqual(winners('theirs'));
  });
});

test('renaming or removing a remote reads the config no more often for 300 branches than for 3', async ({ work }) => {
  const readings = async (from: number, to: number) => {
    for (let index = from; index < to; index++)
      work.append('.git/config', `[branch "b${index}"]\n\tremote = origin\n\tmerge = refs/heads/main\n`);
    const { context } = await work.open();
    const { configSources } = context.repo;
    let count = 0;
    const read = (path: string) => {
      count++;
      return configSources.read(path);
    };
    const origin = context.remotes.get('origin');
    for (const recipe of [renameRemote(context, origin, 'up'), removeRemote(context, origin)])
      planEdit({ ...context.repo, configSources: { ...configSources, read } }, recipe);
    return count;
  };
  const few = await readings(0, 3);
  expect(few).toBeGreaterThan(0);
  expect(await readings(3, 300)).toBe(few);
});

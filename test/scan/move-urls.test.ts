import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { movedUrl } from '../../src/advice/scan/move.ts';
import { test } from '../support/fixtures.ts';
import { runs } from '../support/properties.ts';
import { folderOfClones } from './folder.ts';

test.for([
  ['https://old/team', 'https://new/group', 'https://old/team/a.git', 'https://new/group/a.git'],
  ['https://old/team', 'https://new/group', 'https://old/team2/a.git', null],
  ['https://old', 'https://new', 'https://older/a', null],
  ['https://old', 'https://new', 'https://old:8443/a', null],
  ['https://old/', 'https://new', 'https://old/a', 'https://new/a'],
  ['https://old', 'git@new', 'https://old/team/a', 'git@new:team/a'],
  ['git@old', 'https://new', 'git@old:team/a', 'https://new/team/a'],
  ['git@old:', 'git@new:', 'git@old:a', 'git@new:a'],
  ['old:', 'new', 'old:a', 'new:a'],
  ['https://old/a', 'https://new/b.git', 'https://old/a.git', 'https://new/b.git'],
  ['https://old/a', 'https://new/b', 'https://old/a.github', null],
])('from %s to %s, %s becomes %s', ([from, to, url, moved]) => expect(movedUrl({ from, to }, url)).toBe(moved));

test('moving back gives the URL that was moved', () => {
  const prefix = fc.constantFrom('https://a/', 'https://a/t', 'git@b:', 'git@b:t', 'ssh://c:22/t/', '/srv/git');
  const property = fc.property(prefix, prefix, fc.stringMatching(/^[a-z]{1,3}(\/[a-z.]{1,4})?$/), (from, to, path) => {
    const url = `${from}${/[/:]$/.test(from) ? '' : '/'}${path}`;
    expect(movedUrl({ from: to, to: from }, movedUrl({ from, to }, url))).toBe(url);
  });
  fc.assert(property, runs(300));
});

test('one review moves every clone, a failure stops no other, and a second run finishes the job', ({ box }) => {
  const { src, clone, server, sh } = folderOfClones(box);
  const [from, to] = [`${box.root}/old/team`, `${box.root}/new`];
  const plain = clone('plain', 'git worktree add -q ../linked');
  const both = clone('both', `git config remote.origin.pushurl ${from}/app.git; git remote add near ${from}2/app.git`);
  const locked = clone('locked', 'touch .git/config.lock');
  clone('ruled', `git config url.${from}/.insteadOf team:; git remote set-url origin team:app.git`);
  clone(
    'included',
    `git config -f ../../shared remote.up.url ${from}/up.git; git config include.path ${box.root}/shared`,
  );
  const before = [src.snapshot(), both.bytes()];

  const review = src.json('move-urls', from, to);
  const reasons = review.repositories.flatMap(({ left }) => left.map(({ reason }) => reason));
  expect([review.status, reasons]).toEqual([
    0,
    [expect.stringContaining('shared'), expect.stringContaining('rewrite rule')],
  ]);
  expect(src.refscope('move-urls', from, to, '--check', '--yes').status).toBe(1);
  expect(src.snapshot()).toEqual(before[0]);

  sh(src, `mkdir ${to}; mv ${server.path} ${to}`);
  const first = src.json('move-urls', from, to, '--check', '--yes');
  expect([first.status, first.repositories.filter(({ error }) => error).map(({ path }) => path)]).toEqual([
    1,
    [locked.path],
  ]);
  rmSync(locked.file('.git/config.lock'));
  expect(src.refscope('move-urls', from, to, '--yes')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Moved 1 URL in 1 repository'),
  });
  for (const place of [plain, both, locked, box.at('src/included')]) sh(place, 'git fetch -q origin; git push -q');
  expect(both.git('remote', 'get-url', 'near')).toBe(`${from}2/app.git`);
  expect(box.at('.').bytes('shared')).toContain(from);
  expect([both.refscope('undo').status, both.bytes()]).toEqual([0, before[1]]);
});

test('a new prefix below the old one is applied once', ({ box }) => {
  const { src, clone } = folderOfClones(box);
  const app = clone('app', 'git remote set-url origin https://host/team/app');
  for (const _ of [1, 2]) src.refscope('move-urls', 'https://host/team', 'https://host/team/web', '--yes');
  expect(app.git('remote', 'get-url', 'origin')).toBe('https://host/team/web/app');
  for (const args of [['a'], ['', 'b'], ['a', 'a']]) expect(src.refscope('move-urls', ...args).status).toBe(2);
});

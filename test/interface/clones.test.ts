import { expect } from 'vitest';
import { COMMIT, folderOfClones } from '../scan/folder.ts';
import { test } from '../support/fixtures.ts';

test('a folder of clones opens on their list; Enter opens one, and Esc shows what was done there', async ({
  box,
  start,
}) => {
  const { src, clone } = folderOfClones(box);
  clone('clean');
  clone('mine', COMMIT);
  const terminal = await start(src);
  await terminal.until('1 of 2 repositories holds work that is only here');
  expect(terminal.screen).toMatch(/▸ +mine +main +ahead +1 commit/);
  expect(terminal.screen).toContain('Ignored files are not counted');
  await terminal.press('enter').until('Next  git push');
  await terminal.press('a').until('Ways out');
  await terminal.press('enter').until('run it  ');
  await terminal.press('enter').until('✓');
  await terminal.press('enter').until('Esc list');
  await terminal.press('esc').until('No work is only here');
  await terminal.press('/', 'clean', 'enter').untilGone('mine');
  expect(await terminal.press('q').exited).toBe(0);
});

test('marked clones are checked, fetched and tidied together', async ({ box, start }) => {
  const { src, clone, sh, server } = folderOfClones(box);
  const [a, b, unmarked] = ['a', 'b', 'c'].map((name) =>
    clone(name, `git push -q origin main:${name}; git branch -q ${name} origin/${name}`),
  );
  sh(box.at('seed'), `${COMMIT}; git push -q ${server.path} main :a :b :c`);
  const [before, untouched] = [src.snapshot(), unmarked.refs()];
  const terminal = await start(src);
  await terminal.until('No work is only here');
  await terminal.press('  ', 'c').until('Checked 2 repositories');
  expect(src.snapshot()).toEqual(before);
  await terminal.press('f').until('Fetch 2 repositories?');
  await terminal.press('enter').until('Fetched 2 repositories');
  await terminal.press('t').until('Tidy 2 repositories?');
  await terminal.press('enter').until('Tidied 2 repositories');
  for (const place of [a, b])
    expect(place.git('for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads')).toBe(
      `refs/heads/main ${server.git('rev-parse', 'main')}`,
    );
  expect(unmarked.refs()).toEqual(untouched);
});

test('one review moves all the clones to a new host, after trying it', async ({ box, start }) => {
  const { src, clone, sh } = folderOfClones(box);
  const clones = [clone('a'), clone('b')];
  const terminal = await start(src, { columns: 60, rows: 20 });
  await terminal.until('No work is only here');
  await terminal.press('m').until('How do the old URLs start?');
  await terminal.press('down', 'enter').until('What takes the place');
  await terminal.press('ctrl-u', `${box.root}/new`, 'enter').until('Enter will move 2 URLs in 2 repositories');
  await terminal.press('ctrl-t').until('2 failed');
  sh(box.at('.'), 'mv old/team new');
  await terminal.press('ctrl-t').until('Each of those answers');
  await terminal.press('enter').until('Moved 2 URLs in 2 repositories');
  for (const place of clones) sh(place, 'git fetch -q');
});

test('submodules are listed and opened, and Esc leads back up', async ({ box, start }) => {
  const { clone } = folderOfClones(box);
  const adding =
    'for s in lib gone; do git submodule -q add ../app.git $s; done; git commit -qm lib; git submodule -q deinit gone';
  const terminal = await start(clone('app', `${adding}; cd lib; ${COMMIT}`));
  await terminal.press('M').until('not checked out');
  await terminal.until(/▸ +lib +main +ahead/);
  await terminal.press('enter').until('app/lib  on main');
  await terminal.press('esc').until('Submodules');
  await terminal.press('esc').until('src/app  on main');
});

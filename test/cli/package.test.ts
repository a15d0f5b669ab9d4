import { cpSync, readdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import { PROGRAM } from '../support/sandbox.ts';

test('installed from its tarball, it runs as refscope and as git refscope, with its notices', ({ box, work }) => {
  const home = box.at('.');
  const root = resolve(dirname(PROGRAM), '..');
  // A copy without scripts, so that packing cannot rebuild the program under the other tests.
  for (const name of ['dist', 'LICENSE']) cpSync(resolve(root, name), home.file(`source/${name}`), { recursive: true });
  home.write(
    'source/package.json',
    JSON.stringify({ ...JSON.parse(home.bytes(resolve(root, 'package.json'))), scripts: {} }),
  );
  const npm = (...args: string[]) =>
    expect(home.spawn('npm', [...args, '--offline', '--no-audit', '--no-update-notifier']).status).toBe(0);
  npm('pack', './source');
  npm('install', '--global', '--prefix=prefix', `./${readdirSync(box.root).find((name) => name.endsWith('.tgz'))}`);

  box.env.PATH = `${home.file('prefix/bin')}:${box.env.PATH}`;
  const expected = work.refscope('show').stdout;
  expect([work.spawn('refscope', ['show']).stdout, `${work.git('refscope', 'show')}\n`]).toEqual([expected, expected]);
  const notices = home.bytes('prefix/lib/node_modules/refscope/dist/THIRD-PARTY-NOTICES.txt');
  for (const name of ['ink', 'react', 'isomorphic-git', 'zustand', 'yoga-layout'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
});

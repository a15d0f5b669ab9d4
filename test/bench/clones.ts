/* Scanning a folder of clones. */

import { deepStrictEqual } from 'node:assert';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Place, PROGRAM } from '../support/sandbox.ts';
import { Terminal } from '../support/terminal.ts';
import { firstFrame, peakOfNode, SIZE, sideBySide, timed } from './measure.ts';
import { box, report, small } from './setting.ts';

const { REFSCOPE_BENCH_CLONE } = process.env;

const loop = (tips = '--branches') => `for clone in */; do
  cd "$clone"
  git status --porcelain; git for-each-ref; git rev-list ${tips} --not --remotes; git stash list; git remote -v
  cd ..
done`;

/** What is done to a clone, in turn. The first six hold nothing of their own. */
const STATES = [
  ':',
  ':',
  ':',
  ':',
  ':',
  'git reset -q --hard HEAD~',
  'git commit -q --allow-empty -m mine',
  'echo x >>$file',
  'echo x >new',
  'echo x >>$file; git stash -q',
];

/** It has 60 files and 100 commits in one pack. */
function generated(source: Place) {
  source.git('init', '-q', '-b', 'main');
  const commits = Array.from(
    { length: 100 },
    (_, n) =>
      `commit refs/heads/main\ncommitter T <t@example.com> ${1_400_000_000 + n} +0000\ndata <<E\ncommit ${n}\nE\nM 644 inline src/${n % 6}/${n % 60}\ndata <<E\n${`line ${n}\n`.repeat(50)}E\n\n`,
  );
  source.feed(commits.join(''), 'fast-import', '--quiet', '--force');
}

/** A local clone would share the pull requests' objects too. */
const copyOf = (path: string) => (source: Place) => source.git('clone', '-q', '--no-local', resolve(path), '.');

function folderOf(name: string, count: number, fill: (source: Place) => void) {
  const [folder, source] = [box.at(name), box.at(`${name}.source`)];
  if (existsSync(folder.file('done'))) return folder;
  for (const { path } of [folder, source]) {
    rmSync(path, { recursive: true, force: true });
    mkdirSync(path);
  }
  fill(source);
  const [file] = source.lines('ls-tree', '-r', '--name-only', 'HEAD');
  const script = Array.from(
    { length: count },
    (_, n) =>
      `git clone -q ${source.path} ${n}; (cd ${n}; git remote set-url origin git@example.com:team/${n}.git; ${STATES[n % STATES.length]})`,
  );
  // As after any later git command, each index is newer than its files.
  const { status, stderr } = folder.spawn(
    'sh',
    ['-e'],
    [`file='${file}'`, ...script, 'sleep 1; for n in */; do git -C $n status >/dev/null; done; : >done'].join('\n'),
  );
  if (status !== 0) throw new Error(stderr);
  return folder;
}

function scan(folder: Place, count: number) {
  const start = performance.now();
  const { stdout } = folder.refscope('scan', '--json');
  const taken = performance.now() - start;
  const holding = JSON.parse(stdout).repositories.filter(({ onlyHere }) => onlyHere !== false);
  deepStrictEqual(
    holding.map(({ path }) => Number(path.split('/').at(-1))).sort(),
    [...Array(count).keys()].filter((n) => n % 10 > 5).sort(),
  );
  return taken;
}

async function firstRows(folder: Place) {
  const start = performance.now();
  const terminal = new Terminal(folder, SIZE);
  await terminal.until('example.com/team/');
  const taken = terminal.lastOutput - start;
  await terminal.stop();
  return taken;
}

async function realClones(path: string) {
  const folder = folderOf('clones-real', 200, copyOf(path));
  const times = await sideBySide(5, {
    ours: () => scan(folder, 200),
    loop: () => timed(folder, 'sh', ['-ec', loop()]),
    withTags: () => timed(folder, 'sh', ['-ec', loop('--branches --tags')]),
  });
  report('`scan`, 200 real clones', times.ours, 'a shell loop', times.loop, null);
  report('the same', times.ours, 'that loop with `--tags`', times.withTags, null);
}

export async function clones() {
  const [folder, grown] = [200, 2000].map((count) => folderOf(`clones-${count}`, count, generated));
  const times = await sideBySide(31, {
    ours: () => scan(folder, 200),
    loop: () => timed(folder, 'sh', ['-ec', loop()]),
    grown: () => scan(grown, 2000),
  });
  report('`scan`, 200 clones', times.ours, 'a shell loop', times.loop, 0.4);
  report('`scan`, 2,000 clones', times.grown, '200', times.ours, 10);
  report('peak memory of that', await peakOfNode(grown, [PROGRAM, 'scan', '--json']), 'the budget', 300, 1, 'MB');
  const frames = await sideBySide(11, { rows: () => firstRows(folder), usual: () => firstFrame(small) });
  report('first rows of the list', frames.rows, 'first frame, small', frames.usual, 1.5);
  if (REFSCOPE_BENCH_CLONE) await realClones(REFSCOPE_BENCH_CLONE);
  else console.error('Set REFSCOPE_BENCH_CLONE to a small project, to measure on real clones.');
}

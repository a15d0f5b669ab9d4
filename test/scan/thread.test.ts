import { relative } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import { type Place, PROGRAM } from '../support/sandbox.ts';
import { COMMIT, folderOfClones } from './folder.ts';

/** What becomes of the thread, as code that runs in it first. */
const FATES = {
  works: '',
  throws: 'parentPort.on("message", () => { if (++batches > 1) throw new Error("broken") })',
  ends: 'parentPort.on("message", () => { if (++batches > 1) process.exit() })',
  'is forbidden': null,
};

/** A script for `node -r`. It waits until the thread is ready, however busy the machine, and counts its answers. */
const watching = (place: Place, fate: string | null) =>
  place.write(
    '../thread.cjs',
    `const [threads, fate] = [require('worker_threads'), ${JSON.stringify(fate)}];
    require('os').availableParallelism = () => 2;
    let [started, answers] = [0, 0];
    threads.Worker = class extends threads.Worker {
      constructor(source, options) {
        started++;
        if (fate === null) throw new Error('forbidden');
        const ready = new Int32Array(new SharedArrayBuffer(4));
        const before = '{ const { parentPort, workerData } = require("worker_threads"); let batches = 0;' + fate;
        const signal = '; process.nextTick(() => { Atomics.store(workerData, 0, 1); Atomics.notify(workerData, 0) }) }';
        super(before + signal + source, { ...options, workerData: ready });
        this.on('message', ({ length }) => (answers += length));
        Atomics.wait(ready, 0, 0, 20_000);
      }
    };
    process.on('exit', () => require('fs').writeSync(2, JSON.stringify({ started, answers })));`,
  );

const STATES = [
  ':',
  'echo x >>a',
  'echo z >a',
  'rm a',
  'mkdir -p new/er; echo x >new/er/file; echo x >new/debug.log',
  'echo x >>a; git add a',
  'echo x >personal; echo x >local; mkdir .git/info; echo local >.git/info/exclude',
];

function scan(src: Place, fate: string | null, ...folders: string[]) {
  const args = ['-r', watching(src, fate), PROGRAM, 'scan', '--json', ...folders];
  const { stdout, stderr } = src.spawn(process.execPath, args);
  const files = JSON.parse(stdout).repositories.map(({ path, uncommitted, untracked }) => [
    relative(src.path, path),
    [...uncommitted.names, ...untracked.names],
  ]);
  return { files: Object.fromEntries(files), ...JSON.parse(stderr) };
}

test('a scan finds the files that git status lists, whatever becomes of its second thread', ({ box }) => {
  const { src, clone } = folderOfClones(box);
  src.git('config', '--global', 'core.excludesFile', src.write('../ignored', 'personal\n'));
  const states = Array.from({ length: 9 }, () => STATES).flat();
  const clones = states.map((script, n) => clone(String(n).padStart(2, '0'), script));
  clones.push(clone('last', `mkdir -p d/e; cd d/e; ${COMMIT}; cp -a ../../../../model inner.log; rm inner.log/a`));
  clones.push(box.at('src/last/d/e/inner.log'));
  const listed = (place: Place) => place.lines('status', '--porcelain', '-uall').map((row) => row.slice(3));
  const files = Object.fromEntries(clones.map((place) => [relative(src.path, place.path), listed(place)]));

  const [works, throws, ends, forbidden] = Object.values(FATES).map((fate) => scan(src, fate));
  for (const run of [works, throws, ends, forbidden]) expect([run.started, run.files]).toEqual([1, files]);
  expect(works.answers).toBeGreaterThan(STATES.length);
  for (const { answers } of [throws, ends]) expect([answers > 0, answers < works.answers]).toEqual([true, true]);
  expect(scan(src, '', '00', '01').started).toBe(0);
});

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type Place, PROGRAM } from '../support/sandbox.ts';
import { Terminal } from '../support/terminal.ts';

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the measurements in turn, round after round, so that all of them meet the same noise. */
export async function sideBySide<Name extends string>(
  rounds: number,
  measures: Record<Name, () => number | Promise<number>>,
) {
  const samples = Object.keys(measures).map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of Object.values<() => number | Promise<number>>(measures).entries())
      samples[index].push(await measure());
  }
  return Object.fromEntries(Object.keys(measures).map((name, index) => [name, median(samples[index])])) as Record<
    Name,
    number
  >;
}

export function timed(place: Place, program: string, args: string[], keep = (_output: string) => {}) {
  const start = performance.now();
  const { status, stdout, stderr } = place.spawn(program, args);
  const taken = performance.now() - start;
  if (status !== 0) throw new Error(stderr);
  keep(stdout);
  return taken;
}

export const SIZE = { columns: 120, rows: 40 };
export const hasData = (terminal: Terminal) =>
  /\* main +origin\/main/.test(terminal.screen) && terminal.screen.includes('q quit');
export const hasCounts = (terminal: Terminal) => /\* main +origin\/main +↓/.test(terminal.screen);
const hasEvidence = (terminal: Terminal) => hasCounts(terminal) && !terminal.screen.includes(' … ');

/** From starting the process to the last byte of the first frame that lists remotes and branches; or, their counts. */
export async function firstFrame(place: Place, counted = false) {
  const start = performance.now();
  const terminal = new Terminal(place, SIZE);
  await terminal.until(() => hasData(terminal) && (!counted || hasCounts(terminal)));
  const taken = terminal.lastOutput - start;
  await terminal.stop();
  return taken;
}

/** From a key to the last byte of its frame: the median over moves down the branches, scrolling where there are enough. */
export async function keyToFrame(place: Place, branches: number) {
  const terminal = new Terminal(place, SIZE);
  // Keys that are pressed while evidence is read are timed as the longest wait.
  await terminal.until(() => hasEvidence(terminal));
  await terminal.press('shift-tab').until('▸* main');
  const cursor = () => terminal.lines.findLast((line) => line.startsWith('│▸'))?.slice(0, 14);
  const samples: number[] = [];
  for (let move = 0; move < 60; move++) {
    const [before, start] = [cursor(), performance.now()];
    await terminal.press(Math.floor(move / branches) % 2 ? 'k' : 'j').until(() => cursor() !== before);
    samples.push(terminal.lastOutput - start);
  }
  await terminal.stop();
  return median(samples);
}

export function peakOf(pid: number | string) {
  try {
    const own = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + peakOf(child), own);
  } catch {
    return 0;
  }
}

/** Peak resident MB of a process together with the git that it is running, sampled from /proc (Linux only). */
async function peakDuring(pid: number, done: Promise<unknown>) {
  let peak = 0;
  const sample = () => {
    peak = Math.max(peak, peakOf(pid));
  };
  const timer = setInterval(sample, 2);
  await done;
  sample();
  clearInterval(timer);
  return peak || Number.NaN;
}

export const peakOfShow = (place: Place) => peakOfNode(place, [PROGRAM, 'show', '--json']);

export function peakOfNode(place: Place, args: string[]) {
  const child = spawn(process.execPath, args, {
    cwd: place.path,
    env: place.box.env,
    stdio: 'ignore',
  });
  return peakDuring(child.pid, once(child, 'exit'));
}

export async function peakOfInterface(place: Place) {
  const terminal = new Terminal(place, SIZE);
  const browsed = terminal.until(() => hasEvidence(terminal)).then(() => terminal.press('3').until('branch-situation'));
  const peak = await peakDuring(terminal.pty.pid, browsed);
  await terminal.stop();
  return peak;
}

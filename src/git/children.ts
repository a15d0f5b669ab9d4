import { type ChildProcess, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PLATFORM } from '../model/platform.ts';

/** Running children, each with whether it leads a process group of its own. */
const running = new Map<ChildProcess, boolean>();
/** Told to end, but their groups may not have yet. */
const stopping = new Map<ChildProcess, boolean>();
const GRACE_MS = 1000;

/** Windows has no process groups. The tree is found from its root, so only while that still runs. */
function endTree({ pid, exitCode, signalCode }: ChildProcess): void {
  if (!pid || exitCode !== null || signalCode !== null) return;
  const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  spawnSync(taskkill, ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
}

function signal(child: ChildProcess, grouped: boolean, name: NodeJS.Signals): void {
  if (PLATFORM === 'windows') endTree(child);
  try {
    // The group takes in what git started: ssh, a remote helper, a hook.
    if (grouped && child.pid) process.kill(-child.pid, name);
    else child.kill(name);
  } catch {
    // It has already ended.
  }
}

/** SIGTERM lets git remove its lock files; SIGKILL follows for whatever ignores it. */
export function stop(child: ChildProcess): void {
  const grouped = running.get(child) ?? false;
  signal(child, grouped, 'SIGTERM');
  stopping.set(child, grouped);
  setTimeout(() => {
    signal(child, grouped, 'SIGKILL');
    stopping.delete(child);
  }, GRACE_MS).unref();
}

function stopAll(): void {
  const left = [...running, ...stopping];
  if (left.length === 0) return;
  for (const [child, grouped] of left) signal(child, grouped, 'SIGTERM');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  for (const [child, grouped] of left) signal(child, grouped, 'SIGKILL');
}

/** Makes sure that the child ends when this process does, and before its folders are removed. */
export function adopt(child: ChildProcess, grouped: boolean): void {
  if (!process.listeners('exit').includes(stopAll)) process.prependListener('exit', stopAll);
  running.set(child, grouped);
}

export function release(child: ChildProcess): void {
  running.delete(child);
}

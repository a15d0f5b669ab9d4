import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { mayPassSoon } from '../model/platform.ts';
import { messageOf, Problem } from '../model/problem.ts';
import { errorCode, readBytes, realPath, statOf } from '../reader/files.ts';
import type { FileChange } from './plan.ts';
import { refusal } from './recipe.ts';

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    // Root may write anything, but a file with no write bit was still meant to be left alone.
    return ((statOf(path)?.mode ?? 0) & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** `since` completes "changed since …". */
export function requireUnchanged({ path, before }: FileChange, since: string): void {
  if (readBytes(path) !== before)
    throw refusal(
      `${path} has changed since ${since}. Nothing was written.`,
      'Look at it as it is now, then try again.',
    );
  if (before !== null && !isWritable(path))
    throw refusal(`${path} is read-only. Nothing was written.`, 'Make it writable, then try again.');
}

export function lockHeld(lock: string): Problem {
  return refusal(
    `${lock} exists: another git process holds the lock. Nothing was written.`,
    'Try again; if no git is running, delete that file.',
  );
}

const RENAME_WAITS_MS = [10, 20, 50, 100, 200, 400, 800];

function renameOver(from: string, to: string, waits = RENAME_WAITS_MS): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (waits.length === 0 || !mayPassSoon(errorCode(error))) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waits[0]);
    renameOver(from, to, waits.slice(1));
  }
}

function fill(descriptor: number, target: string, bytes: string): void {
  const stats = statOf(target);
  if (stats) {
    fchmodSync(descriptor, stats.mode & 0o7777);
    if (process.geteuid?.() === 0) fchownSync(descriptor, stats.uid, stats.gid);
  }
  writeFileSync(descriptor, bytes, 'latin1');
}

/**
 * git's own protocol: create `<file>.lock`, fill it, rename it over the file. A reader sees the old file or the
 * new one, and git cannot write in between. All locks are taken before any rename. It is synchronous, so no
 * signal handler can run in the middle and leave a lock behind.
 */
export function replaceFiles(changes: readonly FileChange[], since: string): void {
  const held: { lock: string; target: string; change: FileChange }[] = [];
  try {
    for (const change of changes) {
      // Lock and replace what a symbolic link points at, so that the link stays.
      const target = realPath(change.path);
      const lock = `${target}.lock`;
      mkdirSync(dirname(target), { recursive: true });
      let descriptor: number;
      try {
        descriptor = openSync(lock, 'wx');
      } catch (error) {
        throw errorCode(error) === 'EEXIST' ? lockHeld(lock) : error;
      }
      held.push({ lock, target, change });
      try {
        requireUnchanged(change, since);
        fill(descriptor, target, change.after ?? '');
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    }
    for (let next = held[0]; next; next = held[0]) {
      renameOver(next.lock, next.target);
      held.shift();
      if (next.change.after === null) rmSync(next.target);
    }
  } catch (error) {
    throw error instanceof Problem
      ? error
      : refusal(`Cannot write: ${messageOf(error)}.`, "Check the folder's permissions and free space.");
  } finally {
    for (const { lock } of held) rmSync(lock, { force: true });
  }
}

/** For a file that git takes no lock on, such as a reflog. git passes over a name that starts with a dot. */
export function overwrite(path: string, bytes: string): void {
  const draft = join(dirname(path), '.refscope-draft');
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(draft, 'w');
  try {
    fill(descriptor, path, bytes);
    renameOver(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

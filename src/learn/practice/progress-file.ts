import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Environment } from '../../model/config/environment.ts';
import { stateFolder } from '../../model/platform.ts';
import { isProblem, messageOf } from '../../model/problem.ts';
import { readText } from '../../reader/files.ts';
import type { Progress } from '../progress.ts';
import { NO_PROGRESS, parseProgress, progressText } from '../progress.ts';

const fileFor = (env: Environment): string => join(stateFolder(env, homedir()), 'refscope', 'progress.json');

function stored(env: Environment): Progress | null {
  try {
    return parseProgress(readText(fileFor(env)) ?? '');
  } catch (error) {
    // One that cannot be read now may be whole, so it is not written over.
    if (isProblem(error)) return null;
    throw error;
  }
}

export const readProgress = (env: Environment): Progress => stored(env) ?? NO_PROGRESS;

/** Keeps the ticks that another refscope has added meanwhile. Returns why it could not be written, if so. */
export function keepProgress(env: Environment, { done, current }: Progress): string | null {
  const [file, before] = [fileFor(env), stored(env)];
  if (!before) return `${file} cannot be read by this release`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, progressText({ done: [...new Set([...before.done, ...done])], current }));
    renameSync(`${file}.${process.pid}`, file);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

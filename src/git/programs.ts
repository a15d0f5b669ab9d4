import { accessSync, constants, statSync } from 'node:fs';
import type { Environment } from '../model/config/environment.ts';
import { programPlaces } from '../model/platform.ts';

const found = new Map<string, string>();

export function isProgram(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    // As a shell does, pass over what this user may not enter or run.
    return false;
  }
}

/** The absolute path of a program, from PATH alone. Given a bare name, Windows would try the clone's folder first. */
export function findProgram(name: string, env: Environment): string | null {
  const key = `${name}\0${env.PATH ?? env.Path}`;
  const path = found.get(key) ?? programPlaces(name, env).find(isProgram);
  if (path) found.set(key, path);
  return path ?? null;
}

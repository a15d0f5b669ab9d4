import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Bytes, decode } from '../model/bytes.ts';
import { messageOf, Problem } from '../model/problem.ts';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** null where there is no such regular file. Never opens a pipe or a device, which could block. */
export function readBuffer(path: string): Buffer | null {
  if (!statOf(path)?.isFile()) return null;
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw new Problem('repository', `Cannot read ${path}: ${messageOf(error)}.`, 'Check its permissions.');
  }
}

export const readBytes = (path: string): Bytes | null => readBuffer(path)?.toString('latin1') ?? null;

export function readText(path: string): string | null {
  const bytes = readBytes(path);
  return bytes === null ? null : decode(bytes);
}

export function listDirectory(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files below a directory, as paths from it, at most `limit` of them. */
export function filesBelow(
  directory: string,
  limit = Number.POSITIVE_INFINITY,
  prefix = '',
  found: string[] = [],
): string[] {
  for (const entry of listDirectory(join(directory, prefix))) {
    if (found.length >= limit) break;
    const path = prefix + entry.name;
    const linkedDirectory = entry.isSymbolicLink() && prefix === '' && statOf(join(directory, path))?.isDirectory();
    if (entry.isDirectory() || linkedDirectory) filesBelow(directory, limit, `${path}/`, found);
    else found.push(path);
  }
  return found;
}

/** Resolves links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

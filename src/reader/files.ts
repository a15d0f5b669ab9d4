import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Bytes, decode, encode } from '../model/bytes.ts';
import { messageOf, Problem } from '../model/problem.ts';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function statOf(path: string | Buffer): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** null where there is no such regular file. Never opens a pipe or a device, which could block. */
export function readBuffer(path: string | Buffer): Buffer | null {
  if (!statOf(path)?.isFile()) return null;
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw new Problem('repository', `Cannot read ${path}: ${messageOf(error)}.`, 'Check its permissions.');
  }
}

export const readBytes = (path: string | Buffer): Bytes | null => readBuffer(path)?.toString('latin1') ?? null;

export function readText(path: string | Buffer): string | null {
  const bytes = readBytes(path);
  return bytes === null ? null : decode(bytes);
}

export function listDirectory(directory: string | Buffer, encoding: BufferEncoding = 'utf8'): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true, encoding });
  } catch {
    return [];
  }
}

export interface FileBelow {
  /** From the directory that was searched. */
  name: string;
  /** As bytes, since a name need not be valid UTF-8. */
  path: Buffer;
}

/** The files below a directory, at most `limit` of them. */
export function filesBelow(directory: string, limit = Number.POSITIVE_INFINITY): FileBelow[] {
  const found: FileBelow[] = [];
  const pathOf = (relative: Bytes): Buffer => Buffer.from(`${encode(directory)}/${relative}`, 'latin1');
  const folders = [''];
  for (const folder of folders) {
    for (const entry of listDirectory(pathOf(folder), 'latin1')) {
      if (found.length >= limit) return found;
      const relative = folder + entry.name;
      const path = pathOf(relative);
      if (entry.isDirectory() || (entry.isSymbolicLink() && folder === '' && statOf(path)?.isDirectory()))
        folders.push(`${relative}/`);
      else found.push({ name: decode(relative), path });
    }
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

/* Reading the disk. Only "no such file" counts as absence: any other error is a Problem that names the path. */
import {
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Bytes, decode, encode, isAscii } from '../model/bytes.ts';
import { messageOf, Problem } from '../model/problem.ts';

const SMALL_BYTES = 64 * 1024;

type Path = string | Buffer;

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Each says that nothing can be at the path: not there, below a file, or a name that no file could have. */
const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];

function unlessAbsent<T>(path: Path, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (NO_SUCH_FILE.includes(errorCode(error))) return undefined;
    throw new Problem('repository', `Cannot read ${path}: ${messageOf(error)}.`, 'Check its permissions and its disk.');
  }
}

export const statOf = (path: Path): Stats | undefined =>
  unlessAbsent(path, () => statSync(path, { throwIfNoEntry: false }));

/** Of a symbolic link itself. */
export const linkStatOf = (path: Path): Stats | undefined =>
  unlessAbsent(path, () => lstatSync(path, { throwIfNoEntry: false }));

/** null where the path is no symbolic link. */
export function linkTarget(path: Path): string | null {
  return (linkStatOf(path)?.isSymbolicLink() && unlessAbsent(path, () => readlinkSync(path))) || null;
}

/** How many bytes one read gave. */
function readInto(buffer: Buffer, path: Path): number {
  const descriptor = openSync(path, 'r');
  try {
    return readSync(descriptor, buffer, 0, buffer.length, null);
  } finally {
    closeSync(descriptor);
  }
}

/** Quicker than `readFileSync`, which asks for the size again. null if the file no longer has that size. */
function readSized(path: Path, size: number): Buffer | null {
  const buffer = Buffer.allocUnsafe(size + 1);
  return readInto(buffer, path) === size ? buffer.subarray(0, size) : null;
}

/** null where there is no such regular file. Never opens a pipe or a device, which could block. */
export function readBuffer(path: Path, stats = statOf(path)): Buffer | null {
  if (!stats?.isFile()) return null;
  return (
    unlessAbsent(path, () => (stats.size < SMALL_BYTES && readSized(path, stats.size)) || readFileSync(path)) ?? null
  );
}

export const readBytes = (path: Path): Bytes | null => readBuffer(path)?.toString('latin1') ?? null;

export function readText(path: Path): string | null {
  const bytes = readBytes(path);
  return bytes === null ? null : decode(bytes);
}

export interface Listed {
  name: string;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

/** Asks for each entry's type by its path, which is slower than taking it from the listing. */
function listWithStats(directory: Path, encoding: BufferEncoding): Listed[] {
  return readdirSync(directory, { encoding: 'buffer' }).flatMap((name) => {
    const stats = linkStatOf(Buffer.concat([Buffer.from(directory), Buffer.from('/'), name]));
    return stats ? [Object.assign(stats, { name: name.toString(encoding) })] : [];
  });
}

/** For a path that is nearly sure to be a directory. Where there is none, `listDirectory` is quicker. */
export function entriesIn(directory: Path, encoding: BufferEncoding = 'utf8'): Listed[] {
  try {
    return readdirSync(directory, { withFileTypes: true, encoding });
  } catch {
    // Some NFS and FUSE file systems list no types, and Node's own way round that fails on a path given as bytes.
    return unlessAbsent(directory, () => listWithStats(directory, encoding)) ?? [];
  }
}

export const listDirectory = (directory: Path, encoding?: BufferEncoding): Listed[] =>
  statOf(directory)?.isDirectory() ? entriesIn(directory, encoding) : [];

export interface FileBelow {
  /** From the directory that was searched. */
  name: string;
  /** As bytes unless it is ASCII, since a name need not be valid UTF-8. */
  path: Path;
  /** The listing shows a regular file. */
  regular: boolean;
}

const scratch = Buffer.allocUnsafe(1024);

/** As `readText`. A short file that is known to be regular needs no `stat`. */
export function textOf({ path, regular }: FileBelow): string | null {
  const size = (regular && unlessAbsent(path, () => readInto(scratch, path))) || scratch.length;
  return size < scratch.length ? decode(scratch.toString('latin1', 0, size)) : readText(path);
}

/** The files below a directory, at most `limit` of them. */
export function filesBelow(directory: string, limit = Number.POSITIVE_INFINITY): FileBelow[] {
  const found: FileBelow[] = [];
  const root = encode(directory);
  const pathOf = (relative: Bytes): Path => {
    const bytes = `${root}/${relative}`;
    return isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1');
  };
  const folders = [''];
  for (const folder of folders) {
    for (const entry of entriesIn(pathOf(folder), 'latin1')) {
      if (found.length >= limit) return found;
      const relative = folder + entry.name;
      const path = pathOf(relative);
      if (entry.isDirectory() || (entry.isSymbolicLink() && folder === '' && statOf(path)?.isDirectory()))
        folders.push(`${relative}/`);
      else found.push({ name: decode(relative), path, regular: entry.isFile() });
    }
  }
  return found;
}

/** Resolves links in as much of the path as can be followed. Whoever then reads it meets the error, if there is one. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/* git's index. isomorphic-git reads only version 2, and neither the flags nor the tree that are needed here. */
import type { IndexEntry } from '../../model/index-entry.ts';
import { linkStatOf, readBuffer } from '../files.ts';

/** With the file's figures as they were when git last found it unchanged. */
export interface StampedEntry extends IndexEntry {
  ctime: number;
  mtime: number;
  inode: number;
  size: number;
}

interface Index {
  entries: StampedEntry[];
  /** The tree that a commit would get; null where git has not worked it out since the last change. */
  tree: string | null;
  writtenAt: number;
}

const [ASSUME_UNCHANGED, EXTENDED, STAGE] = [0x8000, 0x4000, 0x3000];
const [SKIP_WORKTREE, INTENT_TO_ADD] = [0x4000, 0x2000];
const [COUNT_AT, STAMP_BYTES] = [8, 40];

/** In version 4, a name starts with how many bytes to take off the end of the one before. */
function droppedBytes(bytes: Buffer, start: number): { count: number; next: number } {
  let [count, next] = [-1, start];
  do count = (count + 1) * 128 + (bytes.readUInt8(next) & 0x7f);
  while (bytes.readUInt8(next++) & 0x80);
  return { count, next };
}

function parse(bytes: Buffer, oidBytes: number, writtenAt: number): Index | null {
  const version = bytes.readUInt32BE(4);
  if (bytes.toString('latin1', 0, 4) !== 'DIRC' || version < 2 || version > 4) return null;
  const entries: StampedEntry[] = [];
  let [at, name, settled] = [12, '', true];
  for (let left = bytes.readUInt32BE(COUNT_AT); left > 0; left--) {
    const flagsAt = at + STAMP_BYTES + oidBytes;
    const flags = bytes.readUInt16BE(flagsAt);
    const more = flags & EXTENDED ? bytes.readUInt16BE(flagsAt + 2) : 0;
    const start = flagsAt + (flags & EXTENDED ? 4 : 2);
    const { count, next } = version === 4 ? droppedBytes(bytes, start) : { count: name.length, next: start };
    const end = bytes.indexOf(0, next);
    if (end < 0) return null;
    name = name.slice(0, name.length - count) + bytes.toString('latin1', next, end);
    settled &&= !(flags & STAGE || more & INTENT_TO_ADD);
    entries.push({
      name,
      mode: bytes.readUInt32BE(at + 24),
      oid: bytes.toString('hex', at + STAMP_BYTES, flagsAt),
      overlooked: Boolean(flags & ASSUME_UNCHANGED || more & SKIP_WORKTREE),
      ctime: bytes.readUInt32BE(at),
      mtime: bytes.readUInt32BE(at + 8),
      inode: bytes.readUInt32BE(at + 20),
      size: bytes.readUInt32BE(at + 36),
    });
    at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
  }
  let tree: string | null = null;
  for (; at < bytes.length - oidBytes; at += 8 + bytes.readUInt32BE(at + 4)) {
    const signature = bytes.toString('latin1', at, at + 4);
    // An extension in lower case changes what the entries mean, as in a split or a sparse index.
    if (!/^[A-Z]/.test(signature)) return null;
    const root = signature === 'TREE' && /^\0(\d+) \d+\n/.exec(bytes.toString('latin1', at + 8, at + 40));
    const oidAt = root && Number(root[1]) === entries.length ? at + 8 + root[0].length : null;
    if (oidAt !== null && settled) tree = bytes.toString('hex', oidAt, oidAt + oidBytes);
  }
  return at === bytes.length - oidBytes ? { entries, tree, writtenAt } : null;
}

/** null where it has more than `most` entries, or only git can read it or say what is wrong with it. */
export function readIndex(file: string, oidLength: number, most = Number.POSITIVE_INFINITY): Index | null {
  const stats = linkStatOf(file);
  const writtenAt = stats?.mtimeMs ?? 0;
  const bytes = readBuffer(file, stats?.isFile() ? stats : undefined);
  if (!bytes) return { entries: [], tree: null, writtenAt };
  try {
    return bytes.readUInt32BE(COUNT_AT) > most ? null : parse(bytes, oidLength / 2, writtenAt);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

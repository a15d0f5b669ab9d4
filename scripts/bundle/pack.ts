/*
 * isomorphic-git loads a pack and its index whole, and hashes the pack, before it reads one object. This gives it just
 * the bytes that it asks for. As in git, an object's own checksum is what shows damage.
 */
import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** A file up to this size is read once, whole. */
const WHOLE_BYTES = 64 * 1024;

const VERSION_2 = 'ff744f6300000002';
const FAN_OUT_AT = 8;
const IDS_AT = FAN_OUT_AT + 256 * 4;
const ID_BYTES = 20;
/** An id and a checksum for each object lie before the offsets. */
const BEFORE_OFFSETS = ID_BYTES + 4;
/** Such an offset is a place in the table of 8-byte ones. */
const FAR = 2 ** 31;
/** Holds most commits. */
const FIRST_LOOK_BYTES = 2048;
/** An entry's header, a base's id, and the frame of its compressed data. */
const SLACK_BYTES = 128;

interface File {
  size: number;
  /** Fewer bytes at the end of the file. */
  read(at: number, length: number): Buffer;
}

function fileAt(path: string): File {
  const { size } = statSync(path);
  const read: File['read'] = (at, length) => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - at)));
    const descriptor = openSync(path, 'r');
    try {
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, at));
    } finally {
      closeSync(descriptor);
    }
  };
  const whole = size <= WHOLE_BYTES && read(0, size);
  return { size, read: whole ? (at, length) => whole.subarray(at, at + length) : read };
}

function offsetsIn(index: File): (oid: string) => number | undefined {
  const head = index.read(0, IDS_AT);
  if (head.toString('hex', 0, FAN_OUT_AT) !== VERSION_2) throw new Error("a pack's index is not of version 2");
  const countUpTo = (byte: number): number => (byte < 0 ? 0 : head.readUInt32BE(FAN_OUT_AT + byte * 4));
  const count = countUpTo(255);
  const offsetsAt = IDS_AT + count * BEFORE_OFFSETS;
  const offsetOf = (place: number): number => {
    const near = index.read(offsetsAt + place * 4, 4).readUInt32BE();
    return near < FAR ? near : Number(index.read(offsetsAt + count * 4 + (near - FAR) * 8, 8).readBigUInt64BE());
  };
  return (oid) => {
    const wanted = Buffer.from(oid, 'hex');
    const first = countUpTo(wanted.readUInt8() - 1);
    const ids = index.read(IDS_AT + first * ID_BYTES, (countUpTo(wanted.readUInt8()) - first) * ID_BYTES);
    for (let [low, high] = [0, Math.floor(ids.length / ID_BYTES)]; low < high; ) {
      const middle = (low + high) >>> 1;
      const order = wanted.compare(ids, middle * ID_BYTES, (middle + 1) * ID_BYTES);
      if (order === 0) return offsetOf(first + middle);
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return undefined;
  };
}

/** An entry's header gives its size once inflated, and deflating adds at most an eighth to that. */
function entryAt(pack: File, start: number): Buffer {
  const bytes = pack.read(start, FIRST_LOOK_BYTES);
  let size = bytes.readUInt8() & 0x0f;
  for (let at = 0; bytes.readUInt8(at) & 0x80; at++) size += (bytes.readUInt8(at + 1) & 0x7f) * 2 ** (4 + 7 * at);
  const most = Math.ceil(size * 1.125) + SLACK_BYTES;
  return most <= bytes.length ? bytes : pack.read(start, most);
}

function packOf(index: File, path: string): File {
  const pack = fileAt(path);
  if (pack.read(pack.size - ID_BYTES, ID_BYTES).equals(index.read(index.size - 2 * ID_BYTES, ID_BYTES))) return pack;
  throw new Error('a pack does not match its index');
}

/** What isomorphic-git's own reader of a pack is made from. */
interface Pack {
  offsets: Pick<ReadonlyMap<string, number>, 'get' | 'has'>;
  pack: { slice(start: number): Buffer };
  _checksumVerification: true;
}

export function openPack(indexPath: string): Pack {
  const index = fileAt(indexPath);
  const find = offsetsIn(index);
  let pack: File | undefined;
  // It asks three times for each object.
  let last: { oid: string; offset: number | undefined } | undefined;
  const get = (oid: string): number | undefined => {
    if (last?.oid !== oid) last = { oid, offset: find(oid) };
    return last.offset;
  };
  return {
    offsets: { get, has: (oid) => get(oid) !== undefined },
    pack: {
      slice(start) {
        pack ??= packOf(index, indexPath.replace(/idx$/, 'pack'));
        return entryAt(pack, start);
      },
    },
    _checksumVerification: true,
  };
}

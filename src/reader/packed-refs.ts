import { join } from 'node:path';
import { type Bytes, decode, encode } from '../model/bytes.ts';
import { HEADS, isObjectId } from '../model/refname.ts';
import { type Ref, type RefTable, refTable } from '../model/refs.ts';
import { readBuffer } from './files.ts';
import { inProcess } from './in-process.ts';

/** Beyond this, parsing every line delays the first screen; see docs/performance.md. */
const PARSE_WHOLE_BYTES = 128 * 1024;

export interface PackedRefs {
  refs: RefTable;
  /** Names whose lines hold no object id. */
  damaged: string[];
}

const WORTH_KEEPING = 100;
const [NEWLINE, SPACE, PEELED] = [0x0a, 0x20, 0x5e];
const IS_HEX = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[0-9a-f]/i.test(String.fromCharCode(byte))));
/** Sorts after every byte. */
const LAST = '\u0100';

/** A line that peels the tag before it has no name and no ref. */
interface Line {
  name?: Bytes;
  ref?: Ref;
  next: number;
}

/** A sorted packed-refs file, searched by bisection. Only the ranges that are asked for are ever parsed. */
class SortedFile {
  private readonly first: number;
  private found: Line = { next: Number.POSITIVE_INFINITY };

  constructor(
    private readonly bytes: Buffer,
    private readonly oidLength: number,
  ) {
    this.first = bytes.indexOf(NEWLINE) + 1;
  }

  /** The refs from a name on, or up to another. Their ids are not checked. */
  *between(from: Bytes, to?: Bytes): Generator<Ref> {
    const { bytes } = this;
    const start = this.seek(from);
    if (start >= bytes.length || (to !== undefined && !this.sortsBefore(start, to))) return;
    const end = to === undefined ? bytes.length : this.seek(to);
    for (let line = start; line < end; ) {
      const { ref, next } = this.recordAt(line);
      if (ref) yield ref;
      line = next;
    }
  }

  find(name: Bytes): Ref | undefined {
    // Passes over many refs ask for them in order, and for each several times.
    if (this.found.name === name) return this.found.ref;
    let record = this.recordAt(this.found.next);
    if (record.name !== name) record = this.recordAt(this.seek(name));
    if (record.name !== name) return undefined;
    this.found = record;
    return record.ref;
  }

  /** How many lines between the names start with an object id. */
  count(from: Bytes, to: Bytes): number {
    const { bytes, oidLength } = this;
    const end = this.seek(to);
    let count = 0;
    for (let at = this.seek(from); at < end; at = bytes.indexOf(NEWLINE, at) + 1 || end) {
      const line = at;
      while (IS_HEX[bytes[at] ?? 0]) at++;
      if (at - line === oidLength && bytes[at] === SPACE) count++;
    }
    return count;
  }

  private recordAt(start: number): Line {
    const { bytes } = this;
    if (start >= bytes.length) return { next: start };
    const found = bytes.indexOf(NEWLINE, start);
    const end = found < 0 ? bytes.length : found;
    const line = bytes.toString('latin1', start, end);
    const space = line.indexOf(' ');
    if (space < 0) return { next: end + 1 };
    const name = line.slice(space + 1);
    return { name, ref: { name: decode(name), oid: line.slice(0, space) }, next: end + 1 };
  }

  private lineStart(at: number): number {
    return at <= this.first ? at : this.bytes.lastIndexOf(NEWLINE, at - 1) + 1;
  }

  private sortsBefore(record: number, name: Bytes): boolean {
    const { bytes } = this;
    const usual = record + this.oidLength;
    const start = 1 + (bytes[usual] === SPACE ? usual : bytes.indexOf(SPACE, record));
    for (let index = 0; index < name.length; index++) {
      // The line break sorts before any character of a name, as the end of a name should.
      const order = (bytes[start + index] ?? NEWLINE) - name.charCodeAt(index);
      if (order !== 0) return order < 0;
    }
    return false;
  }

  /** Where the first record starts that does not sort before the name. */
  private seek(name: Bytes): number {
    const { bytes } = this;
    let [low, high] = [this.first, bytes.length];
    while (low < high) {
      let record = this.lineStart((low + high) >>> 1);
      if (bytes[record] === PEELED && record > low) record = this.lineStart(record - 1);
      if (this.sortsBefore(record, name)) {
        low = record;
        do low = Math.min(high, bytes.indexOf(NEWLINE, low) + 1 || high);
        while (low < high && bytes[low] === PEELED);
      } else high = record;
    }
    return low;
  }
}

export function bisectedRefs(bytes: Buffer, oidLength: number): PackedRefs {
  const file = new SortedFile(bytes, oidLength);
  const sound = ({ oid }: Ref): boolean => isObjectId(oid, oidLength);
  const within = (prefix: string): [Bytes, Bytes] => [encode(prefix), encode(prefix) + LAST];
  const ranges: { prefix: string; refs: RefTable }[] = [];
  const parsedRange = (name: string): RefTable | undefined =>
    ranges.find(({ prefix }) => name.startsWith(prefix))?.refs;
  const branches = [...file.between(...within(HEADS))];
  ranges.push({ prefix: HEADS, refs: refTable(branches.filter(sound)) });
  const counts = new Map<string, number>();
  const refs: RefTable = {
    get(name) {
      const range = parsedRange(name);
      if (range) return range.get(name);
      const ref = name.startsWith('refs/') ? file.find(encode(name)) : undefined;
      return ref && sound(ref) ? ref : undefined;
    },
    under(prefix) {
      const range = parsedRange(prefix);
      if (range) return range.under(prefix);
      const found = [...file.between(...within(prefix))].filter(sound);
      if (found.length > WORTH_KEEPING) ranges.push({ prefix, refs: refTable(found) });
      return found;
    },
    *from(name) {
      for (const ref of file.between(encode(name))) if (sound(ref)) yield ref;
    },
    count(prefix) {
      const count = counts.get(prefix) ?? file.count(...within(prefix));
      counts.set(prefix, count);
      return count;
    },
  };
  // Only branches have a row to be marked in.
  return { refs, damaged: branches.filter((ref) => !sound(ref)).map(({ name }) => name) };
}

export async function readPackedRefs(commonDir: string, oidLength: number): Promise<PackedRefs> {
  const bytes = readBuffer(join(commonDir, 'packed-refs'));
  if (!bytes?.length) return { refs: refTable([]), damaged: [] };
  if (bytes.length > PARSE_WHOLE_BYTES && /^# pack-refs with:[^\n]* sorted /.test(bytes.toString('latin1', 0, 256)))
    return bisectedRefs(bytes, oidLength);
  const parsed = await (await inProcess()).parsePackedRefs(bytes.toString('latin1'));
  const all = [...parsed].filter(([name]) => name.startsWith('refs/') && !name.endsWith('^{}'));
  return {
    refs: refTable(all.filter(([, oid]) => isObjectId(oid, oidLength)).map(([name, oid]) => ({ name, oid }))),
    damaged: all.filter(([, oid]) => !isObjectId(oid, oidLength)).map(([name]) => name),
  };
}

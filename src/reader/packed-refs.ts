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
const [NEWLINE, PEELED] = [0x0a, 0x5e];

/** A sorted packed-refs file, searched by bisection. Only the ranges that are asked for are ever parsed. */
class SortedFile {
  private readonly first: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly oidLength: number,
  ) {
    this.first = bytes.indexOf(NEWLINE) + 1;
  }

  /** The refs from one name up to, but not including, another. Their ids are not checked. */
  between(from: Bytes, to: Bytes): Ref[] {
    const start = this.seek(from);
    if (start >= this.bytes.length || !this.sortsBefore(start, to)) return [];
    const lines = this.bytes.toString('latin1', start, this.seek(to)).split('\n');
    return lines.flatMap((line) => {
      const space = line.indexOf(' ');
      return space < 0 ? [] : { name: decode(line.slice(space + 1)), oid: line.slice(0, space) };
    });
  }

  private lineStart(at: number): number {
    let start = at;
    while (start > this.first && this.bytes[start - 1] !== NEWLINE) start--;
    return start;
  }

  private sortsBefore(record: number, name: Bytes): boolean {
    const { bytes } = this;
    const usual = record + this.oidLength;
    const start = 1 + (bytes[usual] === 0x20 ? usual : bytes.indexOf(0x20, record));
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
        do {
          while (low < high && bytes[low++] !== NEWLINE);
        } while (low < high && bytes[low] === PEELED);
      } else high = record;
    }
    return low;
  }
}

export function bisectedRefs(bytes: Buffer, oidLength: number): PackedRefs {
  const file = new SortedFile(bytes, oidLength);
  const sound = ({ oid }: Ref): boolean => isObjectId(oid, oidLength);
  const parse = (name: string, after: string): Ref[] => file.between(encode(name), encode(name) + after).filter(sound);
  const ranges: { prefix: string; refs: RefTable }[] = [];
  const parsedRange = (name: string): RefTable | undefined =>
    ranges.find(({ prefix }) => name.startsWith(prefix))?.refs;
  const refs: RefTable = {
    get(name) {
      const range = parsedRange(name);
      // A vertical tab sorts just after the line break that ends the name itself.
      return range ? range.get(name) : name.startsWith('refs/') ? parse(name, '\v')[0] : undefined;
    },
    under(prefix) {
      const range = parsedRange(prefix);
      if (range) return range.under(prefix);
      const found = parse(prefix, '\u0100');
      if (found.length > WORTH_KEEPING) ranges.push({ prefix, refs: refTable(found) });
      return found;
    },
  };
  return {
    refs,
    // Only branches have a row to be marked in.
    damaged: file
      .between(HEADS, `${HEADS}\u0100`)
      .filter((ref) => !sound(ref))
      .map(({ name }) => name),
  };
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

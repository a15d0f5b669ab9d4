import { join } from 'node:path';
import { type Bytes, decode, encode } from '../model/bytes.ts';
import { isObjectId } from '../model/refname.ts';
import { type Ref, type RefTable, refTable } from '../model/refs.ts';
import { readBytes } from './files.ts';
import { inProcess } from './in-process.ts';

/** Beyond this, parsing every line delays the first screen; see docs/performance.md. */
const PARSE_WHOLE_BYTES = 128 * 1024;

export interface PackedRefs {
  refs: RefTable;
  /** Names whose lines hold no object id. */
  damaged: string[];
}

/** Looks refs up in a sorted file by bisection, and parses only the ranges that are asked for. */
export function bisectedRefs(bytes: Bytes, oidLength: number): RefTable {
  const first = bytes.indexOf('\n') + 1;
  const lineEnd = (at: number): number => (bytes.indexOf('\n', at) + 1 || bytes.length + 1) - 1;
  const nameAt = (at: number): Bytes => bytes.slice(at + oidLength + 1, lineEnd(at));
  const nextRecord = (at: number): number => {
    const next = lineEnd(at) + 1;
    return bytes[next] === '^' ? lineEnd(next) + 1 : next;
  };
  const seek = (name: Bytes): number => {
    let [low, high] = [first, bytes.length];
    while (low < high) {
      let middle = bytes.lastIndexOf('\n', ((low + high) >>> 1) - 1) + 1;
      if (bytes[middle] === '^') middle = bytes.lastIndexOf('\n', middle - 2) + 1;
      if (nameAt(middle) < name) low = nextRecord(middle);
      else high = middle;
    }
    return low;
  };
  const refAt = (at: number): Ref => ({ name: decode(nameAt(at)), oid: bytes.slice(at, at + oidLength) });
  const ranges = new Map<string, Ref[]>();
  return {
    get(name) {
      const at = seek(encode(name));
      return name !== '' && nameAt(at) === encode(name) ? refAt(at) : undefined;
    },
    under(prefix) {
      const known = ranges.get(prefix);
      if (known) return known;
      const refs: Ref[] = [];
      for (let at = seek(encode(prefix)), end = seek(`${encode(prefix)}\u0100`); at < end; at = nextRecord(at))
        refs.push(refAt(at));
      ranges.set(prefix, refs);
      return refs;
    },
  };
}

export async function readPackedRefs(commonDir: string, oidLength: number): Promise<PackedRefs> {
  const bytes = readBytes(join(commonDir, 'packed-refs')) ?? '';
  if (bytes === '') return { refs: refTable([]), damaged: [] };
  const oddLine = new RegExp(`\\n(?!\\^|[0-9a-f]{${oidLength}} refs/|$)`);
  if (bytes.length > PARSE_WHOLE_BYTES && /^# pack-refs with:[^\n]* sorted /.test(bytes) && !oddLine.test(bytes)) {
    return { refs: bisectedRefs(bytes, oidLength), damaged: [] };
  }
  const all = [...(await (await inProcess()).parsePackedRefs(bytes))].filter(
    ([name]) => name.startsWith('refs/') && !name.endsWith('^{}'),
  );
  return {
    refs: refTable(all.filter(([, oid]) => isObjectId(oid, oidLength)).map(([name, oid]) => ({ name, oid }))),
    damaged: all.filter(([, oid]) => !isObjectId(oid, oidLength)).map(([name]) => name),
  };
}

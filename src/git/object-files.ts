/* The bytes of loose objects and packs. Nothing is compressed: these files last for a moment. */
import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { pace } from '../model/pace.ts';

export interface NewObject {
  type: 'commit' | 'tree';
  body: Buffer;
}

const PACK_VERSION = 2;
const PACK_TYPES = { commit: 1, tree: 2 };
const MORE = 0x80;

export const looseForm = ({ type, body }: NewObject): Buffer =>
  Buffer.concat([Buffer.from(`${type} ${body.length}\0`), body]);

/** The small buffers matter: zlib's usual ones would be allocated anew for each of thousands of objects. */
export const uncompressed = (bytes: Buffer): Buffer =>
  deflateSync(bytes, { level: 0, memLevel: 1, windowBits: 9, chunkSize: 512 });

/** The type and the size's low four bits, then seven more bits to a byte. */
function entryHeader({ type, body }: NewObject): Buffer {
  const bytes = [(PACK_TYPES[type] << 4) | (body.length & 15)];
  for (let rest = body.length >>> 4; rest > 0; rest >>>= 7) bytes.push(rest & 127);
  return Buffer.from(bytes.map((byte, index) => (index < bytes.length - 1 ? byte | MORE : byte)));
}

export async function packOf(objects: readonly NewObject[], hash: string): Promise<Buffer> {
  const header = Buffer.alloc(12, 'PACK');
  header.writeUInt32BE(PACK_VERSION, 4);
  header.writeUInt32BE(objects.length, 8);
  const parts: Buffer[] = [header];
  for (const object of objects) {
    parts.push(entryHeader(object), uncompressed(object.body));
    if (pace.due) await pace.rest();
  }
  const pack = Buffer.concat(parts);
  return Buffer.concat([pack, createHash(hash).update(pack).digest()]);
}

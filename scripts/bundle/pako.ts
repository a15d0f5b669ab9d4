/* The one use that reading objects has for pako. Node's own zlib needs no warming up. */
import { inflateSync } from 'node:zlib';

export default {
  /** Throws for data that is damaged, or larger than `most` bytes. Whatever follows the stream is left alone. */
  inflate(data: Uint8Array, most?: number): Uint8Array {
    const inflated = inflateSync(data, { maxOutputLength: most === undefined ? undefined : most + 1 });
    if (inflated.length > (most ?? inflated.length)) throw new Error('inflated data exceeds the expected size');
    return inflated;
  },
};

/* The one use that reading objects has for pako. Node's own zlib needs no warming up. */
import { constants, inflateSync } from 'node:zlib';

const { Z_MIN_CHUNK, Z_DEFAULT_CHUNK } = constants;

export default {
  /** Throws for data that is damaged, or larger than `most` bytes. Whatever follows the stream is left alone. */
  inflate(data: Uint8Array, most?: number): Uint8Array {
    const maxOutputLength = most === undefined ? undefined : most + 1;
    // The usual 16 KiB for each commit would take as long to set aside as the commit takes to inflate.
    const chunkSize = Math.min(Math.max(maxOutputLength ?? 4 * data.length, Z_MIN_CHUNK), Z_DEFAULT_CHUNK);
    const inflated = inflateSync(data, { maxOutputLength, chunkSize });
    if (inflated.length > (most ?? inflated.length)) throw new Error('inflated data exceeds the expected size');
    return inflated;
  },
};

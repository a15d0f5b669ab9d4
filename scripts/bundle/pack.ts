/* isomorphic-git puts every id of a pack's index into a Map before it looks up one. They are sorted, so bisection will do. */

const IDS_AT = 8 + 256 * 4;
const ID_BYTES = 20;
/** An id and a checksum for each object lie before the offsets. */
const BEFORE_OFFSETS = ID_BYTES + 4;

/** `index` is of version 2, and long enough for `count` objects. */
export function packOffsets(index: Buffer, count: number): Pick<ReadonlyMap<string, number>, 'get' | 'has'> {
  const get = (oid: string): number | undefined => {
    const wanted = Buffer.from(oid, 'hex');
    for (let [low, high] = [0, count]; low < high; ) {
      const middle = (low + high) >>> 1;
      const at = IDS_AT + middle * ID_BYTES;
      const order = wanted.compare(index, at, at + ID_BYTES);
      if (order === 0) return index.readUInt32BE(IDS_AT + count * BEFORE_OFFSETS + middle * 4);
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return undefined;
  };
  return { get, has: (oid) => get(oid) !== undefined };
}

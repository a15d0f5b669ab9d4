/* git's commit-graph file, as gitformat-commit-graph(5) lays it out: each commit's parents and generation. */

/** The file cannot be trusted. History is then read from the commits themselves. */
export class GraphFault extends Error {}

export const OUT_OF_ORDER = 'its generation numbers are out of order';

/** A file read as big-endian 32-bit words at byte offsets that are multiples of four. */
export interface Words {
  size: number;
  at(offset: number): number;
}

const SIGNATURE = 0x43475048;
const [FANOUT, LOOKUP, DATA, EDGES] = [0x4f494446, 0x4f49444c, 0x43444154, 0x45444745];
const NO_PARENT = 0x70000000;
const FLAG = 0x80000000;

interface Layer {
  words: Words;
  /** How many commits the layers below hold. */
  base: number;
  count: number;
  fanout: number;
  lookup: number;
  data: number;
  edges: { start: number; length: number };
}

function readLayer(words: Words, hashBytes: number, index: number, base: number): Layer {
  const header = words.size >= 8 && words.at(0) === SIGNATURE ? words.at(4) : 0;
  if (header >>> 24 !== 1 || ((header >>> 16) & 255) !== (hashBytes === 20 ? 1 : 2) || (header & 255) !== index) {
    throw new GraphFault('its header is wrong');
  }
  const chunkCount = (header >>> 8) & 255;
  if (words.size < 8 + 12 * (chunkCount + 1) + hashBytes) throw new GraphFault('it is cut short');
  const offsetOf = (chunk: number): number => words.at(12 + 12 * chunk) * 2 ** 32 + words.at(16 + 12 * chunk);
  const chunks = new Map<number, Layer['edges']>();
  for (let chunk = 0; chunk < chunkCount; chunk++) {
    const [start, end] = [offsetOf(chunk), offsetOf(chunk + 1)];
    if (end < start || end > words.size - hashBytes) throw new GraphFault('it is cut short');
    if (start % 4 === 0) chunks.set(words.at(8 + 12 * chunk), { start, length: end - start });
  }
  const [fanout, lookup, data] = [FANOUT, LOOKUP, DATA].map((id) => chunks.get(id));
  const count = fanout?.length === 1024 ? words.at(fanout.start + 1020) : -1;
  if (!fanout || lookup?.length !== count * hashBytes || data?.length !== count * (hashBytes + 16)) {
    throw new GraphFault('its tables do not fit together');
  }
  return {
    words,
    base,
    count,
    fanout: fanout.start,
    lookup: lookup.start,
    data: data.start,
    edges: chunks.get(EDGES) ?? { start: 0, length: 0 },
  };
}

/** Commits are known by their position, counted through all layers of a split graph. */
export class CommitGraph {
  readonly size: number = 0;
  private readonly layers: Layer[] = [];

  /** `files` starts with the base layer. */
  constructor(
    files: readonly Words[],
    private readonly hashBytes: number,
  ) {
    for (const [index, words] of files.entries()) {
      const layer = readLayer(words, hashBytes, index, this.size);
      this.layers.unshift(layer);
      this.size += layer.count;
    }
  }

  /** -1 for a commit that the graph does not hold. */
  find(oid: string): number {
    const wordOf = (word: number): number => Number.parseInt(oid.slice(word * 8, word * 8 + 8), 16);
    const first = wordOf(0);
    const bucket = first >>> 24;
    for (const { words, base, count, fanout, lookup } of this.layers) {
      let low = bucket === 0 ? 0 : words.at(fanout + 4 * (bucket - 1));
      let high = Math.min(count, words.at(fanout + 4 * bucket));
      while (low < high) {
        const middle = (low + high) >>> 1;
        const start = lookup + middle * this.hashBytes;
        let order = words.at(start) - first;
        for (let word = 1; order === 0 && word < this.hashBytes / 4; word++)
          order = words.at(start + 4 * word) - wordOf(word);
        if (order === 0) return base + middle;
        if (order < 0) low = middle + 1;
        else high = middle;
      }
    }
    return -1;
  }

  oid(position: number): string {
    const { words, base, lookup } = this.layerOf(position);
    const start = lookup + (position - base) * this.hashBytes;
    const bytes = Buffer.allocUnsafe(this.hashBytes);
    for (let at = 0; at < bytes.length; at += 4) bytes.writeUInt32BE(words.at(start + at), at);
    return bytes.toString('hex');
  }

  /** 1 for a root, and otherwise more than that of any parent. */
  generation(position: number): number {
    const layer = this.layerOf(position);
    const generation = layer.words.at(this.recordOf(layer, position) + 8) >>> 2;
    if (generation === 0) throw new GraphFault('it has no generation numbers');
    return generation;
  }

  parents(position: number): number[] {
    const layer = this.layerOf(position);
    const { words, edges } = layer;
    const record = this.recordOf(layer, position);
    const first = words.at(record);
    const second = words.at(record + 4);
    if (first === NO_PARENT) return [];
    if (second === NO_PARENT) return [first];
    if (second < FLAG) return [first, second];
    const parents = [first];
    for (let offset = 4 * (second - FLAG); offset + 4 <= edges.length; offset += 4) {
      const edge = words.at(edges.start + offset);
      parents.push(edge % FLAG);
      if (edge >= FLAG) return parents;
    }
    throw new GraphFault('a list of parents has no end');
  }

  /** Where a commit's data continues after its tree id. */
  private recordOf({ data, base }: Layer, position: number): number {
    return data + (position - base) * (this.hashBytes + 16) + this.hashBytes;
  }

  private layerOf(position: number): Layer {
    if (position < this.size) for (const layer of this.layers) if (position >= layer.base) return layer;
    throw new GraphFault('it names a commit that it does not hold');
  }
}

import { catObjects } from '../../git/plumbing.ts';
import { Scratch } from '../../git/scratch.ts';
import { type Change, diffCommits, type Pair } from '../../git/trees.ts';
import { pace } from '../../model/pace.ts';
import type { Sources } from '../answers/batch.ts';
import { FEW_OBJECTS } from '../objects.ts';
import { diffInProcess, type ReadObjects } from './tree-diff.ts';

/** A pair costs two commits and a few trees, so more than this are quicker through git. */
const FEW_PAIRS = FEW_OBJECTS / 4;
/** Bounds how many trees are in memory at once. */
const PAIRS_AT_ONCE = 256;
const BYTES_AT_ONCE = 8 * 1024 * 1024;
const FILES_AT_ONCE_WITHOUT_GIT = 32;

/** What commits hold, read in process or through git, for the length of one job. */
export class Contents {
  readonly hasGit: boolean;
  private made: Scratch | undefined;
  private done = 0;

  constructor(readonly sources: Sources) {
    this.hasGit = sources.repo.version !== null;
  }

  get scratch(): Scratch {
    if (!this.hasGit) throw new Error('comparing its files needs git on PATH');
    const { git, objects, repo } = this.sources;
    this.made ??= new Scratch(git, objects.directory, repo.oidLength);
    return this.made;
  }

  /** Counts work as done, for whoever shows progress. */
  readonly advance = (): void => {
    if (++this.done % 64 === 0) this.sources.history.onProgress?.(this.done);
  };

  /** Called in every long loop, so that keys are answered. */
  async breathe(): Promise<void> {
    if (!pace.due) return;
    this.sources.history.onProgress?.(this.done);
    await pace.rest();
  }

  /** A partial clone's own git gives up at each object that it may not fetch; the scratch one just lacks it. */
  readonly read: ReadObjects = (oids) => {
    if (oids.length === 0) return Promise.resolve(new Map());
    return this.isSmall(oids.length, FEW_OBJECTS)
      ? this.sources.objects.read(oids)
      : catObjects(this.scratch.borrowing, oids);
  };

  /** Hands over the changes between each pair of commits, in order; null where a tree is not here. */
  async compare(pairs: readonly Pair[], take: (changes: Change[] | null, index: number) => void): Promise<void> {
    const counted = (changes: Change[] | null, index: number): void => {
      take(changes, index);
      this.advance();
    };
    const inProcess = pairs.length === 0 || this.isSmall(pairs.length, FEW_PAIRS);
    const byGit = inProcess ? 0 : await diffCommits(this.scratch.borrowing, pairs, counted);
    for (let first = byGit; first < pairs.length; first += PAIRS_AT_ONCE) {
      const some = pairs.slice(first, first + PAIRS_AT_ONCE);
      const diffs = await diffInProcess(this.read, some, this.sources.repo.oidLength, () => this.breathe());
      for (const [index, changes] of diffs.entries()) counted(changes, first + index);
    }
  }

  /** The size of each file that is here. */
  sizes(oids: readonly string[]): Promise<Map<string, number>> {
    return this.isSmall(oids.length, FEW_OBJECTS)
      ? this.measure(oids, ({ length }) => length)
      : this.scratch.sizes(oids);
  }

  /** Some measure of each file that is here, up to `mostBytes` long. Few files are in memory at once. */
  async measure<T>(wanted: readonly string[], of: (body: Buffer) => T, mostBytes = Infinity): Promise<Map<string, T>> {
    const sizes = this.isSmall(wanted.length, FEW_OBJECTS) ? null : await this.scratch.sizes(wanted);
    const oids = wanted.filter((oid) => (sizes?.get(oid) ?? 0) <= mostBytes);
    const measures = new Map<string, T>();
    let [waiting, bytes]: [string[], number] = [[], 0];
    for (const [index, oid] of oids.entries()) {
      waiting.push(oid);
      bytes += sizes ? (sizes.get(oid) ?? 0) : BYTES_AT_ONCE / FILES_AT_ONCE_WITHOUT_GIT;
      if (bytes < BYTES_AT_ONCE && index < oids.length - 1) continue;
      for (const [read, { body }] of await this.read(waiting)) {
        if (body.length <= mostBytes) measures.set(read, of(body));
        await this.breathe();
      }
      [waiting, bytes] = [[], 0];
    }
    return measures;
  }

  async close(): Promise<void> {
    await this.made?.remove();
  }

  private isSmall(count: number, few: number): boolean {
    return !this.hasGit || (count <= few && this.sources.objects.isSmall());
  }
}

export async function withContents<T>(sources: Sources, work: (contents: Contents) => Promise<T>): Promise<T> {
  const contents = new Contents(sources);
  try {
    return await work(contents);
  } finally {
    await contents.close();
  }
}

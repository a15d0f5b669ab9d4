/* Files as hashes of their lines. */
import { idOf, isFile } from '../../git/trees.ts';
import type { BaseChanges } from './base-changes.ts';
import type { Contents } from './contents.ts';
import type { Trial } from './proof.ts';

/** Larger files are left to git. */
const MOST_BYTES = 1024 * 1024;

function eachLine(body: Buffer, take: (hash: number) => void): void {
  let hash = 1;
  for (let at = 0; at < body.length; at++) {
    const byte = body[at] ?? 0;
    if (byte === 10) take(hash);
    hash = byte === 10 ? 1 : Math.imul(hash ^ byte, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  take(hash);
}

/** An edit changes it by the same amount wherever in a file it is made, and whatever else the file holds. */
export function sumOfLines(body: Buffer): number {
  let sum = 0;
  eachLine(body, (hash) => {
    sum = (sum + hash) | 0;
  });
  return sum;
}

function linesOf(body: Buffer): Int32Array {
  const hashes: number[] = [];
  eachLine(body, (hash) => hashes.push(hash));
  return Int32Array.from(hashes);
}

/** A file that both sides edited, each in its own way. */
type Edited = [from: string, to: string, there: string];

function editedByBoth(base: BaseChanges, { stage: { node, fork, changes }, into }: Trial): Edited[] {
  const held = base.lineage.forksOf(node).length === 1 ? base.entriesAt(into, fork, changes) : null;
  const rows =
    held?.map((there, index) => [changes[index]?.from ?? '', changes[index]?.to ?? '', there] as const) ?? [];
  return rows.flatMap(([from, to, there]): Edited[] =>
    [from, to, there].every(isFile) && there !== to && there !== from ? [[idOf(from), idOf(to), idOf(there)]] : [],
  );
}

/**
 * Leaves out the trials in which the base's commit lacks a line that the branch brought in. Their merges would add it
 * or conflict, and git writes a file for each such result.
 */
export async function withEveryNewLine(
  contents: Contents,
  base: BaseChanges,
  trials: readonly Trial[],
): Promise<Trial[]> {
  const files: Edited[][] = [];
  for (const trial of trials) {
    files.push(editedByBoth(base, trial).slice(0, 1));
    await contents.breathe();
  }
  const lines = await contents.measure([...new Set(files.flat(2))], linesOf, MOST_BYTES);
  const lacksLine = (file: Edited): boolean => {
    const [from, to, there] = file.map((oid) => lines.get(oid));
    if (!from || !to || !there) return false;
    const known = new Set(from);
    for (const hash of there) known.add(hash);
    return to.some((hash) => !known.has(hash));
  };
  const left: Trial[] = [];
  for (const [index, trial] of trials.entries()) {
    if (!files[index]?.some(lacksLine)) left.push(trial);
    await contents.breathe();
  }
  return left;
}

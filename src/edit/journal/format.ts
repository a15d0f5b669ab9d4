/* Reads an entry's two lines. A git folder may come from anywhere, so nothing in them is taken on trust. */
import { refNameFault } from '../../model/refname.ts';
import type { Parts, Summary } from './change.ts';

export const VERSION = 1;

type Shape = (value: unknown) => boolean;

const text =
  (holds: (value: string) => boolean = () => true): Shape =>
  (value) =>
    typeof value === 'string' && holds(value);
const either =
  (...shapes: Shape[]): Shape =>
  (value) =>
    shapes.some((shape) => shape(value));
const listOf =
  (shape: Shape): Shape =>
  (value) =>
    Array.isArray(value) && value.every(shape);
const record =
  (fields: Record<string, Shape>): Shape =>
  (value) =>
    value instanceof Object && Object.entries(fields).every(([name, shape]) => shape(Reflect.get(value, name)));
const orNull = (shape: Shape): Shape => either((value) => value === null, shape);
const sides = (shape: Shape): Record<string, Shape> => ({ before: shape, after: shape });

const isRefName = (name: string): boolean => name.startsWith('refs/') && !refNameFault(name);
const sealable = either(text(), record({ masked: text(), digest: text() }));
const refValue = orNull(
  text((value) => /^(\?|[0-9a-f]{40,64})$/.test(value) || (value.startsWith('ref: ') && isRefName(value.slice(5)))),
);

const HEADING = record({
  version: (value) => value === VERSION,
  kind: text((kind) => /^(edit|run)$/.test(kind)),
  title: text(),
});
const PARTS = record({
  worktree: text(),
  config: listOf(
    record({
      path: text(),
      digest: record(sides(orNull(text()))),
      hunks: listOf(record({ line: Number.isInteger, ...sides(listOf(sealable)) })),
      keys: listOf(record({ key: sealable, ...sides(listOf(orNull(sealable))) })),
    }),
  ),
  files: listOf(
    record({ path: text((path) => /^(remotes|branches)\/[^/\\]+$/.test(path)), ...sides(orNull(sealable)) }),
  ),
  refs: listOf(
    record({
      name: text((name) => name === 'HEAD' || isRefName(name)),
      ...sides(refValue),
      log: record(sides(either((log) => log === undefined, orNull(sealable)))),
    }),
  ),
  pushed: listOf(record({ remote: text(), ref: text(), ...sides(refValue) })),
});

function parsed<T>(shape: Shape, line: string): T {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    // No shape fits undefined.
  }
  if (shape(value)) return value as T;
  throw new Error('it is damaged');
}

/** Throws an Error whose message completes "…, because". */
export function readHeading(line: string): Summary {
  const { version } = parsed<{ version: number }>(record({ version: Number.isInteger }), line);
  if (version > VERSION) throw new Error('a newer refscope wrote it');
  const { title, kind } = parsed<Summary>(HEADING, line);
  return { title, kind };
}

export const readParts = (line: string): Parts => parsed(PARTS, line);

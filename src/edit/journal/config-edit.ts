/* A change to one config file, kept as lines for an exact undo and as keys for an undo that spares later changes. */
import { diffArrays } from 'diff';
import type { Bytes } from '../../model/bytes.ts';
import { canonicalKey, splitKey } from '../../model/config/config.ts';
import { type Assignment, type ConfigFile, parseConfig } from '../../model/config/parse.ts';
import { maskSecrets, maskSetting } from '../../model/secrets.ts';
import type { GitVersion } from '../../model/version.ts';
import { assignmentsByKey, withKeys } from '../config-text.ts';
import { type ConfigEdit, type Hunk, type KeyEdit, otherSide, type Side, type Sides } from './change.ts';
import { digestOf, isSame, maskedText, type Sealable, seal, unseal } from './sealing.ts';

const linesOf = (bytes: Bytes | null): Bytes[] => (bytes ?? '').split('\n');
const fileDigest = (bytes: Bytes | null): string | null => (bytes === null ? null : digestOf(bytes));
const NAMES_A_SECRET = /(token|secret|passw\w*)\s*[:=]/i;

/** A value may run over several lines, none of which would look secret by itself. */
function sealedLines({ bytes, assignments }: ConfigFile): (start: number, count: number) => Sealable[] {
  const lines = linesOf(bytes);
  const secret = new Set(
    assignments
      .filter(({ key, value }) => value !== null && maskSetting(key, value) !== value)
      .flatMap(({ line, start, end }) => linesOf(bytes.slice(start, end)).map((_, offset) => line - 1 + offset)),
  );
  return (start, count) =>
    lines.slice(start, start + count).map((text, offset) => {
      const masked = maskSecrets(text);
      const hidden = secret.has(start + offset) || NAMES_A_SECRET.test(text);
      return seal(text, hidden ? '***' : masked);
    });
}

function hunksOf(files: Sides<ConfigFile>): Hunk[] {
  const take = { before: sealedLines(files.before), after: sealedLines(files.after) };
  const at = { before: 0, after: 0 };
  const hunks: Hunk[] = [];
  for (const { added, removed, count } of diffArrays(linesOf(files.before.bytes), linesOf(files.after.bytes))) {
    const [before, after] = [added ? 0 : count, removed ? 0 : count];
    if (added || removed)
      hunks.push({ line: at.before, before: take.before(at.before, before), after: take.after(at.after, after) });
    at.before += before;
    at.after += after;
  }
  return hunks;
}

function keysOf(files: Sides<ConfigFile>): KeyEdit[] {
  const [before, after] = [assignmentsByKey(files.before), assignmentsByKey(files.after)];
  const values = (assignments: readonly Assignment[] = []): KeyEdit['before'] =>
    assignments.map(({ key, value }) => (value === null ? null : seal(value, maskSetting(key, value))));
  const plain = (assignments: readonly Assignment[] = []): string =>
    JSON.stringify(assignments.map(({ value }) => value));
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) => {
    const [old, now] = [before.get(key), after.get(key)];
    if (plain(old) === plain(now)) return [];
    const { length } = splitKey(key).name;
    const { start = 0 } = (old ?? now)?.[0] ?? {};
    const spelled = key.slice(0, -length) + (old ? files.before : files.after).bytes.slice(start, start + length);
    return [{ key: seal(spelled), before: values(old), after: values(now) }];
  });
}

export function configEditOf(path: string, bytes: Sides<Bytes | null>, version: GitVersion): ConfigEdit {
  const parse = (side: Side): ConfigFile => parseConfig(path, bytes[side] ?? '', version);
  const files = { before: parse('before'), after: parse('after') };
  const digest = { before: fileDigest(bytes.before), after: fileDigest(bytes.after) };
  return { path, digest, hunks: hunksOf(files), keys: keysOf(files) };
}

export const keyName = ({ key }: KeyEdit): string => unseal(key) ?? maskedText(key);

/** For each key, the side that the file now agrees with; null where it has been given other values since. */
export function sidesOfKeys({ keys }: ConfigEdit, file: ConfigFile): (Side | null)[] {
  const present = assignmentsByKey(file);
  return keys.map((edit) => {
    const values = present.get(canonicalKey(keyName(edit))) ?? [];
    const holds = (side: Side): boolean =>
      edit[side].length === values.length && edit[side].every((value, at) => isSame(value, values[at]?.value ?? null));
    return holds('after') ? 'after' : holds('before') ? 'before' : null;
  });
}

function byLines({ hunks }: ConfigEdit, bytes: Bytes | null, side: Side): Bytes | undefined {
  const lines = linesOf(bytes);
  const result: (Bytes | undefined)[][] = [];
  let [taken, shift] = [0, 0];
  for (const hunk of hunks) {
    const start = hunk.line + (side === 'before' ? shift : 0);
    result.push(
      lines.slice(taken, start),
      hunk[side].map((text) => unseal(text, lines)),
    );
    taken = start + hunk[otherSide(side)].length;
    shift += hunk.after.length - hunk.before.length;
  }
  const all = [...result.flat(), ...lines.slice(taken)];
  return all.includes(undefined) ? undefined : all.join('\n');
}

/** The values of one side; undefined if one held a secret that is gone. */
export function valuesOf(edit: KeyEdit, side: Side, file: ConfigFile): (string | null)[] | undefined {
  const sealed = edit[side].some((value) => value !== null && typeof value !== 'string');
  const witnesses = sealed ? file.assignments.flatMap(({ value }) => value ?? []) : [];
  const values = edit[side].map((value) => (value === null ? null : unseal(value, witnesses)));
  return unseal(edit.key) !== undefined && values.every((value) => value !== undefined) ? values : undefined;
}

/** The file with each key that is on the other side brought to this one. Keys that cannot be are left as they are. */
export function broughtTo(side: Side, edit: ConfigEdit, bytes: Bytes | null, version: GitVersion): Bytes | null {
  if (fileDigest(bytes) === edit.digest[otherSide(side)]) {
    const exact = edit.digest[side] === null ? null : byLines(edit, bytes, side);
    if (exact !== undefined && fileDigest(exact) === edit.digest[side]) return exact;
  }
  const file = parseConfig(edit.path, bytes ?? '', version);
  const sides = sidesOfKeys(edit, file);
  const wanted = edit.keys.flatMap((key, index) => {
    const values = sides[index] === otherSide(side) ? valuesOf(key, side, file) : undefined;
    return values ? [[keyName(key), values] as const] : [];
  });
  return wanted.length > 0 ? withKeys(file, new Map(wanted), version) : bytes;
}

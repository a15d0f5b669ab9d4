/* Changes to the text of one config file. Each touches only the bytes that it must. */
import { type Bytes, encode } from '../model/bytes.ts';
import { canonicalKey, splitKey } from '../model/config/config.ts';
import { type Assignment, type ConfigFile, parseConfig } from '../model/config/parse.ts';
import type { GitVersion } from '../model/version.ts';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '"': '\\"', '\n': '\\n', '\t': '\\t' };

const lineBreakOf = ({ bytes }: ConfigFile): string => /\r?\n/.exec(bytes)?.[0] ?? '\n';
const splice = (bytes: Bytes, start: number, end: number, text = ''): Bytes =>
  bytes.slice(0, start) + text + bytes.slice(end);

function valueText(value: string): Bytes {
  const escaped = value.replace(/[\\"\n\t]/g, (char) => ESCAPES[char] ?? char);
  return encode(/^ | $|[;#\r]/.test(value) ? `"${escaped}"` : escaped);
}

function headerText(stem: string): Bytes {
  const { section, subsection } = splitKey(`${stem}.key`);
  return encode(subsection === null ? `[${section}]` : `[${section} "${subsection.replace(/[\\"]/g, '\\$&')}"]`);
}

const stemOf = (key: string): string => key.slice(0, key.lastIndexOf('.'));
const assignmentText = (key: string, value: string): Bytes => `${splitKey(key).name} = ${valueText(value)}`;

export function withValue({ bytes }: ConfigFile, assignment: Assignment, value: string): Bytes {
  return splice(
    bytes,
    assignment.valueStart,
    assignment.valueEnd,
    (assignment.value === null ? ' = ' : '') + valueText(value),
  );
}

/** The new line brings the break before it, so a file with no final newline stays that way. */
export function withLineAfter(file: ConfigFile, end: number, key: string, value: string): Bytes {
  return splice(file.bytes, end, end, `${lineBreakOf(file)}\t${assignmentText(key, value)}`);
}

export function withLineBefore(file: ConfigFile, { start }: Assignment, key: string, value: string): Bytes {
  return splice(file.bytes, start, start, `${assignmentText(key, value)}${lineBreakOf(file)}\t`);
}

/** Adds a line after its section's last key, as git does; or else in a new section, which can later go without trace. */
export function withAppended(file: ConfigFile, key: string, value: string): Bytes {
  const { bytes } = file;
  const last = file.assignments.findLast(({ header }) => header?.stem === stemOf(canonicalKey(key)));
  if (last) return withLineAfter(file, last.end, key, value);
  const eol = lineBreakOf(file);
  return withSection(bytes, `${headerText(stemOf(key))}${eol}\t${assignmentText(key, value)}`, eol);
}

function withSection(bytes: Bytes, section: Bytes, eol: string): Bytes {
  return /(^(\xef\xbb\xbf)?|\n)$/.test(bytes) ? bytes + section + eol : bytes + eol + section;
}

/** Cuts a span, and with it its line if nothing else is on it. */
function cut(bytes: Bytes, start: number, end: number): Bytes {
  const lineStart = bytes.lastIndexOf('\n', start - 1) + 1;
  const after = /^[ \t]*(\r?\n|$)/.exec(bytes.slice(end));
  if (!after || !/^[ \t]*$/.test(bytes.slice(lineStart, start))) return splice(bytes, start, end);
  if (after[1] || lineStart === 0) return splice(bytes, lineStart, end + after[0].length);
  return bytes.slice(0, lineStart).replace(/\r?\n$/, '');
}

/** Removes a line, and like git its section's header too if no key or comment is left under it. */
export function without(file: ConfigFile, assignment: Assignment): Bytes {
  const { header } = assignment;
  const bytes = cut(file.bytes, assignment.start, assignment.end);
  return header && /^[ \t\r\n]*(\[|$)/.test(bytes.slice(header.end)) ? cut(bytes, header.start, header.end) : bytes;
}

/** Renames every header of these sections; with null, removes a section and all that is under it. */
export function withSectionsRenamed(file: ConfigFile, names: ReadonlyMap<string, string | null>): Bytes {
  return file.headers.reduceRight((bytes, header, index) => {
    const to = names.get(header.stem);
    if (to === undefined) return bytes;
    if (to !== null) return splice(bytes, header.start, header.end, headerText(to));
    return splice(bytes, header.start, file.headers[index + 1]?.start ?? file.bytes.length);
  }, file.bytes);
}

export function assignmentsByKey({ assignments }: ConfigFile): Map<string, Assignment[]> {
  const byKey = new Map<string, Assignment[]>();
  for (const assignment of assignments) byKey.set(assignment.key, [...(byKey.get(assignment.key) ?? []), assignment]);
  return byKey;
}

/** Gives each of many keys its values, in two passes over the file. Lines that can stay, stay. */
export function withKeys(
  start: ConfigFile,
  wanted: ReadonlyMap<string, readonly (string | null)[]>,
  version: GitVersion,
): Bytes {
  const present = assignmentsByKey(start);
  const surplus: Assignment[] = [];
  const lacking = new Map<string, Bytes[]>();
  for (const [key, values] of wanted) {
    const lines = present.get(canonicalKey(key)) ?? [];
    const differs = lines.findIndex(({ value }, index) => value !== values[index]);
    const kept = differs < 0 ? lines.length : differs;
    surplus.push(...lines.slice(kept));
    const texts = values.slice(kept).map((value) => (value === null ? splitKey(key).name : assignmentText(key, value)));
    const stem = stemOf(canonicalKey(key));
    if (texts.length > 0) lacking.set(stem, [...(lacking.get(stem) ?? []), ...texts]);
  }
  // Lines are added first, so that a section whose only key changes keeps its place. Each pass goes from the end.
  const eol = lineBreakOf(start);
  const ends = new Map(start.assignments.map(({ header, end }) => [header?.stem, end]));
  const indented = (texts: readonly Bytes[]): Bytes => texts.map((text) => `${eol}\t${text}`).join('');
  const extended = [...lacking]
    .map(([stem, texts]) => ({ stem, texts, end: ends.get(stem) }))
    .sort((a, b) => (b.end ?? -1) - (a.end ?? -1))
    .reduce(
      (bytes, { stem, texts, end }) =>
        end === undefined
          ? withSection(bytes, headerText(stem) + indented(texts), eol)
          : splice(bytes, end, end, indented(texts)),
      start.bytes,
    );
  const file = parseConfig(start.path, extended, version);
  const now = assignmentsByKey(file);
  return surplus
    .flatMap((line) => now.get(line.key)?.[present.get(line.key)?.indexOf(line) ?? -1] ?? [])
    .sort((a, b) => b.start - a.start)
    .reduce((bytes, assignment) => without({ ...file, bytes }, assignment), extended);
}

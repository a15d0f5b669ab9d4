import { type Bytes, decode } from '../bytes.ts';
import { Problem } from '../problem.ts';
import { type GitVersion, has } from '../version.ts';

/** A `[section]` header. `stem` is how its keys begin: `remote.origin`. */
export interface Header {
  stem: string;
  start: number;
  end: number;
}

/** One `key = value`. Offsets are in bytes; `end` is where its last line stops, before the line break. */
export interface Assignment {
  key: string;
  /** null for a key with no `=`, which git reads as true. */
  value: string | null;
  line: number;
  header: Header | null;
  start: number;
  valueStart: number;
  valueEnd: number;
  end: number;
}

export interface ConfigFile {
  path: string;
  bytes: Bytes;
  headers: Header[];
  assignments: Assignment[];
}

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const ESCAPES: Record<string, string> = { t: '\t', b: '\b', n: '\n', '\\': '\\', '"': '"' };
const HEADER = /\[([A-Za-z0-9.-]*)(?:[ \t\r]+"((?:[^"\\\n]|\\[^\n])*)")?\]/y;
const KEY = /([A-Za-z][A-Za-z0-9-]*)[ \t]*/y;
/** Nearly every line: one word of ASCII, with no quote, escape or comment. */
const PLAIN_LINE = /([A-Za-z][A-Za-z0-9-]*) = ([!$-:<-[\]-~]+)(?=\n)/y;
const PLAIN_RUN = /[^\s"\\#;]+/y;

/** git holds names and values as C strings, so they end at a NUL. */
const textOf = (bytes: Bytes): string => decode(bytes.includes('\0') ? bytes.slice(0, bytes.indexOf('\0')) : bytes);

class Parser {
  private at = 0;
  private line = 1;
  private header: Header | null = null;

  constructor(
    private readonly file: ConfigFile,
    private readonly keepsWhitespace: boolean,
  ) {}

  parse(): void {
    const { bytes } = this.file;
    if (bytes.startsWith(BYTE_ORDER_MARK)) this.at = BYTE_ORDER_MARK.length;
    while (this.at < bytes.length) {
      const char = bytes[this.at];
      if (char === '\n') this.line++;
      if (char === '\n' || char === ' ' || char === '\t' || char === '\r') this.at++;
      else if (char === '#' || char === ';') this.skipComment();
      else if (char === '[') this.readHeader();
      else if (!this.readPlainLine()) this.readAssignment();
    }
  }

  private fail(cause: string, next = 'Correct that line in an editor.'): never {
    throw new Problem('config', `Bad config line: ${cause}.`, next, { file: this.file.path, line: this.line });
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.file.bytes);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private atLineEnd(): boolean {
    const char = this.file.bytes[this.at];
    return char === undefined || char === '\n' || (char === '\r' && this.file.bytes[this.at + 1] === '\n');
  }

  private skipComment(): void {
    while (!this.atLineEnd()) this.at++;
  }

  private readHeader(): void {
    const start = this.at;
    const found = this.match(HEADER);
    const section = found?.[1];
    const subsection = found?.[2];
    if (section === undefined || (section === '' && subsection === undefined)) {
      this.fail('a section header must look like [section] or [section "name"]');
    }
    const unescaped = subsection?.includes('\\') ? subsection.replace(/\\(.)/gs, '$1') : subsection;
    const name = unescaped === undefined ? '' : `.${textOf(unescaped)}`;
    this.header = { stem: section.toLowerCase() + name, start, end: this.at };
    this.file.headers.push(this.header);
  }

  /** A short cut, for files with thousands of branches. */
  private readPlainLine(): boolean {
    const { at: start, line, header } = this;
    const found = header && this.match(PLAIN_LINE);
    if (!found) return false;
    const key = `${header.stem}.${found[1]?.toLowerCase()}`;
    const value = found[2] ?? '';
    const end = this.at;
    this.file.assignments.push({ key, line, header, start, end, value, valueStart: end - value.length, valueEnd: end });
    return true;
  }

  private readAssignment(): void {
    const { at: start, line, header } = this;
    const name = this.match(KEY)?.[1]?.toLowerCase();
    if (!name) this.fail('a key must start with a letter');
    const key = header ? `${header.stem}.${name}` : name;
    let value: Pick<Assignment, 'value' | 'valueStart' | 'valueEnd'>;
    if (this.atLineEnd()) value = { value: null, valueStart: this.at, valueEnd: this.at };
    else if (this.file.bytes[this.at++] === '=') value = this.readValue();
    else this.fail(`"${name}" must be followed by = and a value; a key holds only letters, digits and -`);
    this.file.assignments.push({ key, line, header, start, end: this.at, ...value });
  }

  private readValue(): Pick<Assignment, 'value' | 'valueStart' | 'valueEnd'> {
    const { bytes } = this.file;
    while (bytes[this.at] === ' ' || bytes[this.at] === '\t') this.at++;
    const valueStart = this.at;
    let valueEnd = this.at;
    let value = '';
    let spaces = '';
    let quoted = false;
    while (!this.atLineEnd()) {
      const piece = this.match(PLAIN_RUN)?.[0] ?? bytes.charAt(this.at++);
      if (!quoted && (piece === '#' || piece === ';')) this.skipComment();
      else if (!quoted && (piece === ' ' || piece === '\t' || piece === '\r')) {
        if (value) spaces += this.keepsWhitespace ? piece : ' ';
      } else {
        if (piece === '"') quoted = !quoted;
        value += spaces + (piece === '"' ? '' : piece === '\\' ? this.readEscape() : piece);
        spaces = '';
        valueEnd = this.at;
      }
    }
    if (quoted) this.fail('a double quote is not closed');
    return { value: textOf(value), valueStart, valueEnd };
  }

  private readEscape(): string {
    const { bytes } = this.file;
    if (this.atLineEnd()) {
      this.at = Math.min(bytes.length, this.at + (bytes[this.at] === '\r' ? 2 : 1));
      this.line++;
      return '';
    }
    const char = bytes.charAt(this.at++);
    return ESCAPES[char] ?? this.fail(`\\${char} is not an escape that git knows`, 'Write each backslash twice.');
  }
}

/** The latest parse of each path. One reading, and each edit that is tried, go over the same bytes again. */
const parsed = new Map<string, { file: ConfigFile; version: GitVersion }>();
/** A scan reads thousands, and comes back to none but the user's own. */
const MOST_PARSED = 64;

/** Parses git-config(1) syntax, keeping the place of everything. Throws a Problem where git would stop. */
export function parseConfig(path: string, bytes: Bytes, version: GitVersion): ConfigFile {
  const earlier = parsed.get(path);
  if (earlier?.file.bytes === bytes && earlier.version === version) return earlier.file;
  if (/^(\xff\xfe|\xfe\xff|[^\0#;]\0|\0[^\0])/.test(bytes)) {
    const cause = 'The file is saved as UTF-16, which git cannot read.';
    throw new Problem('config', cause, 'Save it again as UTF-8.', { file: path, line: 1 });
  }
  const file: ConfigFile = { path, bytes, headers: [], assignments: [] };
  new Parser(file, has(version, 'whitespaceKeptInValues')).parse();
  if (parsed.size >= MOST_PARSED) parsed.clear();
  parsed.set(path, { file, version });
  return file;
}

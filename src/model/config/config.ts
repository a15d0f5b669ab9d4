import { type Origin, Problem } from '../problem.ts';
import type { Assignment, ConfigFile } from './parse.ts';

export type Scope = 'system' | 'global' | 'local' | 'worktree' | 'command';

/** A value and where it was set. */
export interface Setting {
  value: string;
  origin: Origin;
  scope: Scope;
}

export interface Entry extends Setting {
  /** Section and name in lower case, the subsection as written. */
  key: string;
  /** Written with no `=`: true as a boolean, an error as text. */
  bare: boolean;
  assignment: Assignment | null;
}

export interface Flag extends Entry {
  on: boolean;
}

export interface KeyParts {
  section: string;
  subsection: string | null;
  name: string;
}

export function splitKey(key: string): KeyParts {
  const first = key.indexOf('.');
  const last = key.lastIndexOf('.');
  const subsection = first === last ? null : key.slice(first + 1, last);
  return { section: key.slice(0, Math.max(first, 0)), subsection, name: key.slice(last + 1) };
}

export function canonicalKey(key: string): string {
  const { section, subsection, name } = splitKey(key);
  return `${section.toLowerCase()}.${subsection === null ? '' : `${subsection}.`}${name.toLowerCase()}`;
}

/** git's reading of a boolean, or null if the text is not one. */
export function parseBoolean(text: string): boolean | null {
  if (/^(true|yes|on)$/i.test(text)) return true;
  if (/^(false|no|off|)$/i.test(text)) return false;
  const digits = /^\s*[+-]?(?:0x([0-9a-f]+)|(\d+))[kmg]?$/i.exec(text);
  return digits ? /[^0]/.test(digits[1] ?? digits[2] ?? '') : null;
}

export function badValue(entry: Entry, expected: string): Problem {
  const cause = entry.bare ? `${entry.key} has no value.` : `${entry.key} cannot be "${entry.value}".`;
  return new Problem('config', cause, `Set it to ${expected}, or remove it.`, entry.origin);
}

/** Every setting in force, in the order git reads them. Keys are looked up in canonical form. */
export class Config {
  private readonly bySection = new Map<string, readonly string[]>();
  private readonly byKey = new Map<string, Entry[]>();

  constructor(
    readonly entries: readonly Entry[],
    /** Each file that was looked for; null where it does not exist. */
    readonly files: ReadonlyMap<string, ConfigFile | null>,
  ) {
    for (const entry of entries) {
      const earlier = this.byKey.get(entry.key);
      if (earlier) earlier.push(entry);
      else this.byKey.set(entry.key, [entry]);
    }
  }

  /** All entries of a key, whatever their type. */
  raw(key: string): readonly Entry[] {
    return this.byKey.get(key) ?? [];
  }

  list(key: string): readonly Entry[] {
    const entries = this.raw(key);
    const bare = entries.find((entry) => entry.bare);
    if (bare) throw badValue(bare, 'some text');
    return entries;
  }

  last(key: string): Entry | undefined {
    return this.list(key).at(-1);
  }

  flag(key: string): Flag | undefined {
    let winner: Flag | undefined;
    for (const entry of this.raw(key)) {
      const on = entry.bare || parseBoolean(entry.value);
      if (on === null) throw badValue(entry, 'true or false');
      winner = { on, ...entry };
    }
    return winner;
  }

  /** For a remark in passing: a value that is no boolean counts as off, instead of throwing. */
  isOn(key: string): boolean {
    const entry = this.raw(key).at(-1);
    return entry !== undefined && (entry.bare || parseBoolean(entry.value) === true);
  }

  /** The subsections of a section that hold at least one key, in order of first appearance. */
  subsections(section: string): readonly string[] {
    const known = this.bySection.get(section);
    if (known) return known;
    const names = new Set<string>();
    const prefix = `${section}.`;
    for (const key of this.byKey.keys()) {
      const subsection = key.startsWith(prefix) ? splitKey(key).subsection : null;
      if (subsection !== null) names.add(subsection);
    }
    const found = [...names];
    this.bySection.set(section, found);
    return found;
  }

  within(section: string, subsection: string): Entry[] {
    const prefix = `${section}.${subsection}.`;
    return this.entries.filter(({ key }) => key.startsWith(prefix) && !key.includes('.', prefix.length));
  }
}

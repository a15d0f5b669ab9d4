/* What the journal keeps of one change. This is a stored format: see docs/journal.md before altering it. */
import type { Ref } from '../../model/refs.ts';
import type { Sealable } from './sealing.ts';

export type Side = 'before' | 'after';
export type Sides<T> = Record<Side, T>;

export const otherSide = (side: Side): Side => (side === 'before' ? 'after' : 'before');

/** Lines that differ, starting at a line of the file as it was before. */
export interface Hunk extends Sides<Sealable[]> {
  line: number;
}

/** All the values of one key in one file. null is a key written with no `=`. */
export interface KeyEdit extends Sides<(Sealable | null)[]> {
  key: Sealable;
}

/** Paths are from the git folder where they lie inside it, so that a copy of a repository acts on itself. */
export interface ConfigEdit {
  path: string;
  /** Of the whole file; null where there is none. While it matches, the hunks give the other side byte for byte. */
  digest: Sides<string | null>;
  hunks: Hunk[];
  keys: KeyEdit[];
}

/** A legacy remote's file. */
export interface FileEdit extends Sides<Sealable | null> {
  path: string;
}

/** An object id, or `ref: <name>`; null where there is no such ref. */
export type RefValue = string | null;

/** Stands for `after` where a merge or a rebase has yet to make the commit. */
export const NOT_KNOWN = '?';

export interface RefEdit extends Sides<RefValue> {
  /** A full name, or HEAD. */
  name: string;
  /** Its reflog, where that is known. */
  log: Partial<Sides<Sealable | null>>;
}

/** What a push did on a server. It is only ever reported. */
export interface Pushed extends Sides<string | null> {
  remote: string;
  ref: string;
}

export interface Summary {
  title: string;
  /** edit: refscope writes it, and so can finish it. run: git commands that it started. */
  kind: 'edit' | 'run';
}

export interface Parts {
  /** The git folder of the worktree that HEAD is meant in. */
  worktree: string;
  config: ConfigEdit[];
  files: FileEdit[];
  refs: RefEdit[];
  pushed: Pushed[];
}

export type Change = Summary & Parts;

const SYMBOLIC = 'ref: ';

export const storedValue = (ref: Ref | null): RefValue => ref && (ref.target ? SYMBOLIC + ref.target : ref.oid);

export function refOf(name: string, value: RefValue): Ref | null {
  if (value === null) return null;
  return value.startsWith(SYMBOLIC) ? { name, oid: '', target: value.slice(SYMBOLIC.length) } : { name, oid: value };
}

export const changesHere = ({ config, files, refs }: Parts): boolean => config.length + files.length + refs.length > 0;

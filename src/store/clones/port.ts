import type { Stop } from '../../advice/scan/list.ts';
import type { Row } from '../../advice/scan/row.ts';
import type { Context } from '../../model/context.ts';
import type { Attempt, Workspace } from '../ports.ts';

export interface Search {
  /** Absolute. */
  roots: readonly string[];
  depth: number;
}

/** The repositories on this computer, each by its folder. Whatever one of them throws concerns it alone. */
export interface Clones {
  /** Calls `visit` for each repository, a few at a time; `why` is given for a folder that could not be looked into. */
  each(search: Search, visit: (path: string, why?: string) => Promise<void>, signal?: AbortSignal): Promise<Stop[]>;
  /** Calls `found` with each row as it is ready, submodules too. */
  scan(search: Search, found: (row: Row) => void, asking?: Attempt | null, signal?: AbortSignal): Promise<Stop[]>;
  /** With `asking`, its remotes are asked first. Their answers count from then on, until `forget`. */
  look(path: string, asking?: Attempt | null): Promise<Row>;
  forget(path: string): void;
  /** Runs a piece of the model on one, to completion. */
  consult<T>(path: string, compute: (context: Context) => T): Promise<T>;
  workspace(path: string): Workspace;
}

import { join } from 'node:path';
import { isProblem } from '../model/problem.ts';
import { entriesIn, type Listed, listDirectory, readText, statOf } from './files.ts';

/** In lower case, which the file system may ignore. null for a folder that may be entered but not listed. */
function namesIn(path: string): Set<string> | null {
  try {
    return new Set(entriesIn(path).map(({ name }) => name.toLowerCase()));
  } catch (error) {
    if (isProblem(error)) return null;
    throw error;
  }
}

/**
 * A git directory is asked for dozens of files that are seldom there. One listing answers for all that were absent
 * when this was made. Each `file` is a path inside it, with `/` between its steps.
 */
export class Folder {
  private readonly names: Set<string> | null;

  constructor(readonly path: string) {
    this.names = namesIn(path);
  }

  /** The whole path of a file that is there. */
  find(file: string): string | null {
    const path = this.place(file);
    return path && statOf(path) ? path : null;
  }

  text(file: string): string | null {
    const path = this.place(file);
    return path && readText(path);
  }

  list(folder: string): Listed[] {
    const path = this.place(folder);
    return path ? listDirectory(path) : [];
  }

  private place(file: string): string | null {
    const slash = file.indexOf('/');
    const first = slash < 0 ? file : file.slice(0, slash);
    return this.names?.has(first.toLowerCase()) === false ? null : join(this.path, file);
  }
}

/** Lists each folder once, until it is told to forget. */
export class Folders {
  private readonly known = new Map<string, Folder>();

  at(path: string): Folder {
    const folder = this.known.get(path) ?? new Folder(path);
    this.known.set(path, folder);
    return folder;
  }

  forget(): void {
    this.known.clear();
  }
}

import { dirname, join, resolve } from 'node:path';
import type { Git } from '../git/git.ts';
import { listRefs, readHead, symbolicTarget } from '../git/plumbing.ts';
import { trimmed } from '../model/bytes.ts';
import { spellings } from '../model/platform.ts';
import { HEADS, REMOTES, refNameFault } from '../model/refname.ts';
import { overlay, type Ref, type RefTable, refTable } from '../model/refs.ts';
import type { BrokenRef, Repository } from '../model/repository.ts';
import type { Found } from './discover.ts';
import { filesBelow, linkTarget, readText, statOf, textOf } from './files.ts';
import type { Folders } from './folder.ts';
import type { Format } from './format.ts';
import { readPackedRefs } from './packed-refs.ts';
import { LOCK } from './ref-files.ts';

export type RefFacts = Pick<Repository, 'head' | 'refs' | 'brokenRefs' | 'lockedRefs' | 'checkedOut'>;

type Loose = { oid: string } | { target: string } | 'damaged';

const PER_WORKTREE = /^refs\/(bisect|worktree|rewritten)\//;
const MAX_SYMREF_DEPTH = 5;

function readLoose(path: string | Buffer, oidLength: number, text = readText(path)): Loose {
  const target = text === null ? linkTarget(path) : /^ref:[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/.exec(text)?.[1];
  if (target) return { target };
  const oid = /^([0-9a-fA-F]+)([ \t\r\n]|$)/.exec(text ?? '')?.[1];
  return oid?.length === oidLength && /[^0]/.test(oid) ? { oid: oid.toLowerCase() } : 'damaged';
}

function checkedOutBranches(
  { commonDir, gitDir: own }: Found,
  format: Format,
  ownHead: Loose,
  folders: Folders,
): Map<string, string> {
  const linked = folders
    .at(commonDir)
    .list('worktrees')
    .map(({ name }) => join(commonDir, 'worktrees', name));
  const inUse = new Map<string, string>();
  for (const gitDir of format.bare ? linked : [commonDir, ...linked]) {
    const path = dirname(
      resolve(gitDir, (gitDir !== commonDir && trimmed(readText(join(gitDir, 'gitdir')) ?? '')) || '.'),
    );
    const head = gitDir === own ? ownHead : readLoose(join(gitDir, 'HEAD'), format.oidLength);
    if (typeof head === 'object' && 'target' in head) inUse.set(head.target, path);
    // A branch that is being rebased or bisected is in use too, though HEAD is detached.
    for (const file of ['rebase-merge/head-name', 'rebase-apply/head-name', 'BISECT_START']) {
      const name = trimmed(folders.at(gitDir).text(file) ?? '');
      if (name) inUse.set(name.startsWith(HEADS) ? name : HEADS + name, path);
    }
  }
  return inUse;
}

/**
 * Where the file system ignores case, `Feature/old` and `feature/login` share a folder, and are listed under its one
 * spelling. git still opens each by the name that it is asked for. Null on any other file system.
 */
function storedNames({ commonDir }: Found, loose: Iterable<string>): ((name: string) => string) | null {
  if (!statOf(join(commonDir, 'refs/HEADS'))) return null;
  return spellings(loose, (name) => statOf(join(commonDir, name)) !== undefined);
}

function byAnySpelling(refs: RefTable, storedAs: (name: string) => string): RefTable {
  const get = (name: string): Ref | undefined => {
    const ref = refs.get(storedAs(name));
    return ref && ref.name !== name ? { ...ref, name } : ref;
  };
  return { ...refs, get };
}

async function readFromFiles(found: Found, format: Format, folders: Folders): Promise<RefFacts> {
  const { gitDir, commonDir } = found;
  // Loose refs first: one that is packed meanwhile then shows up in the packed file.
  const ownHead = readLoose(join(gitDir, 'HEAD'), format.oidLength);
  const loose = new Map<string, Loose>([['HEAD', ownHead]]);
  const lockedRefs: string[] = [];
  for (const directory of new Set([commonDir, gitDir])) {
    for (const file of filesBelow(join(directory, 'refs'))) {
      const name = `refs/${file.name}`;
      if (directory === commonDir && name.endsWith(LOCK)) lockedRefs.push(name.slice(0, -LOCK.length));
      const belongs = gitDir === commonDir || PER_WORKTREE.test(name) === (directory === gitDir);
      if (belongs && !refNameFault(name)) loose.set(name, readLoose(file.path, format.oidLength, textOf(file)));
    }
  }
  const packed = await readPackedRefs(commonDir, format.oidLength);
  const storedAs = storedNames(found, loose.keys());

  const follow = (start: string): { last: string; oid: string | null } => {
    let last = start;
    for (let depth = 0; depth < MAX_SYMREF_DEPTH; depth++) {
      const value = loose.get(storedAs?.(last) ?? last) ?? packed.refs.get(last);
      if (typeof value !== 'object') break;
      if ('oid' in value) return { last, oid: value.oid };
      last = value.target;
    }
    return { last, oid: null };
  };
  const changes = new Map<string, Ref | null>();
  const brokenRefs = packed.damaged
    .filter((name) => !loose.has(name))
    .map((name): BrokenRef => ({ name, kind: 'damaged' }));
  for (const name of loose.keys()) {
    if (name === 'HEAD') continue;
    const { last, oid } = follow(name);
    changes.set(name, oid ? { name, oid, ...(last === name ? {} : { target: last }) } : null);
    if (!oid) brokenRefs.push(last === name ? { name, kind: 'damaged' } : { name, kind: 'dangling', target: last });
  }
  const { last, oid } = follow('HEAD');
  const head = { ref: last === 'HEAD' ? null : last, oid };
  const listed = overlay(packed.refs, changes);
  const refs = storedAs ? byAnySpelling(listed, storedAs) : listed;
  return { head, refs, brokenRefs, lockedRefs, checkedOut: checkedOutBranches(found, format, ownHead, folders) };
}

export async function readThroughGit(git: Git): Promise<RefFacts> {
  const [{ refs, broken, checkedOut }, head] = await Promise.all([listRefs(git), readHead(git)]);
  return { head, refs: refTable(refs), brokenRefs: broken, lockedRefs: [], checkedOut };
}

/** git lists no symbolic ref that leads nowhere, so each remote's HEAD has to be asked for by name. */
export async function danglingHeads(git: Git, refs: RefTable, remotes: readonly string[]): Promise<BrokenRef[]> {
  const unlisted = remotes
    .map((remote) => `${REMOTES}${remote}/HEAD`)
    .filter((name) => !refs.get(name) && !refNameFault(name));
  const targets = await Promise.all(unlisted.map((name) => symbolicTarget(git, name)));
  return unlisted.flatMap((name, index): BrokenRef[] => {
    const target = targets[index];
    return target ? [{ name, kind: 'dangling', target }] : [];
  });
}

export function readRefs(git: Git, found: Found, format: Format, folders: Folders): Promise<RefFacts> {
  return format.reftable ? readThroughGit(git) : readFromFiles(found, format, folders);
}

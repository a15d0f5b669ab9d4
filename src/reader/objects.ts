import { join, resolve } from 'node:path';
import type { Git } from '../git/git.ts';
import { catObjects, type GitObject, listAncestors } from '../git/plumbing.ts';
import { decode } from '../model/bytes.ts';
import { messageOf, Problem } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';
import { entriesIn, readBuffer, readText, realPath, statOf } from './files.ts';
import { inProcess } from './in-process.ts';

/** Packs of more than this may hold files and trees that git reads far sooner. */
const SMALL_PACK_BYTES = 2 * 1024 * 1024;
/** isomorphic-git keeps each object that it has read, and without git it may have to read them all. */
const PACK_BYTES_WITHOUT_GIT = 256 * 1024 * 1024;
/** An object is looked for in each pack in turn. A pack has up to three files, as a rule. */
const MOST_PACK_FILES = 150;
/** Starting git costs about as much as reading this many objects in process. */
export const FEW_OBJECTS = 24;

/** One question after another is about the same few commits. */
const COMMITS_KEPT = 200;

export interface ObjectStore {
  directory: string;
  /** Replace refs, grafts or a shallow edge change who the parents are, so a commit-graph would mislead. */
  rewritten: boolean;
  /** Missing objects are left out. */
  read(oids: readonly string[]): Promise<Map<string, GitObject>>;
  /** Reads history in bulk; null without git. */
  ancestors:
    | ((tips: readonly string[], limit: number, take: (oid: string, parents: string[]) => void) => Promise<void>)
    | null;
  /** Single objects are read without starting a process. */
  inProcess: boolean;
  /** A few files and trees are best read in process too. */
  isSmall(): boolean;
}

function unreadable(oid: string, cause: string): never {
  throw new Problem('needs-git', `The object ${oid} cannot be read without git on PATH (${cause}).`, 'Install git.');
}

/** The folders that `directory` borrows objects from, and theirs in turn. */
export function alternatesOf(directory: string): string[] {
  const folders = new Set([directory]);
  for (const folder of folders) {
    for (const line of readText(join(folder, 'info/alternates'))?.split('\n') ?? [])
      if (line && !line.startsWith('#')) folders.add(realPath(resolve(folder, line)));
  }
  return [...folders].slice(1);
}

export function openObjects(git: Git, repo: Repository): ObjectStore {
  const { env } = git;
  const { commonDir } = repo.location;
  const hasGit = repo.version !== null;
  const directory = resolve(git.cwd, env.GIT_OBJECT_DIRECTORY ?? join(commonDir, 'objects'));
  const replacing = env.GIT_NO_REPLACE_OBJECTS === undefined && repo.config.flag('core.usereplacerefs')?.on !== false;
  const replaced = replacing && repo.refs.under(env.GIT_REPLACE_REF_BASE ?? 'refs/replace/').length > 0;
  const grafted = Boolean(readText(env.GIT_GRAFT_FILE ?? join(commonDir, 'info/grafts'))?.trim());
  const borrowed =
    readText(join(directory, 'info/alternates'))?.trim() ||
    env.GIT_ALTERNATE_OBJECT_DIRECTORIES ||
    env.GIT_OBJECT_DIRECTORY;
  const packFolder = join(directory, 'pack');
  const packFiles = (): string[] => entriesIn(packFolder).map(({ name }) => name);
  const packs = packFiles();
  let bytes: number | undefined;
  const packBytes = (): number => {
    bytes ??= packs.reduce((sum, name) => sum + (statOf(`${packFolder}/${name}`)?.size ?? 0), 0);
    return bytes;
  };
  const needsGit = [
    repo.oidLength !== 40 && 'uses SHA-256',
    (replaced || grafted) && 'has replace refs or grafts',
    borrowed && 'borrows objects from another (alternates)',
    hasGit && packs.length > MOST_PACK_FILES && 'has many packs',
    !hasGit && packBytes() > PACK_BYTES_WITHOUT_GIT && 'has more than 256 MiB of packs',
  ].find(Boolean);

  const commits = new Map<string, GitObject>();
  let reader: ((oid: string) => Promise<GitObject | null>) | undefined;
  const read: ObjectStore['read'] = async (oids) => {
    if (oids.length === 0) return new Map();
    if (hasGit && (needsGit || oids.length > FEW_OBJECTS)) return catObjects(git, oids);
    if (needsGit)
      throw new Problem(
        'needs-git',
        `The repository ${needsGit}, so counting commits needs git on PATH.`,
        'Install git.',
      );
    // git finds what was packed since. Without it, the packs are listed as late as can be.
    reader ??= (await inProcess()).objectReader(commonDir, hasGit ? packs : packFiles());
    const objects = new Map<string, GitObject>();
    for (const oid of oids) {
      const object =
        commits.get(oid) ??
        (await reader(oid).catch((error: unknown) => (hasGit ? null : unreadable(oid, messageOf(error)))));
      if (object?.type === 'commit' && commits.size < COMMITS_KEPT) commits.set(oid, object);
      if (object) objects.set(oid, object);
      // isomorphic-git takes a file that it cannot open for one that is not there.
      else if (!hasGit) readBuffer(join(directory, oid.slice(0, 2), oid.slice(2)));
    }
    // git reads forms that isomorphic-git does not, such as an old pack index, so it has the last word on what is missing.
    const left = hasGit ? oids.filter((oid) => !objects.has(oid)) : [];
    return left.length > 0 ? new Map([...objects, ...(await catObjects(git, left))]) : objects;
  };
  return {
    directory,
    rewritten: replaced || grafted || repo.shallow.size > 0,
    read,
    ancestors: hasGit ? (tips, limit, take) => listAncestors(git, tips, limit, take) : null,
    inProcess: !needsGit,
    isSmall: () => !needsGit && packBytes() <= SMALL_PACK_BYTES,
  };
}

/** A commit's parents, or the object that a tag points at. */
export function linksOf({ type, body }: GitObject): string[] {
  const links = /^(?:object (\w+)\n|tree \w+\n((?:parent \w+\n)*))/.exec(
    body.toString('latin1', 0, body.indexOf('\n\n') + 1 || body.length),
  );
  if (type === 'tag') return links?.[1] ? [links[1]] : [];
  return type === 'commit' ? (links?.[2]?.match(/[0-9a-f]{40,}/g) ?? []) : [];
}

export function subjectOf({ body }: GitObject): string {
  return decode(/\n\n+([^\n]*)/.exec(body.toString('latin1'))?.[1] ?? '');
}

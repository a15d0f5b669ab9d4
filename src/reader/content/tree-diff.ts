import type { GitObject } from '../../git/plumbing.ts';
import { type Change, idOf, isFolder, type Pair } from '../../git/trees.ts';
import type { Bytes } from '../../model/bytes.ts';

export type ReadObjects = (oids: readonly string[]) => Promise<Map<string, GitObject>>;

export function treeOf(commit: GitObject | undefined): string | undefined {
  return commit?.type === 'commit' ? /^tree (\w+)/.exec(commit.body.toString('latin1', 0, 80))?.[1] : undefined;
}

/** git keeps only a file's executable bit, whatever an old tree says. */
function canonicalMode(mode: string): string {
  if (!mode.startsWith('10')) return mode.padStart(6, '0');
  return Number.parseInt(mode, 8) & 0o100 ? '100755' : '100644';
}

function entriesOf(tree: GitObject | undefined, oidLength: number): Map<Bytes, string> {
  const entries = new Map<Bytes, string>();
  const body = tree?.body ?? Buffer.alloc(0);
  for (let at = 0, end = body.indexOf(0); end >= 0; end = body.indexOf(0, at)) {
    const space = body.indexOf(' ', at);
    const mode = canonicalMode(body.toString('latin1', at, space));
    at = end + 1 + oidLength / 2;
    entries.set(body.toString('latin1', space + 1, end), `${mode} ${body.toString('hex', end + 1, at)}`);
  }
  return entries;
}

/** Two versions of one folder; an id is empty where there is none. */
interface Folder {
  pair: number;
  prefix: Bytes;
  from: string;
  to: string;
}

/** The files that differ between each pair of commits, a level of folders at a time; null where a tree is not here. */
export async function diffInProcess(
  read: ReadObjects,
  pairs: readonly Pair[],
  oidLength: number,
  breathe: () => Promise<void>,
): Promise<(Change[] | null)[]> {
  const commits = await read([...new Set(pairs.flat())]);
  let level: Folder[] = [];
  const diffs = pairs.map((oids, pair): Change[] | null => {
    const [from, to] = oids.map((oid) => treeOf(commits.get(oid)));
    if (!from || !to) return null;
    if (from !== to) level.push({ pair, prefix: '', from, to });
    return [];
  });
  const folderIn = (entry: string): string => (isFolder(entry) ? idOf(entry) : '');
  const fileIn = (entry: string): string => (isFolder(entry) ? '' : entry);
  while (level.length > 0) {
    const trees = await read([...new Set(level.flatMap(({ from, to }) => [from, to]))].filter(Boolean));
    const below: Folder[] = [];
    for (const { pair, prefix, from, to } of level) {
      if ([from, to].some((oid) => oid && !trees.has(oid))) diffs[pair] = null;
      if (!diffs[pair]) continue;
      const [before, after] = [entriesOf(trees.get(from), oidLength), entriesOf(trees.get(to), oidLength)];
      for (const name of new Set([...before.keys(), ...after.keys()])) {
        const [old, now, path] = [before.get(name) ?? '', after.get(name) ?? '', prefix + name];
        if (fileIn(old) !== fileIn(now)) diffs[pair].push({ path, from: fileIn(old), to: fileIn(now) });
        if (folderIn(old) !== folderIn(now))
          below.push({ pair, prefix: `${path}/`, from: folderIn(old), to: folderIn(now) });
      }
      await breathe();
    }
    level = below;
  }
  return diffs;
}

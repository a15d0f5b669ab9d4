/* Comparing and merging trees, many in one process. */
import type { Bytes } from '../model/bytes.ts';
import { type Git, outputOf, type RunOptions } from './git.ts';
import type { Scratch } from './scratch.ts';

/** Each side is "mode id", or empty where the path does not exist. */
export interface Change {
  path: Bytes;
  from: string;
  to: string;
}

/** From, and to. */
export type Pair = readonly [string, string];

export const idOf = (entry: string): string => entry.slice(7);
export const isFile = (entry: string): boolean => entry.startsWith('100');
export const isFolder = (entry: string): boolean => entry.startsWith('040');
export const isSubmodule = (entry: string): boolean => entry.startsWith('160');

/** Handing over more at once would hold the keys, and git keeps each commit in memory. */
export const PAIRS_PER_PROCESS = 10_000;
const DIFF = ['diff-tree', '--stdin', '-r', '-z', '--raw', '--no-abbrev', '--no-renames', '--ignore-submodules=none'];
const RECORD = /:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]*)\0|(\w+)(?: \w+\n|\0)/y;

async function diff(
  git: Git,
  flag: string,
  lines: readonly string[],
  take: (changes: Change[], index: number) => void,
): Promise<number> {
  let [rest, done, inStep] = ['', 0, true];
  let changes: Change[] | null = null;
  const entry = (mode = '', oid = ''): string => (mode === '000000' ? '' : `${mode} ${oid}`);
  const { status } = await git.look([...DIFF, flag], {
    input: `${lines.join('\n')}\n`,
    onOutput(chunk) {
      const text = rest + chunk.toString('latin1');
      let at = 0;
      while (inStep) {
        RECORD.lastIndex = at;
        const record = RECORD.exec(text);
        if (!record) break;
        at = RECORD.lastIndex;
        const [, fromMode, toMode, from, to, path, heading = ''] = record;
        if (path !== undefined) {
          changes?.push({ path, from: entry(fromMode, from), to: entry(toMode, to) });
          continue;
        }
        if (changes) take(changes, done++);
        // git passes over a line whose first object is missing, and what follows would be taken for that line's.
        inStep = lines[done]?.startsWith(heading) ?? false;
        changes = inStep ? [] : null;
      }
      rest = inStep ? text.slice(at) : '';
    },
  });
  if (changes && status === 0) take(changes, done++);
  return done;
}

/** Hands over the changes of each pair of commits, in order. Says how many: git stops at a tree that is not here. */
export async function diffCommits(
  git: Git,
  pairs: readonly Pair[],
  take: (changes: Change[], index: number) => void,
): Promise<number> {
  let done = 0;
  for (let whole = true; whole && done < pairs.length; ) {
    const first = done;
    const lines = pairs.slice(first, first + PAIRS_PER_PROCESS).map(([from, to]) => `${to} ${from}`);
    done += await diff(git, '--always', lines, (changes, index) => take(changes, first + index));
    whole = done === first + lines.length;
  }
  return done;
}

/** Copies what a merge among these pairs of trees could read. Gives their changes, folders included. */
export async function copyForMerges(scratch: Scratch, groups: readonly (readonly Pair[])[]): Promise<Change[][]> {
  const pairs = groups.flat();
  const diffs: Change[][] = [];
  const lines = pairs.map((pair) => pair.join(' '));
  if (pairs.length > 0) await diff(scratch.borrowing, '-t', lines, (changes) => diffs.push(changes));
  if (diffs.length < pairs.length) throw new Error('some of its folders are not here');
  let next = 0;
  const wanted = new Set(pairs.flat());
  const changesByGroup = groups.map((group) => group.flatMap(() => diffs[next++] ?? []));
  for (const changes of changesByGroup) {
    const times = new Map<Bytes, number>();
    for (const { path } of changes) times.set(path, (times.get(path) ?? 0) + 1);
    for (const { path, from, to } of changes) {
      // A file that one side alone has edited is taken unread.
      if (isFile(from) && isFile(to) && times.get(path) === 1) continue;
      for (const entry of [from, to]) if (entry && !isSubmodule(entry)) wanted.add(idOf(entry));
    }
  }
  await scratch.copy(wanted);
  return changesByGroup;
}

export interface MergeResult {
  clean: boolean;
  tree: string;
  conflicts: Bytes[];
}

/** Two commits that have these trees, and `base` as their merge base. Older gits cannot be told a merge base. */
export function sidesOf(scratch: Scratch, base: string, ours: string, theirs: string): Pair {
  const parents = [scratch.commit(base, [], 'base')];
  return [scratch.commit(ours, parents, 'ours'), scratch.commit(theirs, parents, 'theirs')];
}

const MERGE = ['merge-tree', '--write-tree', '-z', '--name-only', '--no-messages'];
const BAD_USAGE = 129;

/** null if git could not do it: an object is missing, or this git is too old. */
export async function mergeOne(
  scratch: Scratch,
  sides: Pair,
  settings: RunOptions['settings'] = [],
): Promise<MergeResult | null> {
  await scratch.flush();
  const { status, stdout } = await scratch.sealed.look([...MERGE, ...sides], { settings });
  const [tree, ...paths] = stdout.toString('latin1').split('\0').filter(Boolean);
  if (!tree || (status !== 0 && status !== 1)) return null;
  // Where a file and a folder collide, git moves the file aside, under the name of its side.
  const aside = new RegExp(`~(${sides.join('|')})$`);
  return { clean: status === 0, tree, conflicts: [...new Set(paths.map((path) => path.replace(aside, '')))] };
}

/** The tree of each clean merge; false for a conflict; null where git could not do it. */
export async function mergeMany(
  scratch: Scratch,
  merges: readonly Pair[],
  onProgress: () => void,
): Promise<(string | false | null)[]> {
  const trees: (string | false | null)[] = [];
  await scratch.flush();
  while (trees.length < merges.length) {
    const input = merges.slice(trees.length).map((sides) => `${sides.join(' ')}\n`);
    let output = '';
    const { status } = await scratch.sealed.look([...MERGE, '--stdin'], {
      input: input.join(''),
      onOutput(chunk) {
        output += chunk.toString('latin1');
        onProgress();
      },
    });
    if (status === BAD_USAGE) return mergeInTurn(scratch, merges);
    for (const [, clean, tree = ''] of output.matchAll(/([01])\0(\w+)\0(?:[^\0]+\0)*\0/gy))
      trees.push(clean === '1' && tree);
    // git stops at a missing object, so the next round resumes just after that merge.
    if (trees.length < merges.length) trees.push(null);
  }
  return trees;
}

async function mergeInTurn(scratch: Scratch, merges: readonly Pair[]): Promise<(string | false | null)[]> {
  const { stderr, stdout } = await scratch.sealed.look(['merge-tree', '-h']);
  if (!`${stderr}${stdout}`.includes('--write-tree')) throw new Error('comparing its files needs git 2.38 or later');
  const trees: (string | false | null)[] = [];
  for (const sides of merges) {
    const result = await mergeOne(scratch, sides);
    trees.push(result ? result.clean && result.tree : null);
  }
  return trees;
}

/** The `merge` attribute of each path, as it would be with this tree checked out. */
export async function mergeAttributes(
  scratch: Scratch,
  tree: string,
  paths: readonly string[],
  settings: RunOptions['settings'] = [],
): Promise<Map<string, string>> {
  outputOf(await scratch.borrowing.look(['read-tree', tree]));
  const input = paths.map((path) => `${path}\0`).join('');
  const ran = await scratch.borrowing.look(['check-attr', '--cached', '-z', '--stdin', 'merge'], { input, settings });
  const rows = outputOf(ran).matchAll(/([^\0]*)\0merge\0([^\0]*)\0/gy);
  return new Map(Array.from(rows, ([, path = '', value = '']) => [path, value]));
}

import { type Git, outputOf } from './git.ts';

const GITLINK = '160000';

/** The paths at which the index has a submodule. */
export async function submodulePaths(git: Git): Promise<string[]> {
  const rows = outputOf(await git.look(['ls-files', '--stage', '-z', '--full-name', '--', ':/'])).split('\0');
  return [...new Set(rows.filter((row) => row.startsWith(GITLINK)).map((row) => row.slice(row.indexOf('\t') + 1)))];
}

/** By path, each commit that a submodule is set to in the history from the known tips up to the new ones. */
export async function submoduleMoves(
  git: Git,
  tips: readonly string[],
  known: readonly string[],
): Promise<Map<string, string[]>> {
  const range = `${[...tips, ...known.map((oid) => `^${oid}`)].join('\n')}\n`;
  const commits = outputOf(await git.look(['rev-list', '--ignore-missing', '--stdin'], { input: range }));
  const moves = new Map<string, string[]>();
  if (commits === '') return moves;
  const options = ['-r', '-c', '-z', '--raw', '--root', '--no-commit-id', '--no-renames', '--ignore-submodules=none'];
  const fields = outputOf(await git.look(['diff-tree', '--stdin', ...options], { input: commits })).split('\0');
  for (let at = 0; at + 1 < fields.length; at += 2) {
    // The modes and then the ids of each parent and of the commit, and last the kind of change.
    const words = (fields[at] ?? '').split(' ');
    const sides = (words.length - 1) / 2;
    const [path = '', oid = ''] = [fields[at + 1], words[2 * sides - 1]];
    if (words[sides - 1] === GITLINK) moves.set(path, [...(moves.get(path) ?? []), oid]);
  }
  return moves;
}

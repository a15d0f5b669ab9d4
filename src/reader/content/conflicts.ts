/* The conflicts that a merge or a rebase would meet, found by trying it in a scratch repository. */
import { join, resolve } from 'node:path';
import { commitsToReplay } from '../../git/plumbing.ts';
import type { Scratch } from '../../git/scratch.ts';
import {
  type Change,
  copyForMerges,
  isFolder,
  isSubmodule,
  type MergeResult,
  mergeAttributes,
  mergeOne,
  type Pair,
  sidesOf,
} from '../../git/trees.ts';
import { decode, encode } from '../../model/bytes.ts';
import type { Sources } from '../answers/batch.ts';
import { readBuffer } from '../files.ts';
import { linksOf } from '../objects.ts';
import { type Contents, withContents } from './contents.ts';
import { treeOf } from './tree-diff.ts';

export interface Joining {
  /** `merge`, `rebase`, `apply` or `pick`, as in the question. */
  how: string;
  ours: string;
  theirs: string;
  /** A rebase replays the commits after this one. */
  from: string;
}

/** The settings that steer a merge and name no program. */
const SETTINGS = [
  'merge.renames',
  'merge.renamelimit',
  'merge.directoryrenames',
  'diff.renames',
  'diff.renamelimit',
  'diff.algorithm',
];

/** A line of an attributes file that matches this path alone. */
function attributeLine(path: string, driver: string): string {
  const pattern = encode(`/${path}`).replace(/[\\*?[]/g, '\\$&');
  const quoted = pattern.replace(/[^\w/.-]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return `"${quoted}" merge=${driver}\n`;
}

/** Merges as the repository's settings and attributes would have it, but with none of its programs. */
class Rehearsal {
  /** Paths whose conflict a program or a submodule's own history might settle. */
  private unforeseeable = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly scratch: Scratch,
    private readonly changes: readonly Change[],
  ) {}

  /** Takes the attributes from the tree that would be checked out. A custom driver is stood in for by a conflict. */
  async checkOut(tree: string): Promise<void> {
    const { repo, git } = this.sources;
    const { config, location, configSources } = repo;
    const paths = new Set(this.changes.filter(({ to }) => to && !isFolder(to)).map(({ path }) => decode(path)));
    const file = config.last('core.attributesfile')?.value;
    const global = file && resolve(location.workTree ?? git.cwd, configSources.expandHome(file) ?? file);
    this.scratch.write('info/attributes', readBuffer(join(location.commonDir, 'info/attributes')) ?? '');
    const values = await mergeAttributes(
      this.scratch,
      tree,
      [...paths],
      global ? [['core.attributesFile', global]] : [],
    );
    const submodules = this.changes.filter(({ from, to }) => isSubmodule(from) && isSubmodule(to));
    this.unforeseeable = new Set(submodules.map(({ path }) => decode(path)));
    const lines = [...values].map(([path, value]) => {
      const driver = value === 'unspecified' ? (config.last('merge.default')?.value ?? 'set') : value;
      const custom = config.within('merge', driver).length > 0;
      if (custom || config.isOn('merge.renormalize')) this.unforeseeable.add(path);
      if (custom || driver === 'unset' || driver === 'binary') return attributeLine(path, 'binary');
      return driver === 'union' ? attributeLine(path, driver) : '';
    });
    this.scratch.write('info/attributes', lines.join(''));
  }

  merge(sides: Pair): Promise<MergeResult | null> {
    const { config } = this.sources.repo;
    const settings = SETTINGS.flatMap((key) =>
      config.raw(key).map(({ bare, value }) => [key, bare ? 'true' : value] as const),
    );
    return mergeOne(this.scratch, sides, settings);
  }

  pathsOf(result: MergeResult | null): string[] | null {
    if (!result) return null;
    const paths = result.conflicts.map(decode);
    if (paths.some((path) => this.unforeseeable.has(path))) return null;
    return result.clean || paths.length > 0 ? paths : null;
  }
}

async function treesOf({ sources, scratch }: Contents, commits: readonly string[]): Promise<string[]> {
  const objects = await sources.objects.read([...new Set(commits)].filter(Boolean));
  return commits.map((oid) => {
    const tree = oid ? treeOf(objects.get(oid)) : scratch.tree([]);
    if (!tree) throw new Error(`commit ${oid} is not here`);
    return tree;
  });
}

/** Scratch commits with the same trees and merge bases as these, and no other history. Notes the trees in `seen`. */
async function standIns(contents: Contents, commits: readonly string[], seen: string[]): Promise<string[]> {
  const { scratch, sources } = contents;
  if (commits.length > 2) throw new Error('there are too many merge bases');
  const ran = commits.length === 2 ? await sources.git.look(['merge-base', '--all', ...commits]) : null;
  if (ran && ran.status !== 0 && ran.stderr) throw new Error(ran.stderr);
  const bases = ran?.stdout.toString().match(/\w+/g) ?? [''];
  if (ran && !bases[0] && sources.repo.shallow.size > 0) throw new Error('the merge base may be cut off');
  const parents = ran ? await standIns(contents, bases, seen) : [];
  const trees = await treesOf(contents, commits);
  seen.push(...trees);
  return trees.map((tree, index) => scratch.commit(tree, parents, `${seen.length} ${index}`));
}

async function ofMerge(contents: Contents, { ours, theirs }: Joining): Promise<string[] | null> {
  const { scratch, sources } = contents;
  const trees: string[] = [];
  const [left = '', right = ''] = await standIns(contents, [ours, theirs], trees);
  const [root = '', ...others] = trees;
  const [changes = []] = await copyForMerges(scratch, [others.map((tree) => [root, tree])]);
  const rehearsal = new Rehearsal(sources, scratch, changes);
  await rehearsal.checkOut(trees.at(-2) ?? '');
  return rehearsal.pathsOf(await rehearsal.merge([left, right]));
}

async function ofRebase(contents: Contents, { how, ours, theirs, from }: Joining): Promise<string[] | null> {
  const { scratch, sources } = contents;
  const picks =
    how === 'rebase' ? (await commitsToReplay(sources.git, from, ours)).map(({ oid }) => oid) : ours.split(' ');
  if (picks.some((oid) => sources.repo.shallow.has(oid))) return null;
  const objects = await sources.objects.read(picks);
  const parents = picks.map((oid) => {
    if (how === 'apply') return from;
    const commit = objects.get(oid);
    return commit ? (linksOf(commit)[0] ?? '') : oid;
  });
  const [onto = '', ...trees] = await treesOf(contents, [theirs, ...parents, ...picks]);
  const steps = picks.map((_, index): Pair => [trees[index] ?? '', trees[picks.length + index] ?? '']);
  // Where a step does not start from the last one's end, the gap between the two is merged over as well.
  const gaps = steps.map(([before], index): Pair => [before, steps[index - 1]?.[1] ?? onto]);
  const [changes = []] = await copyForMerges(scratch, [[...steps, ...gaps]]);
  const attributesMove = changes.some(({ path }) => /(^|\/)\.gitattributes$/.test(path));
  const rehearsal = new Rehearsal(sources, scratch, changes);
  let tree = onto;
  for (const [index, [before, after]] of steps.entries()) {
    if (index === 0 || attributesMove) await rehearsal.checkOut(tree);
    const result = await rehearsal.merge(sidesOf(scratch, before, tree, after));
    if (!result?.clean) return rehearsal.pathsOf(result);
    tree = result.tree;
    sources.history.onProgress?.(index + 1);
  }
  return [];
}

/** null where git cannot tell, whatever the reason: the real merge will then say. */
export function conflictsOf(sources: Sources, joining: Joining): Promise<string[] | null> {
  return withContents(sources, (contents) => (joining.how === 'merge' ? ofMerge : ofRebase)(contents, joining)).catch(
    () => null,
  );
}

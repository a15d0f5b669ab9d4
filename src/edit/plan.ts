import type { Bytes } from '../model/bytes.ts';
import { canonicalKey, type Entry } from '../model/config/config.ts';
import { type Assignment, type ConfigFile, parseConfig } from '../model/config/parse.ts';
import { resolveConfig } from '../model/config/resolve.ts';
import type { Problem } from '../model/problem.ts';
import { overlay } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';
import { withAppended, withLineAfter, withLineBefore, without, withSectionsRenamed, withValue } from './config-text.ts';
import {
  type ConfigChange,
  entriesInForce,
  isShared,
  localConfigPath,
  outranksLocal,
  type Recipe,
  refusal,
} from './recipe.ts';

/** null stands for a file that does not exist. */
export interface FileChange {
  path: string;
  before: Bytes | null;
  after: Bytes | null;
}

/** A recipe worked out against the files as they were read. Nothing is written yet. */
export interface Plan {
  recipe: Recipe;
  files: FileChange[];
  before: Repository;
  /** The repository as it would then be read. */
  after: Repository;
  /** Changed files that are not this repository's alone, and so need consent. */
  shared: string[];
}

function rewrite(repo: Repository, path: string, change: (file: ConfigFile) => Bytes): Repository {
  const bytes = change(repo.config.files.get(path) ?? parseConfig(path, '', repo.version));
  const earlier = repo.configSources;
  const configSources = { ...earlier, read: (asked: string) => (asked === path ? bytes : earlier.read(asked)) };
  return { ...repo, configSources, config: resolveConfig(configSources) };
}

function atEntry(
  repo: Repository,
  entry: Entry | undefined,
  change: (file: ConfigFile, assignment: Assignment) => Bytes,
): Repository {
  if (!entry) throw unsafe();
  const { origin, assignment } = entry;
  if (!origin || !assignment) {
    throw refusal(
      `${entry.key} is set in the environment or by git -c, where refscope cannot change it.`,
      'Start refscope without that setting.',
    );
  }
  return rewrite(repo, origin.file, (file) => change(file, assignment));
}

const unsafe = (): Problem =>
  refusal(
    'The edit would not have just the intended effect; a file may be included twice, or end in a backslash.',
    'Make this change in an editor.',
  );

const sameValues = (entries: readonly Entry[], values: readonly string[]): boolean =>
  entries.length === values.length && entries.every(({ value }, index) => value === values[index]);

/** Puts a value at an index of the list: in the repository's own file if the order allows, else beside its neighbour. */
function insert(repo: Repository, change: ConfigChange & { kind: 'list' }, index: number, value: string): Repository {
  const entries = entriesInForce(repo, change);
  const own = rewrite(repo, localConfigPath(repo), (file) => withAppended(file, change.key, value));
  if (sameValues(entriesInForce(own, change), entries.map((entry) => entry.value).toSpliced(index, 0, value)))
    return own;
  if (index === 0) return atEntry(repo, entries[0], (file, next) => withLineBefore(file, next, change.key, value));
  return atEntry(repo, entries[index - 1], (file, { end }) => withLineAfter(file, end, change.key, value));
}

function changeList(start: Repository, change: ConfigChange & { kind: 'list' }): Repository {
  const { values } = change;
  let repo = start;
  // Each step settles one position, leaving alone every entry that can stay.
  for (let index = 0, steps = entriesInForce(start, change).length + values.length; steps > 0; steps--) {
    const entries = entriesInForce(repo, change);
    while (index < values.length && entries[index]?.value === values[index] && !entries[index]?.bare) index++;
    const [entry, value] = [entries[index], values[index]];
    if (!entry && value === undefined) break;
    const surplus = entries.length - values.length;
    const comesLater = entries.slice(index + 1).some((later) => later.value === value);
    const wantedLater = entry && values.includes(entry.value, index + 1);
    if (value === undefined || (surplus > 0 && comesLater)) repo = atEntry(repo, entry, without);
    else if (!entry || (surplus < 0 && wantedLater)) repo = insert(repo, change, index, value);
    else repo = atEntry(repo, entry, (file, assignment) => withValue(file, assignment, value));
  }
  return repo;
}

const winnerOf = (repo: Repository, key: string): Entry | undefined => repo.config.raw(canonicalKey(key)).at(-1);

function changeValue(repo: Repository, { key, value }: ConfigChange & { kind: 'value' }): Repository {
  const winner = winnerOf(repo, key);
  const local = localConfigPath(repo);
  return winner && (outranksLocal(repo, winner) || winner.origin?.file === local)
    ? atEntry(repo, winner, (file, assignment) => withValue(file, assignment, value))
    : rewrite(repo, local, (file) => withAppended(file, key, value));
}

type KeyChange = Exclude<ConfigChange, { kind: 'section' }>;

/** Whatever the syntax around the edits, each key must read as asked, and no other in a touched file differently. */
function verified(before: Repository, after: Repository, changes: readonly KeyChange[]): Repository {
  const holds = (change: KeyChange): boolean =>
    change.kind === 'list'
      ? sameValues(entriesInForce(after, change), change.values)
      : winnerOf(after, change.key)?.value === change.value;
  if (!changes.every(holds)) throw unsafe();
  const keys = new Set(changes.map(({ key }) => canonicalKey(key)));
  const others = (file: ConfigFile | null | undefined): string =>
    JSON.stringify(file?.assignments.filter(({ key }) => !keys.has(key)).map(({ key, value }) => [key, value]) ?? []);
  for (const [path, file] of before.config.files) {
    const now = after.config.files.get(path);
    if (now && now.bytes !== file?.bytes && others(now) !== others(file)) throw unsafe();
  }
  return after;
}

function renameSections(repo: Repository, changes: readonly ConfigChange[]): Repository {
  const names = new Map(
    changes.flatMap((change) => (change.kind === 'section' ? [[change.from, change.to] as const] : [])),
  );
  return rewrite(repo, localConfigPath(repo), (file) => withSectionsRenamed(file, names));
}

function applyChange(repo: Repository, change: ConfigChange): Repository {
  if (change.kind === 'section') return renameSections(repo, [change]);
  return verified(repo, change.kind === 'list' ? changeList(repo, change) : changeValue(repo, change), [change]);
}

/** The lines that a change alters or removes, if it needs nothing else and all are in the repository's own file. */
function ownLinesOf(repo: Repository, change: KeyChange): Assignment[] | null {
  if (change.kind === 'list' && change.values.length > 0) return null;
  const entries = change.kind === 'list' ? entriesInForce(repo, change) : [winnerOf(repo, change.key)];
  const own = entries.flatMap((entry) => (entry?.origin?.file === localConfigPath(repo) && entry.assignment) || []);
  return own.length === entries.length ? own : null;
}

/** Makes such changes in one pass. It goes from the end of the file, so that the spans still to come stay true. */
function applyTogether(repo: Repository, run: ReadonlyMap<string, KeyChange>): Repository {
  const changes = [...run.values()];
  const lines = changes
    .flatMap((change) => (ownLinesOf(repo, change) ?? []).map((assignment) => ({ change, assignment })))
    .sort((a, b) => b.assignment.start - a.assignment.start);
  if (lines.length === 0) return repo;
  const after = rewrite(repo, localConfigPath(repo), (file) =>
    lines.reduce(
      (bytes, { change, assignment }) =>
        change.kind === 'value'
          ? withValue({ ...file, bytes }, assignment, change.value)
          : without({ ...file, bytes }, assignment),
      file.bytes,
    ),
  );
  return verified(repo, after, changes);
}

/** A rename or a removal has changes for every branch. Reading the config again after each would take quadratic time. */
function applyChanges(start: Repository, changes: readonly ConfigChange[]): Repository {
  if (changes.length > 0 && changes.every(({ kind }) => kind === 'section')) return renameSections(start, changes);
  let repo = start;
  const run = new Map<string, KeyChange>();
  for (const change of changes) {
    if (change.kind !== 'section' && !run.has(canonicalKey(change.key)) && ownLinesOf(repo, change)) {
      run.set(canonicalKey(change.key), change);
      continue;
    }
    repo = applyChange(applyTogether(repo, run), change);
    run.clear();
  }
  return applyTogether(repo, run);
}

/** Throws a Problem if the edit cannot be made as asked. */
export function planEdit(before: Repository, recipe: Recipe): Plan {
  const changed = applyChanges(before, recipe.config);
  const files: FileChange[] = [...before.config.files].flatMap(([path, file]) => {
    const after = changed.configSources.read(path);
    return after === (file?.bytes ?? null) ? [] : [{ path, before: file?.bytes ?? null, after }];
  });
  const after: Repository = {
    ...changed,
    refs: overlay(before.refs, new Map(recipe.refs?.map((change) => [change.name, change.after]))),
    legacyFiles: before.legacyFiles.filter(({ path }) => path !== recipe.removesFile),
  };
  return {
    recipe,
    files,
    before,
    after,
    shared: files.map(({ path }) => path).filter((path) => isShared(before, path)),
  };
}

export function changesNothing({ files, recipe }: Plan): boolean {
  return files.length === 0 && !recipe.refs?.length && !recipe.removesFile;
}

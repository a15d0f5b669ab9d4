import { canonicalKey, type Entry, splitKey } from '../model/config/config.ts';
import { operands } from '../model/operands.ts';
import { Problem } from '../model/problem.ts';
import { REMOTES } from '../model/refname.ts';
import type { RefChange } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';

/** Keys are written as people spell them (`remote.pushDefault`), since that is how they go into the file. */
export type ConfigChange =
  /** The key's values become these, whichever files hold them now. `keep` spares that many leading entries. */
  | { kind: 'list'; key: string; values: readonly string[]; keep?: number }
  /** The key's winning value becomes this, set in the repository's own file if that can win. */
  | { kind: 'value'; key: string; value: string }
  /** In the repository's own file; null removes it. */
  | { kind: 'section'; from: string; to: string | null };

/** An edit, said without reference to bytes. */
export interface Recipe {
  title: string;
  config: ConfigChange[];
  refs?: RefChange[];
  /** A legacy file that goes away. */
  removesFile?: string;
  /** The git command that does the same, where one says it better than `git config`. */
  command?: string[];
  /** `command` is run first, since only git can move a reftable's reflogs. refscope then does whatever it left. */
  byGit?: boolean;
  warnings?: string[];
}

const MOST_IN_ONE_COMMAND = 50;

export const refusal = (cause: string, next: string): Problem => new Problem('edit', cause, next);

export function localConfigPath({ configSources }: Repository): string {
  return configSources.files.find(({ scope }) => scope === 'local')?.path ?? '';
}

/** A file that other repositories or people may share: the system's, the user's, or an included one. */
export function isShared({ configSources }: Repository, path: string): boolean {
  return !configSources.files.some(
    (file) => file.path === path && (file.scope === 'local' || file.scope === 'worktree'),
  );
}

export function entriesInForce({ config }: Repository, change: ConfigChange & { kind: 'list' }): readonly Entry[] {
  return config.raw(canonicalKey(change.key)).slice(change.keep ?? 0);
}

/** Whether an entry wins over anything that could be added to the repository's own file. */
export function outranksLocal(repo: Repository, entry: Entry): boolean {
  return entry.scope !== 'system' && entry.scope !== 'global' && entry.origin?.file !== localConfigPath(repo);
}

function listCommands(repo: Repository, change: ConfigChange & { kind: 'list' }): string[][] {
  const { key, values } = change;
  const entries = entriesInForce(repo, change);
  const local = localConfigPath(repo);
  const config = (file: string, ...args: string[]): string[] => [
    'config',
    ...(file === local ? [] : ['--file', file]),
    ...args,
  ];
  const { section, subsection, name } = splitKey(key);
  const ownUrls =
    section === 'remote' &&
    subsection !== null &&
    /^(push)?url$/.test(name) &&
    entries.every(({ origin }) => origin?.file === local);
  const setUrl = (url: string, ...flags: string[]): string[] => [
    'remote',
    'set-url',
    ...flags,
    ...(name === 'pushurl' ? ['--push'] : []),
    ...operands(subsection ?? '', url),
  ];
  const known = repo.config.raw(`remote.${subsection}.url`).some(({ origin }) => origin?.file === local);
  if (ownUrls && known && entries.length <= 1 && values.length === 1) return [setUrl(values[0] ?? '')];
  const [only, second] = repo.config.raw(canonicalKey(key));
  if (only?.origin && !second && entries.length === 1 && values.length <= 1)
    return [config(only.origin.file, ...(values.length === 0 ? ['--unset'] : []), key, ...values)];

  const files = [...new Set(entries.map(({ origin }) => origin?.file ?? local))];
  const extended = entries.every(({ value }, index) => value === values[index]);
  const home = extended ? undefined : files[0];
  const cleared = extended ? [] : files.map((file) => config(file, '--unset-all', key));
  const gone = entries.filter(({ value }) => !values.includes(value));
  const rest = entries.filter((entry) => !gone.includes(entry));
  if (values.length > 0 && rest.length === values.length && rest.every(({ value }, index) => value === values[index])) {
    const distinct = new Map(gone.map((entry) => [`${entry.origin?.file}\0${entry.value}`, entry]));
    return [...distinct.values()].map(({ origin, value }) =>
      config(origin?.file ?? local, '--fixed-value', '--unset-all', key, value),
    );
  }
  const added = values.slice(extended ? entries.length : 0);
  if (ownUrls && known && extended) return added.map((url) => setUrl(url, '--add'));
  return [...cleared, ...added.map((value) => config(home ?? local, '--add', key, value))];
}

function changeCommands(repo: Repository, change: ConfigChange): string[][] {
  if (change.kind === 'list') return listCommands(repo, change);
  if (change.kind === 'section') {
    return [
      change.to === null
        ? ['config', '--remove-section', change.from]
        : ['config', '--rename-section', change.from, change.to],
    ];
  }
  const entries = repo.config.raw(canonicalKey(change.key));
  const winner = entries.at(-1);
  const file = winner?.origin && outranksLocal(repo, winner) ? ['--file', winner.origin.file] : [];
  return [['config', ...file, ...(entries.length > 1 ? ['--replace-all'] : []), change.key, change.value]];
}

function deletionCommands(refs: readonly RefChange[]): string[][] {
  const isCopy = ({ name, before }: RefChange): boolean =>
    name.startsWith(REMOTES) && before !== null && !before.target;
  if (refs.length > 0 && refs.length <= MOST_IN_ONE_COMMAND && refs.every(isCopy))
    return [['branch', '-dr', ...operands(...refs.map(({ name }) => name.slice(REMOTES.length)))]];
  return refs.map(({ name }) => ['update-ref', '--no-deref', '-d', name]);
}

/** The same edit as git commands, quoted for a POSIX shell. */
export function commandsOf(repo: Repository, recipe: Recipe): string[] {
  if (recipe.command) return [commandText(recipe.command)];
  const config = recipe.config.flatMap((change) => changeCommands(repo, change));
  return [...config, ...deletionCommands(recipe.refs ?? [])].map(commandText);
}

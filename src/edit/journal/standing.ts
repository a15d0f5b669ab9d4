/* How the repository stands against a change: which side each part is on, and what keeps it from the other. */
import { isAbsolute, relative, resolve } from 'node:path';
import type { Bytes } from '../../model/bytes.ts';
import { parseConfig } from '../../model/config/parse.ts';
import { presentValue, type Repository } from '../../model/repository.ts';
import { commandText } from '../../model/shell.ts';
import { readBytes } from '../../reader/files.ts';
import { localConfigPath } from '../recipe.ts';
import {
  type Change,
  type ConfigEdit,
  type FileEdit,
  type KeyEdit,
  NOT_KNOWN,
  type RefEdit,
  type RefValue,
  refOf,
  type Side,
  storedValue,
} from './change.ts';
import { keyName, sidesOfKeys, valuesOf } from './config-edit.ts';
import { isSame, maskedText, unseal } from './sealing.ts';

export interface Part {
  kind: 'setting' | 'file' | 'ref';
  name: string;
  /** null where it has been given another value since. */
  side: Side | null;
  /** Why it cannot be brought to the side that was asked about, as the end of a sentence. */
  obstacle: string | null;
  /** What would bring it there by hand, whatever it is now. */
  commands(): string[];
}

export function storedPath({ location }: Repository, path: string): string {
  const inside = relative(location.commonDir, path);
  return inside.startsWith('..') || isAbsolute(inside) ? path : inside.replaceAll('\\', '/');
}

export const pathOnDisk = ({ location }: Repository, stored: string): string => resolve(location.commonDir, stored);

export function presentOf(repo: Repository, name: string): RefValue {
  const { ref, oid } = repo.head;
  return storedValue(name === 'HEAD' ? { name, oid: oid ?? '', target: ref ?? undefined } : presentValue(repo, name));
}

const CHANGED = 'has changed since';
const SECRET_GONE = 'held a secret, which is not kept after quitting';

function keyCommands(repo: Repository, path: string, edit: KeyEdit, side: Side, exists: boolean): string[] {
  const config = ['config', ...(path === localConfigPath(repo) ? [] : ['--file', path])];
  const values = edit[side].map((value) => (value === null ? 'true' : (unseal(value) ?? maskedText(value))));
  return [
    ...(exists ? [[...config, '--unset-all', keyName(edit)]] : []),
    ...values.map((value) => [...config, '--add', keyName(edit), value]),
  ].map(commandText);
}

/** Only a file that git reads here is ever opened, whatever path the journal gives. */
export function configBytes(repo: Repository, { path }: ConfigEdit): Bytes | null | undefined {
  const file = repo.config.files.get(pathOnDisk(repo, path));
  return file === null ? null : file?.bytes;
}

function settingParts(repo: Repository, edit: ConfigEdit, wanted: Side): Part[] {
  const path = pathOnDisk(repo, edit.path);
  const bytes = configBytes(repo, edit);
  const file = parseConfig(path, bytes ?? '', repo.version);
  const sides = sidesOfKeys(edit, file);
  return edit.keys.map((key, index) => {
    const side = bytes === undefined ? null : (sides[index] ?? null);
    const obstacle = (): string | null => {
      if (bytes === undefined) return `is in ${path}, which git does not read here`;
      if (side === null) return CHANGED;
      return side === wanted || valuesOf(key, wanted, file) ? null : SECRET_GONE;
    };
    const exists = (): boolean =>
      file.assignments.some((line) => line.key.toLowerCase() === keyName(key).toLowerCase());
    const commands = (): string[] => keyCommands(repo, path, key, wanted, exists());
    return { kind: 'setting', name: keyName(key), side, obstacle: obstacle(), commands };
  });
}

function filePart(repo: Repository, edit: FileEdit, wanted: Side): Part {
  const bytes = readBytes(pathOnDisk(repo, edit.path));
  const side = (['after', 'before'] as const).find((each) => isSame(edit[each], bytes)) ?? null;
  const content = edit[wanted];
  const gone = side !== wanted && content !== null && unseal(content) === undefined;
  return {
    kind: 'file',
    name: edit.path,
    side,
    obstacle: side ? (gone ? SECRET_GONE : null) : CHANGED,
    commands: () => [],
  };
}

function refCommand(repo: Repository, name: string, value: RefValue): string[] {
  const ref = refOf(name, value);
  if (!ref) return ['update-ref', '--no-deref', '-d', name];
  if (name === 'HEAD')
    return ref.target ? ['switch', ref.target.replace('refs/heads/', '')] : ['switch', '--detach', ref.oid];
  if (ref.target) return ['symbolic-ref', name, ref.target];
  const worktree = repo.checkedOut.get(name);
  if (!worktree) return ['update-ref', '--no-deref', name, ref.oid];
  return [...(name === repo.head.ref ? [] : ['-C', worktree]), 'reset', '--keep', ref.oid];
}

function refPart(repo: Repository, edit: RefEdit, wanted: Side): Part {
  const { name } = edit;
  const present = presentOf(repo, name);
  const side = (['after', 'before'] as const).find((each) => edit[each] === present) ?? null;
  const obstacle = side ? null : edit.after === NOT_KNOWN ? 'was moved by git, or since' : CHANGED;
  return { kind: 'ref', name, side, obstacle, commands: () => [commandText(refCommand(repo, name, edit[wanted]))] };
}

/** HEAD counts only while it is where the change left it or found it: whoever has switched since stays there. */
export function refsInPlay(repo: Repository, { refs, worktree }: Change): RefEdit[] {
  const here = worktree === storedPath(repo, repo.location.gitDir);
  return refs.filter(
    ({ name, before, after }) => name !== 'HEAD' || (here && [before, after].includes(presentOf(repo, name))),
  );
}

export function partsOf(repo: Repository, change: Change, wanted: Side): Part[] {
  return [
    ...change.config.flatMap((edit) => settingParts(repo, edit, wanted)),
    ...change.files.map((edit) => filePart(repo, edit, wanted)),
    ...refsInPlay(repo, change).map((edit) => refPart(repo, edit, wanted)),
  ];
}

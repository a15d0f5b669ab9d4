/* Edits of a whole remote. Each comes to what its `git remote` command does. */

import type { Context } from '../model/context.ts';
import { staleRefs } from '../model/fetch/prune.ts';
import { readLegacyFile } from '../model/legacy.ts';
import { operands } from '../model/operands.ts';
import { HEADS, REMOTES, refNameFault } from '../model/refname.ts';
import { firstUnder, type Ref, type RefChange, type RefTable } from '../model/refs.ts';
import { fixedPrefix, sourcesOf } from '../model/refspec.ts';
import type { Remote } from '../model/remote.ts';
import { presentValue, type Repository } from '../model/repository.ts';
import { ownedBySvn } from '../model/svn.ts';
import { has } from '../model/version.ts';
import { finished } from '../model/work.ts';
import { type ConfigChange, localConfigPath, type Recipe, refusal } from './recipe.ts';
import { checkUrl, requireInConfig, slipWarnings } from './value-recipes.ts';

export const defaultFetchRefspec = (name: string): string => `+${HEADS}*:${REMOTES}${name}/*`;
export const deletion = (ref: Ref): RefChange => ({ name: ref.name, before: ref, after: null });

const remoteCommand = (verb: string, ...words: string[]): string[] => ['remote', verb, ...operands(...words)];

export function checkNewName({ repo, remotes }: Context, name: string, renamed?: string): void {
  const fault = name === '' ? 'it is empty' : refNameFault(`${REMOTES}${name}/x`)?.cause;
  if (fault)
    throw refusal(
      `"${name}" cannot name a remote, because it becomes part of ref names: ${fault}.`,
      'Choose another name.',
    );
  if (remotes.find(name)) throw refusal(`There is already a remote named ${name}.`, 'Choose another name.');
  const nested = remotes.all.find(
    (other) => other.name !== renamed && (other.name.startsWith(`${name}/`) || name.startsWith(`${other.name}/`)),
  );
  if (nested && has(repo.version, 'nestedNamesRefused'))
    throw refusal(`${name} and ${nested.name} would share remote-tracking refs.`, 'Choose another name.');
}

export function addRemote(context: Context, name: string, url: string): Recipe {
  checkNewName(context, name);
  checkUrl(url);
  return {
    title: `Add the remote ${name}`,
    config: [
      { kind: 'list', key: `remote.${name}.url`, values: [url] },
      { kind: 'list', key: `remote.${name}.fetch`, values: [defaultFetchRefspec(name)] },
    ],
    command: remoteCommand('add', name, url),
    warnings: slipWarnings(context, [url]),
  };
}

/** `git remote` edits only the repository's own file. */
function requireOwn({ repo }: Context, remote: Remote): string[] {
  requireInConfig(remote);
  const entries = repo.config.within('remote', remote.name);
  const elsewhere = entries.filter(({ origin }) => origin?.file !== localConfigPath(repo));
  const defining =
    elsewhere.length === entries.length
      ? elsewhere[0]
      : elsewhere.find(({ key }) => /\.(url|pushurl|fetch|push)$/.test(key));
  if (defining)
    throw refusal(
      `${remote.name} is defined in ${defining.origin?.file ?? 'the environment'}, which git remote does not edit.`,
      'Change it there.',
    );
  return elsewhere.map(({ key, origin }) => `${key} stays in ${origin?.file ?? 'the environment'}.`);
}

/** Keys in the repository's own file whose value is this remote's name. */
function mentions(repo: Repository, name: string): string[] {
  const naming = repo.config.entries.filter(
    ({ key, value, origin }) =>
      value === name &&
      origin?.file === localConfigPath(repo) &&
      /^(branch\..*\.(push)?remote|remote\.pushdefault)$/s.test(key),
  );
  return [...new Set(naming.map(({ key }) => key))];
}

/** Refs under a prefix, with symbolic ones that lead nowhere. */
function storedUnder(repo: Repository, prefix: string): Ref[] {
  const dangling = repo.brokenRefs
    .filter(({ name }) => name.startsWith(prefix))
    .flatMap(({ name }) => presentValue(repo, name) ?? []);
  return [...repo.refs.under(prefix), ...dangling];
}

export function renameRemote(context: Context, remote: Remote, name: string): Recipe {
  const { repo } = context;
  const warnings = requireOwn(context, remote);
  checkNewName(context, name, remote.name);
  const [from, to] = [`${REMOTES}${remote.name}/`, `${REMOTES}${name}/`];
  const texts = remote.refspecs.fetch.map(({ text }) => text);
  const standard = texts.filter((text) => text.includes(`:${from}`));
  for (const text of texts)
    if (!standard.includes(text) && text.includes(':')) warnings.push(`git leaves the refspec ${text} as it is.`);
  const moved = (ref: string): string => (ref.startsWith(from) ? to + ref.slice(from.length) : ref);
  const refs = (standard.length > 0 ? storedUnder(repo, from) : []).flatMap((ref): RefChange[] => [
    deletion(ref),
    {
      name: moved(ref.name),
      before: null,
      renames: ref.name,
      after: { name: moved(ref.name), oid: ref.oid, ...(ref.target ? { target: moved(ref.target) } : {}) },
    },
  ]);
  const taken = refs.find(({ after }) => after && presentValue(repo, after.name));
  if (taken)
    throw refusal(
      `${taken.name} already exists, left by an earlier remote.`,
      'Remove it (the Doctor offers to), or choose another name.',
    );
  return {
    title: `Rename ${remote.name} to ${name}`,
    config: [
      { kind: 'section', from: `remote.${remote.name}`, to: `remote.${name}` },
      {
        kind: 'list',
        key: `remote.${name}.fetch`,
        values: texts.map((text) => text.replace(`:${from}`, () => `:${to}`)),
      },
      ...mentions(repo, remote.name).map((key): ConfigChange => ({ kind: 'value', key, value: name })),
    ],
    refs,
    command: remoteCommand('rename', remote.name, name),
    byGit: repo.config.last('extensions.refstorage')?.value === 'reftable',
    warnings,
  };
}

export function removeRemote(context: Context, remote: Remote): Recipe {
  const { repo, remotes } = context;
  const warnings = requireOwn(context, remote);
  const stores = (owner: Remote, ref: Ref): boolean => sourcesOf(owner.fetch, ref.name).length > 0;
  const candidates = new Map(
    remote.fetch.flatMap(({ dst }) => (dst ? storedUnder(repo, fixedPrefix(dst)) : [])).map((ref) => [ref.name, ref]),
  );
  const own = [...candidates.values()].filter(
    (ref) =>
      ref.name.startsWith(REMOTES) &&
      stores(remote, ref) &&
      !remotes.all.some((other) => other !== remote && stores(other, ref)),
  );
  const keys = mentions(repo, remote.name).flatMap((key) =>
    key.endsWith('.remote') ? [key, key.replace(/remote$/, 'merge')] : [key],
  );
  const keep = (key: string): number =>
    repo.config.raw(key).filter(({ scope }) => scope === 'system' || scope === 'global').length;
  return {
    title: `Remove the remote ${remote.name}`,
    config: [
      ...keys.map((key): ConfigChange => ({ kind: 'list', key, values: [], keep: keep(key) })),
      { kind: 'section', from: `remote.${remote.name}`, to: null },
    ],
    refs: own.map(deletion),
    command: remoteCommand('remove', remote.name),
    warnings,
  };
}

/** An answer with no refs at all is more often a fault than the truth, and the copies here may be all that is left. */
export const isGroundsToPrune = (present: RefTable): boolean => firstUnder(present, 'refs/') !== undefined;

/** Deletes exactly the refs that are stale against `present`, without asking the remote a second time. */
export function pruneRemote({ repo }: Context, remote: Remote, present: RefTable): Recipe {
  const stale = isGroundsToPrune(present)
    ? finished(staleRefs(repo.refs, remote.fetch, (source) => present.get(source) !== undefined)).map(({ ref }) => ref)
    : [];
  const going = stale.filter(({ name }) => !ownedBySvn(repo, name));
  return {
    title: `Prune ${remote.name}`,
    config: [],
    refs: going.map(deletion),
    command: going.length === stale.length ? remoteCommand('prune', remote.name) : undefined,
  };
}

/** `branch` is a name under `refs/remotes/<remote>/`; null deletes the remote's HEAD. */
export function setRemoteHead({ repo }: Context, remote: Remote, branch: string | null): Recipe {
  const name = `${REMOTES}${remote.name}/HEAD`;
  const before = presentValue(repo, name);
  if (branch === null) {
    const command = ['remote', 'set-head', '-d', ...operands(remote.name)];
    return { title: `Delete ${remote.name}/HEAD`, config: [], refs: before ? [deletion(before)] : [], command };
  }
  const target = repo.refs.get(`${REMOTES}${remote.name}/${branch}`);
  if (!target) throw refusal(`${remote.name}/${branch} has not been fetched.`, `Fetch from ${remote.name} first.`);
  const refs =
    before?.target === target.name ? [] : [{ name, before, after: { name, oid: target.oid, target: target.name } }];
  return {
    title: `Point ${remote.name}/HEAD at ${branch}`,
    config: [],
    refs,
    command: remoteCommand('set-head', remote.name, branch),
  };
}

export function moveIntoConfig({ repo }: Context, remote: Remote): Recipe {
  const file = readLegacyFile(repo, remote.name);
  if (!file || remote.source === 'config')
    throw refusal(`${remote.name} is already in the config.`, 'There is nothing to move.');
  const list = (name: string, lines: readonly { value: string }[]): ConfigChange => {
    const key = `remote.${remote.name}.${name}`;
    return { kind: 'list', key, values: lines.map(({ value }) => value), keep: repo.config.raw(key).length };
  };
  const written = (direction: 'fetch' | 'push'): { value: string }[] =>
    remote.refspecs[direction].map(({ text }) => ({ value: text }));
  return {
    title: `Move ${remote.name} into the config`,
    // git writes the URL as rewritten.
    config: [list('url', remote.urls), list('push', written('push')), list('fetch', written('fetch'))],
    removesFile: file.path,
    command: remoteCommand('rename', remote.name, remote.name),
  };
}

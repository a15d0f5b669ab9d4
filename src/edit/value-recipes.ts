/* Edits that change config alone. Each checks its input, and throws a Problem that says what is wrong with it. */

import { closest } from 'fastest-levenshtein';
import { oneRepository } from '../model/access/ssh.ts';
import type { Branch } from '../model/branch.ts';
import { canonicalKey } from '../model/config/config.ts';
import type { Context } from '../model/context.ts';
import { operands, refWord } from '../model/operands.ts';
import { isProblem } from '../model/problem.ts';
import { shortName } from '../model/refname.ts';
import { type Direction, parseRefspec } from '../model/refspec.ts';
import type { Remote, RemoteUrl } from '../model/remote.ts';
import { holdsMask } from '../model/secrets.ts';
import { slipIn, slipSentence } from '../model/slips.ts';
import { blocksPushes } from '../model/url.ts';
import { type ConfigChange, localConfigPath, type Recipe, refusal } from './recipe.ts';

export function checkUrl(url: string): void {
  if (url.trim() === '') throw refusal('A URL cannot be empty.', 'Type one, or remove the entry instead.');
  if (/[\r\n]/.test(url)) throw refusal('A URL cannot hold a newline.', 'Give one URL at a time.');
  if (/\p{Cc}/u.test(url)) throw refusal('A URL cannot hold a control character.', 'Type or paste it again.');
  if (holdsMask(url))
    throw refusal('The URL holds the mask *** in place of a secret.', 'Type the secret itself, or leave it out.');
}

export function requireRemote({ remotes }: Context, name: string): Remote {
  const remote = remotes.find(name);
  if (remote) return remote;
  const names = remotes.all.map((known) => known.name);
  const next =
    names.length > 0
      ? `Did you mean ${closest(name, names)}? The remotes are: ${names.join(', ')}.`
      : 'Add one with git remote add <name> <url>.';
  throw refusal(`There is no remote named "${name}".`, next);
}

export function requireInConfig({ name, source }: Remote): void {
  if (source === 'config') return;
  throw refusal(
    `${name} is defined in a legacy file, not in the config.`,
    `Move it there first: git remote rename ${name} ${name}`,
  );
}

function urlList({ repo }: Context, remote: Remote, name: 'url' | 'pushurl', values: readonly string[]): ConfigChange {
  requireInConfig(remote);
  const present =
    name === 'url' ? remote.urls.map(({ configured }) => configured) : remote.pushUrlLines.map(({ value }) => value);
  for (const url of values) if (!present.includes(url)) checkUrl(url);
  const key = `remote.${remote.name}.${name}`;
  // Entries up to an empty one that clears the list are not in force, and stay.
  return { kind: 'list', key, values, keep: repo.config.raw(key).length - present.length };
}

/** For each URL that is new to the remote, and is not what a rewrite rule makes into a sound one. */
export function slipWarnings(
  { remotes }: Context,
  urls: readonly string[],
  present: readonly RemoteUrl[] = [],
): string[] {
  return urls.flatMap((url) => {
    const slip =
      !present.some(({ configured }) => configured === url) &&
      slipIn(remotes.rewrite(url, 'fetch').value) &&
      slipIn(url);
    return slip ? [`The URL has a slip. ${slipSentence(slip)}`] : [];
  });
}

/** The repositories that pushes reach by the url, and no longer would once these are the first push URLs. */
export function droppedByPushUrls(context: Context, remote: Remote, urls: readonly string[]): string[] {
  if (remote.pushUrlLines.length > 0 || urls.length === 0) return [];
  const reached = urls.map((url) => context.remotes.rewrite(url, 'fetch').value);
  return remote.pushUrls
    .filter(
      ({ value, configured }) =>
        !urls.includes(configured) && !reached.some((url) => oneRepository(context, url, value)),
    )
    .map(({ value }) => value);
}

/** The push URLs that stay as they are when the fetch URL becomes the first of these. */
export function leftBehind(context: Context, remote: Remote, urls: readonly string[]): string[] {
  const [url = ''] = urls;
  if (url === remote.urls[0]?.configured) return [];
  const reach = (written: string): string => context.remotes.rewrite(written, 'fetch').value;
  return remote.pushUrlLines
    .map(({ value }) => value)
    .filter(
      (value) => !urls.includes(value) && !blocksPushes(value) && !oneRepository(context, reach(value), reach(url)),
    );
}

export function setPushUrls(context: Context, remote: Remote, urls: readonly string[]): Recipe {
  const dropped = droppedByPushUrls(context, remote, urls);
  const stops = `This is the first pushurl, so pushes to the url stop: ${dropped.join(', ')}. To push to both, list both.`;
  return {
    title:
      urls.length > 0
        ? `Set the push URL${urls.length > 1 ? 's' : ''} of ${remote.name}`
        : `Remove the push URLs of ${remote.name}`,
    config: [urlList(context, remote, 'pushurl', urls)],
    warnings: [...slipWarnings(context, urls, remote.pushUrls), ...(dropped.length > 0 ? [stops] : [])],
  };
}

/** With `pushUrls`, changes both lists in one step. */
export function setUrls(
  context: Context,
  remote: Remote,
  urls: readonly string[],
  pushUrls?: readonly string[],
): Recipe {
  if (urls.length === 0)
    throw refusal(`${remote.name} would be left with no URL.`, 'Change the URL, or remove the whole remote.');
  const behind = pushUrls ? [] : leftBehind(context, remote, urls);
  return {
    title: `Set the URL${pushUrls ? ' and the push URL' : urls.length > 1 ? 's' : ''} of ${remote.name}`,
    config: [
      urlList(context, remote, 'url', urls),
      ...(pushUrls ? [urlList(context, remote, 'pushurl', pushUrls)] : []),
    ],
    warnings: [
      ...slipWarnings(context, urls, remote.urls),
      ...(behind.length > 0 ? [`A pushurl stays behind: pushes still go to ${behind.join(', ')}.`] : []),
    ],
  };
}

/** Changes the line that a URL comes from. null where it is in no config file, or the new one would be refused. */
export function replaceUrl(context: Context, remote: Remote, url: RemoteUrl, to: string): Recipe | null {
  if (!url.setting?.origin) return null;
  const replaced = (list: readonly string[]): string[] => list.map((each) => (each === url.configured ? to : each));
  const [urls, pushUrls] = [
    remote.urls.map(({ configured }) => configured),
    remote.pushUrlLines.map(({ value }) => value),
  ];
  try {
    if (!urls.includes(url.configured)) return setPushUrls(context, remote, replaced(pushUrls));
    return setUrls(context, remote, replaced(urls), pushUrls.includes(url.configured) ? replaced(pushUrls) : undefined);
  } catch (error) {
    if (isProblem(error)) return null;
    throw error;
  }
}

export function setRefspecs({ repo }: Context, remote: Remote, direction: Direction, texts: readonly string[]): Recipe {
  requireInConfig(remote);
  for (const text of texts) {
    if (remote.refspecs[direction].some((spec) => spec.text === text)) continue;
    const spec = parseRefspec(text, direction, repo.oidLength);
    if (text === '') throw refusal('The refspec is empty.', 'Type one, or remove the entry instead.');
    if (!spec.valid) throw refusal(`git would reject this refspec: ${spec.fault.cause}.`, 'Correct it.');
  }
  return {
    title: `Set the ${direction} refspecs of ${remote.name}`,
    config: [{ kind: 'list', key: `remote.${remote.name}.${direction}`, values: texts }],
  };
}

const unset = (key: string): ConfigChange => ({ kind: 'list', key, values: [] });

/** Sets a key that holds one value; null unsets it. */
export function setValue(key: string, value: string | null): Recipe {
  return value === null
    ? { title: `Unset ${key}`, config: [unset(key)] }
    : { title: `Set ${key} to ${value}`, config: [{ kind: 'value', key, value }] };
}

/** `merge` is the branch as the remote names it, and `tracking` the local ref that stands for it. */
export function setUpstream(
  context: Context,
  branch: Branch,
  upstream: { remote: string; merge: string; tracking: string },
): Recipe {
  return {
    title: `Set the upstream of ${branch.name} to ${shortName(upstream.tracking)}`,
    config: [
      { kind: 'value', key: `branch.${branch.name}.remote`, value: upstream.remote },
      { kind: 'list', key: `branch.${branch.name}.merge`, values: [upstream.merge] },
    ],
    command: ['branch', '-u', refWord(context, upstream.tracking), ...operands(branch.name)],
  };
}

export function unsetUpstream({ repo }: Context, branch: Branch): Recipe {
  const keys = ['remote', 'merge'].map((name) => `branch.${branch.name}.${name}`);
  const usual = keys.every((key) => {
    const [only, second] = repo.config.raw(canonicalKey(key));
    return only?.origin?.file === localConfigPath(repo) && !second;
  });
  return {
    title: `Unset the upstream of ${branch.name}`,
    config: keys.map(unset),
    command: usual ? ['branch', '--unset-upstream', ...operands(branch.name)] : undefined,
  };
}

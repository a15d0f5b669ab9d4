/* Which of a repository's URLs a change of prefix replaces, and which it has to leave. */

import type { ConfigChange, Recipe } from '../../edit/recipe.ts';
import { isShared, refusal } from '../../edit/recipe.ts';
import { checkUrl } from '../../edit/value-recipes.ts';
import { pathOf, sourceOf } from '../../explain/places.ts';
import type { Entry } from '../../model/config/config.ts';
import { splitKey } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import type { Use } from '../../model/live.ts';
import { endpointOf } from '../../model/live.ts';
import type { Origin } from '../../model/problem.ts';
import type { Repository } from '../../model/repository.ts';
import { plural } from '../../text/span.ts';

export interface Prefixes {
  from: string;
  to: string;
}

export interface UrlChange {
  key: string;
  from: string;
  to: string;
  origin: Origin;
  /** Where to try the new URL; null for a submodule's, which is tried in the submodule. */
  use: Pick<Use, 'direction' | 'endpoint'> | null;
}

export interface UrlLeft {
  key: string;
  url: string;
  origin: Origin;
  /** A clause, to follow "because". */
  reason: string;
}

export interface Move {
  path: string;
  changes: UrlChange[];
  left: UrlLeft[];
  /** Why it could not be read, tried or changed. */
  error?: string;
  applied?: boolean;
}

const URL_KEY = /^(?:remote\..+\.(?:push)?url|submodule\..+\.url)$/s;
const endsInSeparator = (prefix: string): boolean => /[/:\\]$/.test(prefix);

/** What follows the prefix, if the URL starts with it and it ends at a boundary. */
function restAfter(prefix: string, url: string): string | null {
  if (!url.startsWith(prefix)) return null;
  const rest = url.slice(prefix.length);
  // After a scheme, a colon starts a port, and that is another server.
  const boundary = prefix.includes('://') ? /^(\/|(\.git\/?)?$)/ : /^([/:\\]|(\.git\/?)?$)/;
  return endsInSeparator(prefix) || boundary.test(rest) ? rest : null;
}

/** The URL with the new prefix, and one separator after it however each prefix ends. null if it lacks the old one. */
export function movedUrl({ from, to }: Prefixes, url: string): string | null {
  const rest = restAfter(from, url);
  if (rest === null) return null;
  if (rest === '') return to;
  if (!endsInSeparator(from) && rest.startsWith('.git')) return to.replace(/(\.git)?\/?$/, '') + rest;
  const [separator, tail] = endsInSeparator(from) ? [from.at(-1), rest] : [rest[0], rest.slice(1)];
  if (endsInSeparator(to)) return to + tail;
  const bareHost = !/[/:\\]/.test(to) && (to.includes('@') || separator === ':');
  return to + (bareHost ? ':' : separator === '\\' ? separator : '/') + tail;
}

export function checkPrefixes({ from, to }: Prefixes): void {
  checkUrl(from);
  checkUrl(to);
  if (from === to) throw refusal('The old and the new prefix are the same.', 'Give the new one.');
}

/** A new prefix that lies below the old one matches the old one too, and must not be applied twice. */
const isMoved = ({ from, to }: Prefixes, url: string): boolean =>
  to.length > from.length && restAfter(to, url) !== null;

function whyLeft({ repo, remotes }: Context, prefixes: Prefixes, { value, origin }: Entry): string | null {
  const matches = (url: string): boolean => movedUrl(prefixes, url) !== null && !isMoved(prefixes, url);
  if (matches(value)) {
    if (!origin) return 'it is set in the environment';
    return isShared(repo, origin.file) ? `it is set in ${pathOf(repo, origin.file)}, which may be shared` : null;
  }
  const rewritten = (['fetch', 'push'] as const).map((direction) => remotes.rewrite(value, direction));
  const rule = rewritten.find((url) => url.rewrite && matches(url.value))?.rewrite?.rule;
  if (rule) return `a rewrite rule (${sourceOf(repo, rule)}) gives it the old prefix`;
  return matches(value.replace(/^(\w+:\/\/)[^/]*@/, '$1')) ? 'it has a login before the host' : null;
}

function useOf({ remotes }: Context, key: string, url: string): UrlChange['use'] {
  const { section, subsection, name } = splitKey(key);
  if (section !== 'remote' || subsection === null) return null;
  const direction = name === 'pushurl' ? 'push' : 'fetch';
  return { direction, endpoint: endpointOf(remotes.get(subsection), remotes.rewrite(url, 'fetch'), direction) };
}

function leftOutsideConfig({ repo, remotes, knowledge }: Context, prefixes: Prefixes): UrlLeft[] {
  const legacy = remotes.all.flatMap(({ name, source, urls }) =>
    urls.flatMap(({ configured: url, setting }) =>
      source === 'config'
        ? []
        : [{ key: name, url, origin: setting?.origin ?? null, reason: 'it is in a legacy file' }],
    ),
  );
  const tracked = (repo.location.workTree && knowledge.ask('submodules')?.gitmodules.entries) || [];
  const reason = 'it is in .gitmodules, which has to be changed and committed';
  const modules = tracked.filter(({ key }) => URL_KEY.test(key));
  return [...legacy, ...modules.map(({ key, value: url, origin }) => ({ key, url, origin, reason }))].filter(
    ({ url }) => movedUrl(prefixes, url) !== null && !isMoved(prefixes, url),
  );
}

export function moveOf(context: Context, path: string, prefixes: Prefixes): Move {
  const move: Move = { path, changes: [], left: [] };
  for (const entry of context.repo.config.entries.filter(({ key }) => URL_KEY.test(key))) {
    const { key, value, origin } = entry;
    const reason = whyLeft(context, prefixes, entry);
    const to = isMoved(prefixes, value) ? null : movedUrl(prefixes, value);
    if (reason) move.left.push({ key, url: value, origin, reason });
    else if (to !== null && to !== value)
      move.changes.push({ key, from: value, to, origin, use: useOf(context, key, to) });
  }
  move.left.push(...leftOutsideConfig(context, prefixes));
  return move;
}

/** Throws if a line is no longer as it was reviewed. */
export function recipeOfMove({ config }: Repository, changes: readonly UrlChange[]): Recipe {
  const changeOf = ({ key, value, origin }: Entry): UrlChange | undefined =>
    changes.find((change) => change.key === key && change.from === value && change.origin?.file === origin?.file);
  const stale = changes.find(({ key, from }) => !config.raw(key).some(({ value }) => value === from));
  if (stale) throw refusal(`${stale.key} has changed since the review. Nothing was written.`, 'Run it again.');
  return {
    title: `Move ${plural(changes.length, 'URL')}`,
    config: [...new Set(changes.map(({ key }) => key))].map((key): ConfigChange => {
      const entries = config.raw(key);
      const keep = entries.findIndex(changeOf);
      return {
        kind: 'list',
        key,
        keep,
        values: entries.slice(keep).map((entry) => changeOf(entry)?.to ?? entry.value),
      };
    }),
  };
}

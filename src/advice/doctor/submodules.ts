/* A submodule's URL is written in three places, which only `git submodule sync` keeps alike. */

import { resolve } from 'node:path';
import { oneRepository } from '../../model/access/ssh.ts';
import { currentBranch, fetchRemoteOf } from '../../model/branch.ts';
import type { Config } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import { repositoryAt } from '../../model/neighbour.ts';
import { Remotes } from '../../model/remote.ts';
import { parseUrl } from '../../model/url.ts';
import { byHand, local } from '../way.ts';
import type { Examination, Finding } from './finding.ts';
import { finding } from './finding.ts';

/** `url` as git reads it in .gitmodules: one that starts with dots goes from the URL of the repository around it. */
export function resolveSubmoduleUrl(url: string, around: string): string {
  const [steps = ''] = /^(\.\.?\/)+/.exec(url) ?? [];
  if (!steps) return url;
  let [base, separator] = [around.replace(/\/$/, ''), '/'];
  for (const _ of steps.matchAll(/\.\.\//g)) {
    const cut = base.includes('/') ? base.lastIndexOf('/') : base.lastIndexOf(':');
    if (cut < 0 || base.endsWith('..')) return `${base}/${url}`;
    [base, separator] = [base.slice(0, cut), base.charAt(cut)];
  }
  return base + separator + url.slice(steps.length).replace(/\/$/, '');
}

function disagreement(context: Context, top: string, gitmodules: Config, name: string): Finding[] {
  const { repo, remotes } = context;
  const [path, tracked] = ['path', 'url'].map((key) => gitmodules.raw(`submodule.${name}.${key}`).at(-1));
  const configured = repo.config.raw(`submodule.${name}.url`).at(-1);
  if (!path || !tracked || !configured) return [];
  const folder = resolve(top, path.value);
  const meant = (url: string, from: string): string => {
    const { value } = remotes.rewrite(url, 'fetch');
    return parseUrl(value).transport === 'path' && !value.startsWith('~') ? resolve(from, value) : value;
  };
  const around = remotes.find(fetchRemoteOf(context, currentBranch(repo)).value)?.urls[0]?.configured ?? top;
  const wanted = resolveSubmoduleUrl(tracked.value, around);
  const isWanted = (url: string, from: string): boolean => oneRepository(context, meant(wanted, top), meant(url, from));
  const submodule = repositoryAt(context, folder);
  const own = submodule ? new Remotes(submodule.repo).all.flatMap(({ urls }) => urls[0]?.configured ?? []) : [];
  const others = [
    !isWanted(configured.value, top) && `this repository's config has ${configured.value}`,
    own[0] !== undefined && !own.some((url) => isWanted(url, folder)) && `its own remote has ${own[0]}`,
  ].filter(Boolean);
  if (others.length === 0) return [];
  const written = wanted === tracked.value ? wanted : `${tracked.value}, which is ${wanted}`;
  const message = `.gitmodules gives the submodule ${path.value} the URL ${written}, but ${others.join(', and ')}. So it is updated from another place here than in a fresh clone.`;
  // From the top, so that it means the same in any folder.
  const pathspec = /[*?[\\]/.test(path.value) ? `:(top,literal)${path.value}` : `:/${path.value}`;
  const ways = [
    { goal: 'Take the URL from .gitmodules', steps: [local('submodule', 'sync', pathspec)] },
    byHand('If .gitmodules is the one that is out of date, change it and commit that'),
  ];
  return [finding('submodule-url', 'warning', path.value, message, configured, ways)];
}

export const submoduleUrls: Examination = (context) => {
  const { config, location } = context.repo;
  const { workTree } = location;
  const gitmodules =
    workTree && config.subsections('submodule').length > 0 && context.knowledge.ask('submodules')?.gitmodules;
  return workTree && gitmodules
    ? gitmodules.subsections('submodule').flatMap((name) => disagreement(context, workTree, gitmodules, name))
    : [];
};

/* `git status` for a small, plain worktree, which takes less time than starting git does. */

import { join, resolve } from 'node:path';
import type { WorkTreeChanges } from '../../model/knowledge.ts';
import type { Sources } from '../answers/batch.ts';
import { compare } from './compare.ts';

/** null where the environment names another index. */
export const indexFileOf = ({ git, repo }: Sources): string | null =>
  git.env.GIT_INDEX_FILE === undefined ? join(repo.location.gitDir, 'index') : null;

function ignoreFilesOf({ git, repo }: Sources, workTree: string): string[] | null {
  const { config, configSources, location } = repo;
  const { XDG_CONFIG_HOME } = git.env;
  const usual = XDG_CONFIG_HOME ? join(XDG_CONFIG_HOME, 'git/ignore') : '~/.config/git/ignore';
  const personal = configSources.expandHome(config.last('core.excludesfile')?.value ?? usual);
  return personal === null ? null : [resolve(workTree, personal), join(location.commonDir, 'info/exclude')];
}

/** undefined where it would take git to read it. */
async function headTreeOf({ repo, objects }: Sources): Promise<string | null | undefined> {
  const { oid } = repo.head;
  if (oid === null) return null;
  if (!objects.inProcess) return undefined;
  const commit = (await objects.read([oid])).get(oid);
  return /^tree (\w+)/.exec(commit?.body.toString('latin1', 0, 5 + oid.length) ?? '')?.[1];
}

async function glance(sources: Sources): Promise<WorkTreeChanges | null> {
  const { location, oidLength, config } = sources.repo;
  const [{ workTree }, indexFile] = [location, indexFileOf(sources)];
  if (!workTree || !indexFile) return null;
  const headTree = await headTreeOf(sources);
  if (headTree === undefined) return null;
  const [foldCase, ignoreFiles] = [config.isOn('core.ignorecase'), ignoreFilesOf(sources, workTree)];
  const survey = { workTree, indexFile, oidLength, headTree, foldCase, ignoreFiles };
  return (await (sources.compare ?? compare)(survey)).changes;
}

const glances = new WeakMap<Sources, Promise<WorkTreeChanges | null>>();

/** Once for each reading of a repository. null where only git can tell. */
export function glanceAt(sources: Sources): Promise<WorkTreeChanges | null> {
  const known = glances.get(sources) ?? glance(sources);
  glances.set(sources, known);
  return known;
}

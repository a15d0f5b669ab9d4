import { join, resolve } from 'node:path';
import { workTreeChanges } from '../../git/plumbing.ts';
import { submoduleMoves, submodulePaths } from '../../git/submodules.ts';
import { Config } from '../../model/config/config.ts';
import { parseConfig } from '../../model/config/parse.ts';
import { entriesOf } from '../../model/config/resolve.ts';
import { PLATFORM } from '../../model/platform.ts';
import { messageOf } from '../../model/problem.ts';
import type { DiskAnswers, Submodules } from '../../model/questions/disk.ts';
import type { Repository } from '../../model/repository.ts';
import { readBytes, statOf } from '../files.ts';
import { openNeighbour } from '../neighbours.ts';
import { fileOfRef, readLocks, readLog } from '../ref-files.ts';
import { accessAnswers } from './access.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';
import { historyAnswers } from './history.ts';

const words = (text: string): string[] => text.split(' ').filter(Boolean);

/** A relative `core.hooksPath` starts where hooks run: in the git directory, for those that serve a push. */
function hookFile({ config, configSources, location }: Repository, name: string, serving: boolean): string | null {
  const written = config.raw('core.hookspath').at(-1)?.value;
  const start = (!serving && location.workTree) || location.gitDir;
  const folder =
    written === undefined
      ? join(location.commonDir, 'hooks')
      : resolve(start, configSources.expandHome(written) ?? written);
  const stats = statOf(folder)?.isDirectory() ? statOf(join(folder, name)) : undefined;
  return stats?.isFile() && (PLATFORM === 'windows' || stats.mode & 0o111) ? join(folder, name) : null;
}

async function submodules({ git, repo }: Sources, regardless: boolean): Promise<Submodules | null> {
  const { workTree, gitDir } = repo.location;
  if (!workTree) return null;
  const path = join(workTree, '.gitmodules');
  const bytes = readBytes(path);
  const stored = statOf(join(gitDir, 'modules')) !== undefined;
  if (bytes === null && !stored && !regardless) return null;
  const gitmodules = new Config(entriesOf(parseConfig(path, bytes ?? '', repo.version), 'local'), new Map());
  return { paths: await submodulePaths(git), gitmodules, stored };
}

export function diskAnswers(own: Sources): Batches<DiskAnswers> {
  const { git, repo } = own;
  const opened = new Map<string, Sources>();
  const at = (id: string): Sources => opened.get(id) ?? own;
  const pathOf = (url: string): string =>
    resolve(repo.location.workTree ?? git.cwd, repo.configSources.expandHome(url) ?? url);
  return {
    workTree: oneByOne(async () => {
      const { glanceAt } = await import('../scan/small-status.ts');
      return (await glanceAt(own)) ?? workTreeChanges(git, repo.config);
    }),
    pathExists: oneByOne(async (url) => [pathOf(url), `${pathOf(url)}.git`].some((path) => statOf(path))),
    neighbour: oneByOne(async (path, time) => {
      const sources = await openNeighbour(own, pathOf(path)).catch(messageOf);
      if (sources === null || typeof sources === 'string') return sources;
      const id = `${time} ${path}`;
      opened.set(id, sources);
      return { id, repo: sources.repo };
    }),
    async objectAt(questions) {
      const found = new Map<string, Awaited<ReturnType<Sources['history']['objects']>>>();
      for (const id of new Set(questions.map(([each = '']) => each))) {
        const oids = questions.flatMap(([each, oid = '']) => (each === id ? [oid] : []));
        found.set(id, await at(id).history.objects(oids));
      }
      return questions.map(([id = '', oid = '']) => found.get(id)?.get(oid) ?? null);
    },
    reachedAt: oneByOne(async (id, ...question) => (await historyAnswers(at(id)).reached([question]))[0] ?? new Set()),
    workTreeAt: oneByOne((id) => workTreeChanges(at(id).git, at(id).repo.config)),
    locks: oneByOne(async (id) => readLocks(at(id))),
    hookFile: oneByOne(async (id, name) => hookFile(at(id).repo, name, id !== '')),
    refFile: oneByOne(async (ref) => fileOfRef(repo, ref)),
    logOf: oneByOne((ref) => readLog(git, repo, ref)),
    submodules: oneByOne((...regardless) => submodules(own, regardless.length > 0)),
    submoduleMoves: oneByOne((id, tips, known) => submoduleMoves(at(id).git, words(tips), words(known))),
    ...accessAnswers(own),
  };
}

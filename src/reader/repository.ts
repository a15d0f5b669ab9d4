import { join } from 'node:path';
import type { Git } from '../git/git.ts';
import { resolveConfig } from '../model/config/resolve.ts';
import { HEADS } from '../model/refname.ts';
import type { LegacyFile, Repository } from '../model/repository.ts';
import { outsideSources } from './config-files.ts';
import { discover } from './discover.ts';
import { readText, statOf } from './files.ts';
import { type Folder, Folders } from './folder.ts';
import { readFormat } from './format.ts';
import { inProcess } from './in-process.ts';
import { fetchTimesFromFiles, fetchTimesThroughGit } from './reflogs.ts';
import { danglingHeads, readRefs } from './refs.ts';
import { requireTrust } from './trust.ts';

function legacyFiles(common: Folder): LegacyFile[] {
  return (['remotes', 'branches'] as const).flatMap((folder) =>
    common.list(folder).flatMap(({ name }): LegacyFile[] => {
      const path = join(common.path, folder, name);
      const text = readText(path);
      return text === null ? [] : [{ kind: `${folder}-file`, name, path, text }];
    }),
  );
}

/** Reads the repository that git would use from the same directory and environment. Changes nothing. */
export async function readRepository(git: Git): Promise<Repository> {
  const { cwd, env } = git;
  const asked = git.version();
  const found = discover(cwd, env);
  const { gitDir, commonDir } = found;
  // The library loads while git answers.
  const [version] = await Promise.all([asked, inProcess()]);
  const outside = await outsideSources(git, version, found.top ?? cwd);
  requireTrust(found, outside, env);
  const format = readFormat(found, outside, env, cwd);
  const sources = {
    ...outside,
    files: [...outside.files, ...format.configFiles],
    gitDirs: [gitDir, found.spelled],
    workTree: format.workTree,
  };
  const folders = new Folders();
  const [own, common] = [folders.at(gitDir), folders.at(commonDir)];
  const refFacts = await readRefs(git, found, format, folders).catch((error: unknown) => {
    // Bad config stops git from listing a reftable, and our own account of it names the line and the next step.
    resolveConfig({ ...sources, branch: null });
    throw error;
  });
  const { head, refs } = refFacts;
  const configSources = { ...sources, branch: head.ref?.startsWith(HEADS) ? head.ref.slice(HEADS.length) : null };
  const config = resolveConfig(configSources);
  const remotes = config.subsections('remote');
  const [dangling, fetchTimes] = format.reftable
    ? await Promise.all([danglingHeads(git, refs, remotes), fetchTimesThroughGit(git, refs, remotes)])
    : [[], fetchTimesFromFiles(commonDir)];
  const fetched = own.text('FETCH_HEAD');
  return {
    location: { gitDir, commonDir, workTree: format.workTree },
    ...refFacts,
    brokenRefs: [...refFacts.brokenRefs, ...dangling],
    version,
    oidLength: format.oidLength,
    config,
    configSources,
    legacyFiles: legacyFiles(common),
    shallow: new Set(common.text('shallow')?.match(/[0-9a-f]+/g)),
    fetchHead: fetched ? { text: fetched, at: statOf(join(gitDir, 'FETCH_HEAD'))?.mtimeMs ?? 0 } : null,
    fetchTimes,
    unfinishedMerge: own.find('MERGE_HEAD') !== null,
  };
}

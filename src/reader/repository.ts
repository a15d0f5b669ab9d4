import { join } from 'node:path';
import type { Git } from '../git/git.ts';
import { resolveConfig } from '../model/config/resolve.ts';
import { HEADS, REMOTES } from '../model/refname.ts';
import type { LegacyFile, Repository } from '../model/repository.ts';
import { outsideSources } from './config-files.ts';
import { discover } from './discover.ts';
import { filesBelow, listDirectory, readText, statOf } from './files.ts';
import { readFormat } from './format.ts';
import { readRefs } from './refs.ts';
import { requireTrust } from './trust.ts';

/** A remote's age needs only its newest reflog entry, and FETCH_HEAD usually gives it; so a sample will do. */
const REFLOGS_PER_REMOTE = 32;

function legacyFiles(commonDir: string): LegacyFile[] {
  return (['remotes', 'branches'] as const).flatMap((folder) =>
    listDirectory(join(commonDir, folder)).flatMap(({ name }): LegacyFile[] => {
      const path = join(commonDir, folder, name);
      const text = readText(path);
      return text === null ? [] : [{ kind: `${folder}-file`, name, path, text }];
    }),
  );
}

function fetchTimes(commonDir: string): Map<string, number> {
  const times = new Map<string, number>();
  const root = join(commonDir, 'logs', REMOTES);
  for (const { name } of listDirectory(root)) {
    for (const file of new Set(['HEAD', ...filesBelow(join(root, name), REFLOGS_PER_REMOTE).map((log) => log.name)])) {
      const entries = [
        ...(readText(join(root, name, file)) ?? '').slice(-4096).matchAll(/ (\d+) [+-]\d{4}\t(?:clone|fetch|pull)\b/g),
      ];
      const last = entries.at(-1);
      if (last) times.set(`${REMOTES}${name}/${file}`, Number(last[1]) * 1000);
    }
  }
  return times;
}

/** Reads the repository that git would use from the same directory and environment. Changes nothing. */
export async function readRepository(git: Git): Promise<Repository> {
  const { cwd, env } = git;
  const asked = git.version();
  const found = discover(cwd, env);
  const { gitDir, commonDir } = found;
  const version = await asked;
  const outside = await outsideSources(git, version, found.top ?? cwd);
  requireTrust(found, outside, env);
  const format = readFormat(found, outside, env, cwd);
  const refFacts = await readRefs(git, found, format);
  const { ref } = refFacts.head;
  const configSources = {
    ...outside,
    files: [...outside.files, ...format.configFiles],
    gitDirs: [gitDir, found.spelled],
    workTree: format.workTree,
    branch: ref?.startsWith(HEADS) ? ref.slice(HEADS.length) : null,
  };
  const fetchHeadPath = join(gitDir, 'FETCH_HEAD');
  const fetched = readText(fetchHeadPath);
  return {
    ...refFacts,
    location: { gitDir, commonDir, workTree: format.workTree },
    version,
    oidLength: format.oidLength,
    config: resolveConfig(configSources),
    configSources,
    legacyFiles: legacyFiles(commonDir),
    shallow: new Set(readText(join(commonDir, 'shallow'))?.match(/[0-9a-f]+/g)),
    fetchHead: fetched ? { text: fetched, at: statOf(fetchHeadPath)?.mtimeMs ?? 0 } : null,
    fetchTimes: fetchTimes(commonDir),
    unfinishedMerge: statOf(join(gitDir, 'MERGE_HEAD')) !== undefined,
  };
}

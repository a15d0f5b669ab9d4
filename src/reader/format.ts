import { join, resolve } from 'node:path';
import { Config } from '../model/config/config.ts';
import type { Environment } from '../model/config/environment.ts';
import { parseConfig } from '../model/config/parse.ts';
import { type ConfigSources, entriesOf } from '../model/config/resolve.ts';
import { Problem } from '../model/problem.ts';
import { has } from '../model/version.ts';
import type { Found } from './discover.ts';
import { realPath } from './files.ts';

/** How a repository is stored. git takes this from its own config file alone, with no includes. */
export interface Format {
  oidLength: number;
  reftable: boolean;
  configFiles: ConfigSources['files'];
  workTree: string | null;
  /** The main worktree has no files checked out. */
  bare: boolean;
}

const KNOWN_EXTENSIONS =
  /^extensions\.(noop|noop-v1|preciousobjects|partialclone|worktreeconfig|objectformat|compatobjectformat|refstorage|relativeworktrees|submodulepathconfig)$/;

export function readFormat(found: Found, sources: ConfigSources, env: Environment, cwd: string): Format {
  const { version } = sources;
  const alone = (path: string): Config =>
    new Config(entriesOf(parseConfig(path, sources.read(path) ?? '', version), 'local'), new Map());
  const localPath = join(found.commonDir, 'config');
  const local = alone(localPath);

  const formatVersion = local.last('core.repositoryformatversion');
  const unknown = local.entries.find(({ key }) => key.startsWith('extensions.') && !KNOWN_EXTENSIONS.test(key));
  const storage = local.last('extensions.refstorage');
  const hash = local.last('extensions.objectformat');
  const reftable = storage?.value === 'reftable';
  const tooNew = [
    Number(formatVersion?.value) > 1 && formatVersion,
    formatVersion?.value === '1' && unknown,
    storage && !(storage.value === 'files' || (reftable && has(version, 'reftable'))) && storage,
    hash && !/^sha(1|256)$/.test(hash.value) && hash,
  ].find((entry) => entry);
  if (tooNew) {
    const cause = `The repository uses ${tooNew.key} = ${tooNew.value}, which cannot be read here.`;
    throw new Problem('repository', cause, 'Use a newer git and refscope.', tooNew.origin);
  }
  const needsGit = reftable ? 'stores its refs as a reftable' : hash?.value === 'sha256' ? 'uses SHA-256' : null;
  if (needsGit && version === null) {
    throw new Problem(
      'needs-git',
      `The repository ${needsGit}, which only git can read.`,
      'Install git, or put it on PATH.',
    );
  }

  const worktreePath = local.flag('extensions.worktreeconfig')?.on ? join(found.gitDir, 'config.worktree') : null;
  const linked = found.gitDir !== found.commonDir;
  const own = new Config(
    [...(linked && !worktreePath ? [] : local.entries), ...(worktreePath ? alone(worktreePath).entries : [])],
    new Map(),
  );
  const named = own.last('core.worktree');
  const implied = own.flag('core.bare')?.on ? null : named ? realPath(resolve(found.gitDir, named.value)) : found.top;
  return {
    oidLength: hash?.value === 'sha256' ? 64 : 40,
    reftable,
    configFiles: [
      { scope: 'local', path: localPath },
      ...(worktreePath ? [{ scope: 'worktree', path: worktreePath } as const] : []),
    ],
    workTree: env.GIT_WORK_TREE ? realPath(resolve(cwd, env.GIT_WORK_TREE)) : implied,
    bare: local.flag('core.bare')?.on ?? found.top === null,
  };
}

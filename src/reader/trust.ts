import { lstatSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { parseBoolean } from '../model/config/config.ts';
import type { Environment } from '../model/config/environment.ts';
import { type ConfigSources, resolveConfig } from '../model/config/resolve.ts';
import { comparable, gitPath } from '../model/platform.ts';
import { Problem } from '../model/problem.ts';
import { commandText } from '../model/shell.ts';
import { has } from '../model/version.ts';
import type { Found } from './discover.ts';

function ownedByUser(path: string, env: Environment): boolean {
  const me = process.geteuid?.();
  const owner = lstatSync(path, { throwIfNoEntry: false })?.uid;
  // git's own switch for trying this out.
  if (parseBoolean(env.GIT_TEST_ASSUME_DIFFERENT_OWNER ?? '')) return false;
  return me === undefined || owner === me || (me === 0 && String(owner) === env.SUDO_UID);
}

/** "." is the folder that git was started in. Any other relative path matches nothing. */
function normalised(value: string, cwd: string, { realPath }: ConfigSources): string {
  if (value === '.') return realPath(cwd);
  return isAbsolute(value) ? realPath(value) : value;
}

/** Applies `safe.directory` and `safe.bareRepository`. `outside` must hold no file of the repository's own. */
export function requireTrust(found: Found, outside: ConfigSources, env: Environment): void {
  if (found.explicit) return;
  const { top, gitDir, cwd } = found;
  const owned = [...new Set(top ? [top, join(top, '.git'), gitDir] : [gitDir])].every((path) => ownedByUser(path, env));
  if (owned && top) return;
  const config = resolveConfig(outside);
  const bareRule = config.last('safe.barerepository');
  const withinClone =
    (has(outside.version, 'dotGitIsNotBare') && basename(gitDir) === '.git') ||
    (has(outside.version, 'worktreeIsNotBare') && /\/\.git\/(worktrees|modules)\//.test(gitPath(gitDir)));
  if (!top && !withinClone && bareRule?.value === 'explicit') {
    throw new Problem(
      'repository',
      `safe.bareRepository forbids using ${gitDir} unasked.`,
      'Name it in GIT_DIR.',
      bareRule.origin,
    );
  }
  const path = gitPath(top ?? gitDir);
  const wanted = comparable(path);
  const modern = has(outside.version, 'safeDirectoryPrefix');
  let safe = false;
  for (const { value } of config.raw('safe.directory')) {
    const expanded = outside.expandHome(value) ?? value;
    const allowed = comparable(
      has(outside.version, 'safeDirectoryNormalised') ? normalised(expanded, cwd, outside) : expanded,
    );
    if (value === '') safe = false;
    else
      safe ||=
        value === '*' ||
        allowed === wanted ||
        (modern && allowed.endsWith('/*') && wanted.startsWith(allowed.slice(0, -1)));
  }
  if (owned || safe) return;
  const command = commandText(['config', '--global', '--add', 'safe.directory', path]);
  throw new Problem(
    'repository',
    `${path} belongs to another user, so git will not use it (dubious ownership).`,
    `If you trust it, run: ${command}`,
  );
}

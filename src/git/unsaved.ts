/* What a worktree holds that is not committed, whatever the config says to leave out. */

import type { Config } from '../model/config/config.ts';
import type { IndexEntry } from '../model/index-entry.ts';
import type { WorkTreeChanges } from '../model/knowledge.ts';
import { Problem } from '../model/problem.ts';
import { complaintOf, type Git, outputOf } from './git.ts';
import { changesInStatus, STATUS, withoutFilters } from './plumbing.ts';

export async function listIndex(git: Git): Promise<IndexEntry[]> {
  const ran = await git.look(['ls-files', '--stage', '-v', '-z']);
  if (ran.status !== 0) outputOf(ran);
  return Array.from(
    ran.stdout.toString('latin1').matchAll(/(.) (\d+) (\w+) \d\t([^\0]*)\0/g),
    ([, tag = '', mode = '', oid = '', name = '']) => ({
      name,
      mode: Number.parseInt(mode, 8),
      oid,
      overlooked: /[a-zS]/.test(tag),
    }),
  );
}

/** A submodule counts if it is at another commit. To look at its files, git would start the programs that it names. */
export async function everyChange(git: Git, config: Config): Promise<WorkTreeChanges> {
  const ran = await git.look([...STATUS, '--ignore-submodules=dirty'], {
    settings: [...withoutFilters(config), ['core.untrackedCache', 'false']],
  });
  // git only warns of what it cannot read, and reports no change there.
  if (/could not open directory|Permission denied|Input\/output error/.test(ran.stderr))
    throw new Problem('git', `git says: ${complaintOf(ran)}`, 'Check its permissions and its disk.');
  return changesInStatus(outputOf(ran));
}

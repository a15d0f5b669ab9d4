import type { Git } from '../git/git.ts';
import type { NetworkOptions } from '../git/list-remote.ts';
import { workTreeChanges } from '../git/plumbing.ts';
import { type RunReport, transfer } from '../git/transfer.ts';
import type { Repository } from '../model/repository.ts';
import { type Execution, scopeOf } from './execution.ts';
import type { Pushed } from './journal/change.ts';
import { pushedBy } from './push-report.ts';
import { type Recorded, recordRun } from './run.ts';

export interface Transferred extends RunReport {
  pushed: Pushed[];
  /** Files that a pull had written when it stopped, and whether any others were changed before it. */
  halfWritten: { paths: string[]; alone: boolean } | null;
}

async function changedFiles(git: Git, { config }: Repository): Promise<Set<string>> {
  return new Set(Object.values(await workTreeChanges(git, config)).flat());
}

export async function runTransfer(
  git: Git,
  repo: Repository,
  execution: Execution,
  options: NetworkOptions,
): Promise<Transferred> {
  const { preview, args, settings } = execution;
  const earlier = preview.command === 'pull' ? await changedFiles(git, repo) : null;
  const report = await transfer(git, args, settings, options);
  const paths = earlier && !report.ok ? [...(await changedFiles(git, repo))].filter((path) => !earlier.has(path)) : [];
  return {
    ...report,
    pushed: pushedBy(preview, report),
    halfWritten: paths.length > 0 ? { paths, alone: earlier?.size === 0 } : null,
  };
}

export function runPreview(git: Git, execution: Execution, options: NetworkOptions): Promise<Transferred & Recorded> {
  return recordRun(
    git,
    (repo) => scopeOf(execution, repo.head.ref),
    (repo) => runTransfer(git, repo, execution, options),
  );
}

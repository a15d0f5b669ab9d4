import { type CommandLine, lastFlag } from '../command-line.ts';
import type { Context } from '../context.ts';
import { few } from '../few.ts';
import { Refusal } from '../reason.ts';
import { has } from '../version.ts';

function stashes({ repo }: Context, line: CommandLine, section: 'merge' | 'rebase'): boolean {
  const own = has(repo.version, 'pullAutostashSetting') ? repo.config.flag('pull.autostash') : undefined;
  return (lastFlag(line, 'autostash') ?? own ?? repo.config.flag(`${section}.autostash`))?.on ?? false;
}

/** What stops a pull before it fetches. */
export function requireReadyToPull(context: Context, line: CommandLine, rebasing: boolean): void {
  const { repo, knowledge } = context;
  if (!repo.location.workTree) throw new Refusal('pull-needs-work-tree');
  const { staged = [], unstaged = [], unmerged = [] } = knowledge.ask('workTree') ?? {};
  if (repo.unfinishedMerge || unmerged.length > 0) throw new Refusal('unfinished-merge');
  const changed = [...new Set([...staged, ...unstaged])];
  if (rebasing && changed.length > 0 && (!repo.head.oid || !stashes(context, line, 'rebase'))) {
    throw new Refusal('rebase-needs-clean-tree', [few(changed)]);
  }
}

/**
 * Stops where bringing in the changes from `base` to `theirs` would write over uncommitted work.
 * False where there is such work, but the changes are not here to tell by.
 */
export function nothingOverwritten(
  context: Context,
  line: CommandLine,
  step: 'fast-forward' | 'merge' | 'rebase',
  rebasing: boolean,
  [base, theirs]: [string, string],
): boolean {
  const changes = context.knowledge.ask('workTree');
  if (!changes) return true;
  const stashed = rebasing || stashes(context, line, 'merge');
  if (step === 'merge' && !stashed && changes.staged.length > 0)
    throw new Refusal('merge-needs-clean-index', [few(changes.staged)]);
  const atRisk = [...changes.untracked, ...(stashed ? [] : [...changes.staged, ...changes.unstaged])];
  if (atRisk.length === 0) return true;
  const incoming = new Set(context.knowledge.ask('changedPaths', base, theirs));
  const overwritten = [...new Set(atRisk)].filter((path) => incoming.has(path));
  if (overwritten.length > 0) throw new Refusal('would-overwrite', [few(overwritten)]);
  return context.knowledge.failure('changedPaths', base, theirs) === undefined;
}

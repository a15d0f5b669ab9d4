/* Runs the steps of a way, in order and under one journal entry. It stops at the first that fails. */
import { rmSync } from 'node:fs';
import type { Git, RunOptions } from '../git/git.ts';
import { listRemote, type NetworkOptions } from '../git/list-remote.ts';
import { workTreeChanges } from '../git/plumbing.ts';
import { type RunReport, transfer } from '../git/transfer.ts';
import { gitIn, NOT_HERE } from '../git/work-tree.ts';
import { endpointOf } from '../model/live.ts';
import { messageOf } from '../model/problem.ts';
import { shortName, TAGS } from '../model/refname.ts';
import { Remotes } from '../model/remote.ts';
import type { Repository } from '../model/repository.ts';
import { readRepository } from '../reader/repository.ts';
import { makeEdit } from './apply.ts';
import { NOT_KNOWN, type Pushed } from './journal/change.ts';
import { planEdit } from './plan.ts';
import { pushedIn } from './push-report.ts';
import { type Recorded, recordRun, type Scope } from './run.ts';
import { type Assumption, argumentsOf, type Step } from './step.ts';

export interface Errand {
  title: string;
  steps: readonly Step[];
  assumes?: Assumption;
}

export interface StepsTaken {
  /** How many steps succeeded. */
  taken: number;
  /** Of the step that failed, or of the last. */
  report: RunReport;
  /** Everything that git printed. */
  said: string[];
  /** The remote's branch is no longer where the way assumed. */
  remoteChanged: boolean;
  conflicts: string[];
  pushed: Pushed[];
}

export interface StepOptions extends NetworkOptions {
  onStep?: (index: number) => void;
}

const FINE: RunReport = { ok: true, stopped: null, needsTerminal: false, output: '', messages: '' };
const wordsOf = (step: Step): readonly string[] =>
  step.kind === 'transfer' ? step.words : step.kind === 'local' ? step.args : [];
const worktreeOf = (step: Step): string | undefined => ('worktree' in step ? step.worktree : undefined);

/** These turn uncommitted work into a commit, or drop it. Moving the branch back would not bring it back as it was. */
export function isFinal({ head }: Repository, steps: readonly Step[]): boolean {
  return steps.some((step) => {
    const [command, flag] = step.kind === 'local' ? step.args : [];
    return (
      /^--(continue|skip|abort)$/.test(flag ?? '') || (command === 'commit' && (flag === '--no-edit' || !head.oid))
    );
  });
}

function scopeOf(repo: Repository, { title, steps }: Errand, stuck: () => boolean): Scope {
  const words = new Set(steps.flatMap(wordsOf).flatMap((word) => word.replace(/^\+/, '').split(':')));
  const worktrees = new Set(steps.map(worktreeOf));
  const final = isFinal(repo, steps);
  const moves =
    !final && steps.some((step) => step.kind === 'local' || (step.kind === 'transfer' && step.command !== 'push'));
  const named = (ref: string): boolean =>
    moves &&
    (ref === repo.head.ref ||
      words.has(ref) ||
      words.has(shortName(ref)) ||
      worktrees.has(repo.checkedOut.get(ref) ?? ''));
  const recipes = steps.flatMap((step) => (step.kind === 'edit' ? step.recipe : []));
  const edited = recipes.flatMap(({ refs = [] }) => refs);
  const branches = repo.refs.under('refs/heads/').filter(({ name }) => named(name));
  return {
    title,
    foreseen: new Map([...edited, ...branches].map(({ name }) => [name, NOT_KNOWN])),
    // HEAD is not recorded in the middle of a rebase, whose abort is what puts it back.
    mayMove: (name) => (name === 'HEAD' ? moves && !stuck() : named(name) || (moves && name.startsWith(TAGS))),
    writesConfig: true,
    foreseenFiles: recipes[0] && planEdit(repo, recipes[0]).files,
    pushed: [],
  };
}

async function takeStep(git: Git, step: Step, options: NetworkOptions): Promise<RunReport> {
  if (step.kind === 'local' || step.kind === 'transfer') {
    const flags = step.kind === 'local' ? [] : step.command === 'push' ? ['--progress', '--porcelain'] : ['--progress'];
    const args = argumentsOf(step.kind === 'transfer' ? { ...step, words: [...flags, ...step.words] } : step);
    // No editor can open while refscope has the screen, so each message is taken as git proposes it.
    const editors = { GIT_EDITOR: ':', GIT_SEQUENCE_EDITOR: ':' };
    const run: RunOptions = { ...options, env: { ...editors, ...(step.worktree ? NOT_HERE : {}) } };
    return transfer(git, args, [], run);
  }
  try {
    if (step.kind === 'remove') rmSync(step.path, { force: true });
    else await makeEdit(git, planEdit(await readRepository(git), step.recipe));
    return FINE;
  } catch (error) {
    return { ...FINE, ok: false, messages: messageOf(error) };
  }
}

/** Asked before anything is changed, since a pull would join whatever it finds there. */
async function confirmed(
  git: Git,
  repo: Repository,
  assumes: Assumption,
  options: NetworkOptions,
): Promise<boolean | RunReport> {
  const remote = new Remotes(repo).get(assumes.remote);
  const [url] = remote.urls;
  if (!url) return true;
  const listing = await listRemote(git, endpointOf(remote, url, 'fetch'), {
    ...options,
    mayStoreLogin: options.terminal,
  });
  if (listing.ok) return listing.refs.get(assumes.ref)?.oid === assumes.oid;
  const stopped = options.signal?.aborted ? 'cancelled' : null;
  return {
    ...FINE,
    ok: false,
    stopped,
    failure: stopped ? undefined : listing,
    needsTerminal: listing.needsTerminal,
    messages: listing.error,
  };
}

async function hasMoved(git: Git, { tracking, oid }: Assumption): Promise<boolean> {
  return tracking !== null && (await readRepository(git)).refs.get(tracking)?.oid !== oid;
}

/** Of the branch that the way is about, both ids are known. */
async function withIds(git: Git, pushed: readonly Pushed[], assumes: Assumption | undefined): Promise<Pushed[]> {
  const now = assumes?.tracking ? (await readRepository(git)).refs.get(assumes.tracking)?.oid : undefined;
  return pushed.map((row) => {
    const after = row.after && now;
    return row.ref === assumes?.ref && after !== undefined
      ? { ...row, remote: assumes.remote, before: assumes.oid, after }
      : row;
  });
}

async function takeSteps(
  git: Git,
  repo: Repository,
  { steps, assumes }: Errand,
  options: StepOptions,
): Promise<StepsTaken> {
  const result: StepsTaken = { taken: 0, report: FINE, said: [], remoteChanged: false, conflicts: [], pushed: [] };
  const reaches = steps.some(({ kind }) => kind === 'transfer');
  const standing = assumes && reaches ? await confirmed(git, repo, assumes, options) : true;
  if (standing === false) return { ...result, remoteChanged: true };
  if (standing !== true) return { ...result, report: standing, said: [standing.messages] };
  for (const step of steps) {
    // A push moves the remote-tracking ref itself.
    if (assumes && result.pushed.length === 0 && (await hasMoved(git, assumes)))
      return { ...result, remoteChanged: true };
    options.onStep?.(result.taken);
    const report = await takeStep(git, step, options);
    const pushing = step.kind === 'transfer' && step.command === 'push';
    if (pushing) result.pushed.push(...(await withIds(git, pushedIn(report.output), assumes)));
    result.said.push(report.output, report.messages);
    result.report = report;
    if (!report.ok) {
      const folder = worktreeOf(step);
      const looks = !pushing && (folder !== undefined || repo.location.workTree !== null);
      const conflicts = looks ? (await workTreeChanges(folder ? gitIn(git, folder) : git, repo.config)).unmerged : [];
      return { ...result, conflicts };
    }
    result.taken++;
  }
  return result;
}

export function runSteps(git: Git, errand: Errand, options: StepOptions): Promise<StepsTaken & Recorded> {
  let stuck = false;
  return recordRun(
    git,
    (repo) => scopeOf(repo, errand, () => stuck),
    async (repo) => {
      const result = await takeSteps(git, repo, errand, options);
      stuck = result.conflicts.length > 0;
      return result;
    },
  );
}

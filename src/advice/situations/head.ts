/* What is in the way in a worktree, and a HEAD that is on no commit or no branch. */
import { pathOf } from '../../explain/places.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { branchOf, fetchRemoteOf } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import { operands } from '../../model/operands.ts';
import type { Operation } from '../../model/questions/evidence.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { plural } from '../../text/span.ts';
import { baseOf } from '../base.ts';
import { byHand, local, transfer, type Way } from '../way.ts';
import { need, rangeOf } from './asking.ts';
import type { Account } from './codes.ts';
import { freeName, switchStep } from './steps.ts';
import { counterpartOf, worktreeOf } from './subject.ts';
import { are, commits } from './wording.ts';
import { changedFiles, changesOf, inTheWay, runIn } from './work-tree.ts';

const DOING = {
  merge: 'merging',
  rebase: 'rebasing',
  'cherry-pick': 'picking',
  revert: 'reverting',
  am: 'applying',
  bisect: 'bisecting',
};

function continuing(context: Context, { kind }: Operation, worktree: string): Way {
  const { staged, unstaged, unmerged } = changesOf(context, worktree);
  if (unmerged.length > 0) return byHand(`Settle the conflicts in ${few(unmerged)}, and add each with git add`);
  if (kind === 'rebase' && unstaged.length > 0) return byHand(`Add or discard the changes in ${few(unstaged)}`);
  if (kind === 'am' && staged.length === 0) return byHand('Apply the patch by hand, and add the files with git add');
  const empty = (kind === 'cherry-pick' || kind === 'revert') && staged.length === 0;
  const step = kind === 'merge' ? local('commit', '--no-edit') : local(kind, empty ? '--skip' : '--continue');
  return { goal: `Go on with the ${kind}`, steps: runIn(worktree, [step]) };
}

export function underWay(context: Context, worktree: string): Account | null {
  const operation = need(context, 'operation', worktree);
  const where = worktree ? ` in ${pathOf(context.repo, worktree)}` : '';
  if (!operation) return null;
  if (operation === 'missing')
    return {
      code: 'missing-worktree',
      label: 'worktree gone',
      summary: `It is checked out${where}, a folder that is not there.`,
      evidence: ['Until git forgets that worktree, it will not move or delete the branch.'],
      ways: [
        byHand('If the folder was moved or is on a disk that is not mounted, bring it back'),
        { goal: 'Forget the worktree', steps: [local('worktree', 'remove', worktree)] },
      ],
    };
  const { kind, branch } = operation;
  const what = `${kind === 'am' ? 'A git am' : kind === 'bisect' ? 'A bisection' : `A ${kind}`}${branch ? ` of ${shortName(branch)}` : ''}`;
  const account = {
    code: 'under-way',
    label: DOING[kind],
    summary: `${what} is under way${where}.`,
    evidence: [],
  } satisfies Partial<Account>;
  if (kind === 'bisect')
    return {
      ...account,
      ways: [
        byHand('Go on marking commits good or bad'),
        { goal: 'End the bisection', steps: runIn(worktree, [local('bisect', 'reset')]) },
      ],
    };
  const { unmerged } = changesOf(context, worktree);
  const abort = {
    goal: `Abort the ${kind}, losing what you have settled`,
    steps: runIn(worktree, [local(kind, '--abort')]),
  };
  return {
    ...account,
    ...(unmerged.length > 0 ? { summary: `${what}${where} stopped at a conflict in ${few(unmerged)}.` } : {}),
    evidence:
      unmerged.length > 0
        ? unmerged.slice(0, 20).map((path) => `${path} has a conflict.`)
        : ['No file has a conflict left.'],
    ways: [continuing(context, operation, worktree), abort],
  };
}

/** As a stash leaves them when it does not apply. */
export function looseConflicts(context: Context, worktree: string): Account | null {
  const { unmerged } = changesOf(context, worktree);
  if (unmerged.length === 0) return null;
  return {
    code: 'conflicts',
    label: 'conflicts',
    summary: `${few(unmerged)} ${unmerged.length === 1 ? 'has a conflict' : 'have conflicts'}, so a pull refuses.`,
    evidence: ['No merge or rebase is under way.'],
    ways: [byHand(`Settle the conflicts in ${few(unmerged)}, and add each with git add`)],
  };
}

export function noCommit(context: Context, ref: string): Account {
  const branch = branchOf(context.repo, ref);
  const remote = context.remotes.find(fetchRemoteOf(context, branch).value);
  const there = remote && counterpartOf(context, remote, branch.merge[0]?.value ?? ref);
  const { staged, untracked } = changesOf(context, '');
  const account = {
    code: 'no-commit',
    label: 'no commit yet',
    summary: `${branch.name} has no commit yet, so there is nothing to push.`,
  } as const;
  if (staged.length > 0)
    return {
      ...account,
      evidence: [`${plural(staged.length, 'file')} ${are(staged.length)} staged.`],
      ways: [{ goal: 'Commit what is staged', steps: [local('commit', '-m', 'Initial commit')] }],
    };
  if (there?.oid && inTheWay(context, untracked, '', there.oid).length === 0) {
    const pull = transfer('pull', ...(branch.remote ? [] : operands(there.remote.name, shortName(there.ref))));
    return {
      ...account,
      evidence: [`${there.name} already has commits.`],
      ways: [{ goal: `Start from ${there.name}`, steps: [pull] }],
    };
  }
  return {
    ...account,
    evidence: ['Nothing is staged.'],
    ways: [byHand('Choose the files of the first commit, and stage them with git add')],
  };
}

function returning(context: Context, tip: string): Way[] {
  const { refs } = context.repo;
  const free = refs.under(HEADS).filter(({ name }) => worktreeOf(context, name) === null);
  const branch = free.find(({ oid }) => oid === tip) ?? free.find(({ name }) => name === baseOf(context)?.branch);
  if (!branch || !context.repo.location.workTree) return [];
  const changes = changesOf(context, '');
  if (inTheWay(context, [...changedFiles(changes), ...changes.untracked], tip, branch.oid).length > 0) return [];
  return [{ goal: `Go to ${shortName(branch.name)}`, steps: [switchStep(shortName(branch.name))] }];
}

export function detached(context: Context, tip: string): Account {
  const held = [HEADS, REMOTES, TAGS].flatMap((folder) => context.repo.refs.under(folder).map(({ oid }) => oid));
  const count = held.includes(tip) ? 0 : rangeOf(context, tip, ...held).length;
  const evidence = ['A pull or a plain push needs a branch.'];
  if (count === 0)
    return {
      code: 'detached',
      label: 'detached',
      summary: `HEAD is detached at ${shortId(tip)}, with no commit of its own.`,
      evidence,
      ways: returning(context, tip),
    };
  const name = freeName(context, `work-${shortId(tip)}`, tip);
  return {
    code: 'detached',
    label: `${count} on no branch`,
    summary: `HEAD is detached, and ${commits(count)} ${are(count)} on no branch.`,
    evidence: ['Switching away would leave that work behind.', ...evidence],
    ways: [{ goal: 'Keep the work on a new branch', steps: [local('switch', '-c', name)] }],
  };
}

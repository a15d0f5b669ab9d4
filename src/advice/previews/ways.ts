/* The way past whatever stops a previewed command. */
import { currentBranch } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { operands } from '../../model/operands.ts';
import type { Preview } from '../../model/preview.ts';
import type { Reason } from '../../model/reason.ts';
import { HEADS, shortName, TAGS } from '../../model/refname.ts';
import type { Remote } from '../../model/remote.ts';
import type { Rule } from '../../model/rules.ts';
import type { Update } from '../../model/update.ts';
import { CUSTOMARY_DEFAULTS } from '../base.ts';
import { nearWord } from '../doctor/near.ts';
import { leftOverLocks, obstacleTo, staleRefInTheWay } from '../obstacles.ts';
import type { Account } from '../situations/codes.ts';
import { situationOf } from '../situations/situation.ts';
import { fetchStep, pruneSteps } from '../situations/steps.ts';
import { subjectOf } from '../situations/subject.ts';
import { byHand, inWorktree, transfer, type Way } from '../way.ts';

interface Stop {
  context: Context;
  preview: Preview;
  now: number;
  reason: Reason;
  update?: Update;
}

interface Advice {
  /** Where the evidence says more than git's rule does. */
  cause?: string;
  ways: Way[];
}

const fromAccount = (account: Pick<Account, 'summary' | 'ways'> | null): Advice | null =>
  account?.ways.length ? { cause: account.summary, ways: account.ways } : null;

/** The same command with one name in the place of another, as an operand or as one side of a refspec. */
function retyped({ command, words, line }: Preview, goal: string, from: string, to: string, first = 1): Way[] {
  const swap = (word: string): string =>
    word === from ? to : word.replace(/[^+:][^:]*/g, (side) => (side === from ? to : side));
  const changed = words.map((word, index) => (line.positions.indexOf(index) >= first ? swap(word) : word));
  return changed.some((word, index) => word !== words[index]) && !/^[-+]/.test(to)
    ? [{ goal, steps: [transfer(command, ...changed)] }]
    : [];
}

/** A slip of the fingers, or the other customary name of a default branch. */
function nearName(typed: string, refs: readonly { name: string }[]): string | null {
  const customary =
    CUSTOMARY_DEFAULTS.includes(HEADS + typed) && refs.find(({ name }) => CUSTOMARY_DEFAULTS.includes(name));
  const near = customary
    ? shortName(customary.name)
    : nearWord(
        typed,
        refs.map(({ name }) => shortName(name)),
      );
  return near === typed ? null : near;
}

function meant({ preview, reason }: Stop, near: string | null, first = 1): Advice | null {
  const ways = near ? retyped(preview, `If you meant ${near}`, reason.args[0] ?? '', near, first) : [];
  return ways.length > 0 ? { ways } : null;
}

const fetchFirst = (remote: Remote): Way => ({ goal: 'Fetch, then look again', steps: [fetchStep(remote)] });

function pendingOr(stop: Stop, ref: string | null): Advice | null {
  const situation = situationOf(stop.context, ref, stop.now);
  return situation.pending ? { ways: [] } : fromAccount(situation);
}

const checkedOut = (stop: Stop): Advice | null => pendingOr(stop, null);

/** A branch's own situation holds for a push only if that goes where the branch is published. */
function behindOrDiverged(stop: Stop): Advice | null {
  const { context, preview, now, update } = stop;
  if (!update) return null;
  const { src, dst, place, newOid, verdict } = update;
  const ref = preview.command !== 'push' ? dst : src === 'HEAD' ? context.repo.head.ref : src;
  const tip = ref?.startsWith(HEADS) ? context.repo.refs.get(ref)?.oid : undefined;
  const home = ref && tip ? subjectOf(context, ref, tip, now).home : null;
  const usual = home?.remote === place.remote && home.ref === (preview.command === 'push' ? dst : src);
  if (usual && (preview.command !== 'push' || newOid === tip)) return pendingOr(stop, ref);
  return verdict.rule === 'remote-commit-not-here' && place.remote.fetch.length > 0
    ? { ways: [fetchFirst(place.remote)] }
    : null;
}

function staleLease({ context, update, reason }: Stop): Advice | null {
  if (!update?.dst) return null;
  const { remote } = update.place;
  if (reason.args[2]) return { ways: [fetchFirst(remote)] };
  const steps = pruneSteps(context, remote, [`refs/remotes/${remote.name}/${shortName(update.dst)}`]);
  return {
    cause: `${shortName(update.dst)} was deleted on ${remote.name}, so the lease fails.`,
    ways: [{ goal: 'Prune, then look again', steps }],
  };
}

/** Fetches one tag by force, and no other. */
export const takeTheirTag = (remote: Remote, tag: string): Way => ({
  goal: `Take ${remote.name}'s tag ${shortName(tag)} in the place of yours`,
  steps: [transfer('fetch', ...operands(remote.name, `+${tag}:${tag}`))],
});

function movedTag({ preview, update }: Stop): Advice | null {
  if (!update?.dst || update.src !== update.dst) return null;
  const theirs = takeTheirTag(update.place.remote, update.dst);
  return {
    ways:
      preview.command === 'push'
        ? [byHand('Give your tag a new name, since others may have fetched this one'), theirs]
        : [theirs],
  };
}

function uncommitted(stop: Stop): Advice | null {
  const { words } = stop.preview;
  const situation = checkedOut(stop);
  const moves = situation?.ways[0]?.steps.some((step) => step.kind !== 'transfer' || step.command !== 'push');
  // The situation knows of untracked files too, which a stash would not carry.
  if (situation && (moves || situation.ways[0]?.steps.length === 0)) return { ways: situation.ways };
  return { ways: [{ goal: 'Carry your changes across the pull', steps: [transfer('pull', '--autostash', ...words)] }] };
}

function inUse({ context, preview, reason }: Stop): Advice | null {
  const [ref = '', worktree = ''] = reason.args;
  const [remote, refspec, more] = preview.line.operands;
  const source = /^([^+:][^:]*):/.exec(refspec ?? '')?.[1];
  if (preview.command !== 'fetch' || !remote || !source || more) return null;
  const pull = transfer('pull', '--ff-only', ...operands(remote, source));
  return {
    ways: [
      {
        goal: 'Pull where it is checked out',
        steps: [ref === context.repo.head.ref ? pull : inWorktree(worktree, pull)],
      },
    ],
  };
}

function spelledOut({ preview, reason }: Stop): Advice {
  const [name = ''] = reason.args;
  return { ways: retyped(preview, `If ${name} is to be a branch`, name, HEADS + name) };
}

const locked = ({ context, reason, now }: Stop): Advice | null =>
  fromAccount(leftOverLocks(context, reason.args.slice(-1), now));
const obstacle = ({ context, now }: Stop): Advice | null =>
  fromAccount(obstacleTo(context, currentBranch(context.repo), now));
const remoteNames = ({ preview }: Stop): readonly { name: string }[] => preview.places[0]?.refs.under(HEADS) ?? [];

const ADVISERS: Partial<Record<Rule, (stop: Stop) => Advice | null>> = {
  'no-such-repository': (stop) =>
    meant(
      stop,
      nearWord(
        stop.reason.args[0] ?? '',
        stop.context.remotes.all.map(({ name }) => name),
      ),
      0,
    ) ?? (stop.preview.line.operands.length === 0 ? obstacle(stop) : null),
  'no-source': (stop) => {
    const { refs, head } = stop.context.repo;
    if (!head.oid) return checkedOut(stop);
    return meant(stop, nearName(stop.reason.args[0] ?? '', [...refs.under(HEADS), ...refs.under(TAGS)]));
  },
  'no-remote-ref': (stop) =>
    meant(stop, nearName(stop.reason.args[0] ?? '', remoteNames(stop))) ??
    (stop.reason.setting ? checkedOut(stop) : null),
  'destination-not-full': spelledOut,
  'ambiguous-source': (stop) => (stop.reason.args[1]?.includes(HEADS) ? spelledOut(stop) : null),
  'invalid-refspec': (stop) => (stop.reason.setting ? obstacle(stop) : null),
  'ref-locked': locked,
  'index-locked': locked,
  'ref-unreadable': obstacle,
  'damaged-ref': obstacle,
  'ref-in-the-way': ({ context, preview, update }) =>
    update && preview.command !== 'push' ? fromAccount(staleRefInTheWay(context, update.place.remote)) : null,
  'would-rewind': behindOrDiverged,
  'would-diverge': behindOrDiverged,
  'remote-commit-not-here': behindOrDiverged,
  'lease-not-included': behindOrDiverged,
  'stale-lease': staleLease,
  'tag-exists': movedTag,
  'checked-out': inUse,
  'rebase-needs-clean-tree': uncommitted,
  'merge-needs-clean-index': uncommitted,
  'would-overwrite': uncommitted,
  'shallow-push': ({ context }) => {
    const source = context.remotes.find('origin');
    return source
      ? { ways: [{ goal: 'Fetch the rest of the history', steps: [fetchStep(source, '--unshallow')] }] }
      : null;
  },
};

/** These stop a plain pull or push for a reason that lies in the checked-out branch. */
const OF_THE_BRANCH: readonly Rule[] = [
  ...([
    'simple-names-differ',
    'push-needs-upstream',
    'upstream-elsewhere',
    'detached-push',
    'push-nothing',
    'no-default-remote',
  ] as const),
  ...(['unfinished-merge', 'detached-pull', 'pull-needs-upstream', 'upstream-not-on-remote'] as const),
];
/** These hold for what is pulled, which is the branch's own matter only if nothing else is named. */
const OF_THE_UPSTREAM: readonly Rule[] = ['diverged-needs-choice', 'cannot-fast-forward', 'unrelated-histories'];

function joining(stop: Stop): Advice | null {
  const { context, preview, reason } = stop;
  const [head] = preview.integration?.heads ?? [];
  const branch = currentBranch(context.repo);
  if (head?.place.remote.name === branch?.remote?.value && head?.src === branch?.merge[0]?.value)
    return checkedOut(stop);
  const unrelated = reason.rule === 'unrelated-histories' ? ['--allow-unrelated-histories'] : [];
  const merge = transfer(
    'pull',
    '--no-rebase',
    '--ff',
    '--no-edit',
    ...unrelated,
    ...operands(...preview.line.operands),
  );
  return { ways: [{ goal: 'Merge the two', steps: [merge] }] };
}

const BY_HAND: readonly (readonly [RegExp, string])[] = [
  [/^(bad-setting|bad-value)$/, 'Correct that value'],
  [/^(no-url|rsync|push-blocked|push-to-bundle)$/, 'Use another remote, or give this one another URL'],
  [/^(no-such-repository|no-default-remote)$/, 'Name a remote that exists, or add one'],
  [/^(no-source|no-remote-ref|nothing-to-delete|nothing-in-common)$/, 'Name a branch or tag that exists'],
  [
    /^(would-rewind|would-diverge|remote-commit-not-here)$/,
    'Merge or rebase so that the new commit builds on the old, or use another name',
  ],
  [
    /^(receiver-|checked-out$|deletes-remote-head$)/,
    'Use another branch, or change that in the repository that refuses',
  ],
  [/^(ref-in-the-way|tag-exists)$/, 'Use another name'],
  [/^submodule-unpushed$/, 'Push the submodule first'],
];

export function waysPast(stop: Stop): Advice {
  const { rule } = stop.reason;
  const adviser =
    ADVISERS[rule] ??
    (OF_THE_BRANCH.includes(rule) ? checkedOut : OF_THE_UPSTREAM.includes(rule) ? joining : undefined);
  const { misses } = stop.context.knowledge;
  const advice = adviser?.(stop);
  if (stop.context.knowledge.misses !== misses) return { ways: [] };
  if (advice?.ways.length) return advice;
  return { ways: [byHand(BY_HAND.find(([rules]) => rules.test(rule))?.[1] ?? 'Change the command as that says')] };
}

/** A command that works, but hardly as it was meant: `ref/for/main` is a new branch, and no review. */
export function slipIn(preview: Preview): Required<Advice> | null {
  const folder = `${HEADS}ref/`;
  const made =
    preview.command === 'push' &&
    preview.updates.find(({ dst, result }) => result !== 'delete' && dst?.startsWith(folder));
  const typed = made ? shortName(made.dst ?? '') : '';
  const full = typed.replace('ref/', 'refs/');
  const ways = /^ref\/(for|heads|tags|drafts)\//.test(typed)
    ? retyped(preview, `If you meant ${full}`, typed, full)
    : [];
  return ways.length > 0 ? { cause: `It makes a branch named ${typed}, which is not ${full}`, ways } : null;
}

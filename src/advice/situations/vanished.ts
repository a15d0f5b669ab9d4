/* The remote is not as the branch expects: it has moved on, or its branch has gone. */
import type { Recipe } from '../../edit/recipe.ts';
import type { Step } from '../../edit/step.ts';
import { ago } from '../../explain/places.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { operands } from '../../model/operands.ts';
import { HEADS, REMOTES, shortName } from '../../model/refname.ts';
import { firstUnder } from '../../model/refs.ts';
import { destinationOf, localNameOf } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { remoteHeadOf } from '../../model/remote-refs.ts';
import { CUSTOMARY_DEFAULTS, defaultBranchOf, listingOf } from '../base.ts';
import { byHand, edit, local, transfer, type Way } from '../way.ts';
import { commitsOf, countsOf, need, rangeOf } from './asking.ts';
import type { Account } from './codes.ts';
import { isMerge, logOf } from './comparison.ts';
import { fetchStep, pruneSteps, pushSteps } from './steps.ts';
import { type Counterpart, counterpartOf, isGone, isTrunk, type Subject } from './subject.ts';
import { are, commits } from './wording.ts';

function changeOf(subject: Subject, there: Counterpart | null): Account | null {
  const { context, now } = subject;
  const listing = there && listingOf(context, there.remote);
  if (!there || !listing) return null;
  const oid = listing.refs.get(there.ref)?.oid ?? null;
  if (there.tracking ? oid === there.oid : !oid || need(context, 'object', oid)) return null;
  const what = !oid ? 'been deleted' : there.oid ? 'moved' : 'been made';
  const fetch = there.tracking ? fetchStep(there.remote) : transfer('fetch', ...operands(there.remote.name, there.ref));
  return {
    code: 'remote-changed',
    label: oid ? 'fetch first' : 'deleted there',
    summary: `${there.name} has ${what} since the last fetch.`,
    evidence: [`A check ${ago(listing.at, now)} found ${oid ? `it at ${shortId(oid)}` : 'no such branch'}.`],
    ways: [
      {
        goal: 'Fetch, then look again',
        steps: oid ? [fetch] : pruneSteps(context, there.remote, [there.tracking ?? '']),
      },
    ],
  };
}

/** A check has seen what is not here yet, so any other advice would rest on old news. */
export function remoteChanged(subject: Subject): Account | null {
  const { context, base, upstream, home } = subject;
  // A base moves all the time. That matters to a fork's copy of it, and to a branch that may just have been merged.
  const parent =
    base && (isTrunk(subject) || isGone(subject)) ? counterpartOf(context, base.remote, base.branch) : null;
  return changeOf(subject, upstream) ?? changeOf(subject, home) ?? changeOf(subject, parent);
}

/** The remote's refspecs with one branch's name in the place of another's; null if none names it. */
function renamedInRefspecs(remote: Remote, from: string, to: string): Recipe | null {
  const naming = remote.fetch.filter(
    ({ src, pattern, negative }) => !pattern && !negative && localNameOf(src) === from,
  );
  if (naming.length === 0 || remote.source !== 'config') return null;
  const mended = `+${to}:${REMOTES}${remote.name}/${shortName(to)}`;
  const values = remote.refspecs.fetch.map((spec) => (naming.some((old) => old === spec) ? mended : spec.text));
  return {
    title: `Fetch ${shortName(to)} in place of ${shortName(from)}`,
    config: [{ kind: 'list', key: `remote.${remote.name}.fetch`, values }],
    ...(values.length === 1 ? { command: ['remote', 'set-branches', ...operands(remote.name, shortName(to))] } : {}),
  };
}

function wasDefault(subject: Subject, { remote, ref, tracking }: Counterpart): boolean {
  const { repo } = subject.context;
  if (remoteHeadOf(repo, remote) === ref || CUSTOMARY_DEFAULTS.includes(ref)) return true;
  if (repo.brokenRefs.some((head) => head.kind === 'dangling' && head.target === tracking)) return true;
  return (
    logOf(subject, subject.branch.ref).at(-1)?.message.startsWith('clone: ') === true && !remoteHeadOf(repo, remote)
  );
}

/** Whether the new branch goes on from the old: it has the old tip, or where that is forgotten, shares history. */
function continues({ context, tip }: Subject, old: Counterpart, successor: string): boolean {
  if (!need(context, 'object', successor)) return true;
  if (old.oid) return countsOf(context, old.oid, successor).ahead === 0;
  return need(context, 'divergence', tip, successor).base !== null;
}

function followRename(subject: Subject, old: Counterpart, ref: string): Way {
  const { context, name, branch } = subject;
  const { remote } = old;
  const renames = branch.ref === old.ref;
  const newName = renames ? shortName(ref) : name;
  const mended = renamedInRefspecs(remote, old.ref, ref);
  const tracking = destinationOf(remote.fetch, ref)?.name ?? `${REMOTES}${remote.name}/${shortName(ref)}`;
  const forgotten = old.oid && old.tracking ? [old.tracking] : [];
  const fetching: Step[] = mended
    ? [
        edit(mended),
        fetchStep(remote),
        ...forgotten.map((stale) => local('branch', '-dr', ...operands(shortName(stale)))),
      ]
    : pruneSteps(context, remote, forgotten);
  const steps = [
    ...(mended || old.oid || !context.repo.refs.get(tracking) ? fetching : []),
    ...(renames ? [local('branch', '-m', ...operands(name, newName))] : []),
    local('branch', '-u', shortName(tracking), ...operands(newName)),
    local('remote', 'set-head', ...operands(remote.name, shortName(ref))),
  ];
  return { goal: `${renames ? `Rename ${name} to ${newName}, and track` : 'Track'} ${shortName(tracking)}`, steps };
}

export function defaultRenamed(subject: Subject): Account | null {
  const { context, branch, upstream } = subject;
  if (!upstream?.tracking) return null;
  const { remote } = upstream;
  const listing = listingOf(context, remote);
  if (!(listing ? !listing.refs.get(upstream.ref) : isGone(subject)) || !wasDefault(subject, upstream)) return null;
  const old = shortName(upstream.ref);
  const ref = listing ? listing.head : defaultBranchOf(context, remote)?.branch;
  const successor = ref && (listing ? listing.refs.get(ref)?.oid : defaultBranchOf(context, remote)?.oid);
  if (!ref?.startsWith(HEADS) || !successor) {
    if (listing || !firstUnder(context.repo.refs, `${REMOTES}${remote.name}/`)) return null;
    return {
      code: 'default-renamed',
      label: 'default gone',
      summary: `${old} is gone from ${remote.name}, and its new default branch is not known here.`,
      evidence: [`${remote.name}/HEAD names no branch that exists.`],
      ways: [
        {
          goal: `Ask ${remote.name}, then look again`,
          steps: [local('remote', 'set-head', '--auto', ...operands(remote.name))],
        },
      ],
    };
  }
  if (branch.ref === upstream.ref && context.repo.refs.get(ref)) return null;
  if (!continues(subject, upstream, successor)) return null;
  const told = listing !== null || remoteHeadOf(context.repo, remote) === ref;
  return {
    code: 'default-renamed',
    label: `now ${shortName(ref)}`,
    summary: `The default branch of ${remote.name} was renamed from ${old} to ${shortName(ref)}.`,
    evidence: [
      `${remote.name} no longer has ${old}, and ${told ? `its HEAD is ${shortName(ref)}` : `its ${shortName(ref)} shares that history`}.`,
      `Pushing ${old} would bring the old name back.`,
    ],
    ways: [followRename(subject, upstream, ref)],
  };
}

/** Nothing shows why it was deleted, so neither making it again nor deleting it here is safe to do blindly. */
export function gone(subject: Subject): Account | null {
  const { context, name, tip, base, upstream, home, worktree } = subject;
  if (!upstream || !isGone(subject)) return null;
  const count = need(context, 'onlyHere', tip) ?? 0;
  const again = home ? pushSteps(subject, home, '-u') : [];
  const lost =
    count > 0
      ? commitsOf(context, rangeOf(context, tip, ...(base ? [base.oid] : [])).slice(0, Math.min(count, 50)))
      : [];
  const deletion: Way = {
    goal: count > 0 ? `Delete ${name}, losing ${commits(count)}` : `Delete ${name}`,
    steps: [local('branch', '-D', ...operands(name))],
    ...(count > 0 ? { drops: { from: 'here', commits: lost.some(isMerge) ? [] : lost, count }, needsWord: true } : {}),
  };
  const held =
    count > 0 ? `${commits(count)} of ${name} ${are(count)} only here` : `other remote branches hold all of ${name}`;
  return {
    code: 'gone',
    label: count > 0 ? `gone, ${count} only here` : 'gone',
    summary: `${upstream.name} was deleted, and ${held}.`,
    evidence: base && !isTrunk(subject) ? [`Nothing shows that its changes are in ${shortName(base.ref)}.`] : [],
    ways: [
      byHand(`Keep ${name} until you know whether its work is still wanted`),
      ...(again.length > 0 ? [{ goal: `Publish it again as ${home?.name}`, steps: again }] : []),
      ...(worktree === null ? [deletion] : []),
    ],
  };
}

import { deletion, setRemoteHead } from '../../edit/remote-recipes.ts';
import { currentBranch, fetchRemoteOf } from '../../model/branch.ts';
import { few } from '../../model/few.ts';
import { HEADS, REMOTES, shortName } from '../../model/refname.ts';
import { type Ref, underExcept } from '../../model/refs.ts';
import { sourcesOf } from '../../model/refspec.ts';
import { presentValue } from '../../model/repository.ts';
import { plural } from '../../text/span.ts';
import { damagedBranch, damagedTrackingRefs, leftOverLocks, locksAround } from '../obstacles.ts';
import { fetchStep } from '../situations/steps.ts';
import { byHand } from '../way.ts';
import { renamedDefault } from './branches.ts';
import { type Examination, finding, told } from './finding.ts';

export const orphanTrackingRefs: Examination = ({ repo, remotes }) => {
  // git-svn and git-p4 keep refs here with no remote.
  if (repo.config.subsections('svn-remote').length > 0) return [];
  const prefixes = [`${REMOTES}p4/`, ...remotes.all.map(({ name }) => `${REMOTES}${name}/`)];
  const groups = new Map<string, Ref[]>();
  for (const ref of underExcept(repo.refs, REMOTES, prefixes)) {
    if (remotes.all.some(({ fetch }) => sourcesOf(fetch, ref.name).length > 0)) continue;
    const owner = shortName(ref.name).split('/')[0] ?? '';
    if (!groups.has(owner)) groups.set(owner, []);
    groups.get(owner)?.push(ref);
  }
  return [...groups].map(([owner, refs]) => {
    const message = `No remote accounts for ${plural(refs.length, 'remote-tracking ref')} (${few(
      refs.slice(0, 3).map(({ name }) => shortName(name)),
      refs.length,
    )}). No fetch will update or prune what a removed remote left behind.`;
    return finding('orphan-tracking-refs', 'note', owner, message, null, {
      title: `Delete the refs under ${owner}`,
      config: [],
      refs: refs.map(deletion),
    });
  });
};

export const damagedRefs: Examination = (context, { branches }) => {
  const damaged = context.repo.brokenRefs.filter(({ kind }) => kind === 'damaged');
  const copies = damagedTrackingRefs(context);
  const others = damaged
    .filter(({ name }) => !name.startsWith(REMOTES))
    .map(({ name }) => {
      const account = name.startsWith(HEADS) ? damagedBranch(context, name) : null;
      const message = account ? told(account) : `${name} holds no object id, so git ignores it or fails on it.`;
      return finding('damaged-ref', 'error', shortName(name), message, null, account?.ways);
    });
  const empty = branches
    .filter(({ commitMissing }) => commitMissing)
    .map(({ name, oid }) =>
      finding('damaged-ref', 'error', name, `${name} points at ${oid}, which is not in the repository.`, null, [
        byHand('Look for what is left of it with git fsck'),
      ]),
    );
  const subject = shortName(damaged.find(({ name }) => name.startsWith(REMOTES))?.name ?? '');
  return [
    ...(copies ? [finding('damaged-ref', 'error', subject, told(copies), null, copies.ways)] : []),
    ...others,
    ...empty,
  ];
};

export const danglingHeads: Examination = (context, { branches }, { now }) => {
  const { repo, remotes } = context;
  return repo.brokenRefs.flatMap((ref) => {
    if (ref.kind !== 'dangling' || !ref.name.startsWith(REMOTES) || !ref.name.endsWith('/HEAD')) return [];
    const name = shortName(ref.name).slice(0, -'/HEAD'.length);
    const remote = remotes.find(name);
    const followers = branches.filter(({ upstream }) => upstream.ref === ref.target);
    // Damage, and a rename that a branch has yet to follow, have findings whose fixes set this ref too.
    if (
      repo.brokenRefs.some((other) => other.name === ref.target) ||
      (remote && renamedDefault(context, followers, remote, now))
    )
      return [];
    const stored = presentValue(repo, ref.name);
    const fix = remote
      ? setRemoteHead(context, remote, null)
      : stored && { title: `Delete ${name}/HEAD`, config: [], refs: [deletion(stored)] };
    const message = `${name}/HEAD points at ${shortName(ref.target)}, which does not exist, so "${name}" alone names no commit.`;
    return [finding('dangling-remote-head', 'warning', name, message, null, fix)];
  });
};

export const locks: Examination = (context, _, { now }) => {
  const held = leftOverLocks(context, locksAround(context, null), now);
  // A young lock may be a git at work, and then its first way is to wait.
  return held
    ? [finding('locked', held.ways[0]?.steps.length ? 'error' : 'note', 'lock', told(held), null, held.ways)]
    : [];
};

export const shallowHistory: Examination = (context) => {
  const { repo, remotes } = context;
  if (repo.shallow.size === 0) return [];
  const source = remotes.find(fetchRemoteOf(context, currentBranch(repo)).value);
  const message =
    'This is a shallow clone, so counts stop where its history is cut off, and related branches can look diverged.';
  const ways = source ? [{ goal: 'Fetch the rest of the history', steps: [fetchStep(source, '--unshallow')] }] : [];
  return [
    finding('shallow-history', 'note', 'history', message, null, [
      byHand('Keep it shallow, if that is on purpose'),
      ...ways,
    ]),
  ];
};

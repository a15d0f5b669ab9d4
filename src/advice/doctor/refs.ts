import { deletion, pruneRemote, setRemoteHead } from '../../edit/remote-recipes.ts';
import { REMOTES, shortName } from '../../model/refname.ts';
import { type Ref, underExcept } from '../../model/refs.ts';
import { sourcesOf } from '../../model/refspec.ts';
import { presentValue } from '../../model/repository.ts';
import { plural } from '../../text/span.ts';
import { type Examination, finding } from './finding.ts';

const sample = (refs: readonly { name: string }[]): string =>
  refs
    .slice(0, 3)
    .map(({ name }) => shortName(name))
    .join(', ') + (refs.length > 3 ? ', …' : '');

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
    const message = `No remote accounts for ${plural(refs.length, 'remote-tracking ref')} (${sample(refs)}). No fetch will update or prune what a removed remote left behind.`;
    return finding('orphan-tracking-refs', 'note', owner, message, null, {
      title: `Delete the refs under ${owner}`,
      config: [],
      refs: refs.map(deletion),
    });
  });
};

export const brokenRefs: Examination = (context, { branches }) => {
  const { repo, remotes } = context;
  const broken = repo.brokenRefs.flatMap((ref) => {
    if (ref.kind === 'damaged')
      return [
        finding(
          'damaged-ref',
          'error',
          shortName(ref.name),
          `${ref.name} holds no commit id, so git ignores it or fails on it. Its reflog may have the last value.`,
        ),
      ];
    if (!ref.name.startsWith(REMOTES) || !ref.name.endsWith('/HEAD')) return [];
    const name = shortName(ref.name).slice(0, -'/HEAD'.length);
    const remote = remotes.find(name);
    const stored = presentValue(repo, ref.name);
    const fix = remote
      ? setRemoteHead(context, remote, null)
      : stored && { title: `Delete ${name}/HEAD`, config: [], refs: [deletion(stored)] };
    const message = `${name}/HEAD points at ${shortName(ref.target)}, which does not exist, so "${name}" alone names no commit. The remote's default branch was probably renamed: delete this ref, or set it again by asking the remote.`;
    return [finding('dangling-remote-head', 'warning', name, message, null, fix)];
  });
  const empty = branches.filter(({ commitMissing }) => commitMissing);
  return [
    ...broken,
    ...empty.map(({ name, oid }) =>
      finding('damaged-ref', 'error', name, `${name} points at ${oid}, which is not in the repository. Run git fsck.`),
    ),
  ];
};

export const staleTrackingRefs: Examination = (context, { remotes }) =>
  remotes.flatMap(({ remote, listing }) => {
    const fix = listing?.ok ? pruneRemote(context, remote, listing.refs) : null;
    const stale = fix?.refs?.filter(({ name }) => name.startsWith(REMOTES)) ?? [];
    if (stale.length === 0) return [];
    const message = `${remote.name} has deleted ${plural(stale.length, 'branch', 'branches')} that you still have a copy of (${sample(stale)}). Whatever tracks them looks level with something that is no longer there.`;
    return [
      finding(
        'stale-tracking-ref',
        'warning',
        remote.name,
        message,
        null,
        stale.length === fix?.refs?.length ? fix : { title: `Prune ${remote.name}`, config: [], refs: stale },
      ),
    ];
  });

export const shallowHistory: Examination = ({ repo }) => {
  const message =
    'This is a shallow clone, so counts stop where its history is cut off, and related branches can look diverged. git fetch --unshallow brings the rest.';
  return repo.shallow.size > 0 ? [finding('shallow-history', 'note', 'history', message)] : [];
};

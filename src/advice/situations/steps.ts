/* Steps as an expert would type them: no word that git can do without. */

import type { Assumption, Step } from '../../edit/step.ts';
import { setUpstream } from '../../edit/value-recipes.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { mergeLinesOf, pushDefaultOf } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { operands, refWord } from '../../model/operands.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { refInTheWay } from '../../model/refs.ts';
import type { Remote } from '../../model/remote.ts';
import { ownedBySvn } from '../../model/svn.ts';
import { edit, local, transfer } from '../way.ts';
import type { Counterpart, Known, Subject } from './subject.ts';

/** Long enough to name one commit in any repository. */
export const idWord = (oid: string): string => oid.slice(0, 12);

export const revisionOf = (context: Context, { tracking, oid }: Known): string =>
  tracking === null ? idWord(oid) : refWord(context, tracking);

const remoteWord = ({ repo }: Context, ref: string): string =>
  /^[-+]/.test(shortName(ref)) || repo.refs.get(TAGS + shortName(ref)) ? ref : ref.replace(HEADS, '');

export function pullStep({ context }: Subject, there: Counterpart, ...flags: string[]): Step {
  const source = there.plainPull ? [] : operands(there.remote.name, remoteWord(context, there.ref));
  return transfer('pull', ...flags, ...source);
}

/** Moves a branch that is not checked out, and only forwards. */
export function fetchIntoStep({ context, branch }: Subject, there: Counterpart): Step {
  const refspec = `${remoteWord(context, there.ref)}:${refWord(context, branch.ref)}`;
  return transfer('fetch', ...operands(there.remote.name, refspec));
}

function pushRefspec({ context, branch, worktree }: Subject, there: Counterpart): string {
  const source = refWord(context, branch.ref);
  const destination = remoteWord(context, there.ref);
  if (there.ref !== branch.ref) return `${worktree === '' ? 'HEAD' : source}:${destination}`;
  // A name alone takes its destination from a push refspec, or from the upstream.
  const followsUpstream =
    pushDefaultOf(context.repo).value === 'upstream' && mergeLinesOf(branch).some(({ value }) => value !== there.ref);
  return there.remote.push.length > 0 || followsUpstream ? `${source}:${destination}` : source;
}

/** None where nothing should be pushed there. */
export function pushSteps(subject: Subject, there: Counterpart, ...flags: string[]): Step[] {
  if (!there.takesPushes) return [];
  const plain = there.plainPush && subject.worktree === '' && !flags.includes('-u');
  return [transfer('push', ...flags, ...(plain ? [] : operands(there.remote.name, pushRefspec(subject, there))))];
}

/** A lease that a later fetch cannot loosen. */
export const exactLease = ({ context }: Subject, { ref, oid }: Known): string =>
  `--force-with-lease=${remoteWord(context, ref)}:${idWord(oid)}`;

export function trackStep({ context, branch, worktree }: Subject, there: Counterpart & { tracking: string }): Step {
  const recipe = setUpstream(context, branch, {
    remote: there.remote.name,
    merge: there.ref,
    tracking: there.tracking,
  });
  // With no name, git takes the branch that is checked out.
  return edit(worktree === '' ? { ...recipe, command: ['branch', '-u', refWord(context, there.tracking)] } : recipe);
}

export const switchStep = (name: string): Step => local('switch', ...operands(name));

/** A fetch that prunes remote-tracking refs, and none of the person's own. `stale` are those that have to go. */
export function pruneSteps({ repo }: Context, remote: Remote, stale: readonly string[]): Step[] {
  const tags = remote.pruneTags?.on ?? repo.config.isOn('fetch.prunetags');
  const sharedWithSvn = repo.config.subsections('svn-remote').length > 0;
  if (!sharedWithSvn && remote.fetch.every(({ dst }) => !dst || dst.startsWith(REMOTES)))
    return [transfer('fetch', '--prune', ...(tags ? ['--no-prune-tags'] : []), ...operands(remote.name))];
  const copies = stale.filter((ref) => ref.startsWith(REMOTES) && !ownedBySvn(repo, ref)).map(shortName);
  return [...(copies.length > 0 ? [local('branch', '-dr', ...operands(...copies))] : []), fetchStep(remote)];
}

export const fetchStep = (remote: Remote, ...flags: string[]): Step =>
  transfer('fetch', ...flags, ...operands(remote.name));

export const assuming = ({ remote, ref, tracking, oid }: Known): Assumption => ({
  remote: remote.name,
  ref,
  tracking,
  oid,
});

/** A name that no branch has, here or on a remote. */
export function freeName({ repo, remotes }: Context, wanted: string, tip: string): string {
  const folders = [HEADS, TAGS, ...remotes.all.map(({ name }) => `${REMOTES}${name}/`)];
  const taken = (name: string): boolean =>
    folders.some((folder) => repo.refs.get(folder + name) ?? refInTheWay(repo.refs, folder + name));
  if (!taken(wanted)) return wanted;
  const stem = `${wanted.replaceAll('/', '-')}-${shortId(tip)}`;
  let name = stem;
  for (let number = 2; taken(name); number++) name = `${stem}-${number}`;
  return name;
}

/** For a copy of a branch. */
export const spareName = (context: Context, name: string, ending: string, tip: string): string =>
  freeName(context, `${name.replace(/^[-+]+/, '')}-${ending}`, tip);

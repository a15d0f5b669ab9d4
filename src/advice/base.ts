import type { Context } from '../model/context.ts';
import { answerFrom, type Listing } from '../model/live.ts';
import { HEADS } from '../model/refname.ts';
import { destinationOf } from '../model/refspec.ts';
import type { Remote } from '../model/remote.ts';
import { remoteHeadOf } from '../model/remote-refs.ts';

/** A remote's default branch, as it is known here. */
export interface Base {
  /** The remote-tracking ref. */
  ref: string;
  oid: string;
  remote: Remote;
  /** The remote's own full name for it. */
  branch: string;
}

export const CUSTOMARY_DEFAULTS = ['main', 'master', 'trunk'].map((name) => HEADS + name);

/** What a check of the remote's fetch URL found, if there was one and it answered. */
export function listingOf({ live }: Context, remote: Remote): (Listing & { ok: true }) | null {
  const listing = answerFrom(live, remote, remote.urls[0], 'fetch');
  return listing?.ok ? listing : null;
}

/** By remote; under null, the project's. Each situation asks for them several times. */
const bases = new WeakMap<Context, { live: Context['live']; found: Map<Remote | null, Base | null> }>();

function once(context: Context, remote: Remote | null, find: () => Base | null): Base | null {
  const known = bases.get(context);
  const { found } = known?.live === context.live ? known : { found: new Map<Remote | null, Base | null>() };
  if (found !== known?.found) bases.set(context, { live: context.live, found });
  if (!found.has(remote)) found.set(remote, find());
  return found.get(remote) ?? null;
}

/** Before 2.48 only a clone records the remote's HEAD, so custom comes last. */
function findDefaultBranch(context: Context, remote: Remote): Base | null {
  const { repo, remotes } = context;
  const recorded = [listingOf(context, remote)?.head, remoteHeadOf(repo, remote)];
  const elsewhere = remotes.all.filter((other) => other !== remote).map((other) => remoteHeadOf(repo, other));
  for (const branch of [...recorded, ...CUSTOMARY_DEFAULTS, ...elsewhere]) {
    const tracking = branch && repo.refs.get(destinationOf(remote.fetch, branch)?.name ?? '');
    if (tracking) return { ref: tracking.name, oid: tracking.oid, remote, branch };
  }
  return null;
}

/** By a check, else by the remote's HEAD as recorded here. */
export const defaultBranchOf = (context: Context, remote: Remote): Base | null =>
  once(context, remote, () => findDefaultBranch(context, remote));

function findBase(context: Context): Base | null {
  const { repo, remotes } = context;
  const followed = CUSTOMARY_DEFAULTS.map(
    (ref) => repo.config.raw(`branch.${ref.slice(HEADS.length)}.remote`).at(-1)?.value,
  );
  for (const name of ['upstream', ...followed, 'origin', ...remotes.configuredNames]) {
    const remote = name === undefined ? undefined : remotes.find(name);
    const base = remote && defaultBranchOf(context, remote);
    if (base) return base;
  }
  return null;
}

/** The default branch of the project that the work is for: a fork's parent before the fork. */
export const baseOf = (context: Context): Base | null => once(context, null, () => findBase(context));

import { type CommandLine, lastFlag } from '../command-line.ts';
import type { Context } from '../context.ts';
import { because, type Reason } from '../reason.ts';
import { expansions } from '../refname.ts';
import { destinationOf } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { sourceOfRevision } from './source.ts';

/** What `--force-with-lease` expects a ref to hold. */
export interface Lease {
  /** null for nothing. */
  oid: string | null;
  /** The remote-tracking ref that gave it, where no value was typed. */
  tracking: string | null;
}

export function leaseFor(context: Context, line: CommandLine, remote: Remote, dst: string): Lease | null {
  const all = line.flags.filter(({ name }) => name === 'force-with-lease');
  const leases = all.slice(all.findLastIndex(({ on }) => !on) + 1).map(({ value }) => value?.split(/:(.*)/s));
  const named = leases.find((lease) => lease && expansions(lease[0] ?? '').includes(dst));
  if (!named && !leases.includes(undefined)) return null;
  const expected = named?.[1];
  if (expected !== undefined)
    return { oid: expected === '' ? null : sourceOfRevision(context, context.repo.head, expected).oid, tracking: null };
  const tracking = context.repo.refs.get(destinationOf(remote.fetch, dst)?.name ?? '');
  return { oid: tracking?.oid ?? null, tracking: tracking?.name ?? null };
}

/** Whether the local ref of the destination's name has held the commit since the remote-tracking ref last moved. */
function wasIncluded({ knowledge }: Context, dst: string, tracking: string, oid: string): boolean | undefined {
  const [own, theirs] = [knowledge.ask('logOf', dst), knowledge.ask('logOf', tracking)];
  if (!own || !theirs) return undefined;
  // The first entry from before then still counts: it is where the ref stood at that time.
  const older = own.findIndex(({ at }) => at < (theirs[0]?.at ?? 0));
  const tips = new Set((older < 0 ? own : own.slice(0, older + 1)).map((entry) => entry.oid));
  return tips.has(oid) || knowledge.ask('reached', [...tips].join(' '), oid)?.has(oid);
}

/** Why the lease does not hold against what the remote has; null if it does. */
export function leaseFault(
  context: Context,
  line: CommandLine,
  { oid, tracking }: Lease,
  dst: string,
  found: string | null,
): Reason | null {
  if (oid !== found) return because('stale-lease', [dst, oid ?? '', found ?? '']);
  const flag = lastFlag(line, 'force-if-includes');
  const setting = flag ? undefined : context.repo.config.flag('push.useforceifincludes');
  if (!(flag ?? setting)?.on || !tracking || !oid) return null;
  return wasIncluded(context, dst, tracking, oid) === false ? because('lease-not-included', [dst, oid], setting) : null;
}

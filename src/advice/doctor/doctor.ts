import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import { endpointsOf } from '../../model/live.ts';
import type { Overview } from '../../model/overview.ts';
import { previewing } from '../../model/preview.ts';
import { finished, type Work } from '../../model/work.ts';
import { bad, dim, type Span, warn } from '../../text/span.ts';
import { ambiguousNames, missingRemotes, orphanBranchConfig, refusedPushes, upstreams } from './branches.ts';
import { checkedOutBranch } from './checked-out.ts';
import type { Examination, Finding, Severity, Visit } from './finding.ts';
import { unknownKeys } from './keys.ts';
import { damagedRefs, danglingHeads, locks, orphanTrackingRefs, shallowHistory } from './refs.ts';
import { collisions, dangerousRefspecs, invalidRefspecs } from './refspecs.ts';
import {
  halfSetUp,
  insecureTransports,
  legacyRemotes,
  malformedUrls,
  moved,
  pushesElsewhere,
  secrets,
  unreachable,
} from './remotes.ts';
import { caseClashes, movedTags, skippedBranches, staleTrackingRefs } from './server.ts';
import { submoduleUrls } from './submodules.ts';

const EXAMINATIONS: readonly Examination[] = [
  ...[invalidRefspecs, collisions, dangerousRefspecs, unknownKeys],
  ...[
    unreachable,
    moved,
    malformedUrls,
    halfSetUp,
    secrets,
    insecureTransports,
    pushesElsewhere,
    legacyRemotes,
    submoduleUrls,
  ],
  ...[missingRemotes, upstreams, refusedPushes, ambiguousNames, orphanBranchConfig],
  ...[locks, damagedRefs, danglingHeads, orphanTrackingRefs, shallowHistory],
  ...[staleTrackingRefs, movedTags, skippedBranches, caseClashes],
];

export const SEVERITIES: Record<Severity, Span> = { error: bad('error'), warning: warn('warning'), note: dim('note') };
const ORDER = Object.keys(SEVERITIES);

/** Every finding, the gravest first. */
export function* diagnosing(context: Context, overview: Overview, visit: Visit): Work<Finding[]> {
  let found: Finding[] = [];
  for (const examine of EXAMINATIONS) {
    const seen = examine(context, overview, visit);
    found = found.concat(Array.isArray(seen) ? seen : yield* seen);
    yield overview.branches.length;
  }
  // The checked-out branch is judged by its pull, whose fetch is kept once it has been worked out.
  if (visit.thorough) yield* previewing(context, 'pull', []);
  return [...(visit.thorough ? checkedOutBranch(context, found, visit.now) : []), ...found].sort(
    (a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity),
  );
}

export const diagnose = (context: Context, overview: Overview): Finding[] =>
  finished(diagnosing(context, overview, { now: Date.now(), thorough: true }));

export const ALL_WELL = 'Nothing is wrong that can be seen from here.';

/** What only the remotes could tell; null once they have all been asked. */
export function unseenBy({ remotes, live }: Context): string | null {
  const unasked = remotes.all.filter((remote) => endpointsOf(remote).some(({ key }) => !live.has(key)));
  if (unasked.length === 0) return null;
  return `Not looked at: whether ${few(unasked.map(({ name }) => name))} can be reached, and what has moved or gone there since the last fetch.`;
}

export const needsAttention = ({ severity }: Finding): boolean => severity !== 'note';

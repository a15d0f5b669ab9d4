import type { Context } from '../../model/context.ts';
import type { Overview } from '../../model/overview.ts';
import { bad, dim, type Span, warn } from '../../text/span.ts';
import { ambiguousNames, missingRemotes, orphanBranchConfig, refusedPushes, upstreams } from './branches.ts';
import type { Examination, Finding, Severity } from './finding.ts';
import { unknownKeys } from './keys.ts';
import { brokenRefs, orphanTrackingRefs, shallowHistory, staleTrackingRefs } from './refs.ts';
import { collisions, dangerousRefspecs, invalidRefspecs } from './refspecs.ts';
import { halfSetUp, insecureTransports, legacyRemotes, pushesElsewhere, secrets, unreachable } from './remotes.ts';

const EXAMINATIONS: readonly Examination[] = [
  ...[invalidRefspecs, collisions, dangerousRefspecs, unknownKeys],
  ...[unreachable, halfSetUp, secrets, insecureTransports, pushesElsewhere, legacyRemotes],
  ...[missingRemotes, upstreams, refusedPushes, ambiguousNames, orphanBranchConfig],
  ...[brokenRefs, staleTrackingRefs, orphanTrackingRefs, shallowHistory],
];

export const SEVERITIES: Record<Severity, Span> = { error: bad('error'), warning: warn('warning'), note: dim('note') };
const ORDER = Object.keys(SEVERITIES);

/** Every finding, the gravest first. */
export function diagnose(context: Context, overview: Overview): Finding[] {
  return EXAMINATIONS.flatMap((examine) => examine(context, overview)).sort(
    (a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity),
  );
}

export const needsAttention = ({ severity }: Finding): boolean => severity !== 'note';

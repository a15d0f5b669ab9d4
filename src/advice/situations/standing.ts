/* How a branch stands to a counterpart that exists. */
import { ageOf } from '../../explain/places.ts';
import { lastFetchOf } from '../../model/fetch-head.ts';
import { plural } from '../../text/span.ts';
import { listingOf } from '../base.ts';
import { byHand, type Way } from '../way.ts';
import { need } from './asking.ts';
import type { Account } from './codes.ts';
import { type Comparison, logOf, MOST_EXAMINED, oursOf, theirsOf, twinsAmong } from './comparison.ts';
import { fastForward, forceWays, joiningWays, mergeWay, pushWays, rebaseWay } from './joining.ts';
import { ownRewrite, shedOf } from './own-rewrite.ts';
import { fetchStep } from './steps.ts';
import { theirRewrite } from './their-rewrite.ts';
import { unloggedRewrite } from './unlogged-rewrite.ts';
import { authorsOf, commits, named, them } from './wording.ts';

export function ageSentence({ context, there, now }: Comparison): string {
  const listing = listingOf(context, there.remote);
  const known = listing
    ? ({ basis: 'live', at: listing.at } as const)
    : ({ basis: 'last-fetch', at: lastFetchOf(context.repo, there.remote) } as const);
  return `That is ${listing ? 'as ' : ''}${ageOf(known, now)}.`;
}

export function level(comparison: Comparison): Account {
  const summary = `${comparison.name} is level with ${comparison.there.name}.`;
  return { code: 'level', label: 'level', summary, evidence: [ageSentence(comparison)], ways: [] };
}

function ahead(comparison: Comparison): Account {
  const { name, there, counts } = comparison;
  const ways = pushWays(comparison, `Push ${them(counts.ahead)} to ${there.name}`);
  return {
    code: 'ahead',
    label: 'ahead',
    summary: `${name} has ${commits(counts.ahead)} that ${there.name} lacks.`,
    evidence: [ageSentence(comparison)],
    ways:
      ways.length > 0 ? ways : [byHand(`Choose where to push: ${there.remote.name} is a mirror, or takes no pushes`)],
  };
}

export function behind(comparison: Comparison): Account {
  const { name, there, counts } = comparison;
  const shed = there.takesPushes ? shedOf(comparison) : [];
  const undone = shed.length > 0 ? [`${name} once held ${named(shed)}, and was moved back.`] : [];
  return {
    code: 'behind',
    label: 'behind',
    summary: `${there.name} has ${commits(counts.behind)} that ${name} lacks.`,
    evidence: [...undone, ageSentence(comparison)],
    ways: [fastForward(comparison), ...(shed.length > 0 ? forceWays(comparison) : [])],
  };
}

function shallow({ name, there }: Comparison): Account {
  return {
    code: 'shallow',
    label: 'history cut off',
    summary: `This clone is too shallow to tell how ${name} stands to ${there.name}.`,
    evidence: ['Its history stops before the two meet, so related branches look unrelated.'],
    ways: [{ goal: 'Fetch the rest of the history, then look again', steps: [fetchStep(there.remote, '--unshallow')] }],
  };
}

function unrelated(comparison: Comparison): Account {
  const { name, there, counts } = comparison;
  const apart = (way: Way): Way => (way.shape ? { ...way, shape: { ...way.shape, related: false } } : way);
  return {
    code: 'unrelated',
    label: 'unrelated',
    summary: `${name} and ${there.name} have no commit in common.`,
    evidence: [`Each was started on its own: ${commits(counts.ahead)} here, and ${counts.behind} there.`],
    ways: [rebaseWay(comparison), mergeWay(comparison, '--allow-unrelated-histories'), ...forceWays(comparison)].map(
      apart,
    ),
  };
}

export function diverged(comparison: Comparison): Account {
  const { name, branch, there, counts } = comparison;
  const unlogged = logOf(comparison, branch.ref).length === 0;
  const twins = counts.ahead > MOST_EXAMINED ? [] : twinsAmong(comparison, oursOf(comparison));
  return {
    code: 'diverged',
    label: 'both have new',
    summary: `Both have new commits: ${counts.ahead} on ${name}, and ${counts.behind} on ${there.name}.`,
    evidence: [
      `${there.name} has ${plural(counts.behind, 'commit')} by ${authorsOf(theirsOf(comparison, 50))} that you lack.`,
      ...(twins.length > 0 ? [`Each side has its own version of ${named(twins)}. A merge keeps both.`] : []),
      ...(unlogged ? [`${name} has no reflog, so nothing shows whether either side was rewritten.`] : []),
      ageSentence(comparison),
    ],
    ways: [...joiningWays(comparison), ...forceWays(comparison)],
  };
}

export function standingOf(comparison: Comparison): Account {
  const { context, tip, there, counts } = comparison;
  if (counts.ahead === 0) return counts.behind === 0 ? level(comparison) : behind(comparison);
  if (counts.behind === 0) return theirRewrite(comparison) ?? unloggedRewrite(comparison) ?? ahead(comparison);
  if (counts.cutOff) return shallow(comparison);
  const rewrite = theirRewrite(comparison) ?? ownRewrite(comparison);
  if (rewrite) return rewrite;
  if (need(context, 'divergence', tip, there.oid).base === null) return unrelated(comparison);
  return unloggedRewrite(comparison) ?? diverged(comparison);
}

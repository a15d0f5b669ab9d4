/* A preview in one line, and what stands in its way. */

import { say } from '../../explain/reasons.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { Preview } from '../../model/preview.ts';
import type { Reason } from '../../model/reason.ts';
import { shortName } from '../../model/refname.ts';
import type { Result, Update } from '../../model/update.ts';
import { withResult } from '../../model/update.ts';
import { bad, dim, good, type Line, line, plural, warn } from '../../text/span.ts';
import type { Join, Way } from '../way.ts';
import { byHand } from '../way.ts';
import { conflictsIn } from '../way-review.ts';
import { slipIn, waysPast } from './ways.ts';

export interface PreviewAdvice {
  verdict: Line;
  /** Best first; empty where the command does what it seems meant to. */
  ways: Way[];
  /** The files at which a pull would stop; null where that is not known, or nothing is joined. */
  conflicts: string[] | null;
}

/** What a pull merges or replays, as the `conflicts` question takes it. */
export function joinOf({ repo, knowledge }: Context, { integration }: Preview): Join | null {
  const [head, second] = integration?.heads ?? [];
  const how = integration?.outcome;
  if ((how !== 'merge' && how !== 'rebase') || !head?.newOid || second || !repo.head.oid) return null;
  const theirs = head.place.refs.get(head.src ?? '')?.peeled ?? head.newOid;
  // A pull leaves out what came before the fork point.
  const oldest = integration?.replayed?.length === integration?.counts?.ahead ? undefined : integration?.replayed?.[0];
  const from = how === 'rebase' && oldest ? knowledge.ask('commits', oldest.oid)?.[0]?.parents[0] : undefined;
  return { how, ours: repo.head.oid, theirs, from };
}

const VERBS: Partial<Record<Result, string>> = {
  forced: 'overwrites',
  delete: 'deletes',
  create: 'creates',
  'fast-forward': 'fast-forwards',
  unknown: 'may change',
};

const namesOf = (updates: readonly Update[]): string =>
  few(
    updates.slice(0, 3).map(({ dst, src }) => shortName(dst ?? src ?? '')),
    updates.length,
  );

function transferVerdict({ command, updates, places }: Preview): Line {
  const effects = Object.entries(VERBS).flatMap(([result, verb]) => {
    const rows = withResult(updates, result as Result).filter(({ dst }) => dst !== null);
    return rows.length > 0 ? [{ result, text: `${verb} ${namesOf(rows)}` }] : [];
  });
  const old = places.some(({ basis }) => basis !== 'live') && dim(' (as of the last fetch)');
  if (effects.length === 0)
    return line(good('✓ '), command === 'push' ? 'There is nothing to push' : 'It changes no ref here', old);
  const doubt = effects.some(({ result }) => result === 'unknown');
  const mark = /forced|delete/.test(effects[0]?.result ?? '') ? warn('! ') : doubt ? dim('? ') : good('✓ ');
  return line(mark, `It ${effects.map(({ text }) => text).join('; ')}`, !doubt && old);
}

function pullVerdict({ repo }: Context, preview: Preview, conflicts: readonly string[] | null): Line | null {
  const { outcome, counts, replayed } = preview.integration ?? {};
  const name = shortName(repo.head.ref ?? 'HEAD');
  const theirs = counts ? plural(counts.behind, 'commit') : 'their commits';
  if (!outcome) return null;
  if (conflicts?.length) return line(warn('! '), `The ${outcome} stops at a conflict in ${few(conflicts)}`);
  const clean = conflicts ? ', with no conflict' : ', unless files conflict';
  if (outcome === 'merge') return line(good('✓ '), `It merges ${theirs} into ${name}${clean}`);
  if (outcome === 'rebase')
    return line(good('✓ '), `It replays ${replayed?.length ?? 'all'} of your commits on theirs${clean}`);
  if (outcome === 'fast-forward') return line(good('✓ '), `It fast-forwards ${name} by ${theirs}`);
  if (outcome === 'unknown') return line(dim('? '), `What it does to ${name} is not known before its fetch`);
  return line(
    good('✓ '),
    `${name} already has all of their commits`,
    preview.places[0]?.basis !== 'live' && dim(' (as of the last fetch)'),
  );
}

/** The first thing that makes git fail, with its row if it has one. */
function obstacleOf({ refused, failures, updates, integration }: Preview): { reason: Reason; update?: Update } | null {
  const rejected = withResult(updates, 'rejected');
  // A ref that only falls with another has no cause of its own.
  const update = rejected.find(({ verdict }) => !/^(atomic|falls-together)$/.test(verdict.rule)) ?? rejected[0];
  const stop = refused ?? failures[0];
  if (stop) return { reason: stop };
  if (update) return { reason: update.verdict, update };
  const reason = integration?.outcome === 'refused' ? integration.why.at(-1) : undefined;
  return reason ? { reason } : null;
}

export function adviceOn(context: Context, preview: Preview, now: number): PreviewAdvice {
  const obstacle = obstacleOf(preview);
  if (obstacle) {
    const { cause = say(obstacle.reason), ways } = waysPast({ context, preview, now, ...obstacle });
    const rejected = withResult(preview.updates, 'rejected');
    const what = obstacle.update
      ? `${namesOf(rejected)} ${rejected.length === 1 ? 'is' : 'are'} rejected`
      : 'git refuses';
    return { verdict: line(bad(`✗ ${what}: `), cause), ways, conflicts: null };
  }
  const slip = slipIn(preview);
  if (slip) return { verdict: line(warn('! '), slip.cause), ways: slip.ways, conflicts: null };
  const behind = preview.notes.find(({ rule }) => rule === 'submodule-left-behind');
  if (behind)
    return {
      verdict: line(warn('! '), say(behind)),
      ways: [byHand(`Push from inside ${behind.args[0]} first`)],
      conflicts: null,
    };
  const join = preview.notModelled.length === 0 ? joinOf(context, preview) : null;
  const conflicts = (join && conflictsIn(context, [join])) ?? null;
  return { verdict: pullVerdict(context, preview, conflicts) ?? transferVerdict(preview), ways: [], conflicts };
}

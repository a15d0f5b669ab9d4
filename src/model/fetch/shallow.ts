import { type CommandLine, isOn } from '../command-line.ts';
import type { Context } from '../context.ts';
import { neighbourAt, tipsOf } from '../neighbour.ts';
import { because, type Reason } from '../reason.ts';
import { shortName } from '../refname.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import { filtered, type Work } from '../work.ts';
import type { Wanted } from './map.ts';

const DEPTH_FLAGS = ['depth', 'deepen', 'shallow-since', 'shallow-exclude', 'unshallow'];

export const changesDepth = (line: CommandLine): boolean => DEPTH_FLAGS.some((flag) => isOn(line, flag));

/** The refs of a shallow remote whose history stops at a commit that this repository has not taken in. */
export function* cutShort(
  context: Context,
  line: CommandLine,
  place: RemoteRefs,
  wanted: readonly Wanted[],
): Work<Wanted[]> {
  const { repo, knowledge } = context;
  const neighbour = changesDepth(line) ? null : neighbourAt(context, place);
  const edge = [...(neighbour?.repo.shallow ?? [])].filter((oid) => !repo.shallow.has(oid));
  if (!neighbour || edge.length === 0) return [];
  const changing = yield* filtered(wanted, ({ oid, dst }) => oid && repo.refs.get(dst ?? '')?.oid !== oid);
  if (changing.length === 0) return [];
  const taken = knowledge.ask('reached', tipsOf(repo.refs), ...edge);
  const strange = edge.filter((oid) => taken && !taken.has(oid));
  if (strange.length === 0) return [];
  return changing.filter(
    ({ oid }) =>
      oid && knowledge.ask('object', oid) === null && knowledge.ask('reachedAt', neighbour.id, oid, ...strange)?.size,
  );
}

/**
 * git rejects each source once. It lets a second use of one through, and looks again for tags to follow. Those are
 * written if the commits beyond the remote's edge are here, and the remote does not tell which these are.
 */
export function metAgain(cut: Iterable<Wanted>): Map<Wanted, Reason> {
  const rejected = new Set<string>();
  const doubts = new Map<Wanted, Reason>();
  for (const wanted of cut) {
    if (rejected.has(wanted.src)) doubts.set(wanted, because('shallow-twice', [shortName(wanted.src)]));
    else if (wanted.cause.rule === 'tag-followed') doubts.set(wanted, because('shallow-tag'));
    rejected.add(wanted.src);
  }
  return doubts;
}

import { type CommandLine, isOn } from '../command-line.ts';
import type { Context } from '../context.ts';
import { neighbourAt, tipsOf } from '../neighbour.ts';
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

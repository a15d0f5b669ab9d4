import { type CommandLine, isOn } from '../command-line.ts';
import type { Context } from '../context.ts';
import { neighbourAt, tipsOf } from '../neighbour.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import type { Wanted } from './map.ts';

const MOVES_THE_EDGE = ['update-shallow', 'depth', 'deepen', 'shallow-since', 'shallow-exclude', 'unshallow'];

/** The refs of a shallow remote whose history stops at a commit that this repository has not taken in. */
export function cutShort(context: Context, line: CommandLine, place: RemoteRefs, wanted: readonly Wanted[]): Wanted[] {
  const { repo, knowledge } = context;
  const changing = wanted.filter(({ oid, dst }) => oid && repo.refs.get(dst ?? '')?.oid !== oid);
  if (changing.length === 0 || MOVES_THE_EDGE.some((flag) => isOn(line, flag))) return [];
  const neighbour = neighbourAt(context, place);
  const edge = [...(neighbour?.repo.shallow ?? [])].filter((oid) => !repo.shallow.has(oid));
  if (!neighbour || edge.length === 0) return [];
  const taken = knowledge.ask('reached', tipsOf(repo.refs), ...edge);
  const strange = edge.filter((oid) => taken && !taken.has(oid));
  if (strange.length === 0) return [];
  return changing.filter(
    ({ oid }) =>
      oid && knowledge.ask('object', oid) === null && knowledge.ask('reachedAt', neighbour.id, oid, ...strange)?.size,
  );
}

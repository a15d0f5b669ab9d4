import type { Knowledge } from './knowledge.ts';
import type { LiveRefs } from './live.ts';
import { overlay } from './refs.ts';
import { Remotes } from './remote.ts';
import type { Repository } from './repository.ts';

/** All that a rule may look at. */
export interface Context {
  repo: Repository;
  remotes: Remotes;
  knowledge: Knowledge;
  live: LiveRefs;
  /** While refspecs are being edited: the remotes as they were when the remote-tracking refs were fetched. */
  witnesses?: Remotes;
}

export function contextOf(repo: Repository, knowledge: Knowledge, live: LiveRefs = new Map()): Context {
  return { repo, remotes: new Remotes(repo), knowledge, live };
}

/** The context as it will be once these refs are set, or deleted (null). */
export function withRefs(context: Context, changes: readonly (readonly [name: string, oid: string | null])[]): Context {
  const refs = overlay(context.repo.refs, new Map(changes.map(([name, oid]) => [name, oid ? { name, oid } : null])));
  return { ...context, repo: { ...context.repo, refs } };
}

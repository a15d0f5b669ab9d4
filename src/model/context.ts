import type { Knowledge } from './knowledge.ts';
import type { LiveRefs } from './live.ts';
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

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
}

export function contextOf(repo: Repository, knowledge: Knowledge, live: LiveRefs = new Map()): Context {
  return { repo, remotes: new Remotes(repo), knowledge, live };
}

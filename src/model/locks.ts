/* git changes no ref whose lock file is there already, whether another git holds it or one that was killed left it. */

import type { Context } from './context.ts';
import type { Locks, Neighbour } from './questions/disk.ts';
import { because, type Reason } from './reason.ts';
import { changesRef, rejected, type Update } from './update.ts';
import { has } from './version.ts';

const locked = (ref: string, path: string | null | undefined): Reason | null =>
  path ? because('ref-locked', [ref, path]) : null;

function lockAgainst(locks: Locks, { repo }: Neighbour, ref: string, result: Update['result']): Reason | null {
  const own = locks.refs.get(ref) ?? locks.refs.get(repo.refs.get(ref)?.target ?? '');
  // A lock below the name keeps a folder where the new ref's file has to go.
  const below = result === 'create' ? [...locks.refs].find(([name]) => name.startsWith(`${ref}/`))?.[1] : null;
  // HEAD logs the moves of its branch, which later gits do without if they must.
  const head = repo.head.ref === ref && !has(repo.version, 'batchSurvivesLock') ? locks.refs.get('HEAD') : null;
  return locked(ref, locks.table ?? own ?? below ?? head ?? (result === 'delete' ? locks.packed : null));
}

/** What keeps this ref from being changed in this way, if anything does. */
export function lockOn({ knowledge }: Context, owner: Neighbour, ref: string, result: Update['result']): Reason | null {
  const locks = knowledge.ask('locks', owner.id);
  return locks ? lockAgainst(locks, owner, ref, result) : null;
}

/** Rejects each change to a ref that is locked in the repository which keeps it. */
export function withoutLocked({ knowledge }: Context, owner: Neighbour, updates: Update[]): Update[] {
  const mayChange = (update: Update): boolean => changesRef(update) || update.verdict.rule === 'not-fetched-yet';
  const locks = updates.some(mayChange) ? knowledge.ask('locks', owner.id) : undefined;
  if (!locks || (locks.refs.size === 0 && !locks.packed && !locks.table)) return updates;
  return updates.map((update) => {
    const lock = mayChange(update) && lockAgainst(locks, owner, update.dst ?? '', update.result);
    return lock ? rejected(update, lock) : update;
  });
}

/** What stops a merge or a rebase. Even one with nothing to do notes where HEAD was. */
export function lockOnIntegration({ repo, knowledge }: Context, moves: boolean): Reason | null {
  const locks = knowledge.ask('locks', '');
  if (!locks) return null;
  if (moves && locks.index) return because('index-locked', [locks.index]);
  const written = [...(repo.head.oid ? ['ORIG_HEAD'] : []), ...(moves ? ['HEAD', repo.head.ref ?? 'HEAD'] : [])];
  return written.map((ref) => locked(ref, locks.table ?? locks.refs.get(ref))).find(Boolean) ?? null;
}

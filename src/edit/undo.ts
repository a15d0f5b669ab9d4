/* Taking back what the journal holds, or finishing what it holds half of. */
import type { Git } from '../git/git.ts';
import { REMOTES } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { isHalfDone } from '../reader/journal.ts';
import { readRepository } from '../reader/repository.ts';
import { bring, clearOwnLocks } from './journal/bring.ts';
import { type Change, NOT_KNOWN, type Side } from './journal/change.ts';
import { changeOf, drop, type Entry, entriesOf, mark, release, rewrite, type Unreadable } from './journal/entries.ts';
import { halfDone, rollBack } from './journal/roll-back.ts';
import { type Part, partsOf, presentOf } from './journal/standing.ts';
import { refusal } from './recipe.ts';

export type { Entry, Part, Unreadable };

export interface Journal {
  /** In the order that undo takes them: anything half done, then the rest from the newest. */
  entries: Entry[];
  unreadable: Unreadable[];
  /** An unreadable entry keeps its place: whoever means the last change would not expect an older one to be undone. */
  next: Entry | Unreadable | undefined;
}

export function readJournal(commonDir: string): Journal {
  const idle = entriesOf(commonDir).filter(({ busy }) => !busy);
  const first = idle.filter((entry) => 'title' in entry && isHalfDone(entry));
  const all = [...first, ...idle.filter((entry) => !first.includes(entry))];
  return {
    entries: all.filter((entry) => 'title' in entry),
    unreadable: all.filter((entry) => 'fault' in entry),
    next: all[0],
  };
}

/** An entry beside the repository as it is now. */
export interface Prospect {
  entry: Entry;
  change: Change;
  /** As seen on the way back. */
  parts: Part[];
}

export function prospectOf(repo: Repository, entry: Entry): Prospect | Unreadable {
  const change = changeOf(entry);
  return 'fault' in change ? change : { entry, change, parts: partsOf(repo, change, 'before') };
}

function requireChange(entry: Entry): Change {
  const change = changeOf(entry);
  if ('fault' in change) throw refusal(`${entry.path} cannot be read: ${change.fault}.`, 'Look at the journal again.');
  return change;
}

export interface Undone {
  change: Change;
  /** For each remote that is no more, how many refs were fetched under its name meanwhile. They stay. */
  strays: [remote: string, refs: number][];
}

function straysOf(before: Repository, after: Repository): Undone['strays'] {
  const remotes = after.config.subsections('remote');
  return before.config
    .subsections('remote')
    .filter((name) => !remotes.includes(name))
    .map((name): [string, number] => [name, after.refs.count(`${REMOTES}${name}/`)])
    .filter(([, count]) => count > 0);
}

function requireFree(repo: Repository, change: Change, side: Side): void {
  const stuck = partsOf(repo, change, side).find(({ obstacle }) => obstacle);
  if (stuck)
    throw refusal(
      `${stuck.name} ${stuck.obstacle}. Nothing was written.`,
      'Take it back or leave it instead, and put the rest right by hand.',
    );
}

/** Needs only the change's own keys and refs to be as it left them. */
export async function undo(git: Git, found: Entry): Promise<Undone> {
  const repo = await readRepository(git);
  const change = requireChange(found);
  requireFree(repo, change, 'before');
  const interrupted = found.progress !== 'done';
  const entry = interrupted ? found : mark(found, 'undoing');
  try {
    if (interrupted) clearOwnLocks(repo, change);
    const now = await bring(git, repo, change, 'before');
    drop(entry);
    return { change, strays: straysOf(repo, now) };
  } catch (error) {
    throw interrupted ? halfDone(error) : await rollBack(git, entry, change, error);
  } finally {
    release(entry);
  }
}

/** Only git can complete a run, so one that was cut short is kept as far as it got. */
function asFarAsItGot(repo: Repository, change: Change): Change {
  const refs = change.refs.filter(({ name, after }) => after !== NOT_KNOWN && after === presentOf(repo, name));
  return { ...change, refs };
}

/** Leaves a half-done change made, whether it was being made or being undone. */
export async function finish(git: Git, entry: Entry): Promise<void> {
  const repo = await readRepository(git);
  const change = requireChange(entry);
  const cutShort = entry.kind === 'run' && entry.progress === 'doing';
  if (!cutShort) requireFree(repo, change, 'after');
  try {
    clearOwnLocks(repo, change);
    if (cutShort) rewrite(entry, asFarAsItGot(repo, change));
    else await bring(git, repo, change, 'after');
    mark(entry, 'done');
  } catch (error) {
    throw halfDone(error);
  }
}

export { drop as forget };

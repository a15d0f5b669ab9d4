/* Runs git commands under one journal entry, which ends up holding what they really changed here. */

import type { Git } from '../git/git.ts';
import { messageOf } from '../model/problem.ts';
import { HEADS, REMOTES } from '../model/refname.ts';
import { underExcept } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';
import { maskSecrets } from '../model/secrets.ts';
import { readRepository } from '../reader/repository.ts';
import { configEditsOf, sealedFile } from './apply.ts';
import { logPath } from './journal/bring.ts';
import { type Change, type ConfigEdit, changesHere, type Pushed, type RefEdit } from './journal/change.ts';
import { begin, drop, mark, release, rewrite } from './journal/entries.ts';
import type { Sealable } from './journal/sealing.ts';
import { presentOf, storedPath } from './journal/standing.ts';
import type { FileChange } from './plan.ts';
import { localConfigPath } from './recipe.ts';

/** What a run may change. Anything else that changes meanwhile is someone else's doing, and is not recorded. */
export interface Scope {
  title: string;
  /** Refs that are expected to move, each with its new value. */
  foreseen: ReadonlyMap<string, string | null>;
  /** Of the refs that are not foreseen and not remote-tracking ones, and HEAD. */
  mayMove(name: string): boolean;
  writesConfig: boolean;
  foreseenFiles?: readonly FileChange[];
  pushed: Pushed[];
}

export interface Recorded {
  before: Repository;
  after: Repository;
  /** Whether there is something here for undo to take back. */
  undoable: boolean;
  /** Why the outcome could not be written down. What was foreseen still is. */
  journalFault: string | null;
}

function namesIn(repo: Repository, { foreseen, mayMove }: Scope): string[] {
  const own = underExcept(repo.refs, 'refs/', [REMOTES]).map(({ name }) => name);
  return [...foreseen.keys(), ...[...own, 'HEAD'].filter(mayMove)];
}

function configEdits(before: Repository, after: Repository): ConfigEdit[] {
  const path = localConfigPath(before);
  const [old = null, now = null] = [before, after].map(({ config }) => config.files.get(path)?.bytes);
  return configEditsOf(before, old === now ? [] : [{ path, before: old, after: now }]);
}

const masked = (pushed: readonly Pushed[]): Pushed[] =>
  pushed.map((row) => ({ ...row, remote: maskSecrets(row.remote) }));

export async function recordRun<Result extends { pushed: Pushed[] }>(
  git: Git,
  scopeIn: (repo: Repository) => Scope,
  work: (before: Repository) => Promise<Result>,
): Promise<Result & Recorded> {
  const before = await readRepository(git);
  const scope = scopeIn(before);
  const names = namesIn(before, scope);
  // Deleting a branch deletes its reflog, so each has to be read beforehand. HEAD's own is left to tell the story.
  const logged = names.filter((name) => name.startsWith(HEADS) || (name !== 'HEAD' && scope.foreseen.has(name)));
  const logs = new Map<string, Sealable | null>(logged.map((name) => [name, sealedFile(logPath(before, name))]));
  const edits = (values: Iterable<readonly [string, string | null]>): RefEdit[] =>
    Array.from(values, ([name, after]) => ({
      name,
      before: presentOf(before, name),
      after,
      log: { before: logs.get(name) },
    })).filter((edit) => edit.before !== edit.after);
  const foreseen: Change = {
    title: scope.title,
    kind: 'run',
    worktree: storedPath(before, before.location.gitDir),
    config: configEditsOf(before, scope.foreseenFiles ?? []),
    files: [],
    refs: edits(scope.foreseen),
    pushed: masked(scope.pushed),
  };
  const entry = begin(before.location.commonDir, foreseen);
  try {
    const result = await work(before);
    const after = await readRepository(git);
    const refs = edits(
      Array.from(new Set([...namesIn(before, scope), ...namesIn(after, scope)]), (name) => [
        name,
        presentOf(after, name),
      ]),
    );
    for (const { name, log } of refs) if (logs.has(name)) log.after = sealedFile(logPath(after, name));
    const config = scope.writesConfig ? configEdits(before, after) : [];
    const change = { ...foreseen, config, refs, pushed: masked(result.pushed) };
    const recorded = { ...result, before, after, undoable: changesHere(change), journalFault: null };
    try {
      if (!changesHere(change) && change.pushed.length === 0) drop(entry);
      else {
        rewrite(entry, change);
        mark(entry, 'done');
      }
      return recorded;
    } catch (error) {
      return { ...recorded, journalFault: messageOf(error) };
    }
  } finally {
    release(entry);
  }
}

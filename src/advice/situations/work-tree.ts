/* Steps that need the branch's files: where they run, and how uncommitted work gets through them. */

import type { Step } from '../../edit/step.ts';
import { pathOf } from '../../explain/places.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { WorkTreeChanges } from '../../model/knowledge.ts';
import { shortName } from '../../model/refname.ts';
import { byHand, inWorktree, local, type Way } from '../way.ts';
import { need, want } from './asking.ts';
import { idWord, switchStep } from './steps.ts';
import type { Subject } from './subject.ts';
import { them } from './wording.ts';

const NO_CHANGES: WorkTreeChanges = { staged: [], unstaged: [], untracked: [], unmerged: [] };

export function changesOf(context: Context, worktree: string): WorkTreeChanges {
  if (!worktree && !context.repo.location.workTree) return NO_CHANGES;
  return (worktree ? want(context, 'changesIn', worktree) : want(context, 'workTree')) ?? NO_CHANGES;
}

export const changedFiles = ({ staged, unstaged }: WorkTreeChanges): string[] => [...new Set([...staged, ...unstaged])];

function foldersOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

/** Those of `paths` that are among `incoming`, or in the way of one as a file or as a folder. */
export function overwritten(paths: readonly string[], incoming: readonly string[]): string[] {
  const files = new Set(incoming);
  const folders = new Set(incoming.flatMap(foldersOf));
  return paths.filter((path) => files.has(path) || folders.has(path) || foldersOf(path).some((up) => files.has(up)));
}

/** Those of the paths that going from one commit to the other would write. */
export function inTheWay(context: Context, paths: readonly string[], from: string, to: string): string[] {
  if (paths.length === 0 || from === to) return [];
  return overwritten(paths, want(context, 'changedPaths', from, to) ?? []);
}

export const stashed = (steps: readonly Step[]): Step[] => [local('stash'), ...steps, local('stash', 'pop', '--index')];

export const runIn = (worktree: string, steps: readonly Step[]): Step[] =>
  steps.map((step) => (worktree ? inWorktree(worktree, step) : step));

/** A way whose first steps move the branch, and so need it checked out. */
export interface Move extends Omit<Way, 'steps'> {
  /** The commit whose files come in. */
  onto: string;
  /** `dirty`: there are uncommitted changes that the steps have to carry. */
  steps(dirty: boolean): Step[];
  after?: readonly Step[];
}

export const autostash = (dirty: boolean): string[] => (dirty ? ['--autostash'] : []);

export function moving({ context, name, tip, worktree }: Subject, { onto, steps, after = [], ...way }: Move): Way {
  const { repo } = context;
  const { head, location } = repo;
  if (worktree === null && !location.workTree) return byHand(`Check ${name} out in a worktree, then look again`);
  const changes = changesOf(context, worktree ?? '');
  const start = worktree === null ? (head.oid ?? '') : tip;
  const blocking = [...new Set([tip, onto].flatMap((to) => inTheWay(context, changes.untracked, start, to)))];
  const where = worktree ? ` in ${pathOf(repo, worktree)}` : '';
  if (blocking.length > 0)
    return byHand(
      `Move the untracked ${few(blocking)}${where} aside, since git would overwrite ${them(blocking.length)}`,
    );
  const dirty = changedFiles(changes).length > 0;
  if (worktree !== null) return { ...way, steps: [...runIn(worktree, steps(dirty)), ...after] };

  if (need(context, 'operation', '') || changes.unmerged.length > 0 || !head.oid)
    return byHand(`Finish what is under way in this worktree, then switch to ${name}`);
  const back = head.ref ? switchStep(shortName(head.ref)) : local('switch', '--detach', idWord(head.oid));
  const visit = [switchStep(name), ...steps(false), back];
  return { ...way, steps: [...(dirty ? stashed(visit) : visit), ...after] };
}

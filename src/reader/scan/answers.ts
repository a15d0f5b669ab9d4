import type { UnsavedAnswers } from '../../model/questions/unsaved.ts';
import { type Batches, oneByOne, type Sources } from '../answers/batch.ts';

/** Loaded on first use, since only a scan asks. */
export function unsavedAnswers(sources: Sources): Batches<UnsavedAnswers> {
  return {
    worktrees: oneByOne(async () => (await import('./worktrees.ts')).worktreesOf(sources)),
    storedSubmodules: oneByOne(async () => (await import('./worktrees.ts')).storedSubmodules(sources)),
  };
}

import { changedPaths, commitsToReplay } from '../../git/plumbing.ts';
import type { ContentAnswers } from '../../model/questions/content.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

export function contentAnswers(sources: Sources): Batches<ContentAnswers> {
  const { git } = sources;
  return {
    replay: oneByOne((upstream, head) => commitsToReplay(git, upstream, head)),
    changedPaths: oneByOne((from, to) => changedPaths(git, from, to)),
    // Loaded on first use, with Node's hashing and compression: most looks compare no files.
    merged: async (questions) => (await import('../content/merged.ts')).findMerged(sources, questions),
    conflicts: oneByOne(async (how, ours, theirs, from) =>
      (await import('../content/conflicts.ts')).conflictsOf(sources, { how, ours, theirs, from: from || theirs }),
    ),
  };
}

import { changedPaths, commitsToReplay } from '../../git/plumbing.ts';
import type { ContentAnswers } from '../../model/questions/content.ts';
import { conflictsOf } from '../content/conflicts.ts';
import { findMerged } from '../content/merged.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

export function contentAnswers(sources: Sources): Batches<ContentAnswers> {
  const { git } = sources;
  return {
    replay: oneByOne((upstream, head) => commitsToReplay(git, upstream, head)),
    changedPaths: oneByOne((from, to) => changedPaths(git, from, to)),
    merged: (questions) => findMerged(sources, questions),
    conflicts: oneByOne((how, ours, theirs, from) => conflictsOf(sources, { how, ours, theirs, from: from || theirs })),
  };
}

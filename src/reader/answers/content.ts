import { changedPaths, commitsToReplay } from '../../git/plumbing.ts';
import type { ContentAnswers } from '../../model/questions/content.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

export function contentAnswers({ git }: Sources): Batches<ContentAnswers> {
  return {
    replay: oneByOne((upstream, head) => commitsToReplay(git, upstream, head)),
    changedPaths: oneByOne((from, to) => changedPaths(git, from, to)),
  };
}

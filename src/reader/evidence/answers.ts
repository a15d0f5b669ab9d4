import type { EvidenceAnswers } from '../../model/questions/evidence.ts';
import { type Batches, oneByOne, type Sources } from '../answers/batch.ts';
import { statOf } from '../files.ts';
import { authorshipOf, reflogOf } from './logs.ts';
import { changesIn, operationIn } from './worktrees.ts';

export function evidenceAnswers(sources: Sources): Batches<EvidenceAnswers> {
  return {
    reflog: oneByOne((ref) => reflogOf(sources, ref)),
    authorship: oneByOne(() => authorshipOf(sources)),
    operation: oneByOne((worktree) => operationIn(sources, worktree)),
    changesIn: oneByOne((worktree) => changesIn(sources, worktree)),
    writtenAt: oneByOne(async (path) => statOf(path)?.mtimeMs ?? null),
  };
}

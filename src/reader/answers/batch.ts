import type { Git } from '../../git/git.ts';
import type { Repository } from '../../model/repository.ts';
import type { Folders } from '../folder.ts';
import type { History } from '../history/history.ts';
import type { ObjectStore } from '../objects.ts';
import type { Compare } from '../scan/compare.ts';

/** What answers are drawn from. */
export interface Sources {
  git: Git;
  repo: Repository;
  objects: ObjectStore;
  history: History;
  /** As they were in this round of questions. */
  folders: Folders;
  /** A scan's own way to compare a worktree with its index. */
  compare?: Compare;
}

/** Answers every open question of one kind, in order. */
export type Batch<Answer> = (questions: readonly (readonly string[])[]) => Promise<Answer[]>;

export type Batches<Answers> = { [Kind in keyof Answers]: Batch<Answers[Kind]> };

export function oneByOne<Answer>(answer: (...args: string[]) => Promise<Answer>): Batch<Answer> {
  return async (questions) => {
    const answers: Answer[] = [];
    for (const args of questions) answers.push(await answer(...args));
    return answers;
  };
}

import type { Git } from '../git/git.ts';
import type { Answers, Knowledge, Question } from '../model/knowledge.ts';
import { messageOf } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';
import type { Batches } from './answers/batch.ts';
import { contentAnswers } from './answers/content.ts';
import { diskAnswers } from './answers/disk.ts';
import { historyAnswers } from './answers/history.ts';
import { evidenceAnswers } from './evidence/answers.ts';
import { Folders } from './folder.ts';
import type { History } from './history/history.ts';
import { unsavedAnswers } from './scan/answers.ts';
import type { Compare } from './scan/compare.ts';
import { openSources } from './sources.ts';

/** Answers the model's open questions about one reading of a repository. */
export class Inquirer {
  private readonly history: History;
  private readonly folders = new Folders();
  private readonly batches: Batches<Answers>;

  constructor(git: Git, repo: Repository, compare?: Compare) {
    const sources = openSources(git, repo, this.folders, compare);
    this.history = sources.history;
    const onDisk = Object.assign(diskAnswers(sources), evidenceAnswers(sources), unsavedAnswers(sources));
    this.batches = Object.assign(onDisk, historyAnswers(sources), contentAnswers(sources));
  }

  /** Why the commit-graph was set aside, if it was. */
  get graphFault(): string | null {
    return this.history.graphFault;
  }

  /** One round: everything that is open now. A question that cannot be answered fails alone, with its reason. */
  async answer(knowledge: Knowledge, onProgress?: (commits: number) => void): Promise<void> {
    const open = knowledge.takeOpenQuestions();
    this.history.onProgress = onProgress;
    this.folders.forget();
    for (const kind of new Set(open.map((question) => question.kind))) {
      const questions: Question[] = open.filter((question) => question.kind === kind);
      try {
        const answers = await this.batches[kind](questions.map(({ args }) => args));
        for (const [index, question] of questions.entries()) knowledge.answer(question, answers[index] ?? null);
      } catch (error) {
        for (const question of questions) knowledge.fail(question, messageOf(error));
      }
    }
  }

  /** Runs a piece of the model until it has nothing left to ask. */
  async settle<T>(knowledge: Knowledge, compute: () => T): Promise<T> {
    for (;;) {
      const result = compute();
      if (!knowledge.hasOpenQuestions) return result;
      await this.answer(knowledge);
    }
  }
}

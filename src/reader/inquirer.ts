import { resolve } from 'node:path';
import type { Git } from '../git/git.ts';
import { changedPaths, commitsToReplay, forkPoint, resolveRevision, workTreeChanges } from '../git/plumbing.ts';
import type { Answers, Kind, Knowledge, Question } from '../model/knowledge.ts';
import { messageOf } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';
import { statOf } from './files.ts';
import { History } from './history/history.ts';
import { openObjects } from './objects.ts';

type Batch<K extends Kind> = (questions: readonly (readonly string[])[]) => Promise<Answers[K][]>;

function oneByOne<K extends Kind>(answer: (...args: string[]) => Promise<Answers[K]>): Batch<K> {
  return async (questions) => {
    const answers: Answers[K][] = [];
    for (const args of questions) answers.push(await answer(...args));
    return answers;
  };
}

/** Answers the model's open questions about one reading of a repository. */
export class Inquirer {
  private readonly history: History;
  private readonly batches: { [K in Kind]: Batch<K> };

  constructor(git: Git, repo: Repository) {
    const history = new History(repo, openObjects(git, repo));
    this.history = history;
    this.batches = {
      counts: (questions) => this.counts(questions),
      async object(questions) {
        const found = await history.objects(questions.flat());
        return questions.map(([oid = '']) => found.get(oid) ?? null);
      },
      divergence: oneByOne<'divergence'>((ours, theirs) => history.divergence(ours, theirs)),
      reached: oneByOne<'reached'>(async (tips, ...commits) => {
        const theirs = tips.split(' ').filter(Boolean);
        const here = [...(await history.objects(theirs)).values()].flatMap(({ commit }) => commit ?? []);
        const counts = await history.counts(commits.map((ours) => ({ ours, theirs: here })));
        return new Set(commits.filter((_, index) => counts[index]?.state === 'counted' && counts[index].ahead === 0));
      }),
      revision: oneByOne<'revision'>((expression) => resolveRevision(git, expression)),
      forkPoint: oneByOne<'forkPoint'>((ref, head) => forkPoint(git, ref, head)),
      replay: oneByOne<'replay'>((upstream, head) => commitsToReplay(git, upstream, head)),
      changedPaths: oneByOne<'changedPaths'>((from, to) => changedPaths(git, from, to)),
      workTree: oneByOne<'workTree'>(() => workTreeChanges(git, repo.config)),
      pathExists: oneByOne<'pathExists'>(async (url) => {
        const path = resolve(repo.location.workTree ?? git.cwd, repo.configSources.expandHome(url) ?? url);
        return [path, `${path}.git`].some(statOf);
      }),
    };
  }

  /** Why the commit-graph was set aside, if it was. */
  get graphFault(): string | null {
    return this.history.graphFault;
  }

  /** One round: everything that is open now. A question that cannot be answered fails alone, with its reason. */
  async answer(knowledge: Knowledge, onProgress?: (commits: number) => void): Promise<void> {
    const open = knowledge.takeOpenQuestions();
    this.history.onProgress = onProgress;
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

  /** A commit compared with itself needs no walk, only to exist. */
  private async counts(questions: readonly (readonly string[])[]): Promise<Answers['counts'][]> {
    const distinct = questions.filter(([ours, theirs]) => ours !== theirs);
    const counted = await this.history.counts(distinct.map(([ours = '', theirs = '']) => ({ ours, theirs: [theirs] })));
    const walked = new Set(distinct.filter((_, index) => counted[index]?.state === 'counted').flat());
    const present = await this.history.objects(
      questions.flatMap(([ours = '', theirs]) => (ours === theirs && !walked.has(ours) ? [ours] : [])),
    );
    let next = 0;
    return questions.map(([ours = '', theirs]) => {
      if (ours !== theirs) return counted[next++] ?? { state: 'missing', oid: ours };
      return walked.has(ours) || present.has(ours)
        ? { state: 'counted', ahead: 0, behind: 0, cutOff: false }
        : { state: 'missing', oid: ours };
    });
  }
}

import { forkPoint, resolveRevision } from '../../git/plumbing.ts';
import type { HistoryAnswers } from '../../model/questions/history.ts';
import type { History } from '../history/history.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

/** A commit compared with itself needs no walk, only to exist. */
async function countPairs(
  history: History,
  questions: readonly (readonly string[])[],
): Promise<HistoryAnswers['counts'][]> {
  const distinct = questions.filter(([ours, theirs]) => ours !== theirs);
  const counted = await history.counts(distinct.map(([ours = '', theirs = '']) => ({ ours, theirs: [theirs] })));
  const walked = new Set(distinct.filter((_, index) => counted[index]?.state === 'counted').flat());
  const present = await history.objects(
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

export function historyAnswers({ git, history }: Sources): Batches<HistoryAnswers> {
  return {
    counts: (questions) => countPairs(history, questions),
    async object(questions) {
      const found = await history.objects(questions.flat());
      return questions.map(([oid = '']) => found.get(oid) ?? null);
    },
    divergence: oneByOne((ours, theirs) => history.divergence(ours, theirs)),
    reached: oneByOne(async (tips, ...commits) => {
      const theirs = tips.split(' ').filter(Boolean);
      const here = [...(await history.objects(theirs)).values()].flatMap(({ commit }) => commit ?? []);
      const counts = await history.counts(commits.map((ours) => ({ ours, theirs: here })));
      return new Set(commits.filter((_, index) => counts[index]?.state === 'counted' && counts[index].ahead === 0));
    }),
    revision: oneByOne((expression) => resolveRevision(git, expression)),
    forkPoint: oneByOne((ref, head) => forkPoint(git, ref, head)),
  };
}

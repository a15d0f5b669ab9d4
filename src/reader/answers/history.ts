import { commitsBeyond, forkPoint, resolveRevision } from '../../git/plumbing.ts';
import type { HistoryAnswers } from '../../model/questions/history.ts';
import { REMOTES } from '../../model/refname.ts';
import { eachUnder } from '../../model/refs.ts';
import { paced, setOf } from '../../model/work.ts';
import { readCommits, readDates } from '../evidence/commits.ts';
import type { History } from '../history/history.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

/** A commit compared with itself needs no walk, only to exist. */
async function countPairs(
  history: History,
  questions: readonly (readonly string[])[],
): Promise<HistoryAnswers['counts'][]> {
  const distinct = questions.filter(([ours, theirs]) => ours !== theirs);
  const pairs = distinct.map(([ours = '', theirs = '']) => ({ ours, theirs: [theirs] }));
  const counted = pairs.length > 0 ? await history.counts(pairs) : [];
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

async function commitsAmong(history: History, oids: readonly string[]): Promise<string[]> {
  return [...(await history.objects(oids)).values()].flatMap(({ commit }) => commit ?? []);
}

async function countOnlyHere({ repo, history }: Sources, tips: readonly string[]): Promise<(number | null)[]> {
  const published = [...(await paced(setOf(eachUnder(repo.refs, REMOTES), ({ oid }) => oid)))];
  const against = async (theirs: string[]): Promise<(number | null)[]> =>
    (await history.counts(tips.map((ours) => ({ ours, theirs })))).map((counts) =>
      counts.state === 'counted' ? counts.ahead : null,
    );
  const counts = await against(published);
  // Looking at each of very many refs is slow, so it waits until one of them may be broken.
  const sound = counts.includes(null) ? await commitsAmong(history, published) : published;
  return sound.length < published.length ? against(sound) : counts;
}

async function plainlyReached({ git, history }: Sources, tips: string[], tags: string[]): Promise<Set<string>> {
  const first = await commitsBeyond(git, tags, tips);
  if (first?.size === 0) return new Set(tags);
  const found = [...(await history.objects(tags))].flatMap(([tag, { commit }]) => (commit ? { tag, commit } : []));
  const commits = found.map(({ commit }) => commit);
  const beyond = first ?? (await commitsBeyond(git, commits, tips));
  return new Set(found.flatMap(({ tag, commit }) => (beyond && !beyond.has(commit) ? tag : [])));
}

export function historyAnswers(sources: Sources): Batches<HistoryAnswers> {
  const { git, history, objects } = sources;
  return {
    counts: (questions) => countPairs(history, questions),
    async object(questions) {
      const found = await history.objects(questions.flat());
      return questions.map(([oid = '']) => found.get(oid) ?? null);
    },
    divergence: oneByOne((ours, theirs) => history.divergence(ours, theirs)),
    reached: oneByOne(async (tips, ...commits) => {
      const here = await commitsAmong(history, tips.split(' ').filter(Boolean));
      const counts = await history.counts(commits.map((ours) => ({ ours, theirs: here })));
      return new Set(commits.filter((_, index) => counts[index]?.state === 'counted' && counts[index].ahead === 0));
    }),
    range: oneByOne(async (ours, ...stops) => history.range({ ours, theirs: await commitsAmong(history, stops) })),
    commits: (questions) => readCommits(objects, questions),
    dates: oneByOne((oids) => readDates(objects, oids.split(' '))),
    onlyHere: (questions) => countOnlyHere(sources, questions.flat()),
    plainlyReached: oneByOne((tips, tags) => plainlyReached(sources, tips.split(' '), tags.split(' '))),
    onMainLine: oneByOne((commit, tip) => history.onMainLine(commit, tip)),
    revision: oneByOne((expression) => resolveRevision(git, expression)),
    forkPoint: oneByOne((ref, head) => forkPoint(git, ref, head)),
  };
}

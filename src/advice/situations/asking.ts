/* A situation is a chain of questions, each resting on the last. These end the chain where an answer is lacking. */

import { shortId } from '../../explain/reasons/wording.ts';
import type { Context } from '../../model/context.ts';
import type { Answers, Counts, Kind } from '../../model/knowledge.ts';
import type { Merged } from '../../model/questions/content.ts';
import type { Commit } from '../../model/questions/history.ts';

/** Thrown where an answer is lacking. `why` is null while it may still come. */
export class Unanswered {
  constructor(readonly why: string | null) {}
}

export function need<K extends Kind>({ knowledge }: Context, kind: K, ...args: string[]): Answers[K] {
  const answer = knowledge.ask(kind, ...args);
  if (answer === undefined) throw new Unanswered(knowledge.failure(kind, ...args) ?? null);
  return answer;
}

/** For evidence that a safe answer can do without: undefined where it cannot be had, as with no git. */
export function want<K extends Kind>(context: Context, kind: K, ...args: string[]): Answers[K] | undefined {
  return context.knowledge.failure(kind, ...args) === undefined ? need(context, kind, ...args) : undefined;
}

export function countsOf(context: Context, ours: string, theirs: string): Counts {
  const counts = need(context, 'counts', ours, theirs);
  if (counts.state === 'missing') throw new Unanswered(`The commit ${shortId(counts.oid)} is missing here.`);
  return counts;
}

export const commitsOf = (context: Context, oids: readonly string[]): Commit[] =>
  oids.length === 0 ? [] : need(context, 'commits', ...oids);

/** The commits that only `tip` reaches, children first. */
export const rangeOf = (context: Context, tip: string, ...stops: string[]): string[] =>
  need(context, 'range', tip, ...new Set(stops));

/** null also where it cannot be told. */
export function mergeOf(context: Context, tip: string, into: string): Merged | null {
  const answer = want(context, 'merged', tip, into);
  return answer?.how ? answer : null;
}

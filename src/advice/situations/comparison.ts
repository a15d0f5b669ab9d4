import type { Counts } from '../../model/knowledge.ts';
import type { Authorship, ReflogEntry } from '../../model/questions/evidence.ts';
import type { Commit } from '../../model/questions/history.ts';
import type { Shape } from '../way.ts';
import { commitsOf, countsOf, need, rangeOf, want } from './asking.ts';
import type { Known, Subject } from './subject.ts';

/** A branch beside one of its counterparts. */
export interface Comparison extends Subject {
  there: Known;
  counts: Counts;
}

export const compare = (subject: Subject, there: Known): Comparison =>
  Object.assign({}, subject, { there, counts: countsOf(subject.context, subject.tip, there.oid) });

/** The commits that only the branch has, children first. */
export const oursOf = ({ context, tip, there, counts }: Comparison): Commit[] =>
  counts.ahead === 0 ? [] : commitsOf(context, rangeOf(context, tip, there.oid));

/** With more commits than this on one side, no single one is looked at. */
export const MOST_EXAMINED = 5000;

export function theirsOf({ context, tip, there, counts }: Comparison, limit = MOST_EXAMINED): Commit[] {
  return counts.behind === 0 ? [] : commitsOf(context, rangeOf(context, there.oid, tip).slice(0, limit));
}

export const logOf = ({ context }: Subject, ref: string | null): ReflogEntry[] =>
  (ref !== null && want(context, 'reflog', ref)) || [];

export const isMerge = ({ parents }: Commit): boolean => parents.length > 1;

/** An amend or rebase keeps a commit's author and date, and as a rule its subject. */
export const likeness = ({ author, subject }: Commit): string => `${author.email}\0${author.at}\0${subject}`;

/** Those of the commits that the counterpart has another version of. */
export function twinsAmong(comparison: Comparison, list: readonly Commit[]): Commit[] {
  const theirs = new Set(theirsOf(comparison).map(likeness));
  return list.filter((commit) => theirs.has(likeness(commit)));
}

/** Whether the commit holds a change of the person's own. Reflogs know best; without them, its names decide. */
export function isOwn({ emails, written, copied, since }: Authorship, { oid, author, committer }: Commit): boolean {
  if (written.has(oid)) return true;
  if (!emails.has(author.email)) return false;
  return copied.has(oid) || !emails.has(committer.email) || committer.at <= since;
}

/** Whether the person is their author, in whichever clone. */
export function allOwn({ context }: Subject, list: readonly Commit[]): boolean {
  const { emails } = need(context, 'authorship');
  return list.every(({ author }) => emails.has(author.email));
}

/** Those of the commits that the tip reaches, where the list is in order and holds the tip. */
export function ancestorsAmong(list: readonly Commit[], tip: string): Set<string> {
  const wanted = new Set([tip]);
  const found = new Set<string>();
  for (const { oid, parents } of list) {
    if (!wanted.has(oid)) continue;
    found.add(oid);
    for (const parent of parents) wanted.add(parent);
  }
  return found;
}

/** Those of the branch's extra commits that came from the base, by a merge or a rebase. */
export function fromBase({ context, tip, there, base }: Comparison, ours: readonly Commit[]): Commit[] {
  if (!base || base.oid === there.oid || ours.length === 0) return [];
  const beyond = new Set(rangeOf(context, tip, there.oid, base.oid));
  return ours.filter(({ oid }) => !beyond.has(oid));
}

export function shapeOf({ name, there, counts }: Comparison, after: Shape['after'], replayed = 0): Shape {
  return {
    ourName: name,
    theirName: there.name,
    ahead: counts.ahead,
    behind: counts.behind,
    related: true,
    after,
    replayed,
  };
}

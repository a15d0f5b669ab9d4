/*
 * The model does no I/O, yet some rules turn on history. So it asks here: a known answer comes back at once, and
 * an unknown one is noted and comes back undefined. The reader answers all notes in one batch, and the model
 * runs again. This is what lets a screen appear before its counts, and a reload count only the pairs that moved.
 */

import type { ContentAnswers } from './questions/content.ts';
import type { DiskAnswers } from './questions/disk.ts';
import type { EvidenceAnswers } from './questions/evidence.ts';
import type { HistoryAnswers } from './questions/history.ts';
import type { UnsavedAnswers } from './questions/unsaved.ts';
import type { Work } from './work.ts';

export interface Counts {
  state: 'counted';
  ahead: number;
  behind: number;
  /** A counted commit is at the edge of a shallow clone, so the true counts may differ. */
  cutOff: boolean;
}

export type Distance =
  Counts | { state: 'missing'; oid: string } | { state: 'unknown'; why: string } | { state: 'pending' };

export type ObjectType = 'commit' | 'tag' | 'tree' | 'blob';

export interface ObjectInfo {
  type: ObjectType;
  /** The commit that it is or finally points at. */
  commit: string | null;
}

export interface CommitLine {
  oid: string;
  subject: string;
}

export interface Divergence {
  ahead: CommitLine[];
  behind: CommitLine[];
  base: CommitLine | null;
}

export interface WorkTreeChanges {
  staged: string[];
  unstaged: string[];
  untracked: string[];
  unmerged: string[];
}

/** Each kind of question, with its answer. Arguments are listed in the comments. */
export type Answers = HistoryAnswers & ContentAnswers & DiskAnswers & EvidenceAnswers & UnsavedAnswers;

export type Kind = keyof Answers;

export interface Question {
  kind: Kind;
  args: readonly string[];
}

const keyOf = (kind: Kind, args: readonly string[]): string => `${kind}\0${args.join('\0')}`;

export class Knowledge {
  private readonly answers = new Map<string, Answers[Kind]>();
  private readonly failures = new Map<string, string>();
  private open = new Map<string, Question>();
  /** Taken by the reader, and not answered yet. */
  private readonly taken = new Set<string>();
  /** Called when a first question is waiting, or long work has ended. */
  onQuestion: (() => void) | undefined;
  /** Goes up with each question that found no answer yet. */
  misses = 0;
  /** Goes up with each answer, and with each failure to find one. */
  learnt = 0;

  ask<K extends Kind>(kind: K, ...args: string[]): Answers[K] | undefined {
    const key = keyOf(kind, args);
    const answer = this.answers.get(key);
    if (answer === undefined && !this.failures.has(key)) {
      this.misses++;
      if (!this.taken.has(key) && !this.open.has(key) && this.open.set(key, { kind, args }).size === 1)
        this.onQuestion?.();
    }
    return answer as Answers[K] | undefined;
  }

  /** Why a question could not be answered; undefined while it is answered or still open. */
  failure(kind: Kind, ...args: string[]): string | undefined {
    return this.failures.get(keyOf(kind, args));
  }

  distance(ours: string, theirs: string): Distance {
    const counts = this.ask('counts', ours, theirs);
    if (counts) return counts;
    const why = this.failure('counts', ours, theirs);
    return why === undefined ? { state: 'pending' } : { state: 'unknown', why };
  }

  /** Whether the work itself lacked an answer. Others may miss theirs between its steps. */
  *watching<Result>(work: Work<Result>): Work<{ result: Result; lacking: boolean }> {
    for (let lacking = false; ; ) {
      const { misses } = this;
      const step = work.next();
      lacking ||= this.misses !== misses;
      if (step.done) return { result: step.value, lacking };
      yield step.value;
    }
  }

  get hasOpenQuestions(): boolean {
    return this.open.size > 0;
  }

  /** For questions that nobody may want any more. Whoever still does must be made to ask again. */
  dropOpenQuestions(): void {
    if (this.open.size > 0) this.learnt++;
    this.open.clear();
  }

  takeOpenQuestions(): Question[] {
    const open = [...this.open.values()];
    for (const key of this.open.keys()) this.taken.add(key);
    this.open = new Map();
    return open;
  }

  answer({ kind, args }: Question, answer: Answers[Kind]): void {
    this.answers.set(keyOf(kind, args), answer);
    this.learnt++;
  }

  fail({ kind, args }: Question, why: string): void {
    this.failures.set(keyOf(kind, args), why);
    this.learnt++;
  }

  /** What stays true when refs move: complete counts between two commit ids, and whether one is merged into the other. */
  lasting(): Knowledge {
    const kept = new Knowledge();
    for (const [key, answer] of this.answers) {
      const counted = key.startsWith('counts\0') && (answer as Answers['counts']).state === 'counted';
      const judged = key.startsWith('merged\0') && (answer as Answers['merged'])?.how !== null;
      if (counted || judged) kept.answers.set(key, answer);
    }
    return kept;
  }
}

/* Everything outside the store. The store is handed these, and does no I/O of its own. */

import type { Execution } from '../edit/execution.ts';
import type { Plan } from '../edit/plan.ts';
import type { Recorded } from '../edit/run.ts';
import type { Transferred } from '../edit/run-preview.ts';
import type { Errand, StepOptions, StepsTaken } from '../edit/run-steps.ts';
import type { BranchMove, Tidied } from '../edit/tidy.ts';
import type { Entry, Journal, Prospect, Undone, Unreadable } from '../edit/undo.ts';
import type { Exchange, Happening, Observation } from '../learn/lessons/lesson.ts';
import type { Progress } from '../learn/progress.ts';
import type { Knowledge } from '../model/knowledge.ts';
import type { Endpoint, Listing, Tried } from '../model/live.ts';
import type { RefChange } from '../model/refs.ts';
import type { Repository } from '../model/repository.ts';
import type { Line } from '../text/span.ts';
import type { Clones } from './clones/port.ts';

export interface Attempt {
  signal: AbortSignal;
  /** Let git prompt. */
  terminal?: boolean;
  /** A login that is typed for a check may be stored. */
  mayStoreLogin?: boolean;
  onMessage?: (text: string) => void;
}

export interface Answerer {
  /** `onProgress` may throw, to give up a walk whose counts nobody is waiting for. */
  answer(knowledge: Knowledge, onProgress: (commits: number) => void): Promise<void>;
  readonly graphFault: string | null;
}

/** One repository on disk. */
export interface Workspace {
  read(): Promise<{ repo: Repository; answerer: Answerer; journal: Journal }>;
  list(endpoint: Endpoint, attempt: Attempt): Promise<Listing>;
  /** Whether a push would be let in. `read` is what the endpoint has just answered to `list`. */
  tryWriting(endpoint: Endpoint, attempt: Attempt, read?: Listing): Promise<Tried>;
  run(execution: Execution, attempt: Attempt): Promise<Transferred & Recorded>;
  runSteps(errand: Errand, attempt: Attempt & Pick<StepOptions, 'onStep'>): Promise<StepsTaken & Recorded>;
  /** How many commits these changes would leave on no ref. */
  stranded(repo: Repository, changes: readonly RefChange[]): Promise<number>;
  apply(plan: Plan): Promise<Entry>;
  tidy(moves: readonly BranchMove[]): Promise<Tidied>;
  /** Opens a web address. */
  browse(address: string): Promise<void>;
  prospect(repo: Repository, entry: Entry): Prospect | Unreadable;
  undo(entry: Entry): Promise<Undone>;
  finish(entry: Entry): Promise<void>;
  forget(entry: Pick<Entry, 'path'>): void;
  /** Returns how to stop. */
  watch(repo: Repository, changed: () => void): () => void;
  readonly log: readonly { at: number; args: readonly string[]; outcome: string; ms: number | null }[];
}

export interface Practice {
  workspace: Workspace;
  stage(happenings: readonly Happening[]): Promise<void>;
  type(args: readonly string[]): Promise<Pick<Exchange, 'ok' | 'output'>>;
  observe(): Promise<Observation>;
  remove(): void;
}

export interface Ports {
  /** The user's own repository; null when started on practice ones. */
  home: Workspace | null;
  clones(): Promise<Clones>;
  openPractice(story: 'tour' | 'classroom'): Promise<Practice>;
  readProgress(): Progress;
  /** Returns why it could not be kept, if so. */
  keepProgress(progress: Progress): string | null;
  /** Gives up the screen while `work` runs. `heading` is printed first, to say whose questions follow. */
  withTerminal<T>(work: () => Promise<T>, heading?: Line): Promise<T>;
  copy(text: string): void;
  suspend(): void;
  /** `lastWords` are printed once the screen has been given back. */
  quit(lastWords?: readonly Line[]): void;
}

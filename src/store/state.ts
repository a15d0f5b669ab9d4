import type { StoreApi } from 'zustand/vanilla';
import type { Stop } from '../advice/scan/list.ts';
import type { Row } from '../advice/scan/row.ts';
import type { Mark } from '../advice/tidy-text.ts';
import type { Journal } from '../edit/undo.ts';
import type { Exchange, Lesson, Step as LessonStep, Observation } from '../learn/lessons/lesson.ts';
import type { Progress } from '../learn/progress.ts';
import type { Group } from '../learn/topics.ts';
import type { GitCommand } from '../model/command-line.ts';
import type { Context } from '../model/context.ts';
import type { Outline, Overview } from '../model/overview.ts';
import type { Problem } from '../model/problem.ts';
import type { Line } from '../text/span.ts';
import type { Search } from './clones/port.ts';
import type { Field } from './input/field.ts';
import type { Answerer, Ports, Practice, Workspace } from './ports.ts';

export const SCREENS = ['overview', 'preview', 'doctor', 'learn'] as const;
/** Those with a tab, two that lie within the Overview, the list of repositories, and a lesson's prompt. */
export type Screen = (typeof SCREENS)[number] | 'remote' | 'tidy' | 'clones' | 'prompt';

export const tabOf = (screen: Screen): number =>
  Math.max(0, (SCREENS as readonly Screen[]).indexOf(screen === 'prompt' ? 'learn' : screen));

export const PANES = ['remotes', 'urls', 'refspecs', 'branches'] as const;
export type Pane = (typeof PANES)[number];

export type ListId = Pane | 'updates' | 'findings' | 'topics' | 'refs' | 'tidy' | 'clones';

/** A place in a list. The key finds the same row again after a reload; the index is the fallback. */
export interface Cursor {
  key: string | null;
  index: number;
  top: number;
}

export interface Analysis {
  context: Context;
  outline: Outline;
  /** Works out every branch, on first use. */
  readonly overview: Overview;
  /** No count is outstanding. */
  complete: boolean;
  answerer: Answerer;
}

/** What a dialog's content may depend on. It is worked out again when any of this changes. */
export interface Facts extends Analysis {
  now: number;
}

export interface Choice {
  label: Line;
  /** Where a label that is too long is cut, if not in the middle as names are. */
  cut?: 'end';
  /** Shown below the list while this is highlighted. */
  detail?: (facts: Facts) => readonly Line[];
  /** In a field dialog, what it puts in the field. */
  text?: string;
  /** What `y` copies while this is highlighted. */
  copy?: string;
  pick?: () => unknown;
}

/** Something laid over the screen until it is accepted or dismissed. */
export interface Dialog {
  /** page: text. field: typing, with suggestions. choice: a list, filtered by typing if it has a field. */
  mode: 'page' | 'field' | 'choice';
  title: string;
  intro?: readonly Line[];
  field?: Field;
  choices?: readonly Choice[] | ((facts: Facts) => readonly Choice[]);
  /** The highlighted choice; -1 for none. */
  index: number;
  body?: readonly Line[] | ((facts: Facts, text: string) => readonly Line[]);
  /** Set where the body is slow to work out: the text that it is for, which follows the field after a pause. */
  bodyText?: string;
  top: number;
  error?: Line;
  accept?: { label: string; run(text: string, choice: Choice | undefined): unknown };
  /** What Enter is called in a list of choices. */
  picking?: string;
  /** Another way to go on, such as a review's other way to make the edit. */
  alternative?: { key: 'a' | 'b'; label: string; run(): unknown };
  tryOut?: (text: string) => unknown;
  /** Takes the place of `tryOut` until the text changes. */
  retry?: () => unknown;
  /** What `y` copies. */
  copy?: string;
  /** Whether `c` may check from here. */
  checks?: boolean;
  /** It asks whether to stop a run, so Esc answers it and cancels nothing. */
  asksToStop?: boolean;
}

export interface Playing {
  lesson: Lesson;
  /** Those that were drawn, if the lesson draws them. */
  steps: readonly LessonStep[];
  step: number;
  field: Field;
  exchanges: readonly Exchange[];
  /** How many of them came before this step. */
  earlier: number;
  /** How far the transcript is scrolled from where it rests. */
  scrolled: number;
  /** Why the step is right, once it is done. */
  solved: string | null;
  observation: Observation;
}

/** A list of repositories: those below some folders, or the submodules of one. */
export interface CloneList {
  search: Search;
  /** What paths are shown from. */
  folder: string;
  /** That folder, for the header. */
  title: string;
  rows: readonly Row[];
  stops: readonly Stop[];
  /** Ends the search, while that is under way. */
  searching: AbortController | null;
  marks: ReadonlySet<string>;
  /** For submodules: where Esc leads. */
  within: { workspace: Workspace; clones: CloneList | null } | null;
}

export const NO_JOURNAL: Journal = { entries: [], unreadable: [], next: undefined };

export interface Job {
  label: string;
  progress: string;
  /** Set where stopping it may leave something half done. */
  changes?: 'push' | 'pull';
  controller: AbortController;
}

export interface State {
  columns: number;
  rows: number;
  /** The time that ages are told against. */
  now: number;
  screen: Screen;
  pane: Pane;
  cursors: Partial<Record<ListId, Cursor>>;
  filters: Partial<Record<ListId, Field>>;
  /** The filter of the focused list is being typed. */
  filtering: boolean;
  /** A list's cursor has only just moved. Rows that merely pass through the screen are not looked into. */
  moving: boolean;
  dialogs: readonly Dialog[];
  notice: Line | null;

  workspace: Workspace | null;
  practice: Practice | null;
  analysis: Analysis | null;
  problem: Problem | null;
  /** Goes up whenever the reader has answered something. */
  answers: number;
  /** The first frame is out, so views may take a pass over every ref. */
  settled: boolean;
  commitsWalked: number;
  /** Network jobs under way. */
  jobs: readonly Job[];
  journal: Journal;

  /** `text` is what is previewed: the field's, or for a moment an earlier one if previews are slow. */
  preview: { command: GitCommand; field: Field; text: string; typing: boolean; leftOut: boolean };
  /** The remote whose branches are listed, and their order. */
  browsing: { remote: string; byAge: boolean };
  tidyMarks: ReadonlyMap<string, Mark>;
  lesson: Playing | null;
  progress: Progress;
  /** The groups of the Learn screen that are open. */
  unfolded: readonly Group[];
  /** It stays while one of its repositories is open. */
  clones: CloneList | null;
}

/** What the store keeps that no view draws. */
export interface Runtime {
  reading: Promise<void>;
  pauseTimer: ReturnType<typeof setTimeout> | undefined;
  restTimer: ReturnType<typeof setTimeout> | undefined;
  stopWatching: (() => void) | null;
  /** Input that waits for a short piece of work to end; null when none is under way. */
  heldInput: (() => void)[] | null;
  /** How many such pieces of work there are. */
  holders: number;
  /** The user is waiting for a run to stop, so as to quit. */
  quitting: boolean;
}

export type Store = StoreApi<State> & { ports: Ports; runtime: Runtime };

/* Practice repositories, and playing a lesson. */

import { COURSE } from '../../learn/lessons/course.ts';
import type { Lesson, Scene, Step } from '../../learn/lessons/lesson.ts';
import { shuffled } from '../../learn/lessons/lesson.ts';
import { lessonAfter, marked } from '../../learn/lessons/lessons.ts';
import type { Progress } from '../../learn/progress.ts';
import { bad, dim, good, line, warn } from '../../text/span.ts';
import { backToList } from '../clones/list.ts';
import { changeDialog, closeDialog, openDialog } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { changePreview } from '../preview/actions.ts';
import { holdingInput, reload } from '../repository/loading.ts';
import { switchTo } from '../repository/switching.ts';
import { currentPreview } from '../selectors.ts';
import type { Choice, Playing, State, Store } from '../state.ts';

export const stepOf = ({ steps, step }: Playing): Step | undefined => steps[step];

export function changeLesson(store: Store, change: Partial<Playing>): void {
  store.setState(({ lesson }) => ({ lesson: lesson && { ...lesson, ...change } }));
}

function remember(store: Store, change: Partial<Progress>): void {
  const progress = { ...store.getState().progress, ...change };
  const failure = store.ports.keepProgress(progress);
  store.setState({
    progress,
    ...(failure && change.done ? { notice: line(warn(`! Your progress is not saved: ${failure}.`)) } : {}),
  });
}

export function openDemo(store: Store): Promise<void> {
  store.setState({ notice: line('Making practice repositories…') });
  return holdingInput(store, async () => {
    const practice = await store.ports.openPractice('tour');
    await switchTo(store, { workspace: practice.workspace, practice });
  });
}

/** What the step talks about is put in sight, since a small screen shows one pane at a time. */
const viewFor = (step: Step | undefined): Pick<State, 'screen' | 'pane'> =>
  step?.at ? { screen: 'overview', pane: step.at } : { screen: 'prompt', pane: 'remotes' };

function solve(store: Store, solved: string): void {
  changeLesson(store, { solved });
  const { lesson: playing, progress } = store.getState();
  if (!playing || playing.step < playing.steps.length - 1) return;
  const { lesson } = playing;
  remember(store, { done: [...progress.done, lesson.number], current: lessonAfter(lesson)?.number ?? null });
}

function askIfPrediction(store: Store, step: Step | undefined): void {
  if (!step || !('options' in step)) return;
  const choices = shuffled(step.options).map(
    ({ text, right, because }): Choice => ({
      label: line(text),
      pick() {
        if (!right) return changeDialog(store, { error: line(bad('✗ Not so. '), marked(because)) });
        closeDialog(store);
        solve(store, `Right. ${because}`);
      },
    }),
  );
  openDialog(store, { mode: 'choice', title: 'Your prediction', choices });
}

export function startLesson(store: Store, lesson: Lesson): Promise<void> {
  store.setState({ notice: line('Making practice repositories…') });
  return holdingInput(store, async () => {
    const steps = lesson.draws ? shuffled(lesson.steps).slice(0, lesson.draws) : lesson.steps;
    const practice = await store.ports.openPractice('classroom');
    await practice.stage(steps[0]?.before ?? []);
    const prompt = { field: fieldOf(''), exchanges: [], earlier: 0, scrolled: 0 };
    const playing = { lesson, steps, step: 0, solved: null, ...prompt, observation: await practice.observe() };
    await switchTo(store, { workspace: practice.workspace, practice, lesson: playing, ...viewFor(steps[0]) });
    remember(store, { current: lesson.number });
    askIfPrediction(store, steps[0]);
  });
}

export async function leavePractice(store: Store): Promise<void> {
  const { lesson, clones } = store.getState();
  const { home } = store.ports;
  if (clones) return backToList(store);
  await (home ? holdingInput(store, () => switchTo(store, { workspace: home })) : openDemo(store));
  if (lesson) store.setState({ screen: 'learn', cursors: { topics: { key: lesson.lesson.title, index: 0, top: 0 } } });
}

function sceneOf(state: State): Scene | null {
  const { analysis, lesson, screen } = state;
  if (!analysis || !lesson) return null;
  const preview = screen === 'preview' ? currentPreview(state) : null;
  return { ...analysis, ...lesson.observation, preview, exchanges: lesson.exchanges.slice(lesson.earlier) };
}

/** Runs after every change of state: a task is done when the repositories say so, however the learner got there. */
export function judgeLesson(store: Store): void {
  const state = store.getState();
  const step = state.lesson && !state.lesson.solved ? stepOf(state.lesson) : undefined;
  const scene = step && sceneOf(state);
  if (scene && 'lacking' in step && step.lacking(scene) === null) solve(store, step.done);
}

function nextStep(store: Store, { lesson, steps, step, exchanges }: Playing): Promise<void> {
  const next = steps[step + 1];
  return holdingInput(store, async () => {
    await store.getState().practice?.stage(next?.before ?? []);
    await reload(store);
    changePreview(store, { typing: false });
    store.setState({ dialogs: [], ...viewFor(next) });
    // A drawn step has nothing to do with the one before it.
    const kept = lesson.draws ? [] : exchanges;
    changeLesson(store, { step: step + 1, solved: null, exchanges: kept, earlier: kept.length, scrolled: 0 });
    askIfPrediction(store, next);
  });
}

async function afterLesson(store: Store, lesson: Lesson): Promise<void> {
  const next = lessonAfter(lesson);
  if (next) return startLesson(store, next);
  await leavePractice(store);
  const words = COURSE.includes(lesson) ? 'You have finished the course.' : 'That was the last lesson.';
  store.setState({
    notice: line(good(`✓ ${words}`), ' In trouble, run refscope: its first two lines say what to type.'),
  });
}

/** The lesson's one key: answer, ask what is missing, or go on. */
export async function advanceLesson(store: Store): Promise<void> {
  const state = store.getState();
  const { lesson: playing, screen } = state;
  const step = playing && stepOf(playing);
  if (!playing || !step) return;
  if (playing.solved)
    return playing.step + 1 < playing.steps.length ? nextStep(store, playing) : afterLesson(store, playing.lesson);
  if ('options' in step) return askIfPrediction(store, step);
  const scene = sceneOf(state);
  const again = dim(` ${screen === 'prompt' ? 'Esc, then S' : 'S'} starts again.`);
  store.setState({ notice: line(warn('Not yet. '), scene && step.lacking(scene), again) });
}

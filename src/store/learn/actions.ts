/* The Learn screen, practice repositories, and playing a lesson. */

import type { Prediction, Scene, Step } from '../../learn/lessons/lesson.ts';
import { LESSONS } from '../../learn/lessons/lessons.ts';
import { subjectOf } from '../../learn/questions.ts';
import { gitReports } from '../../learn/topics.ts';
import { bad, good, line, strong, warn } from '../../text/span.ts';
import { backToList } from '../clones/list.ts';
import { changeDialog, closeDialog, openDialog } from '../dialogs/actions.ts';
import { holdingInput, reload } from '../repository/loading.ts';
import { switchTo } from '../repository/switching.ts';
import { currentPreview, selected } from '../selectors.ts';
import type { Choice, Facts, LessonProgress, State, Store } from '../state.ts';

export const stepOf = ({ number, step }: LessonProgress): Step | undefined => LESSONS[number]?.steps[step];

export function openDemo(store: Store): Promise<void> {
  store.setState({ notice: line('Making practice repositories…') });
  return holdingInput(store, async () => {
    const practice = await store.ports.openPractice('tour');
    await switchTo(store, { workspace: practice.workspace, practice });
  });
}

export function startLesson(store: Store, number: number): Promise<void> {
  store.setState({ notice: line('Making practice repositories…') });
  return holdingInput(store, async () => {
    const practice = await store.ports.openPractice('classroom');
    await practice.stage(LESSONS[number]?.steps[0]?.before ?? []);
    const lesson = { number, step: 0, solved: null, observation: await practice.observe() };
    await switchTo(store, { workspace: practice.workspace, practice, lesson });
  });
}

export async function leavePractice(store: Store): Promise<void> {
  const { lesson, clones } = store.getState();
  const { home } = store.ports;
  if (clones) return backToList(store);
  await (home ? holdingInput(store, () => switchTo(store, { workspace: home })) : openDemo(store));
  if (lesson)
    store.setState({
      screen: 'learn',
      cursors: { topics: { key: LESSONS[lesson.number]?.title ?? null, index: 0, top: 0 } },
    });
}

function sceneOf(state: State): Scene | null {
  const { analysis, lesson } = state;
  return (
    analysis &&
    lesson && { ...analysis, ...lesson.observation, preview: state.screen === 'preview' ? currentPreview(state) : null }
  );
}

function solve(store: Store, solved: string): void {
  store.setState(({ lesson }) => ({ lesson: lesson && { ...lesson, solved } }));
}

/** Runs after every change of state: a task is done when the repositories say so, however the learner got there. */
export function judgeLesson(store: Store): void {
  const state = store.getState();
  const step = state.lesson && !state.lesson.solved ? stepOf(state.lesson) : undefined;
  const scene = step && sceneOf(state);
  if (scene && 'lacking' in step && step.lacking(scene) === null) solve(store, step.done);
}

function askPrediction(store: Store, { say, options }: Prediction): void {
  const choices = options.map(
    ({ text, right, because }): Choice => ({
      label: line(text),
      pick() {
        if (!right) return changeDialog(store, { error: line(bad('✗ Not so. '), because) });
        closeDialog(store);
        solve(store, `Right. ${because}`);
      },
    }),
  );
  openDialog(store, { mode: 'choice', title: 'Your prediction', intro: [line(strong(say))], choices });
}

function nextStep(store: Store, lesson: LessonProgress): Promise<void> {
  const next = { ...lesson, step: lesson.step + 1, solved: null };
  return holdingInput(store, async () => {
    await store.getState().practice?.stage(stepOf(next)?.before ?? []);
    await reload(store);
    store.setState(({ screen, preview, lesson: latest }) => ({
      lesson: { ...next, observation: latest?.observation ?? next.observation },
      dialogs: [],
      screen: stepOf(next)?.inPreview ? screen : 'overview',
      pane: 'remotes',
      preview: { ...preview, typing: false },
    }));
  });
}

/** The lesson's one key: answer, ask what is missing, or go on. */
export async function advanceLesson(store: Store): Promise<void> {
  const state = store.getState();
  const { lesson } = state;
  const step = lesson && stepOf(lesson);
  const scene = sceneOf(state);
  if (!lesson || !step) return;
  if (!lesson.solved) {
    if ('options' in step) askPrediction(store, step);
    else store.setState({ notice: line(warn('Not yet. '), scene && step.lacking(scene)) });
  } else if (stepOf({ ...lesson, step: lesson.step + 1 })) await nextStep(store, lesson);
  else if (lesson.number + 1 < LESSONS.length) await startLesson(store, lesson.number + 1);
  else {
    await leavePractice(store);
    store.setState({ notice: line(good('✓ That was the last lesson.')) });
  }
}

export async function openTopic(store: Store): Promise<void> {
  const topic = selected(store.getState(), 'topics');
  const subjectIn = ({ context, overview, now }: Facts): ReturnType<typeof subjectOf> =>
    subjectOf(context, overview, now);
  if (!topic) return;
  if (topic.lesson !== undefined) return startLesson(store, topic.lesson);
  const { analysis } = store.getState();
  if (topic.group === 'git' && analysis) {
    const choices = (facts: Facts): Choice[] =>
      gitReports(subjectIn(facts)).map(([printed, meaning]) => ({
        label: line(printed.startsWith('$') ? strong(printed) : printed),
        detail: () => [line(meaning)],
      }));
    openDialog(store, { mode: 'choice', title: topic.label, choices, checks: true });
  } else
    openDialog(store, {
      mode: 'page',
      title: topic.label,
      body: analysis ? (facts) => topic.body(subjectIn(facts)) : topic.body(null),
      checks: true,
    });
}

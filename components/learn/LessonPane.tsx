import type { ReactNode } from 'react';
import { lessonAfter, lessonHeading } from '../../src/learn/lessons/lessons.ts';
import { regions } from '../../src/store/geometry.ts';
import { stepOf } from '../../src/store/learn/actions.ts';
import { lessonLines } from '../../src/store/learn/pane.ts';
import { modeOf } from '../../src/store/selectors.ts';
import type { Playing } from '../../src/store/state.ts';
import { accent, dim, good, line } from '../../src/text/span.ts';
import { Pane } from '../Pane.tsx';
import { useSelect } from '../store.ts';

function nextAction(playing: Playing): string {
  const { solved, step, steps, lesson } = playing;
  if (!solved) return 'options' in (stepOf(playing) ?? {}) ? 'answer' : "what's missing";
  if (step < steps.length - 1) return 'go on';
  return lessonAfter(lesson) ? 'next lesson' : 'finish';
}

export function LessonPane(): ReactNode {
  const playing = useSelect((state) => state.lesson);
  const rect = useSelect((state) => regions(state).lesson);
  const lines = useSelect(lessonLines);
  const mode = useSelect(modeOf);
  if (!playing || !rect) return null;
  const { solved, step, steps, lesson } = playing;
  const keys =
    mode === 'prompt'
      ? line(solved && line(accent('Enter'), ` ${nextAction(playing)}`))
      : line(
          accent('Space'),
          dim(` ${nextAction(playing)}  `),
          accent('$'),
          dim(' prompt  '),
          accent('S'),
          dim(' again  '),
          accent('X'),
          dim(' leave'),
        );
  const foot = mode === 'choice' || mode === 'field' ? [] : keys;
  const note = line(
    solved && step === steps.length - 1 ? good('complete') : dim(`step ${step + 1} of ${steps.length}`),
  );
  return <Pane rect={rect} title={lessonHeading(lesson)} note={note} foot={foot} lines={lines} />;
}

import type { ReactNode } from 'react';
import { diagram, LESSONS } from '../../src/learn/lessons/lessons.ts';
import { FRAME, regions } from '../../src/store/geometry.ts';
import { stepOf } from '../../src/store/learn/actions.ts';
import { fit, lineWidth, wrap } from '../../src/text/layout.ts';
import { accent, dim, good, line } from '../../src/text/span.ts';
import { Pane } from '../Pane.tsx';
import { useSelect } from '../store.ts';

export function LessonPane(): ReactNode {
  const progress = useSelect((state) => state.lesson);
  const rect = useSelect((state) => regions(state).lesson);
  // The learner may have renamed it.
  const remote = useSelect(
    (state) => state.analysis?.context.remotes.all.find(({ urls }) => urls[0]?.value.endsWith('team.git'))?.name,
  );
  const lesson = progress && LESSONS[progress.number];
  const step = progress && stepOf(progress);
  if (!progress || !lesson || !step || !rect) return null;

  const drawing = diagram(progress.observation, lesson.branch, remote ?? 'origin');
  const width = Math.min(100, rect.width - FRAME.columns - Math.max(22, ...drawing.map(lineWidth)) - 2);
  const text = wrap(progress.solved ? line(good('✓ '), progress.solved) : line(step.say), width);
  const lines = Array.from({ length: rect.height - FRAME.rows }, (_, row) =>
    line(fit(text[row] ?? [], width), '  ', drawing[row]),
  );
  const last = progress.step === lesson.steps.length - 1;
  const next = progress.solved
    ? !last
      ? 'go on'
      : progress.number + 1 < LESSONS.length
        ? 'next lesson'
        : 'finish'
    : 'options' in step
      ? 'answer'
      : "what's missing";
  const foot = line(accent('Space'), dim(` ${next}  `), accent('S'), dim(' start again  '), accent('X'), dim(' leave'));
  const note = line(
    progress.solved && last ? good('complete') : dim(`step ${progress.step + 1} of ${lesson.steps.length}`),
  );
  return (
    <Pane rect={rect} title={`Lesson ${progress.number + 1} · ${lesson.title}`} note={note} foot={foot} lines={lines} />
  );
}

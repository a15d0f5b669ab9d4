/* What the lesson's pane holds: the step beside the diagram. It is as tall as the step needs. */

import { diagram } from '../../learn/lessons/diagram.ts';
import { marked } from '../../learn/lessons/lessons.ts';
import { fit, lineWidth, wrap } from '../../text/layout.ts';
import type { Line } from '../../text/span.ts';
import { good, line } from '../../text/span.ts';
import { memo } from '../memo.ts';

const LEAST_DIAGRAM_WIDTH = 24;
const MOST_TEXT_WIDTH = 100;
/** The frame, its padding, and the gap before the diagram. */
const MARGINS = 6;

const NONE: readonly Line[] = [];

export const lessonLines = memo(
  ({ lesson, columns, analysis }) => [
    lesson?.steps[lesson.step],
    lesson?.lesson,
    lesson?.solved,
    lesson?.observation,
    // The learner may have renamed it.
    lesson && analysis?.context.remotes.all.find(({ urls }) => urls[0]?.value.endsWith('team.git'))?.name,
    columns,
  ],
  (step, lesson, solved, observation, remote, columns): readonly Line[] => {
    if (!step || !lesson || !observation) return NONE;
    const drawing = diagram(
      observation,
      step.branch ?? lesson.branch,
      lesson.onFork ? 'fork' : (remote ?? 'origin'),
      lesson.onFork,
    );
    const room = columns - MARGINS - Math.max(LEAST_DIAGRAM_WIDTH, ...drawing.map(lineWidth));
    const width = Math.max(12, Math.min(room, MOST_TEXT_WIDTH));
    // A command that ends the text gets a line of its own, so that it reads as one.
    const said = step.say.split(/ (?=`git [^`]*`$)/).flatMap((part) => wrap(marked(part), width));
    const text = solved ? wrap(line(good('✓ '), marked(solved)), width) : said;
    const length = Math.max(drawing.length, said.length, text.length);
    return Array.from({ length }, (_, row) => line(fit(text[row] ?? [], width), '  ', drawing[row]));
  },
);

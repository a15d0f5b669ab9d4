/* A lesson's prompt: running what is typed, and the transcript. */

import { stripVTControlCharacters } from 'node:util';
import type { Exchange } from '../../learn/lessons/lesson.ts';
import { taughtCommand } from '../../learn/prompt.ts';
import { isProblem } from '../../model/problem.ts';
import { wrapAll } from '../../text/layout.ts';
import type { Line } from '../../text/span.ts';
import { dim, line, plain, strong, warn } from '../../text/span.ts';
import { clamp, FRAME, regions } from '../geometry.ts';
import { fieldOf } from '../input/field.ts';
import { memo } from '../memo.ts';
import { analysisOf, holdingInput, reload } from '../repository/loading.ts';
import type { Store } from '../state.ts';
import { advanceLesson, changeLesson } from './actions.ts';

async function outcomeOf(store: Store, typed: string): Promise<Pick<Exchange, 'ok' | 'output'> | undefined> {
  const remotes = analysisOf(store).context.remotes.all.map(({ name }) => name);
  try {
    return await store.getState().practice?.type(taughtCommand(typed, remotes));
  } catch (error) {
    if (!isProblem(error)) throw error;
    return { ok: null, output: `${error.message} ${error.next}` };
  }
}

/** On an empty line, it goes on. */
export function enterAtPrompt(store: Store): Promise<void> {
  const { lesson } = store.getState();
  const typed = lesson?.field.text.trim();
  if (!lesson || !typed) return advanceLesson(store);
  return holdingInput(store, async () => {
    const outcome = await outcomeOf(store, typed);
    await reload(store);
    if (outcome)
      changeLesson(store, { field: fieldOf(''), exchanges: [...lesson.exchanges, { typed, ...outcome }], scrolled: 0 });
  });
}

/** Puts an earlier or a later command in the field, as a shell does. */
export function recall(store: Store, steps: -1 | 1): void {
  const { exchanges = [], field } = store.getState().lesson ?? {};
  const commands = [...new Set(exchanges.map(({ typed }) => typed).reverse())].reverse();
  const at = commands.indexOf(field?.text ?? '');
  changeLesson(store, { field: fieldOf(commands[Math.max(0, (at < 0 ? commands.length : at) + steps)] ?? '') });
}

function exchangeLines({ typed, output, ok }: Exchange): Line[] {
  // As on a terminal, what follows a carriage return takes the place of what came before.
  const printed = stripVTControlCharacters(output.replaceAll('\t', '    '))
    .split('\n')
    .map((text) => text.split('\r').findLast((part) => part.trim()) ?? '');
  const tone = (text: string): typeof plain => (ok === null ? warn : text.startsWith('hint:') ? dim : plain);
  return [line(dim('$ '), strong(typed)), ...printed.filter(Boolean).map((text) => line(tone(text)(text)))];
}

/** It rests at its end, or where the last command starts if that would be out of sight. */
export const transcript = memo(
  (state) => [state.lesson?.exchanges, state.lesson?.scrolled, regions(state).body],
  (exchanges = [], scrolled = 0, { width, height }) => {
    const parts = exchanges.map((each) => wrapAll(exchangeLines(each), width - FRAME.columns));
    const [lines, size] = [parts.flat(), height - FRAME.rows - 1];
    const end = Math.max(0, lines.length - size);
    const rest = Math.min(end, lines.length - (parts.at(-1)?.length ?? 0));
    const top = clamp(rest + scrolled, 0, end);
    return { lines: lines.slice(top, top + size), size, moved: top - rest, above: top > 0, below: top < end };
  },
);

export function scrollTranscript(store: Store, pages: -1 | 1): void {
  const { moved, size } = transcript(store.getState());
  changeLesson(store, { scrolled: moved + pages * Math.max(1, size - 1) });
}

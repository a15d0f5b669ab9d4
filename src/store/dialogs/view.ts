import { wrapAll } from '../../text/layout.ts';
import { type Line, textOf } from '../../text/span.ts';
import { FRAME, regions, scrolledTo } from '../geometry.ts';
import { memo } from '../memo.ts';
import { topDialog } from '../selectors.ts';
import type { Choice, Facts, State } from '../state.ts';

/** Prose is hard to read in lines longer than this. */
export const MAX_TEXT_WIDTH = 150;

const facts = memo(
  ({ analysis, now, answers }) => [analysis, now, answers],
  (analysis, now, _answers): Facts | null => analysis && { ...analysis, now },
);

const textWidth = memo(
  ({ columns }) => [columns],
  (columns) => Math.min(MAX_TEXT_WIDTH, columns - FRAME.columns),
);

export const dialogChoices = memo(
  (state) => {
    const dialog = topDialog(state);
    return [dialog?.choices, facts(state), dialog?.mode === 'choice' ? dialog.field?.text.toLowerCase() : undefined];
  },
  (choices = [], known, filter): readonly Choice[] => {
    const all = typeof choices === 'function' ? (known ? choices(known) : []) : choices;
    return filter ? all.filter(({ label }) => textOf(label).toLowerCase().includes(filter)) : all;
  },
);

export const highlighted = (state: State): Choice | undefined => dialogChoices(state)[topDialog(state)?.index ?? -1];

const bodyLines = memo(
  (state) => {
    const dialog = topDialog(state);
    return [
      highlighted(state)?.detail ?? dialog?.body,
      facts(state),
      dialog?.bodyText ?? dialog?.field?.text ?? '',
      textWidth(state),
    ];
  },
  (body = [], known, text, width): Line[] =>
    wrapAll(typeof body === 'function' ? (known ? body(known, text) : []) : body, width),
);

/** The top dialog from top to bottom: intro, field, error, choices, body. */
export interface DialogView {
  intro: Line[];
  error: Line[];
  choices: readonly Choice[];
  /** The choices on the screen, and how many lines are above them. */
  window: { top: number; size: number; offset: number };
  body: Line[];
  /** The first line of the body that is shown, and how many fit. */
  scroll: { top: number; size: number };
}

export const dialogView = memo(
  (state) => [
    topDialog(state),
    dialogChoices(state),
    bodyLines(state),
    regions(state).whole.height - FRAME.rows,
    textWidth(state),
  ],
  (dialog, choices, body, height, width): DialogView => {
    const intro = wrapAll(dialog?.intro ?? [], width);
    const error = wrapAll(dialog?.error ? [dialog.error] : [], width);
    const above = intro.length + Number(dialog?.field !== undefined) + error.length;
    const offset = above + Math.sign(above);
    const explained = dialog?.body !== undefined || choices[0]?.detail !== undefined;
    const size = Math.min(choices.length, Math.max(1, height - offset - (explained ? 5 : 0)));
    const index = Math.max(0, dialog?.index ?? 0);
    const room = Math.max(0, height - offset - size - Math.sign(size));
    const window = { size, offset, top: scrolledTo(index, index - (size >> 1), size, choices.length) };
    return {
      intro,
      error,
      choices,
      window,
      body,
      scroll: { size: room, top: Math.max(0, Math.min(dialog?.top ?? 0, body.length - room)) },
    };
  },
);

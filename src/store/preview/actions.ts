import { advisedReport } from '../../advice/previews/report.ts';
import { type GitCommand, modelledFlags } from '../../model/command-line.ts';
import type { Context } from '../../model/context.ts';
import type { Preview } from '../../model/preview.ts';
import { HEADS, shortName, TAGS } from '../../model/refname.ts';
import type { RefTable } from '../../model/refs.ts';
import { type ParsedRefspec, parseRefspec } from '../../model/refspec.ts';
import { quoteWord, splitWords } from '../../model/shell.ts';
import { MOST_LISTED } from '../../text/listing.ts';
import type { Line } from '../../text/span.ts';
import { dim, line } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { type Field, fieldOf, replaceRange } from '../input/field.ts';
import { afterPause, MANY_REFS } from '../input/pause.ts';
import { memo } from '../memo.ts';
import { currentPreview, selected, workedPreview } from '../selectors.ts';
import type { State, Store } from '../state.ts';

export function changePreview(store: Store, change: Partial<State['preview']>): void {
  const state = store.getState();
  const preview = { ...state.preview, ...change };
  const shown = change.field && !change.command ? currentPreview(state) : null;
  const waits = shown !== null && shown.updates.length + shown.leftOut.length > MANY_REFS;
  afterPause(store, waits ? () => changePreview(store, {}) : null);
  store.setState({ preview: waits ? preview : { ...preview, text: preview.field.text } });
}

/** Starts from the plain command, or from the remote or branch under the cursor if that is not the default. */
export function openPreview(store: Store, command: GitCommand): void {
  const state = store.getState();
  const remote = state.screen === 'overview' && state.pane !== 'branches' ? selected(state, 'remotes') : undefined;
  const branch =
    state.screen === 'overview' && state.pane === 'branches' ? selected(state, 'branches')?.state() : undefined;
  const destination = command === 'push' && branch && !branch.current ? branch.plainPush.destinations[0] : undefined;
  const words = remote && !remote.pullDefault && !remote.pushDefault ? [remote.remote.name] : [];
  if (branch && destination)
    words.push(
      destination.update.place.remote.name,
      destination.ref === branch.ref ? branch.name : `${branch.name}:${destination.ref}`,
    );
  const text = words.map((word) => `${quoteWord(word)} `).join('');
  changePreview(store, { command, field: fieldOf(words[0]?.startsWith('-') ? `-- ${text}` : text), typing: true });
  store.setState({ screen: 'preview', cursors: { ...state.cursors, updates: undefined } });
}

/** The operand that the cursor is in or after: 0 is the repository. */
function operandAt({ line }: Preview, { text, cursor }: Field): number {
  const words = splitWords(text);
  return line.positions.findLastIndex((position) => (words[position]?.start ?? 0) <= cursor);
}

/** The refspec to take apart: the one being typed, or else the one behind the selected row. */
export const refspecInFocus = memo(
  (state) => [
    currentPreview(state),
    state.preview.field,
    state.preview.typing ? undefined : selected(state, 'updates'),
    state.analysis?.context.repo.oidLength,
  ],
  (preview, field, row, oidLength): ParsedRefspec | undefined => {
    if (!preview) return undefined;
    const { line, refspecs, command } = preview;
    const behindRow = row && 'cause' in row ? refspecs.find(({ text }) => text === row.cause.args[0]) : undefined;
    const at = Math.max(1, operandAt(preview, field));
    const typed = line.operands[at];
    const shorthand =
      typed === 'tag' || line.operands[at - 1] === 'tag' || line.flags.some(({ name }) => name === 'delete');
    return (
      behindRow ??
      (typed === undefined || shorthand
        ? refspecs[0]
        : parseRefspec(typed, command === 'push' ? 'push' : 'fetch', oidLength))
    );
  },
);

function refNames(refs: RefTable, typed: string): string[] {
  if (typed.startsWith('refs/')) return refs.under(typed).map(({ name }) => name);
  return ['HEAD', ...[HEADS, TAGS].flatMap((prefix) => refs.under(prefix + typed).map(({ name }) => shortName(name)))];
}

function candidates({ repo, remotes }: Context, preview: Preview, field: Field): { start: number; names: string[] } {
  const before = field.text.slice(0, field.cursor);
  const word = /\S*$/.exec(before)?.[0] ?? '';
  const matching = (typed: string, names: string[]): { start: number; names: string[] } => ({
    start: field.cursor - typed.length,
    names: [...new Set(names)].filter((name) => name.startsWith(typed)),
  });
  if (word.startsWith('-')) return matching(word, modelledFlags(preview.command));
  if (operandAt(preview, field) + Number(word === '') < 1) {
    const groups = repo.config.entries.flatMap(({ key }) =>
      key.startsWith('remotes.') ? [key.slice('remotes.'.length)] : [],
    );
    return matching(word, [...remotes.all.map(({ name }) => name), ...groups]);
  }
  const typed = word.replace(/^[+^]|.*:/g, '');
  const theirs = word.includes(':') === (preview.command === 'push');
  return matching(
    typed,
    (theirs ? preview.places.map(({ refs }) => refs) : [repo.refs]).flatMap((refs) => refNames(refs, typed)),
  );
}

export const completions = memo(
  (state) => [state.analysis?.context, currentPreview(state), state.preview.field],
  (context, preview, field) => (context && preview ? candidates(context, preview, field) : { start: 0, names: [] }),
);

/** Fills in as much as all the candidates share. */
export function complete(store: Store): void {
  const state = store.getState();
  const { start, names } = completions(state);
  const { field } = state.preview;
  let shared = names[0];
  if (shared === undefined) return;
  for (const name of names) while (!name.startsWith(shared)) shared = shared.slice(0, -1);
  const isRepository = field.text
    .slice(0, start)
    .split(' ')
    .every((word) => word === '' || word.startsWith('-'));
  const text =
    shared.replace(/['"\\]/g, '\\$&') + (names.length === 1 && (isRepository || shared.startsWith('-')) ? ' ' : '');
  changePreview(store, { field: replaceRange(field, start, field.cursor, text) });
}

export function openReport(store: Store): void {
  const body = ({ context, now }: { context: Context; now: number }): Line[] => {
    const preview = workedPreview(store.getState());
    return preview ? advisedReport(context, preview, now, true, MOST_LISTED) : [line(dim('Looking…'))];
  };
  openDialog(store, { mode: 'page', title: 'The whole preview', body, checks: true });
}

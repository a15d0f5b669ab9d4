/* `z`, and the offer to finish or take back what is half done. */
import { changesHere } from '../../edit/journal/change.ts';
import { refusal } from '../../edit/recipe.ts';
import type { Entry, Prospect } from '../../edit/undo.ts';
import {
  halfDoneSentence,
  isStuck,
  pushedSentence,
  pushLines,
  restoringCommands,
  straySentences,
  stuckLines,
  undoLines,
  unreadableSentence,
} from '../../explain/journal.ts';
import { ago } from '../../explain/places.ts';
import { MOST_LISTED } from '../../text/listing.ts';
import { BLANK, dim, good, type Line, line, warn } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { analysisOf, holdingInput, reload, workspaceOf } from '../repository/loading.ts';
import type { Choice, Store } from '../state.ts';

/** Reloads after a refusal too, since that may have left something half done. */
function changing(store: Store, work: () => Promise<Line>): Promise<void> {
  return holdingInput(store, async () => {
    const notice = await work().finally(() => reload(store));
    store.setState({ dialogs: [], notice });
  });
}

function takeBack(store: Store, entry: Entry): Promise<void> {
  return changing(store, async () => {
    const undone = await workspaceOf(store).undo(entry);
    const { pushed } = undone.change;
    const caveats = [...straySentences(undone), ...(pushed.length > 0 ? [pushedSentence(pushed)] : [])];
    return line(good('✓ Undone: '), `${entry.title}. `, warn(caveats.join(' ')));
  });
}

function forget(store: Store, entry: Pick<Entry, 'path'>): Promise<void> {
  return changing(store, async () => {
    workspaceOf(store).forget(entry);
    return line('Left as it is. z now takes back the change before it.');
  });
}

function offerBothWays(store: Store, prospect: Prospect): void {
  const { entry } = prospect;
  const onlyKept = entry.kind === 'run' && entry.progress === 'doing';
  const finish = (): Promise<void> =>
    changing(store, async () => {
      await workspaceOf(store).finish(entry);
      return onlyKept
        ? line(`Kept as far as it got. To complete it, run it again: ${entry.title}`)
        : line(good('✓ Finished: '), `${entry.title}.`);
    });
  const back = isStuck(prospect) ? stuckLines(prospect, MOST_LISTED) : undoLines(prospect, MOST_LISTED);
  const choices: Choice[] = [
    {
      label: line(onlyKept ? 'keep what it did' : 'finish it'),
      detail: () => [
        line(
          onlyKept
            ? 'Nothing is changed. Running it again completes it.'
            : `Afterwards this is wholly done: ${entry.title}.`,
        ),
      ],
      pick: finish,
    },
    { label: line('take it back'), detail: () => back, pick: () => takeBack(store, entry) },
    {
      label: line('leave it'),
      detail: () => [line('Nothing is changed, and refscope forgets it.')],
      pick: () => forget(store, entry),
    },
  ];
  const intro = [
    line(warn(halfDoneSentence(prospect, Date.now()))),
    line(dim('Esc puts this off; z brings it up again.')),
  ];
  openDialog(store, { mode: 'choice', title: 'Half done', intro, choices });
}

function showObstacle(store: Store, title: string, body: Line[], entry: Pick<Entry, 'path'>, copy?: string): void {
  const after = [BLANK, line(dim('Enter leaves it as it is, so that z reaches the changes before it.'))];
  openDialog(store, {
    mode: 'page',
    title,
    body: [...body, ...after],
    copy,
    accept: { label: 'pass over it', run: () => forget(store, entry) },
  });
}

export async function undoLast(store: Store): Promise<void> {
  await holdingInput(store, () => reload(store));
  const { next } = store.getState().journal;
  if (!next) throw refusal('There is nothing to undo.', '');
  const prospect = 'fault' in next ? next : workspaceOf(store).prospect(analysisOf(store).context.repo, next);
  if ('fault' in prospect) return showObstacle(store, 'Cannot undo', [line(unreadableSentence(prospect))], prospect);
  const { entry, change } = prospect;
  if (entry.progress !== 'done') return offerBothWays(store, prospect);
  const title = `Cannot undo · ${entry.title}`;
  if (isStuck(prospect))
    return showObstacle(store, title, stuckLines(prospect, MOST_LISTED), entry, restoringCommands(prospect).join('\n'));
  if (!changesHere(change)) return showObstacle(store, title, pushLines(change.pushed, MOST_LISTED), entry);
  // What was done before this start, or by another refscope, may not be what the user has in mind.
  if (entry.mine) return takeBack(store, entry);
  const body = [line(`It was done ${ago(entry.at, Date.now())}.`), BLANK, ...undoLines(prospect, MOST_LISTED)];
  openDialog(store, {
    mode: 'page',
    title: `Undo · ${entry.title}`,
    body,
    accept: { label: 'undo it', run: () => takeBack(store, entry) },
  });
}

/** At the start: says what is half done, or cannot be read. */
export function greetFromJournal(store: Store): void {
  const { journal, analysis } = store.getState();
  const { next, unreadable } = journal;
  const halfDone = analysis && next && 'title' in next && next.progress !== 'done';
  const prospect = halfDone ? workspaceOf(store).prospect(analysis.context.repo, next) : unreadable[0];
  if (!prospect) return;
  if ('fault' in prospect) store.setState({ notice: line(warn(`! ${unreadableSentence(prospect)}`)) });
  else offerBothWays(store, prospect);
}

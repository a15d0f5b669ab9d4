/* Ctrl-T: trying a URL before it is saved. A push URL is tried for writing too. */
import { headline, troubleLines } from '../../advice/access/lines.ts';
import { checkUrl } from '../../edit/value-recipes.ts';
import { endpointOf, type Listing, type Tried, type Use } from '../../model/live.ts';
import { HEADS } from '../../model/refname.ts';
import type { Direction } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { accent, good, type Line, line, plural, warn } from '../../text/span.ts';
import { changeDialog } from '../dialogs/actions.ts';
import { dialogChoices } from '../dialogs/view.ts';
import type { Attempt, Workspace } from '../ports.ts';
import { job } from '../repository/jobs.ts';
import { analysisOf } from '../repository/loading.ts';
import { topDialog } from '../selectors.ts';
import type { Dialog, Facts, Store } from '../state.ts';

type Trial = Tried & { read?: Listing };

async function attemptOn({ endpoint, direction }: Use, workspace: Workspace, attempt: Attempt): Promise<Trial> {
  // With the terminal, reading first would ask for the password twice.
  const read = direction === 'push' && attempt.terminal ? undefined : await workspace.list(endpoint, attempt);
  return { ...(direction === 'fetch' && read ? read : await workspace.tryWriting(endpoint, attempt, read)), read };
}

function successLine({ direction }: Use, { read, movedTo }: Trial & { ok: true }): Line {
  const branches = read?.ok && `It answers, with ${plural(read.refs.under(HEADS).length, 'branch', 'branches')}.`;
  const told = [branches, direction === 'push' && 'A push would be let in.'].filter(Boolean).join(' ');
  return line(good('✓ '), told, movedTo && warn(` It has moved to ${movedTo}`));
}

/**
 * Shows the lines for as long as the dialog's error stands: above a review, or under a field in the place of its
 * suggestions. One that is highlighted stays, since Enter acts on it.
 */
function showBesideError(store: Store, dialog: Dialog, lines: (facts: Facts) => Line[]): void {
  const { body = [], choices, field, tryOut } = dialog;
  const chosen = dialogChoices(store.getState())[dialog.index];
  const own = (facts: Facts): readonly Line[] => (field ? [] : typeof body === 'function' ? body(facts, '') : body);
  changeDialog(store, {
    body: (facts) => [...lines(facts), ...own(facts)],
    choices: chosen && [chosen],
    index: chosen ? 0 : -1,
    top: 0,
  });
  const stop = store.subscribe(({ dialogs }) => {
    const now = dialogs.find((each) => each.tryOut === tryOut);
    if (now?.error) return;
    stop();
    const index = now?.field?.text === field?.text ? dialog.index : -1;
    store.setState({ dialogs: dialogs.map((each) => (each === now ? { ...each, body, choices, index } : each)) });
  });
}

export async function tryUrl(
  store: Store,
  remote: Remote,
  direction: Direction,
  typed: string,
  terminal = false,
): Promise<void> {
  checkUrl(typed);
  changeDialog(store, { error: undefined, retry: undefined });
  const asked = topDialog(store.getState());
  // pushInsteadOf does not apply to a pushurl, so either kind of URL is rewritten as for a fetch.
  const url = analysisOf(store).context.remotes.rewrite(typed, 'fetch');
  const use = { remote, direction, url, endpoint: endpointOf(remote, url, direction) };
  const trial = await job(store, { label: `trying ${url.value}`, terminal }, (workspace, attempt) =>
    attemptOn(use, workspace, attempt),
  );
  const dialog = topDialog(store.getState());
  if (trial.cancelled || !dialog || dialog.tryOut !== asked?.tryOut || dialog.field?.text !== asked?.field?.text)
    return;
  if (trial.ok) return changeDialog(store, { error: successLine(use, trial) });

  const trouble = { ...use, failure: trial };
  const asks = trial.needsTerminal && !terminal;
  // Not a dialog, which could swallow an Enter meant for the field.
  const offer = asks && line(' ', accent('Ctrl-T'), ' again hands git the terminal, to ask you.');
  changeDialog(store, {
    error: line(headline(trial.read?.ok ? 'It can be read, but' : 'It', trouble), offer),
    retry: asks ? () => tryUrl(store, remote, direction, typed, true) : undefined,
  });
  showBesideError(store, dialog, ({ context }) => troubleLines(context, trouble));
}

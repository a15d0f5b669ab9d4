/* `x`: find out what the previewed command will do, ask, run it, and say what it did. */

import { type Execution, executionOf, lossesHere, mayCostRefs, wordFor } from '../../edit/execution.ts';
import { afterRunning, beforeRunning } from '../../explain/outcome.ts';
import { previewCommand } from '../../explain/preview.ts';
import type { Preview } from '../../model/preview.ts';
import { confirm, openDialog } from '../dialogs/actions.ts';
import { isBrowsing, showTroubles } from '../repository/failures.ts';
import { job, settleRun } from '../repository/jobs.ts';
import { analysisOf, holdingInput, reload, whenAnswered, workspaceOf } from '../repository/loading.ts';
import { ask, endpointsIn, forgetChecks, reportFailures } from '../repository/network.ts';
import { adviceAfterRun, offersTerminal, troublesOfRun } from '../repository/run-failures.ts';
import { currentPreview } from '../selectors.ts';
import type { Store } from '../state.ts';

async function execute(store: Store, execution: Execution, terminal: boolean): Promise<void> {
  const { preview } = execution;
  const { workspace } = store.getState();
  const changes = preview.command === 'fetch' ? undefined : preview.command;
  const label = terminal ? previewCommand(preview) : `git ${preview.command}`;
  const run = await job(store, { label, terminal, changes }, (where, attempt) => where.run(execution, attempt));
  if (store.getState().workspace !== workspace) return;
  const troubles = await troublesOfRun(store, preview.places, run.failure);
  if (offersTerminal(store, troubles, terminal))
    return showTroubles(store, troubles, () => execute(store, execution, true));
  const pushedTo = preview.command === 'push' ? endpointsIn(preview) : [];
  forgetChecks(store, pushedTo);
  await reload(store);
  if (run.stopped && !store.runtime.quitting) await ask(store, pushedTo);
  const advice = await adviceAfterRun(store, troubles);
  const body = afterRunning(execution, run, analysisOf(store).context.live, advice);
  if (!settleRun(store, body))
    openDialog(store, { mode: 'page', title: `Ran ${previewCommand(preview)}`, body, checks: true });
}

async function finishedPreview(store: Store): Promise<Preview | null> {
  await whenAnswered(store, (state) => !currentPreview(state)?.pending);
  return currentPreview(store.getState());
}

async function askToRun(store: Store): Promise<void> {
  const preview = await finishedPreview(store);
  if (!preview) return;
  const execution = executionOf(preview);
  const stranded = await workspaceOf(store).stranded(analysisOf(store).context.repo, lossesHere(preview));
  const lines = beforeRunning(execution, stranded);
  const title = `Run ${previewCommand(preview)}?`;
  confirm(store, { title, lines, label: 'run it', word: wordFor(execution, stranded) }, () =>
    execute(store, execution, false),
  );
}

/** A push is tied to its preview by leases. A fetch cannot be, so its remote is always asked first. */
const needsAsking = ({ command, updates }: Preview): boolean =>
  command !== 'push' || updates.some(({ result, place }) => result === 'unknown' && place.basis !== 'live');

export async function runPreview(store: Store, terminal = false): Promise<void> {
  const first = await holdingInput(store, () => finishedPreview(store));
  if (!first) return;
  if (needsAsking(first)) {
    const { text, command } = store.getState().preview;
    const failures = await ask(store, endpointsIn(first), terminal);
    const state = store.getState();
    const stillThere = state.screen === 'preview' && state.preview.text === text && state.preview.command === command;
    if (!failures || !stillThere || !isBrowsing(state)) return;
    // What cannot cost anything may still be run blind, which saves typing a password twice.
    if (failures.length > 0 && mayCostRefs(analysisOf(store).context.repo, first))
      return reportFailures(store, failures, terminal, () => runPreview(store, true));
  }
  await holdingInput(store, () => askToRun(store));
}

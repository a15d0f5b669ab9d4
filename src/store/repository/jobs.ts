/* Work that git does in the background: showing it, cancelling it, and quitting in the middle of it. */

import { stripVTControlCharacters } from 'node:util';
import type { Context } from '../../model/context.ts';
import { concealed } from '../../text/display.ts';
import { BLANK, dim, type Line, line, strong } from '../../text/span.ts';
import { confirm } from '../dialogs/actions.ts';
import type { Attempt, Workspace } from '../ports.ts';
import { isAskingToStop } from '../selectors.ts';
import type { Job, Store } from '../state.ts';
import { analysisOf, whenAnswered, workspaceOf } from './loading.ts';

const LEFT: Record<NonNullable<Job['changes']>, string> = {
  push: 'The remote may take the push all the same, or may have it already.',
  pull: 'If git has begun to write files, some of them will be new and the rest old.',
};

type JobKind = Pick<Job, 'label' | 'changes'> & { terminal: boolean };

/** Shows as under way, with the latest line that git or a helper printed, until it ends or Esc cancels it. */
export async function inBackground<T extends object>(
  store: Store,
  { label, terminal, changes }: JobKind,
  work: (attempt: Attempt) => Promise<T>,
): Promise<T & { cancelled: boolean }> {
  const controller = new AbortController();
  const onMessage = (text: string): void => {
    const progress = stripVTControlCharacters(concealed(text))
      .split(/[\r\n]/)
      .findLast((part) => part.trim() !== '' && !/^(fatal|error|hint): /.test(part))
      ?.trim();
    if (progress)
      store.setState(({ jobs }) => ({
        jobs: jobs.map((each) => (each.controller === controller ? { ...each, progress } : each)),
      }));
  };
  store.setState(({ jobs }) => ({ jobs: [...jobs, { label, changes, progress: '', controller }] }));
  try {
    const start = (): Promise<T> => work({ signal: controller.signal, terminal, onMessage });
    const heading = line(strong(`refscope: ${label}`), dim('  (Ctrl-C cancels)'));
    const result = await (terminal ? store.ports.withTerminal(start, heading) : start());
    const interrupted = terminal && 'cancelled' in result && result.cancelled === true;
    if (interrupted) store.setState({ notice: line('Cancelled.') });
    return { ...result, cancelled: interrupted || controller.signal.aborted };
  } finally {
    store.setState(({ jobs }) => ({ jobs: jobs.filter((each) => each.controller !== controller) }));
  }
}

/** Work in the background, on the repository that is open. */
export function job<T extends object>(
  store: Store,
  kind: JobKind,
  work: (workspace: Workspace, attempt: Attempt) => Promise<T>,
): Promise<T & { cancelled: boolean }> {
  const workspace = workspaceOf(store);
  return inBackground(store, kind, (attempt) => work(workspace, attempt));
}

/** The result of `compute`, if the reader has answered all that it asks. */
export function ifAnswered<T>(store: Store, compute: (context: Context) => T): { result: T } | null {
  const { context } = analysisOf(store);
  const { misses } = context.knowledge;
  const result = compute(context);
  return context.knowledge.misses === misses ? { result } : null;
}

export async function withAnswers<T>(store: Store, compute: (context: Context) => T): Promise<T> {
  await whenAnswered(store, ({ analysis }) => !analysis || ifAnswered(store, compute) !== null);
  return compute(analysisOf(store).context);
}

function abortAll(store: Store): void {
  for (const { controller } of store.getState().jobs) controller.abort();
}

/** Goes ahead at once, unless that would cut a change short. */
function afterAsking(store: Store, label: string, stop: () => void): void {
  const running = store.getState().jobs.find(({ changes }) => changes);
  if (!running?.changes) {
    stop();
    return;
  }
  const lines = [
    line(`${running.label} is still at work. ${LEFT[running.changes]}`),
    BLANK,
    line('Enter stops it. Esc lets it go on.'),
  ];
  confirm(store, { title: 'Stop git now?', lines, label, asksToStop: true }, stop);
}

export function cancelJobs(store: Store): void {
  afterAsking(store, 'stop it', () => {
    abortAll(store);
    store.setState({ notice: line('Cancelled.') });
  });
}

/** Asked a second time, it stops git without another question; a third time, it does not wait for the outcome. */
export function quit(store: Store): void {
  const stop = (): void => {
    if (store.runtime.quitting || !store.getState().jobs.some(({ changes }) => changes)) store.ports.quit();
    store.runtime.quitting = true;
    abortAll(store);
  };
  if (isAskingToStop(store.getState()) || store.runtime.quitting) stop();
  else afterAsking(store, 'stop it and quit', stop);
}

/** A run has ended. True if the user was waiting for that to quit, and is told its outcome on the way out. */
export function settleRun(store: Store, outcome: readonly Line[]): boolean {
  if (store.runtime.quitting) store.ports.quit(outcome);
  store.setState(({ dialogs }) => ({ notice: null, dialogs: dialogs.filter(({ asksToStop }) => !asksToStop) }));
  return store.runtime.quitting;
}

import { adviceLines, headline } from '../../advice/access/lines.ts';
import type { Trouble } from '../../advice/access/trouble.ts';
import { type Failure, logTellsMore } from '../../model/access/failure.ts';
import type { Use } from '../../model/live.ts';
import type { Preview } from '../../model/preview.ts';
import type { Line } from '../../text/span.ts';
import type { Store } from '../state.ts';
import { isBrowsing, subjectOf } from './failures.ts';
import { job, withAnswers } from './jobs.ts';

/**
 * The URLs that a run could not reach, and why. A run's own words do not say which of several it was, nor whether a
 * key was locked, so for those each URL is tried on its own. Empty where git failed for another reason.
 */
export async function troublesOfRun(store: Store, places: Preview['places'], failure?: Failure): Promise<Trouble[]> {
  if (!failure || store.runtime.quitting) return [];
  const direction = failure.writing ? 'push' : 'fetch';
  const uses = places.map(({ remote, url, endpoint }): Use => ({ remote, url, endpoint, direction }));
  const asTold = uses.slice(0, 1).map((use) => ({ ...use, failure }));
  if (failure.cause === 'other') return failure.needsTerminal ? asTold : [];
  if (uses.length === 1 && !logTellsMore(failure)) return asTold;
  const tryOne = async (use: Use): Promise<Trouble[]> => {
    const tried = await job(store, { label: `checking ${use.remote.name}`, terminal: false }, (workspace, attempt) =>
      direction === 'push' ? workspace.tryWriting(use.endpoint, attempt) : workspace.list(use.endpoint, attempt),
    );
    return tried.ok || tried.cancelled ? [] : [{ ...use, failure: tried }];
  };
  return (await Promise.all(uses.map(tryOne))).flat();
}

export const offersTerminal = (store: Store, troubles: readonly Trouble[], hadTerminal: boolean): boolean =>
  !hadTerminal && troubles.some(({ failure }) => failure.needsTerminal) && isBrowsing(store.getState());

/** Each cause with its ways out. What was said is on the result page already. */
export const adviceAfterRun = (store: Store, troubles: readonly Trouble[]): Promise<Line[]> =>
  withAnswers(store, (context) =>
    troubles.flatMap((trouble) => [headline(subjectOf(trouble), trouble), ...adviceLines(context, trouble)]),
  );

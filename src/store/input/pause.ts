/* Work that takes longer than a keystroke waits for a pause in the keys. */
import type { Store } from '../state.ts';

/** With more than this, a preview does not follow each letter. */
export const MANY_REFS = 5000;
const PAUSE_MS = 400;

/** Runs `catchUp` once the typing pauses. A later call takes its place; with null, nothing does. */
export function afterPause({ runtime }: Store, catchUp: (() => void) | null): void {
  clearTimeout(runtime.pauseTimer);
  if (catchUp) runtime.pauseTimer = setTimeout(catchUp, PAUSE_MS);
}

/** A little more than the time between the repeats of a key that is held. */
const AT_REST_MS = 60;

/** Once the cursor rests, what was asked about the rows on its way is dropped, and those in view ask again. */
export function awaitRest(store: Store): void {
  clearTimeout(store.runtime.restTimer);
  store.runtime.restTimer = setTimeout(() => {
    const { analysis, answers } = store.getState();
    if (analysis?.complete) analysis.context.knowledge.dropOpenQuestions();
    store.setState({ moving: false, answers: answers + 1 });
  }, AT_REST_MS);
}

/* With very many refs a preview takes longer than a keystroke, so it waits for a pause in the typing. */
import type { Store } from '../state.ts';

export const MANY_REFS = 5000;
const PAUSE_MS = 400;

/** Runs `catchUp` once the typing pauses. A later call takes its place; with null, nothing does. */
export function afterPause({ runtime }: Store, catchUp: (() => void) | null): void {
  clearTimeout(runtime.pauseTimer);
  if (catchUp) runtime.pauseTimer = setTimeout(catchUp, PAUSE_MS);
}

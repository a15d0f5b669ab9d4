/* V8 prints an error over the screen for a flag that it lacks, so each is set only where it is known to exist. */
import { createRequire } from 'node:module';

/** Loading `node:v8`, and loading anything after a flag has changed, would slow the start. */
const AFTER_MS = 300;

function setFlag(flag: string, lastV8: number): void {
  if (Number.parseFloat(process.versions.v8) > lastV8) return;
  const v8: typeof import('node:v8') = createRequire(process.execPath)('node:v8');
  v8.setFlagsFromString(flag);
}

/** V8 lets a heap grow to four times what is in use before it sweeps. In a large repository that is 100 MB too much. */
export function limitHeapGrowth(): void {
  setTimeout(() => setFlag('--heap-growing-percent=60', 14.9), AFTER_MS).unref();
}

const [USUAL_TICKS, PATIENT_TICKS] = [3, 30];

/** V8 optimises on further threads. Beside two busy ones, that takes a core which only the hottest code repays. */
export function optimiseLess(less: boolean): void {
  setFlag(`--ticks-before-optimization=${less ? PATIENT_TICKS : USUAL_TICKS}`, 11.3);
}

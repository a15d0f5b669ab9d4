import { createRequire } from 'node:module';

/** Loading `node:v8`, and loading anything after a flag has changed, would slow the start. */
const AFTER_MS = 300;
/** The newest that is known to have the flag. One that lacks it would print an error over the screen. */
const LAST_V8 = 14;

/** V8 lets a heap grow to four times what is in use before it sweeps. In a large repository that is 100 MB too much. */
export function limitHeapGrowth(): void {
  if (Number.parseInt(process.versions.v8, 10) > LAST_V8) return;
  setTimeout(() => {
    const v8: typeof import('node:v8') = createRequire(process.execPath)('node:v8');
    v8.setFlagsFromString('--heap-growing-percent=60');
  }, AFTER_MS).unref();
}

import { createRequire } from 'node:module';
import type { Store } from '../store/state.ts';

/** A usual repository stays below this, and so does the build, whose code caches fit only unchanged flags. */
const LARGE_HEAP_BYTES = 48 * 1024 * 1024;
/** The newest that is known to have the flag. One that lacks it would print an error over the screen. */
const LAST_V8 = 14;

/** V8 lets a heap grow to four times what is in use before it sweeps. This lowers that, once the heap is large. */
export function limitHeapGrowth(store: Store): void {
  if (Number.parseInt(process.versions.v8, 10) > LAST_V8) return;
  const stop = store.subscribe(() => {
    if (process.memoryUsage().heapUsed < LARGE_HEAP_BYTES) return;
    stop();
    // Loaded only now, as it would slow every start.
    const v8: typeof import('node:v8') = createRequire(process.execPath)('node:v8');
    v8.setFlagsFromString('--heap-growing-percent=60');
  });
}

import { defineConfig } from 'vitest/config';

/** These files are not named `.test.ts`, so that `npm test` leaves them out. */
export default defineConfig({ test: { include: ['test/windows/*.windows.ts'], testTimeout: 300_000, maxWorkers: 1 } });

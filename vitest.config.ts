import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // A generous limit that only catches hangs; no test measures time.
    testTimeout: process.env.REFSCOPE_RUNS ? 0 : 120_000,
    maxWorkers: '100%',
  },
});

import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';

const { REFSCOPE_RUNS, REFSCOPE_SEED = '1' } = process.env;

/** Seeded and quick, unless REFSCOPE_RUNS and REFSCOPE_SEED say otherwise. `scale` suits cheap properties. */
export function runs(quick: number, scale = 1) {
  return { numRuns: REFSCOPE_RUNS ? Number(REFSCOPE_RUNS) * scale : quick, seed: Number(REFSCOPE_SEED) };
}

/** Checks a property against git. The quick mode shrinks its first failure; the long mode counts every one. */
export async function agrees<T>(arbitrary: fc.Arbitrary<T>, quick: number, predicate: (drawn: T) => Promise<void>) {
  if (!REFSCOPE_RUNS)
    return fc.assert(fc.asyncProperty(arbitrary, predicate), {
      ...runs(quick),
      interruptAfterTimeLimit: 100_000,
      markInterruptAsFailure: true,
    });
  const { numRuns, seed } = runs(quick);
  let [compared, disagreements] = [0, 0];
  for (const drawn of fc.sample(arbitrary, { numRuns: 2 * numRuns, seed })) {
    if (compared === numRuns) break;
    try {
      await predicate(drawn);
    } catch (error) {
      if (fc.PreconditionFailure.isFailure(error)) continue;
      disagreements++;
      const { message, actual, expected } = error;
      process.stderr.write(
        `\nDISAGREEMENT in case ${compared}: ${message}\nactual: ${JSON.stringify(actual)}\nexpected: ${JSON.stringify(expected)}\ndrawn: ${JSON.stringify(drawn)}\n`,
      );
    }
    compared++;
    await setImmediate();
  }
  expect({ compared, disagreements }).toEqual({ compared: numRuns, disagreements: 0 });
}

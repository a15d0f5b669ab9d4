/* The interface bundle's entry: what Ink needs in place before it runs. */
import type { openInterface as open } from '../../src/cli/interface.tsx';
import { loadLayoutEngine } from './yoga.ts';

// Ink 8 uses this once; Node 20 lacks it.
if (!('withResolvers' in Promise)) {
  Object.assign(Promise, {
    withResolvers(): object {
      let settlers = {};
      const promise = new Promise((resolve, reject) => {
        settlers = { resolve, reject };
      });
      return { promise, ...settlers };
    },
  });
}

export const openInterface: typeof open = async (...args) => {
  await loadLayoutEngine();
  // Ink reads the engine's constants as it loads.
  return (await import('../../src/cli/interface.tsx')).openInterface(...args);
};

export { main } from '../../src/cli/main.ts';

/* The interface bundle's entry: what Ink needs in place before it runs. */
import type { LoadInterface } from '../../src/cli/main.ts';
import { Git } from '../../src/git/git.ts';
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

export const openInterface: ReturnType<LoadInterface>['openInterface'] = async (invocation, onInterrupt) => {
  const git = new Git(invocation.directory, process.env);
  // git answers while Ink loads. The first reading asks again, and reports any failure.
  git.version().catch(() => {});
  await loadLayoutEngine();
  // Ink reads the engine's constants as it loads.
  return (await import('../../src/cli/interface.tsx')).openInterface(invocation, git, onInterrupt);
};

export { main } from '../../src/cli/main.ts';

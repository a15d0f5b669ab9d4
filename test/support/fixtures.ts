import { test as base } from 'vitest';
import { inSandbox, type Place, type Sandbox } from './sandbox.ts';

interface Fixtures {
  box: Sandbox;
  team: ReturnType<Sandbox['team']>;
  work: Place;
  mate: Place;
  server: Place;
}

/** `work` and `mate` are clones of `server`, each with main and dev. */
export const test = base.extend<Fixtures>({
  box: ({ task: _ }, use) => inSandbox(use),
  team: ({ box }, use) => use(box.team()),
  work: ({ team }, use) => use(team.work),
  mate: ({ team }, use) => use(team.mate),
  server: ({ team }, use) => use(team.server),
});

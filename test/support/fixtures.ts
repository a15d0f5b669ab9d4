import { test as base } from 'vitest';
import { serveOverHttp } from './http-server.ts';
import { inSandbox, type Place, type Sandbox } from './sandbox.ts';
import { Terminal } from './terminal.ts';

interface Fixtures {
  box: Sandbox;
  team: ReturnType<Sandbox['team']>;
  work: Place;
  mate: Place;
  server: Place;
  http: Awaited<ReturnType<typeof serveOverHttp>>;
  /** Starts the built program, and waits for its first frame. */
  start: (...args: ConstructorParameters<typeof Terminal>) => Promise<Terminal>;
}

/** `work` and `mate` are clones of `server`, each with main and dev. */
export const test = base.extend<Fixtures>({
  box: ({ task: _ }, use) => inSandbox(use),
  team: ({ box }, use) => use(box.team()),
  work: ({ team }, use) => use(team.work),
  mate: ({ team }, use) => use(team.mate),
  server: ({ team }, use) => use(team.server),
  async http({ box }, use) {
    const server = await serveOverHttp(box);
    await use(server);
    server.close();
  },
  async start({ box: _ }, use) {
    const started: Terminal[] = [];
    await use(async (...args) => {
      const terminal = new Terminal(...args);
      started.push(terminal);
      // Paste mode goes on after raw mode, so from here on no key is lost.
      await terminal.until(() => terminal.emulator.modes.bracketedPasteMode && terminal.screen.includes('refscope'));
      return terminal;
    });
    await Promise.all(started.map((terminal) => terminal.stop()));
  },
});

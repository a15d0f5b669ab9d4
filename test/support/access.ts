import { accessJson, tryAll } from '../../src/cli/access.ts';
import { usesOf } from '../../src/model/live.ts';
import { test as base } from './fixtures.ts';
import type { Place } from './sandbox.ts';
import { serveOverSsh } from './ssh-server.ts';
import { Terminal } from './terminal.ts';

/** `app` has one commit, and `server.git` as its origin. It is cheaper to make than a team. */
export const test = base.extend<{ app: Place; ssh: Awaited<ReturnType<typeof serveOverSsh>> }>({
  async app({ box }, use) {
    const script =
      'git init -q --template= -b main --bare server.git && git init -q --template= -b main app && cd app && ' +
      'git commit -q --allow-empty -m first && git remote add origin ../server.git && git push -q -u origin main';
    box.at('.').spawn('sh', ['-c', script]);
    await use(box.at('app'));
  },
  async ssh({ box }, use) {
    const server = await serveOverSsh(box);
    await use(server);
    server.close();
  },
});

/** The rows of `access --json` for origin, made in this process, so that the test's servers can answer. */
export async function accessOf(place: Place, { check = true } = {}) {
  const reading = await place.open();
  const uses = usesOf(reading.context.remotes.get('origin'));
  const rows = check ? await tryAll(reading, uses, 20_000) : uses;
  return JSON.parse(JSON.stringify(await reading.settle(() => accessJson(reading.context, rows)))).urls;
}

/** Types a way's commands into a shell in a terminal, and answers each prompt. Returns what the terminal showed. */
export async function follow(place: Place, commands: string[], answers: Record<string, string> = {}) {
  const terminal = new Terminal(place, { command: ['sh', '-ec', commands.join('\n')], columns: 200 });
  for (const [prompt, answer] of Object.entries(answers)) {
    await terminal.until(prompt);
    terminal.press(answer, 'enter');
  }
  const status = await terminal.exited;
  if (status !== 0) throw new Error(`${commands.join('; ')} ended with ${status}:\n${terminal.screen}`);
  return terminal.screen;
}

/* npm run screenshots: drives the built program, and saves its real frames. Nothing here reaches the example URLs. */
import { writeFileSync } from 'node:fs';
import { inSandbox, type Sandbox } from '../support/sandbox.ts';
import { Terminal } from '../support/terminal.ts';
import { picture, THEMES } from './picture.ts';

/** A fork workflow with a branch in each state. */
function forkWorkflow(box: Sandbox) {
  const { server, mate } = box.team();
  mate.git('push', '-q', 'origin', 'main:docs', 'main:old-fix', 'main:release/2.1');
  const fork = box.clone(server, 'fork.git', '--bare');
  fork.git('branch', '-D', 'old-fix');
  const app = box.clone(server, 'src/app');
  app.git('remote', 'add', '-f', 'fork', fork.path);
  app.git('remote', 'add', '--mirror=push', 'backup', 'ssh://backup.example.org/~me/app.git');
  app.set('remote.pushDefault=fork', 'push.default=current', 'remote.origin.fetch=^refs/heads/wip/*');
  for (const name of ['dev', 'docs', 'old-fix']) app.git('branch', name, `origin/${name}`);
  app.git('checkout', '-q', '-b', 'login-form', 'origin/main');
  app.commit('Add a login form');
  app.git('push', '-q');
  app.commit('Check the password');
  mate.commit('Fix a crash at start-up');
  mate.git('checkout', '-q', 'dev');
  for (const subject of ['Index the titles', 'Rank the results', 'Cache the index']) mate.commit(subject);
  mate.git('push', '-q', 'origin', 'main', 'dev', ':old-fix');
  mate.git('push', '-q', fork.path, 'dev');
  app.git('fetch', '-q', '--prune', '--multiple', 'fork', 'origin');
  app.git('remote', 'set-url', 'origin', 'https://example.com/team/app.git');
  app.git('remote', 'set-url', 'fork', 'git@example.com:me/app.git');
  return app;
}

const SHOTS: { name: string; args?: string[]; theme?: keyof typeof THEMES; keys: string[]; shows: string | RegExp }[] =
  [
    { name: 'overview', keys: [], shows: /Doctor \(1\)[\s\S]*branches, forced[\s\S]*↑2 ↓1/ },
    { name: 'review', keys: ['e', 'down', 'enter'], shows: /Doctor \(1\).*\n.*Review/ },
    { name: 'preview', keys: ['P', 'fork +refs/heads/*:refs/heads/*'], shows: /forced +-3[\s\S]*fast-forward/ },
    { name: 'pull', theme: 'light', keys: ['p', '--rebase'], shows: 'made anew' },
    { name: 'branch', theme: 'light', keys: ['shift-tab', 'enter'], shows: 'where they part' },
    { name: 'doctor', keys: ['3'], shows: 'upstream-gone' },
    {
      name: 'lesson',
      args: ['learn', '3'],
      keys: [' ', 'down', 'enter', ' ', 'c'],
      shows: /A check only looks[\s\S]*= +local out of date/,
    },
  ];

await inSandbox(async (box) => {
  const app = forkWorkflow(box);
  for (const { name, args, theme = 'dark', keys, shows } of SHOTS) {
    const terminal = new Terminal(app, { args, columns: 100, rows: 27 });
    await terminal.until(() => terminal.emulator.modes.bracketedPasteMode && terminal.screen.includes('q quit'));
    await terminal.press(...keys).until(shows);
    writeFileSync(`screenshots/${name}.png`, picture(terminal, THEMES[theme]));
    await terminal.stop();
  }
});

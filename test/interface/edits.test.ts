import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';
import type { Terminal } from '../support/terminal.ts';

const NEW = 'git@example.com:me/app.git';
const stateOf = (place: Place) => ({
  config: place.bytes(),
  refs: place.refs(),
  legacy: existsSync(place.file('.git/remotes/old')),
});
const inTurn =
  (...choices: string[]) =>
  async (terminal: Terminal) => {
    for (const choice of choices) await terminal.choose(choice);
  };
const keys =
  (...pressed: string[]) =>
  async (terminal: Terminal) =>
    terminal.press(...pressed);
const menu =
  (...choices: string[]) =>
  (terminal: Terminal) =>
    inTurn(...choices)(terminal.press('m'));
const branchMenu =
  (...choices: string[]) =>
  (terminal: Terminal) =>
    inTurn(...choices)(terminal.press('shift-tab', 'e'));

interface Edit {
  drive(terminal: Terminal): Promise<unknown>;
  /** The git commands that must leave the same bytes and refs. */
  git: string;
  before?: string;
}

test.for<[string, Edit]>([
  [
    'set a push URL by pasting',
    {
      drive: async (terminal) => terminal.press('e', 'ctrl-u').paste(`${NEW}\n`).press('enter'),
      git: `remote set-url --push origin ${NEW}`,
    },
  ],
  [
    'change one push URL of two',
    {
      before: 'remote set-url --add --push origin a; git remote set-url --add --push origin b',
      drive: keys('tab', 'G', 'e', 'home', 'x', 'enter'),
      git: 'remote set-url --push origin xb ^b',
    },
  ],
  [
    'add a push URL',
    {
      before: 'remote set-url --push origin a',
      drive: keys('tab', 'G', 'n', 'b', 'enter'),
      git: 'remote set-url --add --push origin b',
    },
  ],
  [
    'remove a push URL',
    {
      before: 'remote set-url --push origin a',
      drive: keys('tab', 'G', 'd'),
      git: 'remote set-url --delete --push origin a',
    },
  ],
  [
    'push to both, as offered',
    {
      before: 'remote set-url origin ../server.git',
      drive: keys('e', 'ctrl-u', 'b', 'enter', 'b'),
      git: 'remote set-url --add --push origin ../server.git; git remote set-url --add --push origin b',
    },
  ],
  [
    'take the ssh suggestion',
    {
      before: 'remote set-url origin https://example.com/me/app.git',
      drive: keys('e', 'down', 'enter'),
      git: `remote set-url --push origin ${NEW}`,
    },
  ],
  ['block pushes', { drive: keys('e', 'down', 'down', 'enter'), git: 'remote set-url --push origin no_push' }],
  [
    'edit a masked URL',
    {
      before: 'remote set-url --push origin https://me:hunter2@example.com/a',
      drive: keys('e', 'ctrl-w', 'b', 'enter'),
      git: 'remote set-url --push origin https://me:hunter2@example.com/b',
    },
  ],
  ['change the fetch URL', { drive: keys('tab', 'e', 'ctrl-u', NEW, 'enter'), git: `remote set-url origin ${NEW}` }],
  [
    'change both URLs, as offered',
    {
      before: 'remote set-url --push origin a',
      drive: keys('tab', 'e', 'ctrl-u', 'b', 'enter', 'b'),
      git: 'remote set-url origin b; git remote set-url --push origin b',
    },
  ],
  ['add a second url', { drive: keys('tab', 'n', NEW, 'enter'), git: `remote set-url --add origin ${NEW}` }],
  ['add a remote', { drive: keys('n', 'fork', 'enter', NEW, 'enter'), git: `remote add fork ${NEW}` }],
  ['rename a remote', { drive: keys('r', 'ctrl-u', 'upstream', 'enter'), git: 'remote rename origin upstream' }],
  ['remove a remote', { drive: keys('d'), git: 'remote remove origin' }],
  [
    'prune',
    { before: 'update-ref refs/remotes/origin/old HEAD', drive: menu('prune now'), git: 'remote prune origin' },
  ],
  ['set HEAD by name', { drive: menu('HEAD', 'dev'), git: 'remote set-head origin dev' }],
  [
    'set HEAD by asking',
    {
      before: 'remote set-head origin dev',
      drive: menu('HEAD', 'ask the remote'),
      git: 'remote set-head origin --auto',
    },
  ],
  ['delete HEAD', { drive: menu('HEAD', 'delete origin/HEAD'), git: 'remote set-head origin --delete' }],
  [
    'move a legacy file into config',
    {
      before: 'version; mkdir .git/remotes; echo "URL: x\nPull: main:refs/x/y" > .git/remotes/old',
      drive: (terminal) => menu('move into config')(terminal.press('g')),
      git: 'remote rename old old',
    },
  ],
  [
    'change a fetch refspec',
    {
      drive: keys('tab', 'tab', 'e', 'ctrl-u', '+refs/heads/dev:refs/remotes/origin/dev', 'enter'),
      git: 'remote set-branches origin dev',
    },
  ],
  [
    'add a push refspec',
    {
      drive: keys('tab', 'tab', 'G', 'e', 'HEAD:refs/for/main', 'enter'),
      git: 'config remote.origin.push HEAD:refs/for/main',
    },
  ],
  ['remove a refspec', { drive: keys('tab', 'tab', 'd'), git: 'config --unset remote.origin.fetch' }],
  ['set the tag mode', { drive: menu('tags', '--no-tags'), git: 'config remote.origin.tagOpt --no-tags' }],
  ['set prune', { drive: menu('prune on fetch', 'true'), git: 'config remote.origin.prune true' }],
  ['set an upstream', { drive: branchMenu('upstream', 'origin/dev'), git: 'branch -u origin/dev' }],
  ['unset an upstream', { drive: branchMenu('upstream', 'no upstream'), git: 'branch --unset-upstream' }],
  ['set a pushRemote', { drive: branchMenu('pushRemote', 'origin'), git: 'config branch.main.pushRemote origin' }],
  [
    'unset a pushRemote',
    {
      before: 'config branch.main.pushRemote origin',
      drive: branchMenu('pushRemote', 'not set'),
      git: 'config --unset branch.main.pushRemote',
    },
  ],
  [
    'set remote.pushDefault',
    { drive: branchMenu('remote.pushDefault', 'origin'), git: 'config remote.pushDefault origin' },
  ],
  ['set push.default', { drive: branchMenu('push.default', 'current'), git: 'config push.default current' }],
  [
    "apply the doctor's fix",
    {
      before: 'config remote.pushDefault orign',
      drive: async (terminal) =>
        terminal
          .press('3')
          .until('review the fix')
          .then(() => terminal.press('enter')),
      git: 'config remote.pushDefault origin',
    },
  ],
])('%s: reviewed, the same as git leaves it, and undone', async ([, { drive, git, before }], { start, box, work }) => {
  const shell = (place: Place, script: string) => expect(place.spawn('sh', ['-ec', `git ${script}`]).status).toBe(0);
  if (before) shell(work, before);
  work.spawn('cp', ['-a', work.path, '../twin']);
  const original = stateOf(work);
  const terminal = await start(work);
  await drive(terminal);
  await terminal.until('Review');
  expect(stateOf(work)).toEqual(original);
  await terminal.press('enter').until('Applied');
  shell(box.at('twin'), git);
  expect(stateOf(work)).toEqual(stateOf(box.at('twin')));
  await terminal.press('z').until('Undone');
  expect(stateOf(work)).toEqual(original);
  expect(terminal.raw).not.toContain('hunter2');
});

test('the review says where pushes went and will go, and what it means for each branch', async ({ start, work }) => {
  work.git('remote', 'set-url', 'origin', '../server.git');
  const terminal = await start(work, { rows: 30 });
  await terminal.press('e', 'ctrl-u', NEW, 'enter').until('Review');
  for (const text of [
    'first pushurl',
    'went to ../server.git',
    `will go to ${NEW}`,
    `+ pushurl = ${NEW}`,
    `git remote set-url --push origin ${NEW}`,
    'up to date → unknown',
  ])
    expect(terminal.prose).toContain(text);
});

test('undo goes back step by step, however fast the keys come', async ({ start, work }) => {
  const original = stateOf(work);
  const terminal = await start(work);
  await terminal.press('e', 'ctrl-u', 'a', 'enter', 'enter', 'r', '2', 'enter', 'enter').until('Applied: Rename');
  expect(work.git('remote', 'get-url', '--push', 'origin2')).toBe('a');
  await terminal.press('z', 'z').until('Undone: Set the push URL');
  expect(stateOf(work)).toEqual(original);
});

test('a refusal is shown in the review, and the typed text is not lost', async ({ start, work }) => {
  const terminal = await start(work);
  await terminal.press('e', 'ctrl-u', NEW, 'enter').until('Review');
  work.set('a.b=c');
  await terminal.press('enter').until('has changed since the review');
  await terminal.press('esc').until(`> ${NEW}`);
  await terminal.press('enter', 'enter').until('Applied');
  expect([work.git('config', 'a.b'), work.git('remote', 'get-url', '--push', 'origin')]).toEqual(['c', NEW]);
});

test('a secret does not follow to another host, and a typed one is not shown', async ({ start, work }) => {
  work.set('remote.origin.pushurl=https://me:hunter2@example.com/a');
  const terminal = await start(work);
  await terminal.press('e', 'left', 'left', 'x', 'enter').until('kept only while the login and host stay');
  await terminal.press('ctrl-u').paste('https://me:swordfish@example.com/b').press('enter', 'enter').until('Applied');
  expect(work.git('remote', 'get-url', '--push', 'origin')).toContain('swordfish');
  expect(terminal.raw).not.toMatch(/hunter2|swordfish/);
});

test('a shared file is edited only after typed consent', async ({ start, work }) => {
  work.git('config', '--global', 'remote.origin.pushurl', 'old');
  const terminal = await start(work);
  await terminal.press('e', 'er', 'enter').until('This changes ~/.gitconfig');
  await terminal.press('enter', 'enter').until('That is not "yes"');
  expect(work.git('remote', 'get-url', '--push', '--all', 'origin')).toBe('old');
  await terminal.press('yes', 'enter').until('Applied');
  expect(work.git('config', '--global', 'remote.origin.pushurl')).toBe('older');
});

test('a URL can be tried, a refspec is previewed as it is typed, and a choice shows its effect', async ({
  start,
  work,
}) => {
  work.git('branch', 'topic', 'origin/main');
  const terminal = await start(work);
  await terminal.press('e', 'ctrl-t').until('It answers, with 2 branches');
  await terminal.press('x', 'ctrl-t').until('It did not answer');
  await terminal.press('esc').until('Refspecs');
  await terminal.press('tab', 'tab', 'e', 'ctrl-u', 'refs/heads/*').until('needs a destination');
  await terminal.press(':refs/remotes/new/*').until(/dev +→ +new\/dev +create/);
  await terminal.press('esc').until('Branches');
  await terminal.press('tab', 'e').choose('push.default');
  await terminal.press('curr').until('refuses → origin/topic');
});

test('every picker opens on the present value, and narrows as you type', async ({ start, work }) => {
  work.git('branch', '-u', 'origin/dev');
  work.set('remote.fork.url=x', 'branch.main.pushRemote=origin');
  const terminal = await start(work);
  await terminal.press('m').choose('HEAD');
  await terminal.until(/▸ main +\(now\)/);
  await terminal.press('esc').until('Edit origin');
  await terminal.press('q', 'shift-tab', 'e').choose('upstream');
  await terminal.until(/▸ origin\/dev +\(now\)/);
  await terminal.press('esc').until('Edit main');
  await terminal.choose('pushRemote');
  await terminal.until(/▸ origin +\(now\)/);
  await terminal.press('k').until(/▸ fork/);
  expect(terminal.screen).not.toContain('(now)');
});

test('a review that is not on the screen cannot be applied', async ({ start, work }) => {
  const original = stateOf(work);
  const terminal = await start(work);
  await terminal.press('d').until('Review');
  terminal.resize(20, 5);
  await terminal.until('too small');
  expect(await terminal.press('enter', 'ctrl-c').exited).toBe(0);
  expect(existsSync(work.file('.git/refscope'))).toBe(false);
  expect(stateOf(work)).toEqual(original);
});

test.for([
  ['removing a remote', 'origin', (terminal: Terminal) => terminal.press('d')],
  [
    'deleting orphan refs',
    'old',
    async (terminal: Terminal) =>
      terminal
        .press('3')
        .until('review the fix')
        .then(() => terminal.press('enter')),
  ],
] as const)(
  '%s that alone holds commits says how many, and needs the word',
  async ([, remote, drive], { start, work }) => {
    work.commit('one');
    work.git('update-ref', `refs/remotes/${remote}/only`, work.commit('two'));
    work.git('reset', '-q', '--hard', 'HEAD~2');
    const terminal = await start(work);
    await drive(terminal);
    await terminal.until('2 commits would be left on no ref');
    await terminal.press('enter', 'enter').until('That is not "delete"');
    const reached = () => Number(work.git('rev-list', '--count', '--all'));
    const before = reached();
    await terminal.press('delete', 'enter').until('Applied');
    expect(before - reached()).toBe(2);
  },
);

/* The plain commands on Windows' Node, with no git for Windows. This system's git makes the repositories, and judges. */
import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, cpSync, mkdtempSync, openSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test as base } from '../support/fixtures.ts';
import { type Place, PROGRAM } from '../support/sandbox.ts';

const { WINEPREFIX, REFSCOPE_WINDOWS_NODE } = process.env;
const DRIVE = join(WINEPREFIX, 'drive_c');
const onWindows = (path: string) => `C:${path.slice(DRIVE.length)}`.replaceAll('/', '\\');

const test = base.extend<{ app: Place }>({
  async app({ box, work }, use) {
    const home = mkdtempSync(join(DRIVE, 'Me-'));
    cpSync(work.path, join(home, 'Work/app'), { recursive: true });
    await use(box.at(join(home, 'Work/app')));
    rmSync(home, { recursive: true });
  },
});

/** Pipes fail under Wine, so output goes to files. Wine sets the variables for the home itself, so they are changed from inside. */
function node(app: Place, args: string[], variables: Record<string, string> = {}) {
  const [out, err] = ['out', 'err'].map((name) => app.file(`../${name}`));
  const stdio = [openSync('/dev/null', 'r'), openSync(out, 'w'), openSync(err, 'w')];
  const set = { HOME: onWindows(app.file('../..')), GIT_CONFIG_NOSYSTEM: '1', ...variables };
  const preload = app.write('../env.cjs', `Object.assign(process.env, ${JSON.stringify(set)});`);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => /^(WINE|PATH$|HOME$)/.test(name)));
  const { status } = spawnSync('wine', [REFSCOPE_WINDOWS_NODE, '-r', onWindows(preload), ...args], {
    cwd: app.path,
    env: { ...env, LANG: 'C.UTF-8' },
    stdio,
  });
  for (const descriptor of stdio) closeSync(descriptor);
  return { status, stdout: readFileSync(out, 'utf8'), stderr: readFileSync(err, 'utf8') };
}

const refscope = (app: Place, args: string[], variables?: Record<string, string>) =>
  node(app, [`Z:${PROGRAM}`, ...args], variables);
const json = (app: Place, args: string[], variables?: Record<string, string>) => {
  const { stdout, stderr } = refscope(app, [...args, '--json'], variables);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
};
const pushUrls = (shown) => shown.remotes[0].pushUrls.map(({ value }) => value);

test('this is Windows, and show counts as git does, with paths from the top of the repository', ({ app }) => {
  expect(node(app, ['-p', 'process.platform']).stdout.trim()).toBe('win32');
  app.commit('mine');
  expect(json(app, ['show']).branches[1].upstream).toMatchObject(app.trueCounts('main', 'origin/main'));
  expect(refscope(app, ['show']).stdout).toMatch(/ \.git\/config:\d/);
});

test('includeIf "gitdir:" is compared with forward slashes', ({ app }) => {
  const folder = onWindows(app.file('..')).replaceAll('\\', '/');
  const conditions = [
    `gitdir:${folder}/`,
    `gitdir/i:${folder.toLowerCase()}/`,
    'gitdir:~/Work/',
    'gitdir:./Work/',
    'gitdir:D:/Work/',
  ];
  for (const [n, condition] of conditions.entries()) {
    app.append('../../.gitconfig', `[includeIf "${condition}"]\npath = ${n}.inc\n`);
    app.write(`../../${n}.inc`, `[remote "origin"]\npushurl = url-${n}\n`);
  }
  expect(pushUrls(json(app, ['show']))).toEqual(['url-0', 'url-1', 'url-2', 'url-3']);
  expect(refscope(app, ['show']).stdout).toContain('~/0.inc:2');
});

test('without HOME, the home is HOMEDRIVE with HOMEPATH, and failing that USERPROFILE', ({ app }) => {
  app.write('../../share/.gitconfig', '[remote "origin"]\npushurl = share\n');
  app.write('../../profile/.gitconfig', '[remote "origin"]\npushurl = profile\n');
  const home = onWindows(app.file('../..'));
  const variables = { HOME: '', HOMEDRIVE: 'C:', HOMEPATH: `${home.slice(2)}\\share`, USERPROFILE: `${home}\\profile` };
  expect(pushUrls(json(app, ['show'], variables))).toEqual(['share']);
  expect(pushUrls(json(app, ['show'], { ...variables, HOMEPATH: '\\gone' }))).toEqual(['profile']);
});

test('an upstream is found in a folder that is spelled in another case', ({ app }) => {
  app.git('update-ref', 'refs/remotes/origin/feature/login', 'HEAD~');
  app.git('checkout', '-q', '-b', 'login', 'origin/feature/login');
  app.commit('mine');
  renameSync(app.file('.git/refs/remotes/origin/feature'), app.file('.git/refs/remotes/origin/Feature'));
  const { upstream } = json(app, ['show']).branches.find(({ name }) => name === 'login');
  expect(upstream).toMatchObject({ ref: 'refs/remotes/origin/feature/login', ahead: 1, behind: 0 });
});

test("a clone's own git.exe is not taken for git, though one on PATH is", ({ app }) => {
  copyFileSync(REFSCOPE_WINDOWS_NODE, app.file('git.exe'));
  expect(refscope(app, ['show', '--check'], { PATH: '.;C:\\windows' }).stderr).toContain('needs the git program');
  expect(refscope(app, ['show', '--check'], { PATH: onWindows(app.path) }).stderr).not.toContain(
    'needs the git program',
  );
});

test('a path with backslashes is set, read back by git, and undone', ({ app }) => {
  const before = app.bytes();
  expect(refscope(app, ['set-url', 'origin', 'C:\\repos\\new x.git']).status).toBe(0);
  expect(app.git('remote', 'get-url', 'origin')).toBe('C:\\repos\\new x.git');
  expect(json(app, ['access']).urls[0]).toEqual({ remote: 'origin', direction: 'fetch', url: 'C:\\repos\\new x.git' });
  expect([refscope(app, ['undo']).status, app.bytes()]).toEqual([0, before]);
});

test('commands are quoted for PowerShell, and in JSON for a POSIX shell', ({ app }) => {
  app.git('remote', 'set-url', 'origin', " C:\\it's\\x.git");
  expect(refscope(app, ['doctor']).stdout).toContain("$ git remote set-url origin 'C:\\it''s\\x.git'");
  const [{ fix }] = json(app, ['doctor']).findings;
  app.spawn('sh', ['-ec', fix.join('\n')]);
  expect(app.git('remote', 'get-url', 'origin')).toBe("C:\\it's\\x.git");
});

import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { resolveConfig } from '../../src/model/config/resolve.ts';
import {
  appleConfigFile,
  below,
  bundledPlaces,
  homeOf,
  mayPassSoon,
  programPlaces,
  spellings,
  stateFolder,
} from '../../src/model/platform.ts';
import { commandText, quoteWord, quoting, splitWords } from '../../src/model/shell.ts';
import { test } from '../support/fixtures.ts';
import { runs } from '../support/properties.ts';

test.for([
  ['gitdir:C:/Users/Me/work/', true],
  ['gitdir:~/work/', true],
  ['gitdir:./work/', true],
  ['gitdir:work/app/.git', true],
  ['gitdir/i:c:/users/me/WORK/', true],
  ['gitdir:c:/users/me/WORK/', false],
  ['gitdir:D:/Users/Me/work/', false],
] as const)('on Windows, includeIf "%s" is compared with forward slashes', ([condition, applies]) => {
  const files = {
    'C:\\Users\\Me\\.gitconfig': `[includeIf "${condition}"]\npath = sub/../work.inc\n`,
    'C:\\Users\\Me\\work.inc': '[user]\nname = Work\n',
  };
  const sources = {
    files: [{ scope: 'global', path: 'C:\\Users\\Me\\.gitconfig' }] as const,
    commandEntries: [],
    version: null,
    gitDirs: ['C:\\Users\\Me\\work\\app\\.git'],
    workTree: null,
    branch: null,
    read: (path) => files[path] ?? null,
    realPath: (path) => path.replace('/sub/..', '').replaceAll('/', '\\'),
    expandHome: (path) => path.replace(/^~/, 'C:\\Users\\Me'),
  };
  expect(resolveConfig(sources, 'windows').last('user.name')?.value).toBe(applies ? 'Work' : undefined);
});

test('a path is below a folder whatever its slashes and case, on Windows alone', () => {
  expect(below('C:\\Src\\app', 'c:/src/app\\.git\\Config', 'windows')).toBe('.git/Config');
  expect(below('C:\\src\\app', 'C:\\src\\apple\\x', 'windows')).toBeNull();
  expect(below('/src/app', '/src/App/x', 'unix')).toBeNull();
  expect(below('/src/app', '/src/app/a\\b', 'unix')).toBe('a\\b');
});

test('the home is HOME, then HOMEDRIVE with HOMEPATH if that exists, then USERPROFILE', () => {
  const env = { HOMEDRIVE: 'H:', HOMEPATH: '\\me', USERPROFILE: 'C:\\Users\\me' };
  expect(homeOf({ ...env, HOME: 'D:\\home' }, () => true, 'windows')).toBe('D:\\home');
  expect(homeOf(env, () => true, 'windows')).toBe('H:\\me');
  expect(homeOf(env, () => false, 'windows')).toBe('C:\\Users\\me');
  expect(homeOf(env, () => true, 'macos')).toBeUndefined();
});

test('a program is looked for in the absolute folders of PATH alone', () => {
  expect(programPlaces('git', { Path: '.;;bin;"C:\\Program Files\\Git\\cmd"' }, 'windows')).toEqual([
    'C:\\Program Files\\Git\\cmd\\git.exe',
  ]);
  expect(programPlaces('git', { PATH: ':.:bin:/opt/bin' }, 'unix')).toEqual(['/opt/bin/git']);
  for (const folder of ['cmd', 'bin', 'mingw64\\bin'])
    expect(bundledPlaces('ssh', `C:\\Git\\${folder}\\git.exe`, 'windows')).toEqual(['C:\\Git\\usr\\bin\\ssh.exe']);
});

test("a clone's own git is never started", async ({ box }) => {
  const repo = box.init('repo');
  repo.write('git', `#!/bin/sh\n: > '${repo.file('../sprung')}'\n`, 0o755);
  box.env.PATH = `.::${box.env.PATH}`;
  expect((await repo.open()).context.repo.version).not.toBeNull();
  expect(existsSync(repo.file('../sprung'))).toBe(false);
});

test("only Apple's git has a second system file", () => {
  const tools = '/Library/Developer/CommandLineTools/usr';
  expect(appleConfigFile(`${tools}/libexec/git-core`)).toBe(`${tools}/share/git-core/gitconfig`);
  expect(appleConfigFile('/Applications/Xcode.app/Contents/Developer/usr/libexec/git-core')).toMatch(/^\/Applications/);
  expect(appleConfigFile('/opt/homebrew/opt/git/libexec/git-core')).toBeNull();
});

test('a refused rename is tried again on Windows alone', () => {
  expect([mayPassSoon('EPERM', 'windows'), mayPassSoon('ENOSPC', 'windows'), mayPassSoon('EPERM', 'unix')]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a name reaches the file that is stored in another case or form, if the file system opens it', () => {
  const stored = ['Feature/old', 'Feature/login', 'cafe\u0301'];
  expect(['feature/login', 'caf\u00e9', 'other'].map(spellings(stored, () => true))).toEqual([
    'Feature/login',
    'cafe\u0301',
    'other',
  ]);
  expect(spellings(stored, () => false)('feature/login')).toBe('feature/login');
});

test('for PowerShell a backslash is itself, and a quoted word comes back whole', () => {
  quoting.shell = 'powershell';
  onTestFinished(() => {
    quoting.shell = 'posix';
  });
  expect(splitWords('C:\\x "D:\\a b" a` b').map(({ text }) => text)).toEqual(['C:\\x', 'D:\\a b', 'a b']);
  expect(
    commandText(['push', '--force-with-lease=a:b', 'C:\\x', "it's", '@{u}', 'a,b', '$(x)', '-a.b', '\u2019']),
  ).toBe("git push --force-with-lease=a:b C:\\x 'it''s' '@{u}' 'a,b' '$(x)' '-a.b' '\u2019\u2019'");
  const words = fc.array(fc.string({ unit: fc.constantFrom(...'a \\\'"`$@-\u2019') }));
  const comesBack = (given: string[]) =>
    expect(splitWords(given.map(quoteWord).join(' ')).map(({ text }) => text)).toEqual(given);
  fc.assert(
    fc.property(words, (given) => void comesBack(given)),
    runs(200),
  );
});

test('state is kept where the environment says, if that is an absolute path', () => {
  expect(stateFolder({ XDG_STATE_HOME: '/s' }, '/home/me', 'unix')).toBe('/s');
  expect(stateFolder({ XDG_STATE_HOME: 'here' }, '/home/me', 'macos')).toBe('/home/me/.local/state');
  expect(stateFolder({ LOCALAPPDATA: 'C:\\Local' }, 'C:\\me', 'windows')).toBe('C:\\Local');
});

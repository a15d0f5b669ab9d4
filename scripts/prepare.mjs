// @ts-check
/*
 * Installs and builds, where either is missing or stale. Plain JavaScript, since it runs before anything is
 * installed: npm runs `prepare` without dev dependencies when it installs from a git URL.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const least = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).engines.node.replace('>=', '');
if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0) {
  console.error(`refscope needs Node ${least} or later, and this is ${process.versions.node}. Install a later one.`);
  process.exit(1);
}

/** @type {(program: string, args: string[]) => void} */
const run = (program, args) => {
  // Standard output is left to whatever runs next, such as `npm pack --json`.
  const { status } = spawnSync(program, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell: program === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
};

/** @type {(path: string) => number} */
const newest = (path) => {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  return Math.max(
    stats?.mtimeMs ?? 0,
    ...(stats?.isDirectory() ? readdirSync(join(root, path)).map((name) => newest(join(path, name))) : []),
  );
};

if (!['esbuild', 'tsx', 'ink', 'vitest'].every((name) => existsSync(join(root, 'node_modules', name)))) {
  run('npm', [
    'ci',
    '--global=false',
    '--prefix=.',
    '--include=dev',
    '--ignore-scripts',
    '--dry-run=false',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
const inputs = ['src', 'components', 'scripts', 'package.json', 'package-lock.json'];
if (process.argv.includes('--force') || Math.max(...inputs.map(newest)) > newest('dist/refscope.cjs')) {
  run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']);
}

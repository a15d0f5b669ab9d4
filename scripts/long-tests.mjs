/*
 * Runs the property tests with many cases, in shards. Each shard's result is kept, so a run that is interrupted
 * goes on where it stopped. A test file takes part by having the line `// @long`.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CASES_PER_SHARD = 100;
/** Leaves room for the shards of one seed before those of the next begin. */
const SEED_STEP = 10_000;

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const textOf = (path) => readFileSync(join(root, path), 'utf8');

function wholeNumber(name, fallback) {
  const value = Number(process.env[name] ?? fallback);
  if (Number.isInteger(value) && value > 0) return value;
  console.error(`${name} must be a whole number above 0.`);
  process.exit(2);
}

function sourcesIn(folder) {
  const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  return names.map((name) => `${folder}/${name.replaceAll('\\', '/')}`).sort();
}

/** A result speaks only for the code, the tests and the git that gave it. */
function fingerprint() {
  const hash = createHash('sha256').update(execFileSync('git', ['--version']));
  for (const path of ['src', 'components', 'scripts', 'test'].flatMap(sourcesIn))
    hash.update(path).update(textOf(path));
  return hash.digest('hex').slice(0, 12);
}

/** Keeps the output in a file that is named for the result, and returns that file. */
function runShard(folder, { file, seed, cases }) {
  const stem = join(folder, `${file.replace(/^test\/|\.test\.ts$/g, '').replaceAll('/', '-')}.${seed}.${cases}`);
  const kept = [`${stem}.passed`, `${stem}.failed`].find((path) => existsSync(path));
  if (kept) return kept;
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1', file],
    {
      cwd: root,
      env: { ...process.env, REFSCOPE_RUNS: String(cases), REFSCOPE_SEED: String(seed), NO_COLOR: '1' },
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    },
  );
  // A shard that was stopped has no result.
  if (signal || status > 128) process.exit(130);
  const result = `${stem}.${status === 0 ? 'passed' : 'failed'}`;
  writeFileSync(result, stdout + stderr);
  return result;
}

const total = wholeNumber('REFSCOPE_RUNS', 2000);
const firstSeed = wholeNumber('REFSCOPE_SEED', 1) * SEED_STEP;
const filters = process.argv.slice(2);
const files = sourcesIn('test')
  .filter((path) => path.endsWith('.test.ts') && /^\/\/ @long\b/m.test(textOf(path)))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)));
if (files.length === 0) {
  console.error(`No long test has ${filters.join(' or ')} in its path.`);
  process.exit(2);
}

// Round by round, so that every file has had its turn however early the run is stopped.
const shards = Array.from({ length: Math.ceil(total / CASES_PER_SHARD) }, (_, round) => {
  const cases = Math.min(CASES_PER_SHARD, total - round * CASES_PER_SHARD);
  return files.map((file) => ({ file, seed: firstSeed + round, cases }));
}).flat();
const folder = join(root, 'node_modules/.cache/long-tests', fingerprint());
mkdirSync(folder, { recursive: true });

const failed = shards.filter((shard, index) => {
  const result = runShard(folder, shard);
  const fails = result.endsWith('.failed');
  console.log(
    `${index + 1}/${shards.length} ${shard.file}, seed ${shard.seed}: ${fails ? `FAILED, see ${result}` : 'passed'}`,
  );
  return fails;
});
console.log(`${shards.length - failed.length} of ${shards.length} shards passed. The results are in ${folder}`);
process.exitCode = failed.length > 0 ? 1 : 0;

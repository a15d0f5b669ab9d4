import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROGRAM } from '../support/sandbox.ts';

const REJECTED = `
  const [source, cachedData] = [fs.readFileSync(process.argv[1].replace(/.cache$/, ''), 'latin1'), fs.readFileSync(process.argv[1])];
  new vm.Script(source, { cachedData }).cachedDataRejected`;

test('V8 accepts each code cache', () => {
  const dist = dirname(PROGRAM);
  const rejected = readdirSync(dist)
    .filter((name) => name.endsWith('.cache'))
    .map((name) => execFileSync(process.execPath, ['-p', REJECTED, join(dist, name)], { env: {} }).toString());
  expect(rejected).toEqual(Array(3).fill('false\n'));
});

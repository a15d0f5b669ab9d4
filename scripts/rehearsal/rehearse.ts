/*
 * Runs the built program in a small clone. That proves that it draws, and leaves each bundle a code cache of just
 * what a start needs: one with every function compiled takes several times as long to load.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { BAD_NEWS } from '../../src/cli/output.ts';
import { makeClone } from './clone.ts';

const SHIFT_TAB = '\x1b[Z';
const CTRL_C = '\x03';
/** The cues are the clone's own texts, so that no change of wording can stop a build. */
const BROWSING = [
  ['Go further', `${SHIFT_TAB}j`],
  ['Go on', CTRL_C],
];

export async function rehearse(program: string): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), 'refscope-build-'));
  const [stage, clone] = [join(home, 'stage.cjs'), join(home, 'app')];
  const run = (args: string[], cues: string[][] = [], expected = 0): void => {
    const { PATH, SystemRoot } = process.env;
    const env = { PATH, SystemRoot, HOME: home, GIT_CONFIG_NOSYSTEM: '1', REFSCOPE_CUES: JSON.stringify(cues) };
    const options = { cwd: clone, env, encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync(process.execPath, ['--require', stage, resolve(program), ...args], options);
    if (status !== expected) throw new Error(`The built program failed as: refscope ${args.join(' ')}\n${stderr}`);
  };
  try {
    buildSync({ entryPoints: ['scripts/rehearsal/stage.ts'], outfile: stage, format: 'cjs', platform: 'node' });
    await makeClone(clone);
    run(['show']);
    run(['show', '--json']);
    run(['--json']);
    run(['status']);
    run(['scan', '--json'], [], BAD_NEWS);
    run([], BROWSING);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

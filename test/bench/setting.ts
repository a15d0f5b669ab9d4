/* What all parts of the benchmark share. */
import { mkdirSync } from 'node:fs';
import { type Place, PROGRAM, Sandbox } from '../support/sandbox.ts';
import { timed } from './measure.ts';
import { generate } from './repositories.ts';

export const box = new Sandbox();
// The user is whoever made the generated commits.
Object.assign(box.env, { GIT_AUTHOR_EMAIL: 't@example.com', GIT_COMMITTER_EMAIL: 't@example.com' });
export const scratch = box.root;
process.on('exit', () => Object.assign(box, { root: scratch }).remove());
box.root = process.env.REFSCOPE_BENCH_DIR ?? scratch;
mkdirSync(box.root, { recursive: true });

export const LARGE = { commits: 200_000, branches: 1000, extraRefs: 100_000, packMegabytes: 480 };
export const small = await generate(box, 'small', { commits: 200, branches: 5 }, false);
export const large = () => generate(box, 'large', LARGE, true);
export const show =
  (place: Place, ...flags: string[]) =>
  () =>
    timed(place, process.execPath, [PROGRAM, 'show', ...flags]);

export const node = () => timed(small, process.execPath, ['-e', '0']);

export function report(
  measure: string,
  ours: number,
  against: string,
  theirs: number,
  limit: number | null,
  unit = 'ms',
) {
  const ratio = ours / theirs;
  const verdict = limit === null ? '' : `at most ${limit}: ${ratio <= limit ? 'holds' : 'MISSED'}`;
  console.log(
    `| ${measure} | ${ours.toFixed(ours < 100 ? 1 : 0)} ${unit} | ${against} | ${theirs.toFixed(theirs < 100 ? 1 : 0)} ${unit} | ${ratio.toFixed(ratio < 0.1 ? 3 : 2)}× | ${verdict} |`,
  );
}

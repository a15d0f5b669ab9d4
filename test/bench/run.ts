/*
 * npm run bench [-- start | large | growth | tidy]. Prints ratios of medians taken side by side.
 * The sandbox's environment has no NODE_EXTRA_CA_CERTS, which would slow Node's start and flatter them.
 * REFSCOPE_BENCH_DIR keeps the generated repositories between runs.
 */
import { deepStrictEqual } from 'node:assert';
import { mkdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { buildSync } from 'esbuild';
import { type Place, PROGRAM, Sandbox } from '../support/sandbox.ts';
import {
  fetchPreview,
  firstFrame,
  keyToFrame,
  longestWait,
  peakOfInterface,
  peakOfNode,
  peakOfShow,
  sideBySide,
  timed,
} from './measure.ts';
import { finishedIn, generateProject, type Project } from './pull-requests.ts';
import { generate, withoutGraph } from './repositories.ts';

const box = new Sandbox();
const scratch = box.root;
process.on('exit', () => Object.assign(box, { root: scratch }).remove());
box.root = process.env.REFSCOPE_BENCH_DIR ?? scratch;
mkdirSync(box.root, { recursive: true });

const LARGE = { commits: 200_000, branches: 1000, extraRefs: 100_000, packMegabytes: 480 };
const small = await generate(box, 'small', { commits: 200, branches: 5 }, false);
const large = () => generate(box, 'large', LARGE, true);
const show =
  (place: Place, ...flags: string[]) =>
  () =>
    timed(place, process.execPath, [PROGRAM, 'show', ...flags]);

function report(measure: string, ours: number, against: string, theirs: number, limit: number | null, unit = 'ms') {
  const ratio = ours / theirs;
  const verdict = limit === null ? '' : `at most ${limit}: ${ratio <= limit ? 'holds' : 'MISSED'}`;
  console.log(
    `| ${measure} | ${ours.toFixed(ours < 100 ? 1 : 0)} ${unit} | ${against} | ${theirs.toFixed(theirs < 100 ? 1 : 0)} ${unit} | ${ratio.toFixed(ratio < 0.1 ? 3 : 2)}× | ${verdict} |`,
  );
}

async function start() {
  const [many, big] = [await generate(box, 'many', { commits: 2000, branches: 200 }, false), await large()];
  const node = () => timed(small, process.execPath, ['-e', '0']);
  const frames = await sideBySide(21, {
    node,
    show: show(small),
    small: () => firstFrame(small),
    counted: () => firstFrame(small, true),
    large: () => firstFrame(big),
  });
  const keys = await sideBySide(7, {
    node,
    many: () => keyToFrame(many, 200),
    small: () => keyToFrame(small, 5),
    large: () => keyToFrame(big, 1000),
  });
  report('`show`, small', frames.show, '`node -e 0`', frames.node, 3);
  report('first frame, small', frames.small, '`node -e 0`', frames.node, 8);
  report('frame with all counts, small', frames.counted, '`node -e 0`', frames.node, null);
  report('key to frame, 200 branches', keys.many, '`node -e 0`', keys.node, 0.5);
  report('first frame, large', frames.large, 'small', frames.small, 1.5);
  report('key to frame, large', keys.large, 'small', keys.small, 1.5);
  const busy = await sideBySide(7, {
    node,
    wait: () => longestWait(big),
    preview: async () => (await fetchPreview(big)).taken,
  });
  report('longest wait for a key while counting, large', busy.wait, '`node -e 0`', busy.node, null);
  report('preview of a fetch of 100,000 refs', busy.preview, '`node -e 0`', busy.node, null);
  report('peak memory with that preview', (await fetchPreview(big)).peak, 'the budget', 300, 1, 'MB');
}

/** The counts as `for-each-ref` prints them. Commit dates are honest here, so git's are right. */
function asGitPrints(json: string) {
  const track = ({ ahead, behind }) =>
    ahead || behind ? `[${[ahead && `ahead ${ahead}`, behind && `behind ${behind}`].filter(Boolean).join(', ')}]` : '';
  return JSON.parse(json)
    .branches.map(({ name, upstream, push }) => `refs/heads/${name} ${track(upstream)} ${track(push)}\n`)
    .join('');
}

async function againstGit() {
  const big = await large();
  for (const [place, label, limit] of [
    [big, 'with commit-graph', 0.08],
    [withoutGraph(box, big, 'large-plain'), 'without', 0.2],
  ] as const) {
    const printed = new Set<string>();
    const { ours, git } = await sideBySide(3, {
      ours: () =>
        timed(place, process.execPath, [PROGRAM, 'show', '--json'], (output) => printed.add(asGitPrints(output))),
      git: () =>
        timed(
          place,
          'git',
          ['for-each-ref', '--format=%(refname) %(upstream:track) %(push:track)', 'refs/heads'],
          (output) => printed.add(output),
        ),
    });
    deepStrictEqual(printed.size, 1, "the counts differ from git's");
    report(`\`show --json\`, large, ${label}`, ours, '`git for-each-ref`', git, limit);
    report(`peak memory of \`show --json\`, ${label}`, await peakOfShow(place), 'the budget', 300, 1, 'MB');
    report(`peak memory of the interface, ${label}`, await peakOfInterface(place), 'the budget', 300, 1, 'MB');
  }
}

async function growth() {
  const shape = { commits: LARGE.commits, branches: LARGE.branches };
  const base = await generate(box, 'base', shape, true);
  const grown = {
    branches: await generate(box, 'branches-x10', { ...shape, branches: 10_000 }, true),
    commits: await generate(box, 'commits-x10', { ...shape, commits: 2_000_000 }, true),
  };
  for (const [what, place] of Object.entries(grown)) {
    const times = await sideBySide(3, { base: show(base, '--json'), grown: show(place, '--json') });
    report(`time, 10× the ${what}`, times.grown, '1×', times.base, 10);
    report(`memory, 10× the ${what}`, await peakOfShow(place), '1×', await peakOfShow(base), 10, 'MB');
  }
  const recent = await generate(box, 'recent', { commits: LARGE.commits, branches: 5, spread: 0.001 }, true);
  const times = await sideBySide(11, { small: show(small), recent: show(recent) });
  report('`show`, 200,000 commits and 5 recent branches', times.recent, 'small', times.small, null);
}

/** A script that runs `git cherry` on each branch, squashed beforehand into one commit on its merge base. */
function cherryScript(place: Place) {
  const commands = place.lines('for-each-ref', '--format=%(refname)', 'refs/heads/topic').map((ref) => {
    const fork = place.git('merge-base', 'origin/main', ref);
    return `git cherry origin/main ${place.git('commit-tree', '-p', fork, '-m', 'squashed', `${ref}^{tree}`)}\n`;
  });
  return box.at(scratch).write('cherry.sh', commands.join(''));
}

async function tidy() {
  const program = `${scratch}/tidy-plan.cjs`;
  const entryPoints = [`${import.meta.dirname}/tidy-plan.ts`];
  buildSync({ entryPoints, outfile: program, bundle: true, minify: true, platform: 'node' });
  const prepare = (name: string, project: Project) => {
    const place = generateProject(box, name, project);
    const check = (output: string) =>
      deepStrictEqual(
        JSON.parse(output)
          .delete.map(({ name }) => name)
          .sort(),
        finishedIn(project).sort(),
      );
    return {
      place,
      plan: () => timed(place, process.execPath, [program], check),
      peak: () => peakOfNode(place, [program]),
    };
  };
  const base = prepare('pulls', { branches: 500, commits: 1000 });
  const script = cherryScript(base.place);
  const { ours, git } = await sideBySide(3, { ours: base.plan, git: () => timed(base.place, 'sh', ['-e', script]) });
  const peak = await base.peak();
  report('plan of tidying, 500 branches', ours, '`git cherry` on each', git, 0.2);
  report('peak memory of that plan', peak, 'the budget', 300, 1, 'MB');
  const grown = {
    branches: prepare('pulls-branches-x10', { branches: 5000, commits: 1000 }),
    commits: prepare('pulls-commits-x10', { branches: 500, commits: 14_300 }),
  };
  for (const [what, { plan, peak: grownPeak }] of Object.entries(grown)) {
    const times = await sideBySide(3, { base: base.plan, grown: plan });
    report(`time of the plan, 10× the ${what}`, times.grown, '1×', times.base, 10);
    report(`memory of the plan, 10× the ${what}`, await grownPeak(), '1×', peak, 10, 'MB');
  }
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${small.git('--version')}\n`);
console.log('| measure | refscope | against | that took | ratio | target |\n|---|---|---|---|---|---|');
for (const [name, part] of Object.entries({ start, large: againstGit, growth, tidy })) {
  if (process.argv.length === 2 || process.argv.includes(name)) await part();
}

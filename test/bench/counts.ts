/* Counting commits, on generated histories. */

import { deepStrictEqual } from 'node:assert';
import { PROGRAM } from '../support/sandbox.ts';
import { peakOfInterface, peakOfShow, sideBySide, timed } from './measure.ts';
import { generate, withoutGraph } from './repositories.ts';
import { box, LARGE, large, report, show, small } from './setting.ts';

/** The counts as `for-each-ref` prints them. Commit dates are honest here, so git's are right. */
function asGitPrints(json: string) {
  const track = ({ ahead, behind }) =>
    ahead || behind ? `[${[ahead && `ahead ${ahead}`, behind && `behind ${behind}`].filter(Boolean).join(', ')}]` : '';
  return JSON.parse(json)
    .branches.map(({ name, upstream, push }) => `refs/heads/${name} ${track(upstream)} ${track(push)}\n`)
    .join('');
}

export async function againstGit() {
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

export async function growth() {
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

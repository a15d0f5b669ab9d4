/* Finding merged branches. */

import { deepStrictEqual } from 'node:assert';
import { type Place, PROGRAM } from '../support/sandbox.ts';
import { peakOfNode, sideBySide, timed } from './measure.ts';
import { finishedIn, generateProject, type Project } from './pull-requests.ts';
import { box, report, scratch } from './setting.ts';

/** A script that runs `git cherry` on each branch, squashed beforehand into one commit on its merge base. */
function cherryScript(place: Place) {
  const commands = place.lines('for-each-ref', '--format=%(refname)', 'refs/heads/topic').map((ref) => {
    const fork = place.git('merge-base', 'origin/main', ref);
    return `git cherry origin/main ${place.git('commit-tree', '-p', fork, '-m', 'squashed', `${ref}^{tree}`)}\n`;
  });
  return box.at(scratch).write('cherry.sh', commands.join(''));
}

export async function tidy() {
  const program = [PROGRAM, 'tidy', '--json'];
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
      plan: () => timed(place, process.execPath, program, check),
      peak: () => peakOfNode(place, program),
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

/* Switching to a local branch, renaming it and publishing it. Each throws a Problem that says why, if it cannot be done. */
import { refusal } from '../edit/recipe.ts';
import { pathOf } from '../explain/places.ts';
import type { Context } from '../model/context.ts';
import { operands } from '../model/operands.ts';
import type { BranchState } from '../model/overview.ts';
import { HEADS, refNameFault, shortName } from '../model/refname.ts';
import { refInTheWay } from '../model/refs.ts';
import { notFetched } from './obstacles.ts';
import { situationOf } from './situations/situation.ts';
import { pushSteps, switchStep } from './situations/steps.ts';
import { isTriangular, subjectOf } from './situations/subject.ts';
import { local, type Way } from './way.ts';

export function switchTo({ repo }: Context, { name, ref, current }: BranchState): Way {
  const worktree = repo.checkedOut.get(ref);
  if (current) throw refusal(`You are on ${name} already.`, '');
  if (!repo.location.workTree) throw refusal('A bare repository has no files to switch.', '');
  if (worktree) throw refusal(`${name} is checked out in ${pathOf(repo, worktree)}.`, 'Go to that folder instead.');
  return { goal: `Switch to ${name}`, steps: [switchStep(name)] };
}

export function renameTo({ repo }: Context, branch: BranchState, name: string): Way {
  const ref = HEADS + name;
  const fault = /^(-|HEAD$|$)/.test(name) ? 'git keeps that form for other things' : refNameFault(ref)?.cause;
  if (fault) throw refusal(`"${name}" cannot name a branch: ${fault}.`, 'Choose another name.');
  const taken = repo.refs.get(ref)?.name ?? refInTheWay(repo.refs, ref);
  if (taken && (taken !== branch.ref || ref === branch.ref))
    throw refusal(`There is already a branch named ${shortName(taken)}.`, 'Choose another name.');
  return { goal: `Rename ${branch.name} to ${name}`, steps: [local('branch', '-m', ...operands(branch.name, name))] };
}

/** In these, a push under its own name would make a branch that nobody wants. */
const STRAY = ['merged', 'pull-request', 'contributor-branch', 'default-renamed', 'they-withdrew', 'they-rewrote'];

export function publish(context: Context, { name, ref, oid }: BranchState, now: number): Way {
  const subject = oid ? subjectOf(context, ref, oid, now) : null;
  const { code, summary } = situationOf(context, ref, now);
  const home = subject?.home;
  if (!subject || !home) throw refusal(`There is nowhere to publish ${name}.`, 'Add a remote first.');
  if (home.oid) throw refusal(`${home.name} exists already.`, 'a has the next step.');
  if (STRAY.includes(code)) throw refusal(summary, 'a has the next step.');
  const steps = pushSteps(subject, home, ...(isTriangular(subject) ? [] : ['-u']));
  if (steps.length === 0)
    throw refusal(`${home.remote.name} takes no pushes, or is a mirror.`, 'e chooses another remote.');
  // In a single-branch clone, the upstream would be set and yet not work.
  const widening = notFetched(context, home.remote, home.ref)?.ways[0]?.steps ?? [];
  return { goal: `Publish ${name} on ${home.remote.name}`, steps: [...widening, ...steps] };
}

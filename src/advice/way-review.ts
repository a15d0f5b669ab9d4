/* A way before it runs, and after. */

import { besideReports } from '../edit/push-report.ts';
import type { Recorded } from '../edit/run.ts';
import type { StepsTaken } from '../edit/run-steps.ts';
import type { Step } from '../edit/step.ts';
import { fastForwardDrawing, forkDrawing, mergeDrawing, pushDrawing, rebaseDrawing } from '../explain/history.ts';
import { commandLines, pushLines } from '../explain/journal.ts';
import { directRefs, movement, saidLines, undoHint, verdictOf, warning } from '../explain/outcome.ts';
import { shortId } from '../explain/reasons/wording.ts';
import type { Context } from '../model/context.ts';
import { shortName } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { fit, lineWidth, table } from '../text/layout.ts';
import { atMost } from '../text/listing.ts';
import { BLANK, bad, dim, good, type Line, line, plural, section, warn } from '../text/span.ts';
import { runIn } from './situations/work-tree.ts';
import { commandsOfStep, commandsOfWay, type Join, local, type Shape, type Way } from './way.ts';

const MOST_NAMED = 20;
/** Two drawings stand side by side only if that fits the narrowest screen. */
const SIDE_BY_SIDE = 56;

/** The files at which the first of these joins to conflict would stop. null if git cannot tell; undefined until it has. */
export function conflictsIn({ knowledge }: Context, joins: readonly Join[]): string[] | null | undefined {
  const answers = joins.map(({ how, ours, theirs, from }) => {
    const args = [how, ours, theirs, ...(from ? [from] : [])];
    return knowledge.failure('conflicts', ...args) === undefined ? knowledge.ask('conflicts', ...args) : null;
  });
  return answers.includes(undefined)
    ? undefined
    : (answers.find((paths) => paths?.length) ?? (answers.includes(null) ? null : []));
}

const pathLines = (paths: readonly string[]): Line[] =>
  atMost(paths, MOST_NAMED, (kept) => kept.map((path) => line(`    ${path}`)));

function conflictLines(paths: readonly string[] | null | undefined): Line[] {
  if (paths === undefined) return [line(dim('… Looking for conflicts.'))];
  if (paths === null) return [line(dim('? git cannot tell here whether it will meet a conflict.'))];
  if (paths.length === 0) return [line(good('✓ '), 'No file conflicts.')];
  return [
    warning(`It will stop at a conflict in ${plural(paths.length, 'file')}, for you to settle or abort:`),
    ...pathLines(paths),
  ];
}

function drawing({ ourName, theirName, ahead, behind, related, after, replayed }: Shape): Line[] {
  const counts = { state: 'counted', ahead, behind, cutOff: false } as const;
  const both = `${ourName}, ${theirName}`;
  const before = forkDrawing(counts, ourName, theirName, related);
  const result = {
    'fast-forward': () => fastForwardDrawing(counts, ourName),
    merge: () => mergeDrawing(counts, ourName),
    rebase: () => rebaseDrawing(counts, replayed, ourName),
    push: () => pushDrawing(counts, both),
    force: () => pushDrawing(counts, both),
  }[after]();
  const half = Math.max(...before.map(lineWidth)) + 3;
  const key = dim('  ● yours  ○ theirs');
  if (half + Math.max(...result.map(lineWidth)) > SIDE_BY_SIDE)
    return [line(dim('  before'), key), ...before, line(dim('  after')), ...result];
  return [
    line(dim('  before'.padEnd(half)), dim('  after')),
    ...[0, 1].map((row) => line(fit(before[row] ?? BLANK, half), result[row])),
    line(key),
  ];
}

export const deletesThere = ({ steps }: Way): boolean =>
  steps.some(
    (step) => step.kind === 'transfer' && step.command === 'push' && step.words.some((word) => word.startsWith(':')),
  );

function dropLines(way: Way): Line[] {
  const { drops } = way;
  if (!drops?.count)
    return deletesThere(way) ? [line(good('✓ '), 'Other branches there hold all of its commits.')] : [];
  const count = plural(drops.count, 'commit');
  const rows = drops.commits
    .slice(0, MOST_NAMED)
    .map(({ oid, subject, author }) => [line(dim(shortId(oid))), line(subject), line(dim(author.name))]);
  return [
    warning(
      deletesThere(way)
        ? `No other branch there holds ${count} of it:`
        : `This takes ${count} off ${drops.from === 'here' ? 'your branch' : "the remote's branch"}:`,
    ),
    ...table(rows, 4),
    ...(drops.count > rows.length ? [line(dim(`    and ${drops.count - rows.length} more`))] : []),
  ];
}

const pushes = (steps: readonly Step[]): boolean =>
  steps.some((step) => step.kind === 'transfer' && step.command === 'push');

/** `costs` are warnings of what its fetches would delete or rewind. `final`: undo cannot take it back. */
export function wayReview(context: Context, way: Way, costs: readonly Line[], final: boolean): Line[] {
  const { joins = [], shape, steps } = way;
  const alerts = [...costs, ...dropLines(way), ...(joins.length > 0 ? conflictLines(conflictsIn(context, joins)) : [])];
  const onlyPushes = steps.every((step) => pushes([step]));
  const undo = onlyPushes ? '' : final ? 'z does not take this back.' : 'z takes back what it changes here.';
  return [
    ...alerts,
    ...(alerts.length > 0 ? [BLANK] : []),
    ...section('It runs', commandLines(commandsOfWay(context.repo, way))),
    ...section('History', shape ? drawing(shape) : []),
    line(dim(pushes(steps) ? `${undo} A push cannot be taken back.`.trim() : undo)),
  ];
}

const isPop = (step: Step): boolean => step.kind === 'local' && step.args[0] === 'stash' && step.args[1] === 'pop';

/** Whether the steps that were taken left uncommitted work in the stash. */
function leftStashed(steps: readonly Step[], taken: number): boolean {
  const stashes = (step: Step): boolean => step.kind === 'local' && step.args.join() === 'stash';
  return steps.slice(0, taken).filter(stashes).length > steps.slice(0, taken).filter(isPop).length;
}

/** After a conflict: gives up the merge or rebase, and takes those of the remaining steps that only lead home. */
export function abortWay(context: Context, { steps, afterAbort = [] }: Way, taken: number): Way | null {
  const failed = steps[taken];
  const worktree = (failed && 'worktree' in failed && failed.worktree) || '';
  const operation = context.knowledge.ask('operation', worktree);
  if (!operation || operation === 'missing') return null;
  const back = [local(operation.kind, '--abort'), ...afterAbort];
  const homeward = steps
    .slice(taken + 1)
    .filter(
      (step) => (isPop(step) && leftStashed(steps, taken)) || (step.kind === 'local' && step.args[0] === 'switch'),
    );
  return { goal: `Abort the ${operation.kind}`, steps: [...runIn(worktree, back), ...homeward] };
}

function stepLines(repo: Repository, steps: readonly Step[], { taken, report, remoteChanged }: StepsTaken): Line[] {
  return steps.flatMap((step, index) =>
    commandsOfStep(repo, step).map((command) => {
      if (index < taken) return line('  ', good('✓ '), command);
      return index === taken && !report.ok && !remoteChanged
        ? line('  ', bad('✗ '), command)
        : line(dim(`  · ${command}  (not run)`));
    }),
  );
}

function verdictLines({ steps, assumes }: Way, run: StepsTaken): Line[] {
  const { conflicts, remoteChanged, report, taken } = run;
  if (remoteChanged)
    return [
      line(
        warn('Stopped: '),
        `${shortName(assumes?.ref ?? '')} on ${assumes?.remote} has changed, so this advice may no longer hold.`,
      ),
    ];
  if (conflicts.length > 0)
    return [line(bad(`Stopped at a conflict in ${plural(conflicts.length, 'file')}:`)), ...pathLines(conflicts)];
  const doubt = report.stopped && pushes(steps.slice(taken, taken + 1));
  return [
    line(verdictOf(report) ?? good('Done.'), doubt && ' Whether the remote took the push is not known; c asks it.'),
  ];
}

/** `next` is how things stand now. */
export function wayOutcome(way: Way, run: StepsTaken & Recorded, next: readonly Line[]): Line[] {
  const { before, after } = run;
  const moved = directRefs(before, after).flatMap((ref) => {
    const [old = null, now = null] = [before, after].map(({ refs }) => refs.get(ref)?.oid);
    return old === now || ref === 'refs/stash' ? [] : [[line(shortName(ref)), line(movement(old, now))]];
  });
  const stashed = leftStashed(way.steps, run.taken);
  return [
    ...verdictLines(way, run),
    ...(stashed ? [warning('Your uncommitted changes are in the stash, until its step below is run.')] : []),
    ...undoHint(run),
    BLANK,
    ...section('Steps', stepLines(before, way.steps, run)),
    ...(way.drops?.from === 'remote' && run.pushed.length > 0 ? [...pushLines(run.pushed, MOST_NAMED), BLANK] : []),
    ...section('Now', next),
    ...section('What moved', atMost(moved, MOST_NAMED, table)),
    ...saidLines(...run.said.map(besideReports)),
  ];
}

/* Reviewing a way, running it, and saying where that left things. */

import { situationOf } from '../../advice/situations/situation.ts';
import { commandsOfStep, commandsOfWay, type Way } from '../../advice/way.ts';
import { abortWay, deletesThere, wayOutcome, wayReview } from '../../advice/way-review.ts';
import { waysLines } from '../../advice/way-text.ts';
import { lossesHere, mayCostRefs } from '../../edit/execution.ts';
import { planEdit } from '../../edit/plan.ts';
import { refusal } from '../../edit/recipe.ts';
import type { Recorded } from '../../edit/run.ts';
import { isFinal, type StepsTaken } from '../../edit/run-steps.ts';
import { costLines } from '../../explain/review.ts';
import type { Context } from '../../model/context.ts';
import { endpointsOf } from '../../model/live.ts';
import { type Preview, previewOf } from '../../model/preview.ts';
import type { Repository } from '../../model/repository.ts';
import { type Line, line } from '../../text/span.ts';
import { confirm, openDialog } from '../dialogs/actions.ts';
import { review } from '../editing/review.ts';
import { isBrowsing, showTroubles } from '../repository/failures.ts';
import { job, settleRun } from '../repository/jobs.ts';
import { analysisOf, holdingInput, reload, settle, workspaceOf } from '../repository/loading.ts';
import { ask, endpointsIn, forgetChecks, reportFailures } from '../repository/network.ts';
import { adviceAfterRun, offersTerminal, troublesOfRun } from '../repository/run-failures.ts';
import type { Facts, Store } from '../state.ts';

/** `about` is the branch whose standing the result page ends with; null for what is checked out. */
function standing({ context, now }: Facts, about: string | null): Line[] {
  const { summary, ways } = situationOf(context, about && context.repo.refs.get(about) ? about : null, now);
  return [line(summary), ...waysLines(context.repo, ways.slice(0, 1))].map((spans) => line('  ', spans));
}

async function showOutcome(
  store: Store,
  way: Way,
  run: StepsTaken & Recorded,
  about: string | null,
  advice: readonly Line[],
): Promise<void> {
  if (settleRun(store, wayOutcome(way, run, []))) return;
  const abort = run.conflicts.length > 0 ? await settle(store, (context) => abortWay(context, way, run.taken)) : null;
  const page = {
    mode: 'page',
    title: way.goal,
    body: (facts: Facts) => [...advice, ...wayOutcome(way, run, standing(facts, about))],
  } as const;
  // Aborting is not on Enter, which closes every other result.
  const alternative = abort
    ? { key: 'a' as const, label: abort.goal.toLowerCase(), run: () => execute(store, abort, about) }
    : undefined;
  openDialog(store, { ...page, checks: true, alternative });
}

async function execute(store: Store, way: Way, about: string | null, terminal = false): Promise<void> {
  const { workspace } = store.getState();
  const { context } = analysisOf(store);
  const { repo, remotes } = context;
  const { goal: title, steps, assumes } = way;
  store.setState({ dialogs: [] });
  const changes = steps.every((step) => step.kind === 'transfer' && step.command === 'push') ? 'push' : 'pull';
  const run = await job(store, { label: title, terminal, changes }, (where, attempt) => {
    const onStep = (index: number): void => {
      const step = steps[index];
      const label = `${index + 1} of ${steps.length}: ${step ? commandsOfStep(repo, step)[0] : ''}`;
      store.setState(({ jobs }) => ({
        jobs: jobs.map((each) => (each.controller.signal === attempt.signal ? { ...each, label, progress: '' } : each)),
      }));
    };
    return where.runSteps({ title, steps, assumes }, { ...attempt, onStep });
  });
  if (store.getState().workspace !== workspace) return;
  if (run.pushed.length > 0 || run.report.stopped) forgetChecks(store, remotes.all.flatMap(endpointsOf));
  await reload(store);
  const reaching = steps.slice(run.taken).find((step) => step.kind === 'transfer');
  const places = reaching && run.report.failure ? previewOf(context, reaching.command, reaching.words).places : [];
  const troubles = await troublesOfRun(store, places, run.report.failure);
  if (offersTerminal(store, troubles, terminal))
    return showTroubles(store, troubles, () => execute(store, { ...way, steps: steps.slice(run.taken) }, about, true));
  if (run.remoteChanged && assumes && !terminal) await ask(store, endpointsOf(remotes.get(assumes.remote)).slice(0, 1));
  await showOutcome(store, way, run, about, await adviceAfterRun(store, troubles));
}

/** The way's fetches and pulls that could delete or rewind something. */
function costlyFetches(context: Context, { steps }: Way): Preview[] {
  return steps
    .flatMap((step) =>
      step.kind === 'transfer' && step.command !== 'push' ? previewOf(context, step.command, step.words) : [],
    )
    .filter((preview) => mayCostRefs(context.repo, preview));
}

function wordFor(way: Way, costly: boolean): string | undefined {
  const { drops, needsWord } = way;
  if (deletesThere(way)) return 'delete';
  if (drops?.count) return drops.from === 'remote' ? 'force' : 'drop';
  return needsWord || costly ? 'yes' : undefined;
}

/** What a way was worked out for. */
export interface Occasion {
  repo: Repository;
  about: string | null;
}

/** Steps name branches and not commits, so on a branch that has moved they would do something else. */
function requireUnmoved(store: Store, { repo, about }: Occasion): void {
  const tips = ({ head, refs }: Repository): string => [head.ref, head.oid, refs.get(about ?? '')?.oid].join();
  if (tips(analysisOf(store).context.repo) !== tips(repo))
    throw refusal('The branch has moved since this was worked out. Nothing was run.', 'Go back, and look again.');
}

async function askToRun(store: Store, way: Way, occasion: Occasion): Promise<void> {
  const fetches = await settle(store, (context) => costlyFetches(context, way));
  const { repo } = analysisOf(store).context;
  const losses = fetches.flatMap(lossesHere);
  const costs = costLines(losses, await workspaceOf(store).stranded(repo, losses), 'may delete or rewind');
  confirm(
    store,
    {
      title: `Review · ${way.goal}`,
      lines: ({ context }) => wayReview(context, way, costs, isFinal(repo, way.steps)),
      label: 'run it',
      word: wordFor(way, costs.length > 0),
      copy: commandsOfWay(repo, way).join('\n'),
    },
    async () => {
      await holdingInput(store, () => reload(store));
      requireUnmoved(store, occasion);
      return execute(store, way, occasion.about);
    },
  );
}

/** Nothing is run until the review is accepted. A remote is asked first only where its answer could cost a ref. */
export async function reviewWay(store: Store, way: Way, occasion: Occasion, terminal = false): Promise<void> {
  const { context } = analysisOf(store);
  const recipes = way.steps.flatMap((step) => (step.kind === 'edit' ? step.recipe : []));
  if (recipes[0] && way.steps.length === 1) return review(store, recipes[0]);
  if (recipes.some((recipe) => planEdit(context.repo, recipe).shared.length > 0))
    throw refusal(
      "That would change a file that is not this repository's own.",
      'Press y to copy the commands, and run them in a shell.',
    );
  const endpoints = costlyFetches(context, way).flatMap(endpointsIn);
  if (endpoints.length > 0) {
    store.setState({ dialogs: [] });
    const failures = await ask(store, endpoints, terminal);
    if (!failures || !isBrowsing(store.getState())) return;
    if (failures.length > 0)
      return reportFailures(store, failures, terminal, () => reviewWay(store, way, occasion, true));
  }
  await holdingInput(store, () => askToRun(store, way, occasion));
}

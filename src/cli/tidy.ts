import { tidyPlanOf } from '../advice/tidy.ts';
import { tidyJson } from '../advice/tidy-json.ts';
import {
  changesFirst,
  MARK_WORDS,
  movesOf,
  planAge,
  proposedMark,
  rowReason,
  tidiedLine,
} from '../advice/tidy-text.ts';
import { applyTidy, type Tidied, tidyTally } from '../edit/tidy.ts';
import { endpointsOf } from '../model/live.ts';
import { isProblem } from '../model/problem.ts';
import { table } from '../text/layout.ts';
import { BLANK, dim, line, textOf } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { open } from './commands.ts';
import { BAD_NEWS, FINE, printFailure, printJson, printLines, printMessage } from './output.ts';

export async function tidy(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const { git, context, settle, check } = await open(invocation);
  await check(context.remotes.all.flatMap((remote) => endpointsOf(remote).slice(0, 1)));
  for (const listing of context.live.values())
    if (!listing.ok) printMessage(`A remote did not answer: ${listing.error}`);
  const plan = await settle(() => tidyPlanOf(context, flags.has('merged')));
  const moves = movesOf(plan.rows);
  let done: Tidied | undefined;
  try {
    done = flags.has('yes') ? await applyTidy(git, moves) : undefined;
  } catch (error) {
    if (!isProblem(error)) throw error;
    printFailure(error);
    return BAD_NEWS;
  }
  const rows = changesFirst(plan.rows).map((row) => [
    line(MARK_WORDS[proposedMark(row)]),
    line(row.name),
    line(dim(rowReason(row))),
  ]);
  const proposal = moves.length > 0 ? `With --yes it would ${tidyTally(moves)}.` : 'There is nothing to tidy.';
  const outcome = done
    ? line(tidiedLine(done), done.made.length > 0 && dim(' "refscope undo" takes that back.'))
    : line(proposal);
  if (flags.has('json')) {
    printJson({ ...tidyJson(plan), applied: done !== undefined });
    if (done?.leftAlone.length) printMessage(textOf(outcome));
  } else printLines([...table(rows, 0), BLANK, outcome, line(dim(`That is ${planAge(plan, Date.now())}.`))]);
  return done?.leftAlone.length ? BAD_NEWS : FINE;
}

/* `refscope set-url` and `refscope set-pushurl`. */
import { applyPlan } from '../edit/apply.ts';
import { changesNothing, planEdit } from '../edit/plan.ts';
import { type Recipe, refusal } from '../edit/recipe.ts';
import { requireRemote, setPushUrls, setUrls } from '../edit/value-recipes.ts';
import { summaryOf } from '../explain/review.ts';
import type { Context } from '../model/context.ts';
import type { Remote } from '../model/remote.ts';
import { line } from '../text/span.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { open } from './commands.ts';
import { FINE, printLines, printMessage } from './output.ts';

interface UrlEdit {
  name: string;
  /** What is set, as the start of a sentence. */
  what: string;
  /** Said where the edit makes no difference. */
  unchanged: string;
  recipe(context: Context, remote: Remote): Recipe;
}

async function change(invocation: Invocation, { name, what, unchanged, recipe }: UrlEdit): Promise<number> {
  const { git, context, settle } = await open(invocation);
  const plan = planEdit(context.repo, await settle(() => recipe(context, requireRemote(context, name))));
  if (plan.shared.length > 0 && !invocation.flags.has('shared-files')) {
    const cause = `${what} of ${name} is set in ${plan.shared.join(' and ')}, which other repositories may share. Nothing was written.`;
    throw refusal(cause, 'Add --shared-files to change it there.');
  }
  if (!changesNothing(plan)) await applyPlan(git, plan);
  const summary = summaryOf(context, plan);
  printLines(summary.length > 0 ? summary : [line(unchanged)]);
  for (const warning of plan.recipe.warnings ?? []) printMessage(warning);
  return FINE;
}

/** As in git, only the first of several urls is replaced. */
export async function setUrl(invocation: Invocation): Promise<number> {
  const [name, url, extra] = invocation.operands;
  if (name === undefined || url === undefined || extra !== undefined)
    throw usageProblem('Give a remote and one URL.', invocation.command);
  return change(invocation, {
    name,
    what: 'A URL',
    unchanged: `Fetches from ${name} come from where they did.`,
    recipe: (context, remote) =>
      setUrls(context, remote, [url, ...remote.urls.slice(1).map(({ configured }) => configured)]),
  });
}

export async function setPushUrl(invocation: Invocation): Promise<number> {
  const [name, ...urls] = invocation.operands;
  if (name === undefined || invocation.flags.has('unset') === urls.length > 0)
    throw usageProblem('Give a remote, and then either URLs or --unset.', invocation.command);
  return change(invocation, {
    name,
    what: 'A push URL',
    unchanged: `Pushes to ${name} go where they did.`,
    recipe: (context, remote) => setPushUrls(context, remote, urls),
  });
}

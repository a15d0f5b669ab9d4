import type { Step } from '../../edit/step.ts';
import { replaceUrl } from '../../edit/value-recipes.ts';
import type { Failure } from '../../model/access/failure.ts';
import type { Context } from '../../model/context.ts';
import { NO_REFS, type Use } from '../../model/live.ts';
import { edit, local } from '../way.ts';
import type { AccessWay } from './steps.ts';

/** A URL that failed. One that is only being tried has no `setting`. */
export interface Trouble extends Use {
  failure: Failure;
}

/** The word that leads git to this URL and no other. */
function target({ remote, url }: Trouble, writing: boolean): string[] {
  const only = writing ? remote.pushUrls.length === 1 && !remote.mirror?.on : url.value === remote.urls[0]?.value;
  const word = only && url.setting ? remote.name : url.rewrite?.kind === 'insteadOf' ? url.configured : url.value;
  return word.startsWith('-') ? ['--', word] : [word];
}

/** Has git connect with the terminal, so that it can ask. It changes no ref. */
export function knock(trouble: Trouble, writing = trouble.failure.writing): Step {
  return writing
    ? local('push', '--dry-run', '--no-verify', ...target(trouble, true), NO_REFS)
    : local('ls-remote', ...target(trouble, false), 'HEAD');
}

/** Empty where the URL is not one that refscope can edit. */
export function changingUrl(context: Context, { remote, url }: Use, goal: string, to: string): AccessWay[] {
  const recipe = replaceUrl(context, remote, url, to);
  return recipe ? [{ goal, steps: [edit(recipe)] }] : [];
}

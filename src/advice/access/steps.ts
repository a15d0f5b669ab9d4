/* Ways out of a failure to reach a remote need programs other than git, which only the user can run. */

import type { Step } from '../../edit/step.ts';
import type { Repository } from '../../model/repository.ts';
import { quoteWord } from '../../model/shell.ts';
import { concealed } from '../../text/display.ts';
import { commandsOfStep, type Way } from '../way.ts';

/** A line for the user's shell, quoted already. */
interface Typed {
  kind: 'typed';
  text: string;
}

export interface AccessWay extends Omit<Way, 'steps'> {
  steps: readonly (Step | Typed)[];
}

export const typed = (text: string): Typed => ({ kind: 'typed', text });
export const program = (...words: string[]): Typed => typed(words.map(quoteWord).join(' '));

/** None where one would have to spell out a secret: masked, it would do harm. */
export function commandsOfAccessWay(repo: Repository, { steps }: AccessWay): string[] {
  const commands = steps.flatMap((step) => (step.kind === 'typed' ? step.text : commandsOfStep(repo, step)));
  return commands.every((command) => concealed(command) === command) ? commands : [];
}

import type { Context } from './context.ts';
import { because, type Reason } from './reason.ts';
import type { Repository } from './repository.ts';

export function damagedRefs({ brokenRefs }: Repository): string[] {
  return brokenRefs.filter(({ kind }) => kind === 'damaged').map(({ name }) => name);
}

/** Why git fails on a damaged ref, with the file that holds it. */
export function unreadable({ knowledge }: Context, ref: string): Reason {
  return because('ref-unreadable', [ref, knowledge.ask('refFile', ref) ?? ref]);
}

/* Names as an expert would type them in a git command. */
import type { Context } from './context.ts';
import { shortName } from './refname.ts';
import { refsCalled } from './refs.ts';

/** The short name, unless git would take it for another ref, a flag or a forced refspec. */
export function refWord({ repo }: Context, ref: string): string {
  const short = shortName(ref);
  return /^[-+]/.test(short) || refsCalled(repo.refs, short).some(({ name }) => name !== ref) ? ref : short;
}

export const operands = (...words: string[]): string[] =>
  words.some((word) => word.startsWith('-')) ? ['--', ...words] : words;

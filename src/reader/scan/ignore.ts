/* The rules of .gitignore files. */
import type { Bytes } from '../../model/bytes.ts';
import { wildmatch } from '../../model/config/wildmatch.ts';

export interface IgnoreRule {
  /** The folder of its file, from the top and with a slash at the end; null if it matches a name at any depth. */
  base: string | null;
  pattern: string;
  negated: boolean;
  foldersOnly: boolean;
}

/** Escapes, a `**` that is not a whole step, and bytes outside printable ASCII. git's releases differ on some. */
const UNUSUAL = /\\|[^/]\*\*|\*\*[^/]|[^ -~]/;

/** null where a rule is better left to git. */
export function parseIgnoreRules(text: Bytes, folder: string): IgnoreRule[] | null {
  const rules: IgnoreRule[] = [];
  for (const written of text.split(/\r?\n/)) {
    if (written.startsWith('#')) continue;
    const [, negation, pattern = '', slash] = /^(!?)(.*?)(\/?) *$/s.exec(written) ?? [];
    if (UNUSUAL.test(pattern)) return null;
    if (pattern === '') continue;
    const base = pattern.includes('/') ? folder : null;
    rules.push({ base, pattern: pattern.replace(/^\//, ''), negated: negation === '!', foldersOnly: slash === '/' });
  }
  return rules;
}

/** The last rule that matches decides. */
export function isIgnored(rules: readonly IgnoreRule[], path: string, isFolder: boolean, foldCase: boolean): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const decisive = rules.findLast(
    ({ base, pattern, foldersOnly }) =>
      (isFolder || !foldersOnly) && wildmatch(pattern, base === null ? name : path.slice(base.length), foldCase),
  );
  return decisive !== undefined && !decisive.negated;
}

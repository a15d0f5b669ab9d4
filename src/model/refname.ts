export const HEADS = 'refs/heads/';
export const TAGS = 'refs/tags/';
export const REMOTES = 'refs/remotes/';

export interface Fault {
  cause: string;
  /** Offset of the character to point at. */
  at: number;
}

const FAULTS: readonly (readonly [RegExp, (found: string) => string])[] = [
  [/ /, () => 'a ref name cannot hold a space'],
  [/[^ -~\u0080-\uffff]/, () => 'a ref name cannot hold a control character'],
  [/[~^:?[\\]|\.\.|@\{/, (found) => `a ref name cannot hold "${found}"`],
  [/^\/|\/$|\/\//, () => 'a ref name cannot start or end with /, or hold two in a row'],
  [/(?<=^|\/)\./, () => 'no part of a ref name can start with a dot'],
  [/\.lock(?=\/|$)/, () => 'no part of a ref name can end in .lock'],
  [/\.$/, () => 'a ref name cannot end with a dot'],
  [/^@$/, () => 'a ref cannot be named @'],
  [/^$/, () => 'a ref name cannot be empty'],
];
const ANY_FAULT = new RegExp(`${FAULTS.map(([pattern]) => pattern.source).join('|')}|\\*`);

/** Why `git check-ref-format --allow-onelevel` would reject the name. A pattern may hold one `*`. */
export function refNameFault(name: string, pattern = false): Fault | null {
  if (!ANY_FAULT.test(name)) return null;
  for (const [rule, describe] of FAULTS) {
    const found = rule.exec(name);
    if (found) return { cause: describe(found[0]), at: found.index };
  }
  const star = name.indexOf('*', pattern ? name.indexOf('*') + 1 : 0);
  if (star < 0) return null;
  return { cause: pattern ? 'each side can hold only one *' : 'a ref name cannot hold *', at: star };
}

/** The full names that a short one may stand for, in the order git prefers them. */
export function expansions(name: string): string[] {
  return [name, `refs/${name}`, TAGS + name, HEADS + name, REMOTES + name, `${REMOTES}${name}/HEAD`];
}

export function shortName(ref: string): string {
  return ref.replace(/^refs\/(heads|tags|remotes)\//, '');
}

export function isObjectId(text: string, length: number): boolean {
  return text.length === length && /^[0-9a-f]+$/i.test(text);
}

export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/*
 * The globs of includeIf. Glob libraries normalise paths, which changes the answer for URLs (`//`) and dot
 * segments, and they backtrack; this one tracks a set of positions, so it is quadratic at worst.
 */

type Token = { kind: 'one'; accepts: (char: string) => boolean } | { kind: 'segment' | 'anything' | 'directories' };

const CLASSES: Record<string, RegExp> = {
  alnum: /[A-Za-z0-9]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /\p{Cc}/u,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t\n\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
};
const MEMBER = /\[:([^\]]*):\]|\\?(.)(?:-(?:\\(.)|([^\]])))?/sy;

/** Reads `[...]` from just after its opening bracket; null if it is malformed. */
function readSet(pattern: string, from: number): { accepts: (char: string) => boolean; next: number } | null {
  const negated = pattern[from] === '!' || pattern[from] === '^';
  const members: ((char: string) => boolean)[] = [];
  MEMBER.lastIndex = from + Number(negated);
  do {
    const found = MEMBER.exec(pattern);
    if (!found) return null;
    const [, name, low = '', escapedHigh, high = escapedHigh ?? low] = found;
    const named = name === undefined ? null : Object.hasOwn(CLASSES, name) && CLASSES[name];
    if (named) members.push((char) => named.test(char));
    else if (named === null) members.push((char) => char === low || (char >= low && char <= high));
    else return null;
  } while (pattern[MEMBER.lastIndex] !== ']');
  const accepts = (char: string): boolean => char !== '/' && members.some((member) => member(char)) !== negated;
  return { accepts, next: MEMBER.lastIndex + 1 };
}

function tokenise(pattern: string): Token[] | null {
  const tokens: Token[] = [];
  for (let at = 0; at < pattern.length; ) {
    const start = at;
    const char = pattern[at++];
    if (char === '*') {
      while (pattern[at] === '*') at++;
      const crosses = at - start > 1 && (start === 0 || pattern[start - 1] === '/');
      if (crosses && pattern[at] === '/') {
        tokens.push({ kind: 'directories' });
        at++;
      } else tokens.push({ kind: crosses && at === pattern.length ? 'anything' : 'segment' });
    } else if (char === '[') {
      const set = readSet(pattern, at);
      if (!set) return null;
      tokens.push({ kind: 'one', accepts: set.accepts });
      at = set.next;
    } else {
      const literal = char === '\\' ? pattern[at++] : char;
      tokens.push({ kind: 'one', accepts: (found) => (char === '?' ? found !== '/' : found === literal) });
    }
  }
  return tokens;
}

const foldCase = (text: string): string => text.replace(/[A-Z]/g, (char) => char.toLowerCase());

export function wildmatch(pattern: string, subject: string, ignoreCase = false): boolean {
  const text = ignoreCase ? foldCase(subject) : subject;
  const tokens = tokenise(ignoreCase ? foldCase(pattern) : pattern);
  if (!tokens) return false;
  let reached = new Uint8Array(text.length + 1);
  reached[0] = 1;
  for (const token of tokens) {
    const next = new Uint8Array(text.length + 1);
    let begun = false;
    for (let at = 0; at <= text.length; at++) {
      const previous = text.charAt(at - 1);
      if (token.kind === 'one') next[at] = Number(reached[at - 1] === 1 && token.accepts(previous));
      else if (reached[at]) next[at] = 1;
      else if (token.kind === 'segment') next[at] = Number(next[at - 1] === 1 && previous !== '/');
      else next[at] = Number(begun && (token.kind === 'anything' || previous === '/'));
      begun ||= reached[at] === 1;
    }
    reached = next;
  }
  return reached[text.length] === 1;
}

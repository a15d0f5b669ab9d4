import type { Setting } from './config/config.ts';
import { type Fault, HEADS, isObjectId, refNameFault } from './refname.ts';
import { maskSecrets } from './secrets.ts';

export type Direction = 'fetch' | 'push';

interface Written {
  text: string;
  direction: Direction;
  /** The config line, unless it was typed or implied. */
  setting: Setting | null;
}

export interface Refspec extends Written {
  valid: true;
  force: boolean;
  negative: boolean;
  pattern: boolean;
  matching: boolean;
  src: string;
  /** null where there is no colon, which is not the same as nothing after one. */
  dst: string | null;
}

export interface InvalidRefspec extends Written {
  valid: false;
  fault: Fault;
}

export type ParsedRefspec = Refspec | InvalidRefspec;

const shifted = (fault: Fault | null, by: number): Fault | null => fault && { ...fault, at: fault.at + by };

function faultOf(spec: Refspec, oidLength: number): Fault | null {
  const { text, direction, negative, pattern, src, dst } = spec;
  const srcAt = Number(spec.force || negative);
  const colon = text.lastIndexOf(':');
  const srcFault = shifted(refNameFault(src, pattern), srcAt);
  if (spec.matching) return null;
  if (negative) {
    if (dst !== null) return { cause: 'a negative refspec has no destination', at: colon };
    return isObjectId(src, oidLength) ? { cause: 'a negative refspec cannot name a commit id', at: srcAt } : srcFault;
  }
  if (dst !== null && pattern !== dst.includes('*')) {
    return { cause: 'a * on one side needs a * on the other', at: text.indexOf('*') };
  }
  const dstFault = dst ? shifted(refNameFault(dst, pattern), colon + 1) : null;
  if (direction === 'fetch') {
    if (pattern && dst === null) return { cause: 'a fetch pattern needs a destination', at: text.length };
    return (src === '' ? null : srcFault) ?? dstFault;
  }
  if (dst === '') return { cause: 'a push cannot have an empty destination', at: colon + 1 };
  // With a destination, a push's source may be any revision, which only the repository can judge.
  return (pattern || dst === null ? srcFault : null) ?? dstFault;
}

export function parseRefspec(
  text: string,
  direction: Direction,
  oidLength = 40,
  setting: Setting | null = null,
): ParsedRefspec {
  const force = text.startsWith('+');
  const negative = text.startsWith('^');
  const body = force || negative ? text.slice(1) : text;
  const colon = body.lastIndexOf(':');
  const left = colon < 0 ? body : body.slice(0, colon);
  const matching = direction === 'push' && body === ':' && !negative;
  const src = left === '@' ? 'HEAD' : left;
  const dst = colon < 0 || matching ? null : body.slice(colon + 1);
  const pattern = src.includes('*');
  const spec: Refspec = { valid: true, text, direction, setting, force, negative, pattern, matching, src, dst };
  const fault = faultOf(spec, oidLength);
  return fault ? { valid: false, text, direction, setting, fault } : spec;
}

export const isValid = (spec: ParsedRefspec): spec is Refspec => spec.valid;

/** The part of a pattern before its `*`, or all of a plain name. */
export const fixedPrefix = (side: string): string => side.split('*', 1)[0] ?? '';

/** If `name` matches `from`, the name that takes its place in `to`. */
function substitute(from: string, to: string, name: string): string | null {
  const star = from.indexOf('*');
  if (star < 0) return from === name ? to : null;
  const tail = from.length - star - 1;
  if (name.length < star + tail || !name.startsWith(from.slice(0, star)) || !name.endsWith(from.slice(star + 1))) {
    return null;
  }
  const hole = to.indexOf('*');
  return to.slice(0, hole) + name.slice(star, name.length - tail) + to.slice(hole + 1);
}

/** Source to destination. A push pattern with no destination keeps names as they are. */
export const forward = (spec: Refspec, name: string): string | null => substitute(spec.src, spec.dst ?? spec.src, name);

/** Destination to source. */
export const backward = (spec: Refspec, name: string): string | null =>
  substitute(spec.dst ?? spec.src, spec.src, name);

/** The negative refspec that leaves a name out. */
export function excludedBy(specs: readonly Refspec[], name: string): Refspec | undefined {
  return specs.find((spec) => spec.negative && forward(spec, name) !== null);
}

/**
 * Whether git's look-ups treat the name as excluded. They read it as a destination even when it is a source,
 * which is why a skipped branch still has an @{upstream}.
 */
function hiddenFromLookUp(specs: readonly Refspec[], name: string): boolean {
  if (!specs.some((spec) => spec.negative)) return false;
  return specs.some((spec) => {
    if (spec.negative) return false;
    const source = spec.pattern ? backward(spec, name) : spec.matching || spec.src === name ? name : null;
    return source !== null && excludedBy(specs, source) !== undefined;
  });
}

export interface Mapping {
  name: string;
  spec: Refspec;
}

function lookUp(specs: readonly Refspec[], name: string, map: typeof forward): Mapping[] {
  if (hiddenFromLookUp(specs, name)) return [];
  const found: Mapping[] = [];
  for (const spec of specs) {
    const mapped = spec.dst === null ? null : map(spec, name);
    if (mapped !== null) found.push({ name: mapped, spec });
  }
  return found;
}

/** Where the first refspec that stores the source puts it. Short names are not expanded, as in git. */
export const destinationOf = (specs: readonly Refspec[], src: string): Mapping | undefined =>
  lookUp(specs, src, forward)[0];

export const sourcesOf = (specs: readonly Refspec[], dst: string): Mapping[] => lookUp(specs, dst, backward);

/** The local ref that the destination of a plain (not pattern) fetch refspec names. */
export function localNameOf(dst: string): string {
  if (dst.startsWith('refs/')) return dst;
  return /^(heads|tags|remotes)\//.test(dst) ? `refs/${dst}` : HEADS + dst;
}

/** A URL with a login, written where git takes a refspec. Neither half could be masked alone, so none may be named. */
export const looksLikeLogin = ({ text }: Refspec): boolean => maskSecrets(text) !== text;

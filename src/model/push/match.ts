import type { Context } from '../context.ts';
import { attempt, because, type Reason, Refusal } from '../reason.ts';
import { HEADS, TAGS } from '../refname.ts';
import { eachUnder, type Ref, type RefTable } from '../refs.ts';
import { backward, excludedBy, fixedPrefix, forward, looksLikeLogin, type Refspec } from '../refspec.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import type { Head } from '../repository.ts';
import type { LeftOut } from '../update.ts';
import { finished, forEach, type Work } from '../work.ts';
import type { Instruction, PushOrder } from './choose.ts';
import { bestMatches, type Source, sourceOfRef, sourceOfRevision } from './source.ts';

/** A ref on the remote, and what is to be put there; no source means deletion. */
export interface Pairing {
  source: Source | null;
  dst: string;
  force: boolean;
  cause: Reason;
}

export interface Matched {
  /** By destination. */
  pairings: Map<string, Pairing>;
  leftOut: LeftOut[];
}

const names = (refs: Ref[]): string => refs.map(({ name }) => name).join(' and ');

function explicitSource(context: Context, head: Head, spec: Refspec): Source | null {
  const { src, text } = spec;
  const found = bestMatches(context.repo.refs, src);
  if (found.length > 1) throw new Refusal('ambiguous-source', [src, names(found)]);
  if (found[0]) return sourceOfRef(found[0]);
  if (src === '') return null;
  if (!looksLikeLogin(spec)) return sourceOfRevision(context, head, src);
  const source = attempt(() => sourceOfRevision(context, head, src));
  if (source instanceof Refusal || source.oid === null) throw new Refusal('no-source', [text]);
  return source;
}

function explicitDestination(
  written: string | null,
  source: Source | null,
  place: RemoteRefs,
  earlier: Matched,
): string {
  if (written === null && (!source?.ref || (source.symbolic && !source.ref.startsWith(HEADS)))) {
    throw new Refusal('source-needs-destination', [source?.name ?? '']);
  }
  const dst = written ?? source?.ref ?? '';
  const get = (name: string): Ref | undefined =>
    place.refs.get(name) ?? (earlier.pairings.has(name) ? { name, oid: '' } : undefined);
  const found = bestMatches({ ...place.refs, get }, dst);
  if (found.length > 1) throw new Refusal('ambiguous-destination', [dst, names(found)]);
  if (found[0]) return found[0].name;
  if (dst.startsWith('refs/')) return dst;
  const prefix = [HEADS, TAGS].find((kind) => source?.ref?.startsWith(kind));
  if (prefix) return prefix + dst;
  return unplacedDestination(dst, source, place);
}

/** A short name that is not among the known refs. Without a check, the remote may have it all the same. */
function unplacedDestination(dst: string, source: Source | null, place: RemoteRefs): string {
  if (dst !== 'HEAD' && !place.knows(HEADS + dst)) return HEADS + dst;
  throw source ? new Refusal('destination-not-full', [dst, source.name]) : new Refusal('nothing-to-delete', [dst]);
}

/** The first pattern that matches a name wins; failing that, the matching refspec `:`. */
function covering(order: PushOrder, name: string, map: typeof forward): { other: string; by: Instruction } | null {
  for (const by of order.instructions) {
    const other = by.spec.pattern && !by.spec.negative ? map(by.spec, name) : null;
    if (other !== null) return { other, by };
  }
  const colons = order.instructions.filter(({ spec }) => spec.matching);
  const by = colons.findLast(({ spec }) => spec.force) ?? colons[0];
  return by && (order.mirror || name.startsWith(HEADS)) ? { other: name, by } : null;
}

/** The local refs that a pattern or `:` could match. */
function candidates(refs: RefTable, order: PushOrder): Iterable<Ref> {
  const prefixes = order.instructions.flatMap(({ spec }) => {
    if (spec.matching) return [order.mirror ? 'refs/' : HEADS];
    return spec.pattern && !spec.negative ? [fixedPrefix(spec.src)] : [];
  });
  if (prefixes.length === 0) return [];
  return eachUnder(refs, prefixes.every((prefix) => prefix.startsWith(HEADS)) ? HEADS : 'refs/');
}

/** Pairs local refs with the remote's. `head` is a parameter because the Overview asks for each branch in turn. */
export function* matching(context: Context, order: PushOrder, place: RemoteRefs, head: Head): Work<Matched> {
  const matched: Matched = { pairings: new Map(), leftOut: [] };
  const { pairings, leftOut } = matched;
  for (const { spec, cause } of order.instructions) {
    if (spec.pattern || spec.matching || spec.negative) continue;
    const source = explicitSource(context, head, spec);
    const dst = explicitDestination(spec.dst, source, place, matched);
    if (pairings.has(dst)) throw new Refusal('two-sources', [dst]);
    pairings.set(dst, { source, dst, force: spec.force, cause });
  }
  yield* forEach(candidates(context.repo.refs, order), (ref) => {
    const found = covering(order, ref.name, forward);
    if (!found) return;
    const { other: dst, by } = found;
    if (pairings.has(dst)) leftOut.push({ ref: ref.name, why: because('destination-taken', [dst]) });
    else if (by.spec.matching && !order.all && !order.mirror && place.knows(dst) && !place.refs.get(dst)) {
      leftOut.push({
        ref: ref.name,
        why: because('not-on-both-sides', [ref.name, order.remote.name], by.cause.setting),
      });
    } else pairings.set(dst, { source: sourceOfRef(ref), dst, force: by.spec.force, cause: by.cause });
  });
  return matched;
}

/** Adds the deletions of `--prune` and `--mirror`. */
export function* addDeletions(
  { repo }: Context,
  order: PushOrder,
  place: RemoteRefs,
  { pairings }: Matched,
): Work<void> {
  const cause = because(order.mirror ? 'mirror-deletes' : 'push-prunes');
  yield* place.refs.making?.() ?? [];
  yield* forEach(eachUnder(place.refs, 'refs/'), ({ name: dst }) => {
    if (pairings.has(dst)) return;
    const found = covering(order, dst, backward);
    if (order.mirror || (found && !repo.refs.get(found.other)))
      pairings.set(dst, { source: null, dst, force: false, cause });
  });
}

/** On a push, negative refspecs are matched against the destination. */
export function* dropExcluded(order: PushOrder, { pairings, leftOut }: Matched): Work<void> {
  const negatives = order.instructions.map(({ spec }) => spec).filter(({ negative }) => negative);
  yield* forEach(negatives.length > 0 ? pairings.values() : [], ({ source, dst }) => {
    const spec = excludedBy(negatives, dst);
    if (!spec) return;
    pairings.delete(dst);
    leftOut.push({ ref: source?.name ?? dst, why: because('excluded', [spec.text, dst], spec.setting) });
  });
}

/** What a push with no flags would send. */
export function matchPush(context: Context, order: PushOrder, place: RemoteRefs, head: Head): Matched {
  const matched = finished(matching(context, order, place, head));
  finished(dropExcluded(order, matched));
  return matched;
}

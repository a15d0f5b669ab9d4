import type { Context } from '../context.ts';
import { because } from '../reason.ts';
import { TAGS } from '../refname.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import type { LeftOut, Update } from '../update.ts';
import { filtered, mapped, setOf, type Work } from '../work.ts';
import type { FetchOrder, Wanted } from './map.ts';

export interface FollowedTags {
  /** They point at something that is here, or at the tip of something fetched. */
  certain: Wanted[];
  /** They come along only if the commits still to be fetched include what they point at. */
  possible: Wanted[];
  leftOut: LeftOut[];
}

const followed = (name: string, oid: string): Wanted => ({
  src: name,
  oid,
  dst: name,
  force: false,
  role: 'not-for-merge',
  cause: because('tag-followed'),
});

export const followsTags = ({ tags, typed, configured }: FetchOrder): boolean =>
  tags.mode === 'follow' && (typed.length > 0 ? typed : configured).some(({ dst }) => dst);

/** git looks for tags to follow once more at the end, when one that it has just pruned counts as new. */
export function tagsBackAfterPruning(order: FetchOrder, updates: readonly Update[]): Wanted[] {
  const pruned = followsTags(order)
    ? updates.filter(({ dst, result }) => result === 'delete' && dst?.startsWith(TAGS))
    : [];
  return pruned.flatMap(({ dst }) => {
    const tag = order.place.refs.get(dst ?? '');
    const written = tag && updates.some((other) => other.dst === dst && other.src && other.result !== 'up-to-date');
    return tag && !written ? [followed(tag.name, tag.oid)] : [];
  });
}

/** Tags that come along unasked: those that are new here and point into history that will be here. */
export function* followTags(
  { repo, knowledge }: Context,
  place: RemoteRefs,
  wanted: readonly Wanted[],
): Work<FollowedTags> {
  const tags: FollowedTags = { certain: [], possible: [], leftOut: [] };
  const offered = place.refs.under(TAGS);
  if (offered.length === 0) return tags;
  const tips = yield* setOf(wanted, ({ oid }) => oid);
  const named = yield* setOf(wanted, ({ dst }) => dst);
  const here = (oid: string): boolean => Boolean(knowledge.ask('object', oid));
  const strange = yield* mapped(offered, ({ name, oid, peeled = oid }) => {
    const tag = followed(name, oid);
    const local = repo.refs.get(name);
    if (local) tags.leftOut.push({ ref: name, why: because(local.oid === oid ? 'tag-already-here' : 'tag-differs') });
    else if (tips.has(oid) || tips.has(peeled) || here(peeled)) tags.certain.push(tag);
    else if (!named.has(name)) return tag;
    return undefined;
  });
  if (strange.length === 0) return tags;
  const news = yield* filtered(wanted, ({ oid, dst }) => oid && repo.refs.get(dst ?? '')?.oid !== oid && !here(oid));
  if (news.length > 0) tags.possible = strange;
  else for (const { src } of strange) tags.leftOut.push({ ref: src, why: because('tag-outside-history') });
  return tags;
}

import { withoutClashes } from '../clashes.ts';
import { type CommandLine, isOn, lastFlag } from '../command-line.ts';
import { type Context, withRefs } from '../context.ts';
import { attempt, because, type Reason, Refusal } from '../reason.ts';
import { isObjectId, TAGS } from '../refname.ts';
import { overlay } from '../refs.ts';
import type { Refspec } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { remoteRefsOf } from '../remote-refs.ts';
import {
  allOrNothing,
  refspecOrRefuse,
  requireReachable,
  type Transfer,
  type Update,
  updateOf,
  verdict,
} from '../update.ts';
import { has } from '../version.ts';
import { chooseFetchRemotes, typedFetchRefspecs } from './choose.ts';
import { judgeFetch } from './judge.ts';
import { FetchMap, type FetchOrder, type Wanted } from './map.ts';
import { requireNegotiationTips } from './negotiation.ts';
import { staleRefs } from './prune.ts';
import { remoteHeadNote } from './remote-head.ts';
import { followsTags, followTags, tagsBackAfterPruning } from './tags.ts';

const ALL_TAGS = `${TAGS}*:${TAGS}*`;

/** A flag wins over the remote's setting, which wins over `fetch.*`. Returns why it is on, or null. */
function pruning({ repo }: Context, line: CommandLine, remote: Remote, what: 'prune' | 'pruneTags'): Reason | null {
  const rule = what === 'prune' ? 'prune' : 'prune-tags';
  const flag = lastFlag(line, rule);
  const setting = flag ? undefined : (remote[what] ?? repo.config.flag(`fetch.${what.toLowerCase()}`));
  return (flag ?? setting)?.on ? because(rule, [], setting) : null;
}

function tagMode(line: CommandLine, { tagOpt }: Remote): FetchOrder['tags'] {
  const flag = lastFlag(line, 'tags', 'n');
  if (flag) return { mode: flag.name === 'tags' && flag.on ? 'all' : 'none', setting: undefined };
  return { mode: !tagOpt ? 'follow' : tagOpt.value === '--tags' ? 'all' : 'none', setting: tagOpt };
}

/** git does not connect where it needs no list of refs, and has every object that is named. */
function needsRemote({ repo, knowledge }: Context, { typed, tags }: FetchOrder): boolean {
  const settledHere = ({ negative, src }: Refspec): boolean =>
    negative
      ? has(repo.version, 'exclusionsAskNothing')
      : isObjectId(src, repo.oidLength) && Boolean(knowledge.ask('object', src.toLowerCase()));
  return tags.mode !== 'none' || typed.length === 0 || !typed.every(settledHere);
}

function orderFetch(
  context: Context,
  line: CommandLine,
  remote: Remote,
  several: boolean,
  transfer: Transfer,
): FetchOrder {
  const [url] = remote.urls;
  if (!url) throw new Refusal('no-url', [remote.name]);
  const place = remoteRefsOf(context, remote, url, 'fetch');
  transfer.places.push(place);
  const typed = several ? [] : typedFetchRefspecs(context, line.operands);
  const refmaps = several ? [] : line.flags.filter(({ name }) => name === 'refmap');
  const refmap = refmaps.length > 0 ? refmaps.map(({ value }) => refspecOrRefuse(context, value ?? '', 'fetch')) : null;
  const configured = [...remote.fetch];
  transfer.refspecs.push(...(typed.length > 0 ? typed : configured));
  const pruneTags = typed.length === 0 && pruning(context, line, remote, 'pruneTags');
  if (pruneTags) {
    transfer.why.push(pruneTags);
    (remote.source === 'url' ? typed : configured).push(refspecOrRefuse(context, ALL_TAGS, 'fetch'));
  }
  if (refmap && typed.length === 0) throw new Refusal('refmap-needs-refspec');
  const order = { place, typed, configured, refmap, tags: tagMode(line, remote) };
  if (needsRemote(context, order)) requireReachable(context, remote, [url]);
  return order;
}

/** Adds tags to the map, and returns those that may come in a second round. */
function addTags(context: Context, order: FetchOrder, map: FetchMap, transfer: Transfer): Wanted[] {
  const { place } = order;
  const { mode, setting } = order.tags;
  const all = mode === 'all';
  const follows = followsTags(order);
  if ((all || follows) && place.basis !== 'live') transfer.notes.push(because('tags-unknown'));
  if (all)
    map.wanted = map.wanted.concat(
      map.select(refspecOrRefuse(context, ALL_TAGS, 'fetch'), 'not-for-merge', because('all-tags', [], setting)),
    );
  else if (!follows) {
    const why = mode === 'none' ? because('no-tags', [], setting) : because('tags-need-destination');
    for (const { name } of place.refs.under(TAGS)) map.leftOut.push({ ref: name, why });
  }
  if (!follows) return [];
  const tags = followTags(context, place, map.wanted);
  map.wanted = map.wanted.concat(tags.certain);
  for (const left of tags.leftOut) map.leftOut.push(left);
  return tags.possible;
}

function deletions(
  context: Context,
  line: CommandLine,
  { place, typed, configured }: FetchOrder,
  wanted: Wanted[],
): Update[] {
  const cause = pruning(context, line, place.remote, 'prune');
  if (!cause) return [];
  const present = new Set(wanted.map(({ src }) => src));
  return staleRefs(context.repo.refs, typed.length > 0 ? typed : configured, (source) => present.has(source)).map(
    ({ ref, source }) =>
      updateOf(
        place.knows(source)
          ? verdict('delete', because('source-gone', [source]))
          : verdict('unknown', because('nothing-known', [source])),
        { place, src: null, dst: ref.name, oldOid: ref.oid, newOid: null, forMerge: false, cause },
      ),
  );
}

function fetchFrom(context: Context, line: CommandLine, order: FetchOrder, transfer: Transfer): Update[] {
  const { repo } = context;
  const { place } = order;
  const map = new FetchMap(context, order);
  if (order.typed.length === 0) map.selectConfigured();
  const aside = order.typed.length > 0 ? map.selectTyped() : [];
  const possibleTags = addTags(context, order, map, transfer);
  map.wanted = map.wanted.concat(aside);
  map.settle();
  for (const { dst } of isOn(line, 'update-head-ok') ? [] : map.wanted) {
    const worktree = repo.checkedOut.get(dst ?? '');
    if (dst && worktree) throw new Refusal('checked-out', [dst, worktree]);
  }

  const pruned = deletions(context, line, order, map.wanted);
  const refs = overlay(repo.refs, new Map(pruned.map(({ dst }) => [dst ?? '', null])));
  const force = isOn(line, 'force');
  const rowOf = (wanted: Wanted): Update =>
    updateOf(judgeFetch(context, place, refs, wanted, force), {
      place,
      src: wanted.src,
      dst: wanted.dst,
      oldOid: repo.refs.get(wanted.dst ?? '')?.oid ?? null,
      newOid: wanted.oid,
      forMerge: wanted.role === 'merge',
      cause: wanted.cause,
    });
  const updates = [...pruned, ...withoutClashes(repo, map.wanted.map(rowOf), true)];
  if (!updates.some(({ result }) => result === 'rejected')) {
    for (const tag of [...possibleTags, ...tagsBackAfterPruning(order, updates)])
      updates.push({ ...rowOf(tag), ...verdict('unknown', because('tag-may-follow')) });
  }

  const fetched = new Set(updates.map(({ src }) => src));
  const explained = new Map(map.leftOut.map(({ ref, why }) => [ref, why]));
  for (const { name } of place.refs.under('refs/')) {
    if (!fetched.has(name))
      transfer.leftOut.push({ ref: name, why: explained.get(name) ?? because('no-refspec-matches') });
  }
  if (place.basis !== 'live' && !place.knows('refs/heads/') && updates.length === 0)
    transfer.notes.push(because('nothing-known', [place.url.value]));
  const rows = isOn(line, 'atomic') ? allOrNothing(updates, ({ dst }) => dst === null) : updates;
  transfer.notes.push(...remoteHeadNote(context, order, rows));
  return rows;
}

/** The context as it will be once these rows have happened. */
function afterFetch(context: Context, updates: readonly Update[]): Context {
  const happen = updates.filter(
    ({ result }) => result !== 'rejected' && result !== 'up-to-date' && result !== 'unknown',
  );
  return withRefs(
    context,
    happen.flatMap(({ dst, newOid }) => (dst ? [[dst, newOid] as const] : [])),
  );
}

export function planFetch(context: Context, line: CommandLine, transfer: Transfer): void {
  const { remotes, several } = chooseFetchRemotes(context, line, transfer.why);
  if (several && isOn(line, 'atomic')) throw new Refusal('flags-clash', ['--atomic', 'several remotes']);
  if (!several && remotes.length > 0) requireNegotiationTips(context, line);
  for (const remote of remotes) {
    const now = afterFetch(context, transfer.updates);
    // What one remote may or may not do to a ref leaves open what the next does to it.
    const doubts = new Map(
      transfer.updates
        .filter(({ dst, result }) => dst && result === 'unknown')
        .map(({ dst, verdict: why }) => [dst, why]),
    );
    const inheritDoubt = (update: Update): Update => {
      const doubt = doubts.get(update.dst);
      return doubt ? { ...update, ...verdict('unknown', doubt) } : update;
    };
    const updates = attempt(() => fetchFrom(now, line, orderFetch(now, line, remote, several, transfer), transfer));
    if (!(updates instanceof Refusal)) transfer.updates = transfer.updates.concat(updates.map(inheritDoubt));
    else if (several) transfer.failures.push(updates.reason);
    else throw updates;
  }
}

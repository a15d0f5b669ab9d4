import { withoutClashes } from '../clashes.ts';
import { type CommandLine, isOn, lastFlag } from '../command-line.ts';
import { type Context, withRefs } from '../context.ts';
import { damagedRefs } from '../damage.ts';
import { few } from '../few.ts';
import type { LiveRefs } from '../live.ts';
import { withoutLocked } from '../locks.ts';
import { here } from '../neighbour.ts';
import { attempting, because, type Reason, Refusal } from '../reason.ts';
import { isObjectId, shortName, TAGS } from '../refname.ts';
import { overlay } from '../refs.ts';
import type { Refspec } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { remoteRefsOf } from '../remote-refs.ts';
import {
  changesRef,
  refspecOrRefuse,
  requireReachable,
  sifting,
  type Transfer,
  type Update,
  updateOf,
  type Verdict,
  verdict,
} from '../update.ts';
import { has } from '../version.ts';
import { forEach, mapped, setOf, type Work } from '../work.ts';
import { chooseFetchRemotes, typedFetchRefspecs } from './choose.ts';
import { isForMerge, judgeFetch } from './judge.ts';
import { FetchMap, type FetchOrder, type Wanted } from './map.ts';
import { requireNegotiationTips } from './negotiation.ts';
import { asPrefetch } from './prefetch.ts';
import { staleRefs } from './prune.ts';
import { remoteHeadNote } from './remote-head.ts';
import { cutShort, metAgain } from './shallow.ts';
import { reachesEnd, reachesLateTags, storeFetched, storePruning } from './store.ts';
import { followsTags, followTags, tagsBackAfterPruning } from './tags.ts';
import { upstreamSetting } from './upstream.ts';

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

function orderFetch(context: Context, line: CommandLine, remote: Remote, transfer: Transfer): FetchOrder {
  const [url] = remote.urls;
  if (!url) throw new Refusal('no-url', [remote.name]);
  const place = remoteRefsOf(context, remote, url, 'fetch');
  transfer.places.push(place);
  const typed = typedFetchRefspecs(context, line.operands);
  const refmaps = line.flags.filter(({ name }) => name === 'refmap');
  const refmap = refmaps.length > 0 ? refmaps.map(({ value }) => refspecOrRefuse(context, value ?? '', 'fetch')) : null;
  const configured = [...remote.fetch];
  transfer.refspecs.push(...(typed.length > 0 ? typed : configured));
  const pruneTags = typed.length === 0 && pruning(context, line, remote, 'pruneTags');
  if (pruneTags) {
    transfer.why.push(pruneTags);
    (remote.source === 'url' ? typed : configured).push(refspecOrRefuse(context, ALL_TAGS, 'fetch'));
  }
  const plain = typed.length === 0;
  const given = { place, typed, configured, refmap, tags: tagMode(line, remote), plain, prefetch: false };
  const order = isOn(line, 'prefetch') ? asPrefetch(context, given) : given;
  if (order.prefetch) transfer.why.push(because('prefetch'));
  if (refmap && order.typed.length === 0) throw new Refusal('refmap-needs-refspec');
  if (needsRemote(context, given)) requireReachable(context, remote, [url]);
  return order;
}

/** Adds tags to the map, and returns those that may come in a second round. */
function* addTags(context: Context, order: FetchOrder, map: FetchMap, transfer: Transfer): Work<Wanted[]> {
  const { place } = order;
  const { mode, setting } = order.tags;
  const all = mode === 'all';
  const follows = followsTags(order);
  if ((all || follows) && place.basis !== 'live') transfer.notes.push(because('tags-unknown'));
  if (all)
    map.add(
      yield* map.select(refspecOrRefuse(context, ALL_TAGS, 'fetch'), 'not-for-merge', because('all-tags', [], setting)),
    );
  else if (!follows) {
    const why = mode === 'none' ? because('no-tags', [], setting) : because('tags-need-destination');
    for (const { name } of place.refs.under(TAGS)) map.leftOut.push({ ref: name, why });
  }
  if (!follows) return [];
  const tags = yield* followTags(context, place, map.wanted);
  map.add(tags.certain);
  for (const left of tags.leftOut) map.leftOut.push(left);
  return tags.possible;
}

function* deletions(
  context: Context,
  line: CommandLine,
  { place, typed, configured }: FetchOrder,
  wanted: Wanted[],
): Work<Update[]> {
  const cause = pruning(context, line, place.remote, 'prune');
  if (!cause) return [];
  const present = yield* setOf(wanted, ({ src }) => src);
  // git lists a damaged ref among those to prune, though it then cannot delete it.
  const damaged = damagedRefs(context.repo);
  const refs = overlay(context.repo.refs, new Map(damaged.map((name) => [name, { name, oid: '' }])));
  const stale = yield* staleRefs(refs, typed.length > 0 ? typed : configured, (source) => present.has(source));
  return yield* mapped(stale, ({ ref, source }) =>
    updateOf(
      place.knows(source)
        ? verdict('delete', because('source-gone', [source]))
        : verdict('unknown', because('nothing-known', [source])),
      { place, src: null, dst: ref.name, oldOid: ref.oid || null, newOid: null, forMerge: false, cause },
    ),
  );
}

/** Leaves out, with a note, what git passes over because the remote is shallow. Returns what that leaves in doubt. */
function* dropCutShort(
  context: Context,
  line: CommandLine,
  order: FetchOrder,
  map: FetchMap,
  transfer: Transfer,
): Work<Map<Wanted, Reason>> {
  const dropped = new Set(yield* cutShort(context, line, order.place, map.wanted));
  if (dropped.size === 0) return new Map();
  const sources = [...new Set([...dropped].map(({ src }) => src))];
  if (isOn(line, 'update-shallow')) {
    transfer.notes.push(because('becomes-shallow', [few(sources.map(shortName))]));
    return new Map();
  }
  const doubts = metAgain(dropped);
  map.wanted = map.wanted.filter((wanted) => !dropped.has(wanted) || doubts.has(wanted));
  for (const ref of sources) map.leftOut.push({ ref, why: because('shallow-source', [shortName(ref)]) });
  transfer.notes.push(because('shallow-source', [few(sources.map(shortName))]));
  return doubts;
}

function* noteLeftOut(
  { place }: FetchOrder,
  map: FetchMap,
  updates: readonly Update[],
  transfer: Transfer,
): Work<void> {
  const fetched = yield* setOf(updates, ({ src }) => src);
  const explained = new Map(map.leftOut.map(({ ref, why }) => [ref, why]));
  yield* forEach(place.refs.under('refs/'), ({ name }) => {
    if (!fetched.has(name))
      transfer.leftOut.push({ ref: name, why: explained.get(name) ?? because('no-refspec-matches') });
  });
  if (place.basis !== 'live' && !place.knows('refs/heads/') && updates.length === 0)
    transfer.notes.push(because('nothing-known', [place.url.value]));
}

/** What git does once the refs are written. */
function lastSteps(context: Context, line: CommandLine, order: FetchOrder, rows: readonly Update[]): Reason[] {
  const upstream = isOn(line, 'set-upstream') ? upstreamSetting(context, rows) : null;
  return [...(upstream ? [upstream.why] : []), ...(upstream?.givesUp ? [] : remoteHeadNote(context, order, rows))];
}

function* fetchFrom(context: Context, line: CommandLine, remote: Remote, transfer: Transfer): Work<Update[]> {
  const { repo } = context;
  const order = orderFetch(context, line, remote, transfer);
  const { place } = order;
  yield* place.refs.making?.() ?? [];
  const map = new FetchMap(context, order);
  if (order.typed.length === 0) yield* map.selectConfigured();
  const aside = order.typed.length > 0 ? yield* map.selectTyped() : [];
  const possibleTags = yield* addTags(context, order, map, transfer);
  map.add(aside);
  yield* map.settle();
  yield* forEach(isOn(line, 'update-head-ok') ? [] : map.wanted, ({ dst }) => {
    const worktree = repo.checkedOut.get(dst ?? '');
    if (dst && worktree) throw new Refusal('checked-out', [dst, worktree]);
  });

  const pruned = storePruning(context, line, yield* deletions(context, line, order, map.wanted));
  const doubts = yield* dropCutShort(context, line, order, map, transfer);
  const gone = pruned.filter(({ result }) => result !== 'rejected');
  const refs = overlay(repo.refs, new Map(gone.map(({ dst }) => [dst ?? '', null])));
  const force = isOn(line, 'force');
  const judge = (wanted: Wanted): Verdict => {
    const doubt = doubts.get(wanted);
    return doubt ? verdict('unknown', doubt) : judgeFetch(context, place, refs, wanted, force);
  };
  const rowOf = (wanted: Wanted): Update =>
    updateOf(judge(wanted), {
      place,
      src: wanted.src,
      dst: wanted.dst,
      oldOid: repo.refs.get(wanted.dst ?? '')?.oid ?? null,
      newOid: wanted.oid,
      forMerge: isForMerge(context, place, wanted),
      cause: wanted.cause,
    });
  const judged = yield* withoutClashes(repo, yield* mapped(map.wanted, rowOf), true);
  const updates = pruned.concat(isOn(line, 'dry-run') ? judged : withoutLocked(context, here(context), judged));
  if (reachesLateTags(repo.version, updates)) {
    for (const tag of [...possibleTags, ...tagsBackAfterPruning(order, updates)])
      updates.push({ ...rowOf(tag), ...verdict('unknown', because('tag-may-follow')) });
  }
  yield* noteLeftOut(order, map, updates, transfer);

  const failed = transfer.failures.length;
  const rows = storeFetched(context, line, updates, transfer);
  if (transfer.failures.length === failed && reachesEnd(repo.version, line, rows))
    transfer.notes.push(...lastSteps(context, line, order, rows));
  return rows;
}

/** The context as it will be once these rows have happened. */
function afterFetch(context: Context, updates: readonly Update[]): Context {
  return withRefs(
    context,
    updates.filter(changesRef).map(({ dst, newOid }) => [dst ?? '', newOid] as const),
  );
}

/** The flags that git passes to the process which it starts for each of several remotes, of those that decide refs. */
function handedOn(line: CommandLine): CommandLine {
  const passed = /^(dry-run|prune|prune-tags|update-head-ok|force|tags|n)$/;
  return { ...line, flags: line.flags.filter(({ name }) => passed.test(name)), operands: [] };
}

function* fetchFromEach(context: Context, line: CommandLine, transfer: Transfer): Work<void> {
  const { remotes, several } = chooseFetchRemotes(context, line, transfer.why);
  if (several && isOn(line, 'atomic')) throw new Refusal('flags-clash', ['--atomic', 'several remotes']);
  const given = several ? handedOn(line) : line;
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
    const updates = yield* attempting(fetchFrom(now, given, remote, transfer));
    if (!(updates instanceof Refusal))
      transfer.updates = transfer.updates.concat(doubts.size > 0 ? yield* mapped(updates, inheritDoubt) : updates);
    else if (several) transfer.failures.push(updates.reason);
    else throw updates;
  }
  yield* sifting(transfer.updates);
}

const settledFetches = new WeakMap<Context, { line: string; live: LiveRefs; transfer: Transfer }>();

/** A preview runs again for each round of its own questions. Its fetch, which may judge very many refs, need not. */
export function* planFetch(context: Context, line: CommandLine, transfer: Transfer): Work<void> {
  const key = JSON.stringify(line);
  const settled = settledFetches.get(context);
  if (settled?.line === key && settled.live === context.live) {
    Object.assign(transfer, settled.transfer, { notes: [...settled.transfer.notes] });
    return;
  }
  settledFetches.delete(context);
  const { lacking } = yield* context.knowledge.watching(fetchFromEach(context, line, transfer));
  if (!lacking)
    settledFetches.set(context, {
      line: key,
      live: context.live,
      transfer: { ...transfer, notes: [...transfer.notes] },
    });
}

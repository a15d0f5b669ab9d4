import { currentBranch } from '../branch.ts';
import { withoutClashes } from '../clashes.ts';
import { type CommandLine, type GivenFlag, isOn, lastFlag } from '../command-line.ts';
import type { Context } from '../context.ts';
import { receiverHooks } from '../hooks.ts';
import { neighbourAt, unreadNeighbour } from '../neighbour.ts';
import type { Neighbour } from '../questions/disk.ts';
import { attempting, because, type Reason, Refusal } from '../reason.ts';
import { HEADS, TAGS } from '../refname.ts';
import { eachUnder, firstUnder, overlay } from '../refs.ts';
import type { Remote } from '../remote.ts';
import { type RemoteRefs, remoteRefsOf } from '../remote-refs.ts';
import { requireSubmodulesPushed } from '../submodules.ts';
import {
  allOrNothing,
  changesRef,
  rejected,
  requireReachable,
  sifting,
  type Transfer,
  type Update,
} from '../update.ts';
import { blocksPushes, parseUrl } from '../url.ts';
import { forEach, mapped, setOf, type Work } from '../work.ts';
import { choosePushRemotes, orderPush, type PushOrder } from './choose.ts';
import { judgePush } from './judge.ts';
import { leaseFault, leaseFor } from './lease.ts';
import { addDeletions, dropExcluded, type Matched, matching, type Pairing } from './match.ts';
import { pushOptions } from './options.ts';
import { asSeenByPush, received, requireAbilities } from './receiver.ts';
import { afterPush, unrecorded } from './record.ts';
import { withoutCutShort } from './shallow.ts';
import { sourceOfRef } from './source.ts';

/** Annotated tags that the remote lacks, and that point into the history it will have. */
function addFollowedTags({ repo, knowledge }: Context, place: RemoteRefs, { pairings }: Matched, cause: Reason): void {
  const tags = repo.refs.under(TAGS).flatMap((ref) => {
    const object = place.refs.get(ref.name) || pairings.has(ref.name) ? null : knowledge.ask('object', ref.oid);
    return object?.type === 'tag' && object.commit ? [{ ref, commit: object.commit }] : [];
  });
  if (tags.length === 0) return;
  const kept = place.refs.under('refs/').filter(({ name }) => !pairings.get(name)?.source);
  const tips = new Set([
    ...kept.map(({ oid }) => oid),
    ...[...pairings.values()].flatMap(({ source }) => source?.oid ?? []),
  ]);
  const reached = knowledge.ask('reached', [...tips].join(' '), ...tags.map(({ commit }) => commit));
  for (const { ref, commit } of tags) {
    if (reached?.has(commit)) pairings.set(ref.name, { source: sourceOfRef(ref), dst: ref.name, force: false, cause });
  }
}

function judgeWithLease(
  context: Context,
  line: CommandLine,
  order: PushOrder,
  place: RemoteRefs,
  pairing: Pairing,
): Update {
  const lease = leaseFor(context, line, order.remote, pairing.dst);
  const update = judgePush(context, place, pairing, order.force || lease !== null, isOn(line, 'dry-run'));
  const settled = update.result === 'up-to-date' || update.result === 'unknown';
  const fault = lease && !settled && leaseFault(context, line, lease, pairing.dst, update.oldOid);
  if (!fault) return update;
  if (!order.force && !pairing.force) return rejected(update, fault);
  // Force beats a broken lease, and git then calls even a fast-forward forced.
  return update.result === 'fast-forward' ? { ...update, result: 'forced' } : update;
}

/** The rows once they have been sent. */
function* delivered(
  context: Context,
  place: RemoteRefs,
  receiver: Neighbour | null,
  updates: Update[],
): Work<Update[]> {
  const taken = yield* received(context, receiver, withoutCutShort(context, place, receiver, updates));
  return yield* withoutClashes(receiver?.repo ?? context.repo, taken, receiver !== null);
}

/** With no ref on either list, git leaves without a word, and a server that it started itself takes that as an error. */
function hangsUp({ basis, refs, url }: RemoteRefs): boolean {
  return basis === 'live' && !firstUnder(refs, 'refs/') && /^(path|file|ssh|scp)$/.test(parseUrl(url.value).transport);
}

function* pushTo(
  context: Context,
  line: CommandLine,
  order: PushOrder,
  listed: RemoteRefs,
  transfer: Transfer,
): Work<void> {
  const { config, head, refs } = context.repo;
  const receiver = lastFlag(line, 'receive-pack', 'exec') ? null : neighbourAt(context, listed);
  const place = asSeenByPush(context, listed, receiver);
  const matched = yield* matching(context, order, place, head);
  const follow = lastFlag(line, 'follow-tags') ? null : config.flag('push.followtags');
  if (follow?.on ?? isOn(line, 'follow-tags'))
    addFollowedTags(context, place, matched, because('follow-tags', [], follow));
  if (order.mirror || isOn(line, 'prune')) yield* addDeletions(context, order, place, matched);
  yield* dropExcluded(order, matched);

  const pairings = [...matched.pairings.values()];
  if (pairings.length === 0 && hangsUp(place)) throw new Refusal('nothing-in-common');
  // The server deletes first, which frees names for the refs that it then makes.
  const freed = new Map<string, null>();
  yield* forEach(pairings, ({ source, dst }) => source || freed.set(dst, null));
  const cleared = { ...place, refs: overlay(place.refs, freed) };
  const updates = yield* mapped(pairings, (pairing) =>
    Object.assign(judgeWithLease(context, line, order, pairing.source ? cleared : place, pairing), { place: listed }),
  );
  requireSubmodulesPushed(context, line, updates);
  requireAbilities(receiver, place.url.value, isOn(line, 'atomic'), pushOptions(context, line) !== null);
  const possible = isOn(line, 'dry-run') ? updates : yield* delivered(context, place, receiver, updates);
  const rows = isOn(line, 'atomic') ? allOrNothing(possible) : possible;
  transfer.updates = transfer.updates.concat(rows);
  if (!isOn(line, 'dry-run') && rows.some(changesRef))
    transfer.notes.push(
      ...unreadNeighbour(context, place),
      ...receiverHooks(context, receiver),
      ...(yield* unrecorded(context, rows)),
    );

  const mentioned = yield* setOf(pairings, ({ source }) => source?.name);
  yield* forEach(matched.leftOut, ({ ref }) => mentioned.add(ref));
  const why = because('no-refspec-matches');
  for (const folder of [HEADS, TAGS])
    yield* forEach(
      eachUnder(refs, folder),
      ({ name }) => mentioned.has(name) || matched.leftOut.push({ ref: name, why }),
    );
  transfer.leftOut = matched.leftOut;
}

/** A name that makes no sense at one URL spoils only that one. A URL that cannot be reached ends the whole push. */
function* pushToEach(
  context: Context,
  line: CommandLine,
  order: PushOrder,
  places: RemoteRefs[],
  transfer: Transfer,
): Work<void> {
  const refusals: Refusal[] = [];
  let pushed = false;
  for (const place of places) {
    const { value, setting } = place.url;
    const dead = blocksPushes(value) ? 'push-blocked' : parseUrl(value).bundle && 'push-to-bundle';
    const refusal = dead
      ? new Refusal(dead, [value], setting)
      : yield* attempting(pushTo(yield* afterPush(context, transfer.updates), line, order, place, transfer));
    if (refusal) refusals.push(refusal);
    else pushed = true;
    if (dead || refusal?.reason.rule === 'receiver-lacks') break;
  }
  if (!pushed && refusals[0]) throw refusals[0];
  transfer.failures.push(...refusals.map(({ reason }) => reason));
}

function* pushToRemote(context: Context, line: CommandLine, remote: Remote, transfer: Transfer): Work<void> {
  const places = remote.pushUrls.map((url) => remoteRefsOf(context, remote, url, 'push'));
  transfer.places.push(...places.filter(({ url }) => !blocksPushes(url.value)));
  const order = orderPush(context, remote, currentBranch(context.repo), line, transfer.why);
  transfer.refspecs.push(...order.instructions.map(({ spec }) => spec));
  const options = pushOptions(context, line);
  requireReachable(context, remote, remote.pushUrls);
  yield* pushToEach(context, line, order, places, transfer);
  if (options && !transfer.notes.some(({ rule }) => rule === options.rule)) transfer.notes.push(options);
  if (order.setsUpstream) transfer.notes.push(because('sets-upstream', [remote.name]));
}

/** git starts itself anew for each member of a group, and fails to pass on these flags. */
function handedOn(line: CommandLine): CommandLine {
  const lost = ({ name, on, value }: GivenFlag): boolean =>
    name === 'follow-tags' || name === 'force-if-includes'
      ? !isOn(line, name)
      : name === 'force-with-lease' && on && value === null;
  return { ...line, flags: line.flags.filter((flag) => !lost(flag)) };
}

export function* planPush(context: Context, line: CommandLine, transfer: Transfer): Work<void> {
  const remotes = choosePushRemotes(context, currentBranch(context.repo), line, transfer.why);
  const given = remotes.length > 1 ? handedOn(line) : line;
  // What stops one member of a group does not stop the next.
  const refusals: Refusal[] = [];
  for (const remote of remotes) {
    const refusal = yield* attempting(pushToRemote(context, given, remote, transfer));
    if (refusal) refusals.push(refusal);
  }
  if (refusals[0] && refusals.length === remotes.length) throw refusals[0];
  transfer.failures.push(...refusals.map(({ reason }) => reason));
  yield* sifting(transfer.updates);
}

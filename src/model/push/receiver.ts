/* What the git on the other side says to a push. Its settings are known for a local path, and else taken as default. */

import { Config, type Entry, parseBoolean } from '../config/config.ts';
import type { Context } from '../context.ts';
import { few } from '../few.ts';
import { hookOf } from '../hooks.ts';
import { withoutLocked } from '../locks.ts';
import { repositoryAt } from '../neighbour.ts';
import type { Neighbour } from '../questions/disk.ts';
import { because, type Reason, Refusal } from '../reason.ts';
import { HEADS } from '../refname.ts';
import { overlay, type RefTable, refTable } from '../refs.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import { changesRef, rejected, rejectingAll, type Update } from '../update.ts';
import { has } from '../version.ts';
import { forEach, mapped, type Work } from '../work.ts';

const DEFAULTS = new Config([], new Map());

type Denial = 'refuse' | 'allow' | 'update-files';

function denial(setting: Entry | undefined): Denial {
  if (!setting || setting.bare) return 'refuse';
  const value = setting.value.toLowerCase();
  if (value === 'updateinstead') return 'update-files';
  return value === 'ignore' || value === 'warn' || parseBoolean(value) === false ? 'allow' : 'refuse';
}

const hidingLines = ({ entries }: Config): Entry[] =>
  entries.filter(({ key }) => key === 'receive.hiderefs' || key === 'transfer.hiderefs');

/** The last line that covers a name decides, and one that starts with ! shows it again. */
function hiddenBy(lines: readonly Entry[], ref: string): Entry | undefined {
  const line = lines.findLast(({ value }) => `${ref}/`.startsWith(`${value.replace(/^!?\^?|\/+$/g, '')}/`));
  return line?.value.startsWith('!') ? undefined : line;
}

/** A check lists what a fetch is offered. A repository that hides refs may offer a push others. */
function offered(listed: RefTable, receiver: Neighbour | null): RefTable {
  const hides = receiver?.repo.config.entries.some(({ key }) => key.endsWith('.hiderefs'));
  if (!receiver || !hides) return listed;
  const lines = hidingLines(receiver.repo.config);
  return refTable(receiver.repo.refs.under('refs/').filter(({ name }) => !hiddenBy(lines, name)));
}

/** A git that cannot delete a ref of one level does not see one either. */
export function asSeenByPush({ repo }: Context, place: RemoteRefs, receiver: Neighbour | null): RemoteRefs {
  if (place.basis !== 'live') return place;
  const refs = offered(place.refs, receiver);
  const unseen = has(repo.version, 'deletesOneLevelRef')
    ? []
    : refs.under('refs/').filter(({ name }) => !name.includes('/', 'refs/'.length));
  return { ...place, refs: overlay(refs, new Map(unseen.map(({ name }) => [name, null]))) };
}

/** Stops where the receiver does not offer something that the push needs. */
export function requireAbilities(receiver: Neighbour | null, url: string, atomic: boolean, options: boolean): void {
  if (!receiver) return;
  const { config } = receiver.repo;
  const [takesAtomic, takesOptions] = ['atomic', 'pushoptions'].map((name) => config.flag(`receive.advertise${name}`));
  if (atomic && takesAtomic?.on === false) throw new Refusal('receiver-lacks', [url, 'atomic pushes'], takesAtomic);
  if (options && !takesOptions?.on) throw new Refusal('receiver-lacks', [url, 'push options'], takesOptions);
}

/** `updateInstead` brings the files along, unless that would touch uncommitted work. A hook may do it otherwise. */
function filesInTheWay(context: Context, receiver: Neighbour, worktree: string, update: Update): string[] {
  const { knowledge } = context;
  if (hookOf(context, receiver, 'push-to-checkout')) return [];
  const owner = repositoryAt(context, worktree, String(update.place.at));
  const changes = owner && knowledge.ask('workTreeAt', owner.id);
  if (!changes) return [];
  const { staged, unstaged, unmerged, untracked } = changes;
  const arriving = new Set(untracked.length > 0 ? knowledge.ask('changedPaths', '', update.newOid ?? '') : []);
  return [...new Set([...staged, ...unstaged, ...unmerged, ...untracked.filter((path) => arriving.has(path))])];
}

function checkedOutObjection(context: Context, receiver: Neighbour, update: Update): Reason | null {
  const dst = update.dst ?? '';
  const worktree = receiver.repo.checkedOut.get(dst);
  const setting = receiver.repo.config.raw('receive.denycurrentbranch').at(-1);
  if (!worktree || denial(setting) === 'allow') return null;
  if (denial(setting) === 'refuse') return because('checked-out', [dst, worktree], setting);
  const paths = update.newOid ? filesInTheWay(context, receiver, worktree, update) : [];
  return paths.length > 0 ? because('receiver-has-changes', [dst, worktree, few(paths)], setting) : null;
}

function deletionObjection(receiver: Neighbour | null, { place, dst, oldOid }: Update): Reason | null {
  const ref = dst ?? '';
  const config = receiver?.repo.config ?? DEFAULTS;
  if (!oldOid) return null;
  const denied = config.flag('receive.denydeletes');
  if (denied?.on && ref.startsWith(HEADS)) return because('receiver-denies-deletes', [ref], denied);
  const current = receiver
    ? receiver.repo.head.ref === ref || receiver.repo.checkedOut.has(ref)
    : place.refs.get('HEAD')?.target === ref;
  const setting = config.raw('receive.denydeletecurrent').at(-1);
  return current && denial(setting) !== 'allow' ? because('deletes-remote-head', [ref], setting) : null;
}

function rewriteObjection({ repo }: Neighbour, { dst, result, distance }: Update): Reason | null {
  const denied = repo.config.flag('receive.denynonfastforwards');
  // A broken lease has a fast-forward called forced too.
  const loses = result === 'forced' && !(distance?.state === 'counted' && distance.behind === 0);
  return denied?.on && loses && dst?.startsWith(HEADS) ? because('receiver-denies-force', [dst], denied) : null;
}

/** Two names for one ref must not be given different values. */
function* aliasObjections({ repo }: Neighbour, updates: readonly Update[]): Work<Map<string, Reason>> {
  const sent = new Map<string, Update>();
  yield* forEach(updates, (update) => changesRef(update) && sent.set(update.dst ?? '', update));
  const objections = new Map<string, Reason>();
  yield* forEach(sent, ([name, { newOid }]) => {
    const target = repo.refs.get(name)?.target ?? '';
    const other = sent.get(target);
    if (!other || other.newOid === newOid) return;
    for (const each of [name, target]) objections.set(each, because('aliases-disagree', [name, target]));
  });
  return objections;
}

/** Where the receiver writes in one batch, a lock that the batch cannot pass over stops all of it. */
function withLocks(context: Context, receiver: Neighbour, judged: Update[]): Update[] {
  const { version } = context.repo;
  const updates = withoutLocked(context, receiver, judged);
  const stops = ({ verdict: { rule, args } }: Update): boolean =>
    rule === 'ref-locked' &&
    (!has(version, 'batchSurvivesLock') || args[1] === context.knowledge.ask('locks', receiver.id)?.packed);
  const cause = has(version, 'batchedRefUpdates') ? updates.find(stops) : undefined;
  return cause ? rejectingAll(updates, because('falls-together', [cause.dst ?? ''])) : updates;
}

/** The rows as the receiver leaves them. */
export function* received(context: Context, receiver: Neighbour | null, updates: Update[]): Work<Update[]> {
  const hiding = hidingLines(receiver?.repo.config ?? DEFAULTS);
  const aliases = receiver && (yield* aliasObjections(receiver, updates));
  const objectionTo = (update: Update): Reason | null => {
    const dst = update.dst ?? '';
    const hidden = hiddenBy(hiding, dst);
    if (hidden) return because('receiver-hides', [dst], hidden);
    const first = aliases?.get(dst) ?? (receiver && checkedOutObjection(context, receiver, update));
    if (first) return first;
    return update.result === 'delete'
      ? deletionObjection(receiver, update)
      : receiver && rewriteObjection(receiver, update);
  };
  const judged = yield* mapped(updates, (update) => {
    const objection = changesRef(update) && objectionTo(update);
    return objection ? rejected(update, objection) : update;
  });
  return receiver ? withLocks(context, receiver, judged) : judged;
}

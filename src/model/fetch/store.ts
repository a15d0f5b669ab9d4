/* What becomes of a fetch's rows when git comes to write them, where one row can take others with it. */

import { type CommandLine, isOn } from '../command-line.ts';
import type { Context } from '../context.ts';
import { damagedRefs, unreadable } from '../damage.ts';
import { withoutLocked } from '../locks.ts';
import { here } from '../neighbour.ts';
import { because, Refusal } from '../reason.ts';
import { allOrNothing, changesRef, rejected, rejectingAll, type Transfer, type Update, verdict } from '../update.ts';
import { type GitVersion, has } from '../version.ts';

const isRejected = ({ result }: Update): boolean => result === 'rejected';
const isPruning = ({ src }: Update): boolean => src === null;

/** Found only when the refs are written, as opposed to when each is judged. */
const failsInWriting = (update: Update): boolean =>
  !isPruning(update) && ['ref-in-the-way', 'ref-locked', 'branch-needs-commit'].includes(update.verdict.rule);

/** Whether git gets as far as its second look for tags. */
export function reachesLateTags(version: GitVersion, updates: readonly Update[]): boolean {
  const late = (update: Update): boolean => has(version, 'batchedRefUpdates') && failsInWriting(update);
  return updates.every((update) => !isRejected(update) || isPruning(update) || late(update));
}

/** Whether git gets as far as setting an upstream and the remote's HEAD. */
export function reachesEnd(version: GitVersion, line: CommandLine, updates: readonly Update[]): boolean {
  const forgiving = has(version, 'rejectionSparesOthers') && !isOn(line, 'atomic');
  return updates.every((update) => !isRejected(update) || (forgiving && failsInWriting(update)));
}

function withoutDamaged(context: Context, updates: Update[]): Update[] {
  const damaged = damagedRefs(context.repo);
  return updates.map((row) =>
    row.dst && damaged.includes(row.dst) ? rejected(row, unreadable(context, row.dst)) : row,
  );
}

/** Before it writes, git holds what it fetched against every ref here, and so trips over any damaged one. */
function withDamage(context: Context, updates: Update[], transfer: Transfer): Update[] {
  if (!has(context.repo.version, 'damagedRefStopsFetch')) return withoutDamaged(context, updates);
  const lost = updates.find(({ oldOid, verdict: why }) => why.rule === 'commit-missing' && why.args[0] === oldOid);
  const ref = damagedRefs(context.repo)[0] ?? lost?.dst;
  if (!ref || updates.every(isPruning)) return updates;
  const why = unreadable(context, ref);
  if (!updates.some(isPruning)) throw new Refusal(why.rule, why.args);
  transfer.failures.push(why);
  return rejectingAll(updates, why, isPruning);
}

/** Pruning is a step of its own, before the other refs are judged. */
export function storePruning(context: Context, line: CommandLine, pruned: Update[]): Update[] {
  if (isOn(line, 'dry-run')) return pruned;
  const rows = withoutDamaged(context, withoutLocked(context, here(context), pruned));
  const stuck = rows.find(isRejected);
  if (!stuck || !has(context.repo.version, 'pruneIsOneTransaction')) return rows;
  return rejectingAll(rows, because('falls-together', [stuck.dst ?? '']));
}

/** A few releases gather a fetch's writes into one batch, and drop all of it for one rejection. */
function withBatchDropped(version: GitVersion, updates: Update[]): Update[] {
  const survives = (update: Update): boolean =>
    failsInWriting(update) && (update.verdict.rule !== 'ref-locked' || has(version, 'batchSurvivesLock'));
  const cause = updates.find((update) => isRejected(update) && !survives(update));
  if (!cause) return updates;
  return rejectingAll(updates, because('falls-together', [cause.dst ?? '']), (row) => isPruning(row) || !row.dst);
}

/** Leaves open each change that hangs on a row which may yet be rejected. */
function hangingOn(doubtful: Update | undefined, updates: Update[], withPruning: boolean): Update[] {
  if (!doubtful) return updates;
  const doubt = because('may-fall-together', [doubtful.dst ?? doubtful.src ?? '']);
  return updates.map((update) =>
    changesRef(update) && (withPruning || !isPruning(update))
      ? { ...update, ...verdict('unknown', doubt, update.distance) }
      : update,
  );
}

export function storeFetched(context: Context, line: CommandLine, judged: Update[], transfer: Transfer): Update[] {
  const { version } = context.repo;
  const atomic = isOn(line, 'atomic');
  const dropsBatch = has(version, 'batchedRefUpdates') && !has(version, 'rejectionSparesOthers');
  let updates = withDamage(context, judged, transfer);
  if (dropsBatch) updates = withBatchDropped(version, updates);
  if (atomic) updates = allOrNothing(updates, ({ dst }) => dst === null);
  const doubtful = updates.find(
    ({ verdict: { rule, args } }) =>
      rule === 'unadvertised' ||
      rule === 'shallow-twice' ||
      ((atomic || dropsBatch) && rule === 'not-fetched-yet' && args[1] === 'rejected'),
  );
  return hangingOn(doubtful, updates, atomic);
}

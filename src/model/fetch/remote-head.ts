import type { Context } from '../context.ts';
import { because, type Reason } from '../reason.ts';
import { HEADS, REMOTES } from '../refname.ts';
import { presentValue } from '../repository.ts';
import type { Update } from '../update.ts';
import { has } from '../version.ts';
import { askedForByDefault, type FetchOrder } from './map.ts';

/** From 2.48 a plain fetch also records the remote's default branch. */
export function remoteHeadNote(context: Context, order: FetchOrder, updates: readonly Update[]): Reason[] {
  const { repo } = context;
  const { place, plain } = order;
  const { name, source, fetch } = place.remote;
  if (!has(repo.version, 'fetchCreatesRemoteHead') || source === 'url' || !plain || fetch.length === 0) return [];
  const general = has(repo.version, 'fetchFollowRemoteHead') ? repo.config.last('fetch.followremotehead') : undefined;
  const setting = repo.config.last(`remote.${name}.followremotehead`) ?? general;
  const recorded = presentValue(repo, `${REMOTES}${name}/HEAD`);
  if (setting?.value === 'never' || (recorded && setting?.value !== 'always')) return [];
  if (place.error !== null) return [];
  if (place.basis === 'live') {
    const branch = place.refs.get('HEAD')?.target;
    if (!branch || !askedForByDefault(context, order)(branch)) return [];
    // git looks for its copy under the usual name, wherever the refspecs put it.
    const copy = `${REMOTES}${name}/${branch.slice(HEADS.length)}`;
    const row = updates.find(({ dst, result }) => dst === copy && result !== 'rejected');
    if (recorded?.target === copy || !(row ? row.newOid : repo.refs.get(copy))) return [];
  }
  return [because('sets-remote-head', [name], setting)];
}

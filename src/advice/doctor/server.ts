/* What sets this repository against the refs that a remote has. All but a clash of names need a check. */
import { pruneRemote } from '../../edit/remote-recipes.ts';
import { setRefspecs } from '../../edit/value-recipes.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { RemoteState } from '../../model/overview.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { destinationOf, excludedBy } from '../../model/refspec.ts';
import { rememberedRefs } from '../../model/remote-refs.ts';
import { plural } from '../../text/span.ts';
import { notFetched, staleRefInTheWay } from '../obstacles.ts';
import { takeTheirTag } from '../previews/ways.ts';
import { fetchStep } from '../situations/steps.ts';
import { edit } from '../way.ts';
import { renamedDefault } from './branches.ts';
import { type Examination, type Finding, finding, told } from './finding.ts';

const MOST_FOUND = 20;

const sample = (refs: readonly { name: string }[]): string =>
  few(
    refs.slice(0, 3).map(({ name }) => shortName(name)),
    refs.length,
  );

export const staleTrackingRefs: Examination = (context, { remotes, branches }, { now }) =>
  remotes.flatMap(({ remote, listing }) => {
    const fix = listing?.ok ? pruneRemote(context, remote, listing.refs) : null;
    const stale = fix?.refs?.filter(({ name }) => name.startsWith(REMOTES)) ?? [];
    if (stale.length === 0) return [];
    const followers = branches.filter(({ upstream }) => upstream.news === 'deleted');
    const cause = staleRefInTheWay(context, remote) ?? renamedDefault(context, followers, remote, now);
    if (cause) return [finding('stale-tracking-ref', 'warning', remote.name, told(cause), null, cause.ways)];
    const message = `${remote.name} has deleted ${plural(stale.length, 'branch', 'branches')} that you still have a copy of (${sample(stale)}). Whatever tracks them looks level with something that is no longer there.`;
    const prune = stale.length === fix?.refs?.length ? fix : { title: `Prune ${remote.name}`, config: [], refs: stale };
    return [finding('stale-tracking-ref', 'warning', remote.name, message, null, prune)];
  });

export const movedTags: Examination = ({ repo }, { remotes }) =>
  remotes.flatMap(({ remote, listing }) => {
    const moved = (listing?.ok ? listing.refs.under(TAGS) : []).filter(
      ({ name, oid }) => (repo.refs.get(name)?.oid ?? oid) !== oid,
    );
    const fetchesAll = remote.tagOpt?.value === '--tags';
    return moved.slice(0, MOST_FOUND).map(({ name }) => {
      const message = `The tag ${shortName(name)} has another value on ${remote.name} than here. A fetch ${fetchesAll ? 'fails on' : 'keeps yours, and a fetch of all tags fails on'} it.`;
      return finding('tag-moved', fetchesAll ? 'warning' : 'note', shortName(name), message, null, [
        takeTheirTag(remote, name),
      ]);
    });
  });

/** Branches that are left out by name are meant to be. */
export const skippedBranches: Examination = (context, { remotes, branches }) =>
  remotes.flatMap(({ remote, listing }) => {
    const tracked = new Set(
      branches.flatMap((branch) => (branch.remote?.value === remote.name ? branch.merge[0]?.value : [])),
    );
    const narrow = listing?.ok && remote.fetch.length > 0 && remote.fetch.every(({ pattern }) => !pattern);
    const skipped = (narrow ? listing.refs.under(HEADS) : []).filter(({ name }) => !destinationOf(remote.fetch, name));
    const cure =
      skipped[0] && !skipped.some(({ name }) => tracked.has(name)) && notFetched(context, remote, skipped[0].name);
    if (!cure) return [];
    const message = `This clone does not fetch ${plural(skipped.length, 'branch', 'branches')} of ${remote.name} (${sample(skipped)}), so you cannot switch to them. ${cure.evidence.join(' ')}`;
    return [finding('branches-skipped', 'note', remote.name, message, remote.fetch[0]?.setting, cure.ways)];
  });

function clashesIn(
  context: Context,
  { remote, listing }: RemoteState,
  tracked: ReadonlySet<string | undefined>,
): Finding[] {
  const refs = listing?.ok ? listing.refs : rememberedRefs(context.repo, remote).refs;
  const first = new Map<string, string>();
  return refs.under(HEADS).flatMap(({ name }) => {
    if (!destinationOf(remote.fetch, name) || excludedBy(remote.fetch, name)) return [];
    const twin = first.get(name.toLowerCase());
    if (twin === undefined) first.set(name.toLowerCase(), name);
    if (twin === undefined) return [];
    const [kept, left] = tracked.has(twin) ? [twin, name] : [name, twin];
    const message = `${remote.name} has both ${shortName(kept)} and ${shortName(left)}. This file system ignores case, so their copies are one file here, and fetches overwrite or fail on it.`;
    const texts = [...remote.refspecs.fetch.map(({ text }) => text), `^${left}`];
    const steps =
      remote.source === 'config' ? [edit(setRefspecs(context, remote, 'fetch', texts)), fetchStep(remote)] : [];
    return [
      finding('case-clash', 'warning', shortName(left), message, null, [
        { goal: `Stop fetching ${shortName(left)}`, steps },
      ]),
    ];
  });
}

export const caseClashes: Examination = (context, { remotes, branches }) => {
  const { config } = context.repo;
  if (!config.isOn('core.ignorecase') || config.raw('extensions.refstorage').at(-1)?.value === 'reftable') return [];
  const tracked = new Set(branches.map(({ merge }) => merge[0]?.value));
  return remotes.flatMap((state) => clashesIn(context, state, tracked).slice(0, MOST_FOUND));
};

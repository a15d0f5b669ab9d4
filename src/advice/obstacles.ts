/* What stops a fetch, pull or push before any branch's own situation matters. Each gives the cause and its ways. */

import { localConfigPath, type Recipe } from '../edit/recipe.ts';
import { defaultFetchRefspec } from '../edit/remote-recipes.ts';
import type { Step } from '../edit/step.ts';
import { setRefspecs, setValue } from '../edit/value-recipes.ts';
import { ago, pathOf, sourceOf } from '../explain/places.ts';
import { type Branch, fetchRemoteOf, mergeLinesOf, pushRemoteOf } from '../model/branch.ts';
import type { Entry } from '../model/config/config.ts';
import type { Context } from '../model/context.ts';
import { staleRefs } from '../model/fetch/prune.ts';
import { few } from '../model/few.ts';
import type { Listing } from '../model/live.ts';
import { operands } from '../model/operands.ts';
import { HEADS, REMOTES, shortName } from '../model/refname.ts';
import { refInTheWay } from '../model/refs.ts';
import { destinationOf, excludedBy, localNameOf, sourcesOf } from '../model/refspec.ts';
import type { Remote } from '../model/remote.ts';
import { parseUrl } from '../model/url.ts';
import { finished } from '../model/work.ts';
import { listingOf } from './base.ts';
import { nearWord } from './doctor/near.ts';
import type { Account } from './situations/codes.ts';
import { fetchStep, pruneSteps } from './situations/steps.ts';
import { byHand, edit, local, removal, type Way } from './way.ts';

const editing = (recipe: Recipe, ...after: Step[]): Way => ({ goal: recipe.title, steps: [edit(recipe), ...after] });

/** git reads every remote before it uses one, so a bad refspec anywhere stops it. */
export function invalidRefspec(context: Context, remote: Remote): Account | null {
  const spec = [...remote.refspecs.fetch, ...remote.refspecs.push].find(({ valid }) => !valid);
  if (!spec || spec.valid) return null;
  const { direction, text, setting } = spec;
  const rest = remote.refspecs[direction].flatMap((other) => (other.text === text ? [] : other.text));
  const restores = direction === 'fetch' && rest.length === 0;
  const where = setting ? sourceOf(context.repo, setting) : 'its config';
  const mend = (): Way => ({
    ...editing(setRefspecs(context, remote, direction, restores ? [defaultFetchRefspec(remote.name)] : rest)),
    goal: restores ? 'Put the usual refspec in its place' : 'Remove it',
  });
  return {
    code: 'invalid-refspec',
    label: 'bad refspec',
    summary: `A refspec of ${remote.name} is invalid, so every fetch, pull and push fails.`,
    evidence: [`git rejects ${text} (${where}): ${spec.fault.cause}.`],
    ways: [remote.source === 'config' && setting?.origin ? mend() : byHand(`Correct it in ${where}`)],
  };
}

/** `entry` is a setting whose value should be a remote: `branch.*.remote`, `branch.*.pushRemote` or `remote.pushDefault`. */
export function missingRemote({ repo, remotes, knowledge }: Context, entry: Entry): Account | null {
  const { key, value } = entry;
  if (value === '.' || remotes.find(value)) return null;
  const url = remotes.rewrite(value, 'fetch').value;
  if (parseUrl(url).transport !== 'path' || knowledge.ask('pathExists', url) !== false) return null;
  const names = remotes.all.map(({ name }) => name);
  const near = nearWord(value, names);
  const pulls = key.endsWith('.remote');
  const [only, second] = remotes.all;
  const merge = repo.config.raw(key.replace(/remote$/, 'merge'))[0]?.value ?? '';
  const heir =
    pulls && only && !second && repo.refs.get(destinationOf(only.fetch, merge)?.name ?? '') ? only.name : null;
  const likely = near ?? heir;
  const choose = (name: string): Way => editing(setValue(key, name));
  // Pushes that were meant for one remote must not go to another unasked.
  const ways = likely
    ? [choose(likely)]
    : [byHand(`Add the remote ${value} again, with its URL`), ...names.slice(0, 3).map(choose)];
  return {
    code: 'missing-remote',
    label: 'no such remote',
    summary: `There is no remote named ${value}, so ${pulls ? 'a pull' : 'a push'} fails.`,
    evidence: [
      `${key} names it (${sourceOf(repo, entry)}).`,
      ...(names.length > 0 ? [`The remotes are ${few(names)}.`] : []),
    ],
    ways: entry.origin ? ways : [byHand(`Correct ${key} in the environment`)],
  };
}

const MINUTE = 60_000;

/** git holds a ref's lock for a moment, but that of the index for as long as a commit's message is being written. */
const patienceFor = (path: string): number => (path.endsWith('/index.lock') ? 60 : 10) * MINUTE;

/** The lock files that this branch's fetch, pull or push could run into; all of them for no branch. */
export function locksAround({ repo, knowledge }: Context, branch: Branch | null): string[] {
  const locks = knowledge.ask('locks', '');
  if (!locks) return [];
  const current = branch === null || branch.ref === repo.head.ref;
  const matters = (ref: string): boolean =>
    ref.startsWith(HEADS)
      ? branch === null || ref === branch.ref
      : ref.startsWith(REMOTES) || (current && !ref.startsWith('refs/'));
  const onRefs = [...locks.refs].flatMap(([ref, path]) => (matters(ref) ? path : []));
  return [...onRefs, locks.table, locks.packed, current ? locks.index : null].filter((path) => path !== null);
}

/** Only its age tells a lock that was left behind from one that a running git holds. */
export function leftOverLocks({ repo, knowledge }: Context, paths: readonly string[], now: number): Account | null {
  const locks = paths.flatMap((path) => {
    const at = knowledge.ask('writtenAt', path);
    return typeof at === 'number' ? [{ path, at, old: now - at >= patienceFor(path) }] : [];
  });
  const old = locks.filter((lock) => lock.old);
  const meant = old.length > 0 ? old : locks;
  const [first] = meant;
  if (!first) return null;
  const steps = meant.map(({ path }) => removal(path));
  const name = pathOf(repo, first.path).replace(/^\.git\/(refs\/(remotes|heads)\/)?/, '');
  const others = meant.length > 1 ? ` (and ${meant.length - 1} more)` : '';
  return {
    code: 'locked',
    label: 'locked',
    summary: `${name}${others} was ${first.old ? 'left behind' : 'made'} ${ago(first.at, now)}, and stops git.`,
    evidence: [
      ...meant.slice(0, 5).map(({ path, at }) => `${pathOf(repo, path)} was last written ${ago(at, now)}.`),
      'git makes a lock file while it changes something, and leaves it behind if it is killed.',
    ],
    ways: first.old
      ? [{ goal: `Remove the left-over ${meant.length > 1 ? 'locks' : 'lock'}`, steps }]
      : [byHand('Wait for the git that may still be running'), { goal: 'If none is, remove the lock', steps }],
  };
}

const ownerOf = ({ remotes }: Context, ref: string): Remote | undefined =>
  remotes.all.find(({ name, fetch }) => sourcesOf(fetch, ref).length > 0 || ref === `${REMOTES}${name}/HEAD`);

const fileOf = ({ repo }: Context, ref: string): string => `${repo.location.commonDir}/${ref}`;

/** They are only copies, so the cure is to fetch them again. */
export function damagedTrackingRefs(context: Context): Account | null {
  const { repo, knowledge } = context;
  const refs = repo.brokenRefs.flatMap(({ name, kind }) =>
    kind === 'damaged' && name.startsWith(REMOTES) ? name : [],
  );
  if (refs.length === 0) return null;
  const owners = [...new Set(refs.flatMap((ref) => ownerOf(context, ref) ?? []))];
  const headless = owners.filter(({ name }) => refs.includes(`${REMOTES}${name}/HEAD`));
  const steps = [
    ...refs.map((ref) => removal(fileOf(context, ref))),
    ...owners.map((remote) => fetchStep(remote)),
    ...headless.map(({ name }) => local('remote', 'set-head', '--auto', ...operands(name))),
  ];
  const packed = refs.filter((ref) => knowledge.ask('pathExists', fileOf(context, ref)) === false);
  const one = refs.length === 1;
  return {
    code: 'damaged-ref',
    label: 'damaged ref',
    summary: `${few(refs.map(shortName))} ${one ? 'is' : 'are'} damaged, which stops a fetch or pull.`,
    evidence: [
      `${one ? 'It holds' : 'They hold'} no commit id. A remote-tracking ref is only a copy, so nothing of yours is lost.`,
    ],
    ways: [
      packed.length > 0
        ? byHand(`Delete the lines for ${few(packed)} from ${fileOf(context, 'packed-refs')}, and fetch`)
        : { goal: `Delete the ${one ? 'file' : 'files'}, and fetch again`, steps },
    ],
  };
}

export function damagedBranch(context: Context, ref: string): Account | null {
  const { repo, knowledge } = context;
  if (!repo.brokenRefs.some(({ name, kind }) => kind === 'damaged' && name === ref)) return null;
  const last = knowledge.ask('reflog', ref)?.[0]?.to;
  const mendable = last && knowledge.ask('object', last) && knowledge.ask('pathExists', fileOf(context, ref));
  return {
    code: 'damaged-ref',
    label: 'damaged ref',
    summary: `The branch ${shortName(ref)} is damaged: it holds no commit id.`,
    evidence: [mendable ? `Its reflog last has it at ${last}.` : 'No reflog says where it was.'],
    ways: [
      mendable
        ? {
            goal: 'Put it back where its reflog last had it',
            steps: [removal(fileOf(context, ref)), local('update-ref', ref, last)],
          }
        : byHand('Find its last commit with git fsck --lost-found, and make the branch again'),
    ],
  };
}

const clashes = new WeakMap<Listing, { ref: string; source: string; newcomer: string }[]>();

/** After a check: the server's `fix` became `fix/x`, or the reverse, and the old copy blocks the new. */
export function staleRefInTheWay(context: Context, remote: Remote): Account | null {
  const { repo } = context;
  const listing = listingOf(context, remote);
  if (!listing || (remote.prune?.on ?? repo.config.isOn('fetch.prune'))) return null;
  const found =
    clashes.get(listing) ??
    finished(staleRefs(repo.refs, remote.fetch, (source) => listing.refs.get(source) !== undefined)).flatMap(
      ({ ref, source }) => {
        const newcomer = refInTheWay(listing.refs, source);
        return newcomer && destinationOf(remote.fetch, newcomer) ? [{ ref: ref.name, source, newcomer }] : [];
      },
    );
  clashes.set(listing, found);
  const blocking = found.filter(
    ({ ref }) => ref.startsWith(REMOTES) && repo.refs.get(ref) && ownerOf(context, ref) === remote,
  );
  const [first] = blocking;
  if (!first) return null;
  return {
    code: 'ref-in-the-way',
    label: 'prune first',
    summary: `A fetch fails: the stale ${shortName(first.ref)} is in the way of ${shortName(first.newcomer)}.`,
    evidence: [
      `${remote.name} has deleted ${shortName(first.source)} and made ${shortName(first.newcomer)}. One name would be a folder of the other.`,
    ],
    ways: [
      {
        goal: 'Prune the stale copy, and fetch',
        steps: pruneSteps(
          context,
          remote,
          blocking.map(({ ref }) => ref),
        ),
      },
    ],
  };
}

/** A refspec for just this branch would stop every fetch once the branch is deleted, so all are fetched. */
function widened(context: Context, remote: Remote): Recipe {
  const usual = (src: string): string => `${localNameOf(src)}:${REMOTES}${remote.name}/${shortName(src)}`;
  const others = remote.fetch.filter(({ src, dst }) => `${src}:${dst}` !== usual(src)).map(({ text }) => text);
  const recipe = setRefspecs(context, remote, 'fetch', [...others, defaultFetchRefspec(remote.name)]);
  const own = remote.fetch.every(({ setting }) => setting?.origin?.file === localConfigPath(context.repo));
  const command = others.length === 0 && own ? ['remote', 'set-branches', ...operands(remote.name, '*')] : undefined;
  return { ...recipe, title: `Fetch all branches of ${remote.name}`, command };
}

/** As in a single-branch clone: no remote-tracking ref can stand for the remote's `ref`. */
export function notFetched(context: Context, remote: Remote, ref: string): Account | null {
  if (remote.source !== 'config' || !ref.startsWith(HEADS) || !context.repo.location.workTree) return null;
  const exclusion = excludedBy(remote.fetch, ref);
  if (!exclusion && destinationOf(remote.fetch, ref)) return null;
  const texts = remote.fetch.map(({ text }) => text);
  const recipe = exclusion
    ? {
        ...setRefspecs(
          context,
          remote,
          'fetch',
          texts.filter((text) => text !== exclusion.text),
        ),
        title: `Remove ${exclusion.text}`,
      }
    : widened(context, remote);
  return {
    code: 'not-fetched',
    label: 'not fetched',
    summary: `This clone does not fetch ${shortName(ref)} from ${remote.name}, so it cannot be tracked.`,
    evidence: [
      exclusion
        ? `${exclusion.text} leaves it out.`
        : texts.length > 0
          ? `It fetches only ${few(texts)}.`
          : `${remote.name} has no fetch refspec.`,
    ],
    ways: [editing(recipe, fetchStep(remote))],
  };
}

function firstOf<T>(items: Iterable<T | undefined>, look: (item: T) => Account | null): Account | null {
  for (const item of items) {
    const found = item === undefined ? null : look(item);
    if (found) return found;
  }
  return null;
}

/** The first thing that stops this branch's fetch, pull or push; `branch` is null where HEAD is detached. */
export function obstacleTo(context: Context, branch: Branch | null, now: number): Account | null {
  const { repo, remotes } = context;
  const [pulled, pushed] = [fetchRemoteOf, pushRemoteOf].map((choose) => remotes.find(choose(context, branch).value));
  const naming = [branch?.remote, branch?.pushRemote ?? repo.config.last('remote.pushdefault')];
  const [merge] = mergeLinesOf(branch);
  const [source, ref] = merge ? [pulled, localNameOf(merge.value)] : [pushed, branch?.ref];
  const damaged = repo.brokenRefs.flatMap(({ name }) => (name.startsWith(HEADS) ? name : []));
  return (
    firstOf(remotes.all, (remote) => invalidRefspec(context, remote)) ??
    firstOf(naming, (entry) => missingRemote(context, entry)) ??
    leftOverLocks(context, locksAround(context, branch), now) ??
    firstOf([branch?.ref, ...damaged], (name) => damagedBranch(context, name)) ??
    damagedTrackingRefs(context) ??
    firstOf([pulled], (remote) => staleRefInTheWay(context, remote)) ??
    (source && ref ? notFetched(context, source, ref) : null)
  );
}

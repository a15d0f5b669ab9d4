/* What can be done with one of a remote's branches or tags. */
import { refusal } from '../../edit/recipe.ts';
import type { Step } from '../../edit/step.ts';
import { setUpstream } from '../../edit/value-recipes.ts';
import { currentBranch } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { operands, refWord } from '../../model/operands.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { refInTheWay } from '../../model/refs.ts';
import { destinationOf } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { isBranchRow, type RemoteRow } from '../../model/remote-list.ts';
import { rememberedRefs } from '../../model/remote-refs.ts';
import { sameRepository } from '../../model/url.ts';
import { defaultBranchOf, listingOf } from '../base.ts';
import { notFetched } from '../obstacles.ts';
import { takeTheirTag } from '../previews/ways.ts';
import { freeName, pruneSteps, switchStep } from '../situations/steps.ts';
import { edit, local, transfer, type Way } from '../way.ts';
import { followersOf } from './rows.ts';

const MOST_LISTED = 50;

/** A push reaches the repository whose refs are listed, and only the refs that it names. */
function takesPushes({ urls: [url], pushUrls, mirror }: Remote): boolean {
  return (
    url !== undefined && !mirror?.on && pushUrls.length === 1 && sameRepository(pushUrls[0]?.value ?? '', url.value)
  );
}

function tagWays(remote: Remote, { name, state }: RemoteRow): Way[] {
  const tag = shortName(name);
  if (state === 'different') return [takeTheirTag(remote, name)];
  if (state === 'only there')
    return [{ goal: `Fetch the tag ${tag}`, steps: [transfer('fetch', ...operands(remote.name, 'tag', tag))] }];
  return takesPushes(remote)
    ? [{ goal: `Push the tag ${tag}`, steps: [transfer('push', ...operands(remote.name, name))] }]
    : [];
}

function switchWay(
  context: Context,
  remote: Remote,
  { name, oid }: RemoteRow,
  tracking: string,
  first: readonly Step[],
): Way[] {
  const { repo } = context;
  const [follower] = followersOf(repo, remote, name);
  if (!repo.location.workTree || repo.checkedOut.has(HEADS + follower)) return [];
  if (follower) return [{ goal: `Switch to ${follower}, which tracks it`, steps: [switchStep(follower)] }];
  const wanted = shortName(name);
  const taken = wanted.startsWith('-') || wanted === 'HEAD' || repo.refs.get(name) || refInTheWay(repo.refs, name);
  const own = taken ? freeName(context, `${remote.name}-${wanted}`.replaceAll('/', '-'), oid) : wanted;
  const goal = taken ? `Track it as ${own}, and switch to it` : 'Track it, and switch to it';
  return [{ goal, steps: [...first, local('switch', '-c', own, '--track', refWord(context, tracking))] }];
}

/** Throws a Problem that says why not, if it cannot be done. Incomplete while questions are open. */
export function deletionWay(context: Context, remote: Remote, row: RemoteRow): Way {
  const { repo, knowledge } = context;
  const { name: ref, oid, state } = row;
  const name = shortName(ref);
  const listing = listingOf(context, remote);
  if (!isBranchRow(row) || state === 'stale')
    throw refusal('Only a branch that the remote has can be deleted there.', '');
  if (ref === (listing?.head ?? defaultBranchOf(context, remote)?.branch))
    throw refusal(`${name} is the default branch of ${remote.name}.`, 'Give it another default first, on the server.');
  if (!takesPushes(remote))
    throw refusal(`Pushes to ${remote.name} do not go just to the repository that is listed here.`, '');
  if (knowledge.ask('object', oid) === null)
    throw refusal(
      `The last commit of ${name} is not here, so it could be neither shown nor put back.`,
      'Fetch it first.',
    );
  const others = (listing?.refs ?? rememberedRefs(repo, remote).refs)
    .under(HEADS)
    .filter((other) => other.name !== ref);
  const alone = knowledge.ask('range', oid, ...new Set(others.map((other) => other.oid))) ?? [];
  const commits = (alone.length > 0 && knowledge.ask('commits', ...alone.slice(0, MOST_LISTED))) || [];
  return {
    goal: `Delete ${name} on ${remote.name}`,
    steps: [transfer('push', `--force-with-lease=${ref}:${oid}`, ...operands(remote.name, `:${ref}`))],
    drops: { from: 'remote', commits, count: alone.length },
    needsWord: true,
    assumes: { remote: remote.name, ref, tracking: null, oid },
  };
}

/** All but deleting it there, which has a key of its own. */
export function waysWith(context: Context, remote: Remote, row: RemoteRow): Way[] {
  const { repo } = context;
  const { name, oid, state } = row;
  if (name.startsWith(TAGS)) return tagWays(remote, row);
  const tracking = destinationOf(remote.fetch, name)?.name ?? `${REMOTES}${remote.name}/${shortName(name)}`;
  if (state === 'stale') return [{ goal: `Prune ${remote.name}`, steps: pruneSteps(context, remote, [tracking]) }];
  const widening = notFetched(context, remote, name)?.ways[0];
  const word = repo.refs.get(TAGS + shortName(name)) || /^[-+]/.test(shortName(name)) ? name : name.replace(HEADS, '');
  const fetch = widening ?? { goal: 'Fetch it', steps: [transfer('fetch', ...operands(remote.name, word))] };
  if (!isBranchRow(row)) return [fetch];
  const first = widening || repo.refs.get(tracking)?.oid !== oid ? fetch.steps : [];
  const branch = currentBranch(repo);
  const upstream =
    branch && !followersOf(repo, remote, name).includes(branch.name)
      ? [
          {
            goal: `Make it the upstream of ${branch.name}`,
            steps: [...first, edit(setUpstream(context, branch, { remote: remote.name, merge: name, tracking }))],
          },
        ]
      : [];
  return [...switchWay(context, remote, row, tracking, first), fetch, ...upstream];
}

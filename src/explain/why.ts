/* The Why pane: a few sentences about the thing under the cursor, and the git command that shows the same. */
import { pushDefaultOf } from '../model/branch.ts';
import type { Context } from '../model/context.ts';
import type { BranchState, RemoteState } from '../model/overview.ts';
import type { Destination } from '../model/push/destinations.ts';
import { HEADS, shortName } from '../model/refname.ts';
import { firstUnder } from '../model/refs.ts';
import { backward, fixedPrefix, type Refspec } from '../model/refspec.ts';
import type { Remote } from '../model/remote.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';
import { blocksPushes } from '../model/url.ts';
import { bad, type Line, line, plural } from '../text/span.ts';
import { ageOf, sourceOf } from './places.ts';
import { cite, say } from './reasons.ts';
import { refspecSentence } from './refspec.ts';
import type { RefspecRow, UrlRow } from './remote-rows.ts';
import { checkErrors, destinationName, distanceWords, mainDestination } from './status.ts';
import { rewriteSentence, urlSentence, wayOf } from './url.ts';

export interface Why {
  text: Line;
  command: string | null;
}

const sentences = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(' ');

/** Why pushes go to the URLs that they do. */
export function pushUrlSentence(repo: Repository, remote: Remote): string {
  const [first] = remote.pushUrls;
  if (!first) return '';
  const source = sourceOf(
    repo,
    first.rewrite?.kind === 'pushInsteadOf' ? first.rewrite.rule : (first.setting ?? { origin: null }),
  );
  if (blocksPushes(first.value)) return `Its pushurl (${source}) blocks pushes on purpose.`;
  if (remote.pushUrls.length > 1) return `Each push goes to all ${remote.pushUrls.length} of its push URLs, in order.`;
  if (first.key === 'pushurl')
    return `A pushurl (${source}) sends your pushes to a URL of their own, ${wayOf(first.value)}.`;
  if (first.rewrite?.kind === 'pushInsteadOf')
    return `You have no pushurl, but a pushInsteadOf rule (${source}) sends your pushes ${wayOf(first.value)}.`;
  return 'It has no pushurl, so pushes go to the same URL: that is why it is listed twice, and it is normal.';
}

export function whyRemote({ repo }: Context, state: RemoteState): Why {
  const { remote } = state;
  const [url] = remote.urls;
  const command = commandText(['remote', 'get-url', '--push', '--all', remote.name]);
  const errors = checkErrors(state);
  if (errors.length > 0) return { text: line(bad(errors.join(' '))), command: commandText(['ls-remote', remote.name]) };
  const text = sentences(
    url
      ? `${remote.name} is a nickname for another repository, reached ${wayOf(url.value)}.`
      : `${remote.name} has settings but no url, so there is nothing to fetch from.`,
    remote.source !== 'config' && url?.setting && `It is defined the old way, in ${sourceOf(repo, url.setting)}.`,
    pushUrlSentence(repo, remote),
  );
  return { text: line(text), command };
}

export function whyUrl({ repo }: Context, remote: Remote, { direction, index, url }: UrlRow): Why {
  const command = commandText(['remote', 'get-url', ...(direction === 'push' ? ['--push'] : []), '--all', remote.name]);
  if (!url)
    return {
      text: line(
        `${remote.name} has no URL to ${direction === 'push' ? 'push to' : 'fetch from'}. Press e to give it one.`,
      ),
      command: null,
    };
  const role =
    direction === 'push'
      ? !url.rewrite && !blocksPushes(url.value) && pushUrlSentence(repo, remote)
      : index > 0 && 'git fetches only from the first url; the others can only receive pushes.';
  return { text: line(sentences(urlSentence(url.value), rewriteSentence(repo, url), role)), command };
}

/** A mapping that the refspec makes in this repository. */
function refspecExample({ refs }: Repository, spec: Refspec): string | null {
  if (spec.direction !== 'fetch' || !spec.pattern || !spec.dst) return null;
  const local = firstUnder(refs, fixedPrefix(spec.dst), ({ name, target }) => !target && backward(spec, name));
  return local ? `So their ${backward(spec, local.name)?.replace(HEADS, '')} is your ${shortName(local.name)}.` : null;
}

export function whyRefspec({ repo }: Context, remote: Remote, { direction, spec }: RefspecRow): Why {
  const command = commandText(['config', '--get-all', `remote.${remote.name}.${direction}`]);
  if (!spec) {
    const fetch = `A refspec says which refs are copied, and to where. ${remote.name} has none for fetching, so a fetch brings only its HEAD, into FETCH_HEAD.`;
    const push = remote.mirror?.on
      ? `${remote.name} is a mirror, so a push sends every ref.`
      : cite(repo, pushDefaultOf(repo).why);
    return {
      text: direction === 'fetch' ? line(fetch) : line('Having no push refspec is usual. ', push),
      command: null,
    };
  }
  const more = spec.valid
    ? refspecExample(repo, spec)
    : 'Until it is corrected, git fetch, pull and push fail for every remote.';
  return {
    text: line(sentences(refspecSentence(spec), more, spec.setting && `(${sourceOf(repo, spec.setting)})`)),
    command,
  };
}

export function upstreamSentence({ name, upstream, upstreamNews }: BranchState): string {
  const cause = upstream.why.at(-1);
  if (upstream.ref === null) return cause ? say(cause) : '';
  const theirs = shortName(upstream.ref);
  if (upstream.damaged) return `The ref of its upstream, ${theirs}, is damaged. Delete that file and fetch again.`;
  if (!upstream.oid) return `Its upstream, ${theirs}, is gone: deleted on the remote, or never fetched.`;
  const news = upstreamNews
    ? `, which has since ${upstreamNews === 'moved' ? 'moved' : 'been deleted'} on the server`
    : '';
  return `${name} is ${distanceWords(upstream.distance)} its upstream ${theirs}${news}.`;
}

const LAGS: Record<NonNullable<Destination['lag']>, string> = {
  behind: 'you are behind',
  diverged: 'the two have diverged',
  'not-here': 'the remote has a commit that is not here',
};

export function destinationSentence(destination: Destination, now: number): string {
  const { status, lag, distance, update } = destination;
  const name = destinationName(destination);
  const age = ageOf(update.place, now);
  if (blocksPushes(update.place.url.value))
    return `git push fails on purpose: the push URL is "${update.place.url.value}".`;
  if (lag)
    return `git push to ${name} is ${update.result === 'forced' ? 'forced' : 'rejected'}: ${LAGS[lag]} (${age}).`;
  if (status === 'create') return `git push would create ${name} (${age}).`;
  if (status === 'up to date') return `git push has nothing to send to ${name} (${age}).`;
  if (status === 'fast-forwardable' && distance?.state === 'counted')
    return `git push would add ${plural(distance.ahead, 'commit')} to ${name} (${age}).`;
  return `git push goes to ${name}. ${distance ? say(update.verdict) : 'No fetch has told what is at that URL; a check would.'}`;
}

/** Says so where `@{push}` and the real destination are two different answers. */
export function pushRefCaveat(branch: BranchState): string | null {
  const { push, plainPush } = branch;
  const destination = mainDestination(branch);
  if (push.ref === null) return destination ? '@{push} does not resolve, but the push works.' : null;
  return plainPush.destinations.length === 0 ? `@{push} still names ${shortName(push.ref)}.` : null;
}

export function whyBranch(branch: BranchState, now: number): Why {
  const { name, oid, upstream, plainPush } = branch;
  const destination = mainDestination(branch);
  const command =
    upstream.oid && oid
      ? commandText(['rev-list', '--left-right', '--count', `heads/${name}...${upstream.ref?.replace(/^refs\//, '')}`])
      : null;
  if (branch.commitMissing)
    return { text: line(bad(`${name} points at ${oid}, which is not in this repository.`)), command: 'git fsck' };
  const push = destination ? destinationSentence(destination, now) : plainPush.none && say(plainPush.none);
  const repeats = plainPush.none?.rule === 'push-needs-upstream' || !oid;
  return { text: line(sentences(!repeats && upstreamSentence(branch), push, pushRefCaveat(branch))), command };
}

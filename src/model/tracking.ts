import { type Branch, deadEnd, pushDefaultOf, pushRemoteOf } from './branch.ts';
import type { Context } from './context.ts';
import { because, type Reason } from './reason.ts';
import { refsCalled } from './refs.ts';
import { destinationOf } from './refspec.ts';
import type { Remote } from './remote.ts';
import { has } from './version.ts';

/** What `@{upstream}` or `@{push}` names, with the rules that led there. If it names nothing, the last rule says why. */
export interface TrackingRef {
  ref: string | null;
  why: Reason[];
}

const fails = (why: Reason[], cause: Reason): TrackingRef => ({ ref: null, why: [...why, cause] });

/** The remote-tracking ref that holds the remote's `ref`. */
function trackingRefFor(remote: Remote, ref: string, why: Reason[]): TrackingRef {
  const stored = destinationOf(remote.fetch, ref);
  if (stored?.name) {
    return {
      ref: stored.name,
      why: [...why, because('stored-as', [stored.spec.text, ref, stored.name], stored.spec.setting)],
    };
  }
  if (remote.source === 'url') return fails(why, because('not-a-remote', [remote.name]));
  return fails(why, because(ref.startsWith('refs/') ? 'not-fetched' : 'short-merge-name', [remote.name, ref]));
}

export function upstreamOf({ repo, remotes }: Context, branch: Branch): TrackingRef {
  const [merge] = branch.merge;
  if (!branch.remote || !merge) return fails([], because('no-upstream', [branch.name]));
  const name = branch.remote.value;
  const why = [
    because('branch-remote', [branch.name, name], branch.remote),
    because('branch-merge', [branch.name, merge.value], merge),
  ];
  if (name !== '.') return trackingRefFor(remotes.get(name), merge.value, why);
  const [only, second] = refsCalled(repo.refs, merge.value);
  const ref = only && !second ? (only.target ?? only.name) : merge.value;
  return { ref, why: [...why, because('local-upstream', [ref])] };
}

function pushRemoteFor({ repo, remotes }: Context, name: string): Remote {
  const named = remotes.get(name);
  if (named.source !== 'url' || !has(repo.version, 'pushUrlFindsRemote')) return named;
  const [only, second] = remotes.all.filter(({ pushUrls }) =>
    pushUrls.some(({ value }) => value === named.pushUrls[0]?.value),
  );
  return only && !second ? only : named;
}

/** git's `@{push}`, which is not always where `git push` goes: see push/choose.ts for that. */
export function pushRefOf(context: Context, branch: Branch): TrackingRef {
  const choice = pushRemoteOf(context, branch);
  const end = deadEnd(context, choice);
  // Unlike a push, this does not mind a default remote that has no URL.
  if (end?.rule === 'no-default-remote') return fails([], end);
  const remote = pushRemoteFor(context, choice.value);
  const why = [choice.why];
  if (remote.push.length > 0) {
    const sent = destinationOf(remote.push, branch.ref);
    if (!sent) return fails(why, because('push-refspecs-omit', [remote.name, branch.name], remote.push[0]?.setting));
    return trackingRefFor(remote, sent.name, [...why, because('refspec', [sent.spec.text], sent.spec.setting)]);
  }
  if (remote.mirror?.on)
    return trackingRefFor(remote, branch.ref, [...why, because('mirror', [remote.name], remote.mirror)]);

  const mode = pushDefaultOf(context.repo);
  if (mode.value === 'nothing') return fails(why, because('push-nothing', [], mode.why.setting));
  why.push(mode.why);
  const sameName = trackingRefFor(remote, branch.ref, why);
  if (mode.value === 'current' || mode.value === 'matching') return sameName;
  const upstream = upstreamOf(context, branch);
  if (mode.value === 'upstream' || upstream.ref === null) {
    return { ref: upstream.ref, why: [...why, ...upstream.why.filter(({ rule }) => rule !== choice.why.rule)] };
  }
  if (sameName.ref === null || sameName.ref === upstream.ref) return sameName;
  return fails(why, because('simple-push-ref-differs', [upstream.ref, sameName.ref]));
}

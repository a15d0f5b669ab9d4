/* The few words and marks that stand for a branch's state, on the screen and in plain output. */
import type { Distance } from '../model/knowledge.ts';
import type { BranchState, RemoteState, Tracking } from '../model/overview.ts';
import type { Destination, Status } from '../model/push/destinations.ts';
import { HEADS, shortName } from '../model/refname.ts';
import type { Rule } from '../model/rules.ts';
import { blocksPushes } from '../model/url.ts';
import { bad, dim, good, type Line, line, plain, plural, type Span, warn } from '../text/span.ts';
import { ageOf } from './places.ts';
import { shortId } from './reasons/wording.ts';

export function distanceMarks(distance: Distance | null): Line {
  if (!distance) return [];
  if (distance.state === 'pending') return line(dim('…'));
  if (distance.state !== 'counted') return line(bad('?'));
  const { ahead, behind, cutOff } = distance;
  if (ahead + behind === 0) return line(dim('='));
  return line(
    ahead > 0 && good(`↑${ahead}`),
    ahead > 0 && behind > 0 && ' ',
    behind > 0 && warn(`↓${behind}`),
    cutOff && dim(' cut'),
  );
}

/** Completes "<branch> is … <other>". */
export function distanceWords(distance: Distance | null): string {
  if (!distance || distance.state === 'pending') return 'being compared with';
  if (distance.state === 'missing') return `not comparable, since the commit ${shortId(distance.oid)} is missing, with`;
  if (distance.state === 'unknown') return `not counted (${distance.why}) against`;
  const { ahead, behind, cutOff } = distance;
  const parts = [
    ahead > 0 && `${plural(ahead, 'commit')} ahead of`,
    behind > 0 && `${ahead > 0 ? behind : plural(behind, 'commit')} behind`,
  ];
  return (cutOff ? 'as far as the shallow history goes, ' : '') + (parts.filter(Boolean).join(' and ') || 'level with');
}

const NO_REF: Partial<Record<Rule, string>> = {
  'not-fetched': 'not fetched',
  'not-a-remote': 'not a remote',
  'short-merge-name': 'short name',
  'simple-push-ref-differs': 'unresolved',
};

export function trackingName({ ref, why }: Tracking): Line {
  return line(ref === null ? dim(NO_REF[why.at(-1)?.rule ?? 'no-upstream'] ?? 'none') : shortName(ref));
}

/** git calls any missing ref "gone". That misleads for a branch that was never pushed, so only an upstream is. */
export function trackingMarks(tracking: Tracking, kind: 'upstream' | 'push'): Line {
  if (tracking.damaged) return line(bad('damaged'));
  if (tracking.ref !== null && tracking.oid === null) return kind === 'upstream' ? line(bad('gone')) : [];
  return line(distanceMarks(tracking.distance), tracking.news && warn(' old'));
}

const TONES: Record<Status, (text: string) => Span> = {
  'up to date': plain,
  'fast-forwardable': good,
  create: good,
  'local out of date': warn,
  unknown: dim,
};
const URGENCY: Status[] = ['local out of date', 'fast-forwardable', 'create', 'unknown', 'up to date'];

export function statusWord({ status, distance, update }: Destination): Span {
  if (blocksPushes(update.place.url.value)) return dim('blocked');
  return status === 'unknown' && distance?.state === 'pending' ? dim('…') : TONES[status](status);
}

/** A destination as people write it: `origin/main`, or the full name where it is no branch. */
export function destinationName({ ref, update }: Destination): string {
  const { name, source } = update.place.remote;
  return source !== 'url' && ref.startsWith(HEADS) ? `${name}/${shortName(ref)}` : `${name} ${ref}`;
}

export const mainDestination = ({ plainPush }: BranchState): Destination | undefined =>
  plainPush.destinations.toSorted((a, b) => URGENCY.indexOf(a.status) - URGENCY.indexOf(b.status))[0];

/** The "git push" column: the status that most needs attention, then what `@{push}` does not already say. */
export function pushStatus(branch: BranchState): { word: Line; more: Line } {
  const { plainPush, push } = branch;
  const destination = mainDestination(branch);
  if (!branch.oid || branch.commitMissing)
    return { word: line(bad(branch.oid ? 'commit missing' : 'damaged ref')), more: [] };
  if (!destination)
    return {
      word: line(!plainPush.refused ? dim('skipped') : branch.upstream.ref ? bad('refuses') : dim('refuses')),
      more: [],
    };
  const name = destinationName(destination);
  const elsewhere = push.ref === null || shortName(push.ref) !== name;
  const differs = elsewhere || destination.update.oldOid !== push.oid;
  const others = plainPush.destinations.length - 1;
  const marks =
    differs && destination.distance?.state === 'counted' && destination.status !== 'up to date'
      ? distanceMarks(destination.distance)
      : [];
  return {
    word: line(statusWord(destination)),
    more: line(marks.length > 0 && ' ', marks, elsewhere && dim(` → ${name}`), others > 0 && dim(` +${others}`)),
  };
}

export const BRANCH_HEADINGS = ['  branch', '@{upstream}', '', '@{push}', '', 'git push'].map((heading) =>
  line(dim(heading)),
);

/** One cell for each of BRANCH_HEADINGS. */
export function branchCells(branch: BranchState): Line[] {
  const { name, current, upstream, push } = branch;
  const { word, more } = pushStatus(branch);
  return [
    line(`${current ? '*' : ' '} ${name}`),
    trackingName(upstream),
    trackingMarks(upstream, 'upstream'),
    trackingName(push),
    trackingMarks(push, 'push'),
    line(word, more),
  ];
}

export function remoteRole({ remote, pullDefault, pushDefault }: RemoteState): Span {
  if (remote.urls.length === 0 && remote.pushUrls.length === 0) return bad('no URL');
  if (pullDefault || pushDefault)
    return dim(pullDefault && pushDefault ? 'default' : `${pullDefault ? 'pull' : 'push'} default`);
  return dim(remote.mirror?.on ? 'mirror' : remote.source === 'config' ? '' : 'legacy');
}

export const checkFailed = ({ listing, pushListings }: RemoteState): boolean =>
  listing?.ok === false || pushListings.some((push) => !push.listing.ok);

/** Each URL that did not answer, with git's complaint. */
export function checkErrors({ remote, listing, pushListings }: RemoteState): string[] {
  const pushes = pushListings.flatMap((push) =>
    push.listing.ok || push.listing === listing
      ? []
      : [`The push URL ${push.url} did not answer: ${push.listing.error}`],
  );
  return [...(listing?.ok === false ? [`${remote.name} did not answer: ${listing.error}`] : []), ...pushes];
}

export function remoteAge({ listing, lastFetch }: RemoteState, now: number): string {
  return ageOf(listing?.ok ? { basis: 'live', at: listing.at } : { basis: 'last-fetch', at: lastFetch }, now);
}

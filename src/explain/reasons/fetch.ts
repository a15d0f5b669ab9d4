import { shortName } from '../../model/refname.ts';
import type { FetchRule } from '../../model/rules.ts';
import { shortId, type Wording } from './wording.ts';

export const FETCH: Record<FetchRule, Wording> = {
  'all-remotes': () => 'Every remote is fetched in turn, except those marked skipFetchAll.',
  'fetches-head': () => "With no refspec at all, git fetches the remote's HEAD.",
  'fetch-head-only': () => 'With no destination it is only noted in FETCH_HEAD.',
  'stored-too': (refspec) => `What you fetch by name also updates its remote-tracking ref, by ${refspec}.`,
  'refmap-needs-refspec': () => '--refmap needs a refspec on the command line.',
  'no-remote-ref': (name, basis) =>
    basis === 'live'
      ? `The remote has no ref called ${name}.`
      : `As of the last fetch, the remote has no ${name}. A check would tell if it is new, or a tag.`,
  'two-fetch-sources': (ref, first, second) => `Both ${first} and ${second} would be stored in ${ref}.`,
  'not-fetched-yet': (oid, otherwise) =>
    `${shortId(oid)} is not here yet. If it builds on the old commit this is a fast-forward; otherwise it is ${otherwise}.`,
  prune: () => 'Pruning is on.',
  'prune-tags': () => 'Tag pruning is on, which adds the refspec refs/tags/*:refs/tags/*.',
  'source-gone': (ref) => `The remote no longer has ${shortName(ref)}.`,
  'sets-remote-head': (remote) => `It also points ${remote}/HEAD at the remote's default branch.`,
  'tag-followed': () => 'A new tag comes along when it points into history that you have or fetch.',
  'tag-may-follow': () => 'It comes along only if the new commits include the one that it points at.',
  'tag-already-here': () => 'You already have this tag.',
  'tag-differs': () => 'You have another tag of this name, and following never moves a tag.',
  'tag-outside-history': () => 'It points at a commit that is neither here nor fetched.',
  'no-tags': () => 'Following tags is turned off.',
  'tags-need-destination': () => 'Tags follow only when a refspec stores something.',
  'tags-unknown': () => "The last fetch does not record the remote's tags; new ones may come along.",
  'no-negotiation-tip': (flag, name) => `--${flag} names ${name}, which is not in this repository.`,
  'shallow-source': (refs) =>
    `git rejects ${refs} with only a warning: the remote is a shallow clone, and taking history that stops short would make this repository shallow too.`,
  'shallow-twice': (ref) =>
    `The remote is a shallow clone, and git rejects only the first use of ${ref}. This one goes ahead if the history that the remote lacks is here. If not, the whole fetch fails.`,
  'shallow-tag': () =>
    'The remote is a shallow clone, so the tag comes along only if the history that the remote lacks is here.',
  unadvertised: (oid) =>
    `${shortId(oid)} is neither here nor the tip of a ref that the remote is known to offer, so it may not be sent.`,
  prefetch: () =>
    '--prefetch stores under refs/prefetch/ instead, by force, and drops refspecs for tags or with no destination.',
  'fetch-sets-upstream': (branch, remote, ref) => `The upstream of ${branch} is set to ${shortName(ref)} on ${remote}.`,
  'upstream-needs-one-branch': () =>
    'No upstream is set: that needs just one branch to be fetched with no destination.',
  'upstream-needs-branch-here': () => 'No upstream is set, since HEAD is detached.',
  'becomes-shallow': (refs) =>
    `The history of ${refs} stops short on the remote, and with --update-shallow it is taken so: this repository is then shallow.`,
};

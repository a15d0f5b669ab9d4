import { shortName } from '../../model/refname.ts';
import type { TransferRule } from '../../model/rules.ts';
import { plural } from '../../text/span.ts';
import { shortId, type Wording } from './wording.ts';

export const TRANSFER: Record<TransferRule, Wording> = {
  'unknown-flag': (command, flag) => `git ${command} has no flag ${flag}.`,
  'flag-value': (name, needs) => `--${name} ${needs} value.`,
  'flags-clash': (first, second) => `${first} cannot be combined with ${second}.`,
  'bad-value': (name, value) => `${name} cannot be "${value}".`,
  'bad-setting': (cause) => `git stops at its config: ${cause}`,
  'not-modelled': (name) => `${name} is not modelled: the preview leaves out whatever it changes.`,
  'dry-run': () => 'With --dry-run git only reports this.',
  'invalid-refspec': (text, cause) => `The refspec ${text} is invalid: ${cause}.`,
  'typed-refspec': (text) => `You gave the refspec ${text}.`,
  'tag-needs-name': () => 'The word "tag" must be followed by the name of a tag.',
  'all-tags': () => 'All tags are asked for.',
  'no-url': (remote) => `${remote} has no URL.`,
  'no-such-repository': (name) => `${name} is not a remote, and there is no repository at that path.`,
  rsync: (url) => `git no longer speaks rsync, so it cannot reach ${url}.`,
  excluded: (refspec, ref) => `The negative refspec ${refspec} leaves out ${ref}.`,
  'no-refspec-matches': () => 'No refspec matches it.',
  created: (ref) => `${shortName(ref)} does not exist there yet.`,
  'same-commit': () => 'Both sides are already at the same commit.',
  'fast-forward': () => 'The new commit builds on the old one, so nothing is lost: a fast-forward.',
  'would-rewind': (lost) =>
    `It moves the ref backwards, dropping ${plural(Number(lost), 'commit')}. git does that only by force (+).`,
  'would-diverge': (lost) =>
    `The histories have diverged, so ${plural(Number(lost), 'commit')} would be dropped. git does that only by force (+).`,
  'tag-exists': (ref) =>
    `The tag ${shortName(ref)} already exists with another value. git moves a tag only by force (+).`,
  'checked-out': (ref, worktree) =>
    `${shortName(ref)} is checked out in ${worktree}, and git will not move it under the files.`,
  'branch-needs-commit': (ref, type) =>
    `${shortName(ref)} is a branch, so it must point at a commit, not a ${type} object.`,
  'ref-in-the-way': (ref, other) => `${ref} cannot exist beside ${other}: one name would be a folder of the other.`,
  'funny-ref': (ref) => `${ref} is not a name that git stores a ref under.`,
  atomic: () => 'Another ref is rejected, and --atomic means all or nothing.',
  'nothing-known': (what) => `No fetch on record has told this repository about ${what} there. A check would.`,
  'commit-missing': (oid) =>
    `The commit ${shortId(oid)} is missing from this repository, so the histories cannot be compared.`,
  counting: () => 'Still counting.',
  uncounted: (why) => why,
  'neighbour-unread': (url, why) => `The settings of ${url} could not be read, so git's defaults are assumed. ${why}`,
  'ref-locked': (ref, path) =>
    `${shortName(ref)} cannot be changed while the lock file ${path} exists. Another git is at work, or one that was stopped left it.`,
  'ref-unreadable': (ref, path) =>
    `${shortName(ref)} is damaged: ${path} gives it no commit that is here, and git fails on that.`,
  'falls-together': (ref) =>
    `${shortName(ref)} is rejected, and this git then writes none of the refs that go with it.`,
  'may-fall-together': (ref) => `It is written only if ${shortName(ref)} is, which is not known yet.`,
  'hook-may-refuse': (hook, where) => `Your ${hook} (${where}) runs, and may refuse.`,
  recurses: (_, paths) => `git goes on into the submodule at ${paths}. The preview leaves out what it does there.`,
  'may-recurse': (_, paths) =>
    `If the new commits move the submodule at ${paths}, git fetches there too. The preview leaves that out.`,
};

import { shortName } from '../../model/refname.ts';
import type { PushRule } from '../../model/rules.ts';
import { shortId, type Wording } from './wording.ts';

export const PUSH: Record<PushRule, Wording> = {
  'all-branches': () => '--all pushes every branch.',
  'auto-setup-remote': (branch) => `${branch} has no upstream, and push.autoSetupRemote makes the first push set one.`,
  'sets-upstream': (remote) => `Each branch that is pushed gets its upstream set to its destination on ${remote}.`,
  'simple-triangular': (remote, own) =>
    `You pull from ${own} but push to ${remote}, so the upstream does not matter and the name stays the same.`,
  'simple-names-differ': (branch, merge) =>
    `git push refuses: the branch is ${branch} but its upstream is ${shortName(merge)}.`,
  'push-needs-upstream': (branch) => `git push refuses: ${branch} has no upstream.`,
  'several-upstreams': (branch) => `git push refuses: ${branch} has more than one upstream.`,
  'upstream-elsewhere': (branch, remote, own) =>
    `git push refuses: pushes go to ${remote}, but the upstream of ${branch} is on ${own}.`,
  'detached-push': () => 'HEAD is detached, so there is no branch to push.',
  'completed-by-refspec': (name, refspec) =>
    `${name} has no destination, so it takes one from the push refspec ${refspec}.`,
  'completed-by-upstream': (name, merge) =>
    `${name} has no destination, and push.default = upstream gives it ${merge}.`,
  'delete-takes-names': () => '--delete needs a remote and then plain ref names, with no colon.',
  'mirror-takes-nothing': () => 'A mirror push sends everything, so it cannot be told which refs to send.',
  'no-source': (source) => `Nothing here is called ${source}.`,
  'ambiguous-source': (source, refs) => `${source} could mean ${refs}. Give the full name.`,
  'ambiguous-destination': (name, refs) => `On the remote, ${name} could mean ${refs}. Give the full name.`,
  'source-needs-destination': (source) => `${source} is not a branch, so it needs a destination.`,
  'destination-not-full': (name, source) =>
    `The remote has no ${name}, and ${source} is neither a branch nor a tag to go by, so the destination needs its full name.`,
  'nothing-to-delete': (name) => `The remote has no ${name} to delete.`,
  'two-sources': (ref) => `Two sources are pushed to ${ref}.`,
  'destination-taken': (ref) => `An earlier refspec already pushes something to ${ref}.`,
  'not-on-both-sides': (ref, remote) =>
    `Only matching branches are pushed, and ${remote} has no ${shortName(ref)} yet.`,
  'follow-tags': () => 'Annotated tags follow the history that they point into.',
  'push-prunes': () => '--prune deletes what a pattern covers there but you no longer have.',
  'mirror-deletes': () => 'A mirror push deletes every ref that you do not have.',
  deleted: (ref) => `With no source, ${shortName(ref)} is deleted there.`,
  'already-absent': (ref) => `${ref} is not there; git only warns, and reports it as deleted.`,
  'deletes-remote-head': (ref) =>
    `${shortName(ref)} is the remote's default branch, which a server does not let you delete unless told to.`,
  'remote-commit-not-here': (oid) =>
    `The remote has a commit that is not here (${shortId(oid)}). Only force (+) overwrites it.`,
  'stale-lease': (ref, expected, found) => {
    const there = found ? `is at ${shortId(found)}` : 'does not exist';
    return `${shortName(ref)} ${there} on the remote, but the lease expects ${expected ? `it at ${shortId(expected)}` : 'no such ref'}.`;
  },
  'push-blocked': (url) => `The push URL is "${url}", which leads nowhere: the usual way to block pushes on purpose.`,
  'push-to-bundle': (url) => `${url} is a bundle, which can be fetched from but not pushed to.`,
  'nothing-in-common': () => 'The remote is empty and nothing here is matched, so there is nothing in common to push.',
};

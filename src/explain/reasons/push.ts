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
  'receiver-lacks': (url, what) => `${url} is not set up to take ${what}, so git sends nothing.`,
  'receiver-has-changes': (ref, worktree, paths) =>
    `${shortName(ref)} is checked out in ${worktree}, which has uncommitted work in the way: ${paths}.`,
  'receiver-denies-deletes': (ref) => `receive.denyDeletes is on there, so ${shortName(ref)} cannot be deleted.`,
  'receiver-denies-force': (ref) =>
    `receive.denyNonFastForwards is on there, so even force cannot drop commits from ${shortName(ref)}.`,
  'receiver-hides': (ref) => `The remote hides ${ref}, and takes no push to a hidden ref.`,
  'receiver-hook': (name, where) => `The remote has a ${name} hook (${where}), which may refuse.`,
  'aliases-disagree': (name, target) =>
    `On the remote ${shortName(name)} is another name for ${shortName(target)}, and the two are given different values.`,
  'shallow-push': (oid) =>
    `This is a shallow clone, whose history stops at ${shortId(oid)}. The remote lacks what comes before, and rejects that.`,
  'shallow-push-unknown': (oid) =>
    `This is a shallow clone, whose history stops at ${shortId(oid)}. The remote takes the push only if it has that commit, which is not known.`,
  'lease-not-included': (ref, oid) =>
    `The remote's ${shortName(ref)} is at ${shortId(oid)}, which was fetched but, by the reflog, never part of your ${shortName(ref)}. --force-if-includes refuses that.`,
  'push-options': (options) =>
    `It hands the server these push options: ${options}. A server may act on them, or refuse them.`,
  'tracking-ref-stays': (ref) => `The push goes ahead, but ${shortName(ref)} cannot record it:`,
  'submodule-left-behind': (paths) =>
    `It sets the submodule at ${paths} to a commit that is on no remote, so nobody else could check that out.`,
  'submodule-unpushed': (paths) =>
    `The submodule at ${paths} is set to a commit that none of its remotes is known to have, so git pushes nothing.`,
  'submodule-needs-commit': (path, type) =>
    `The submodule at ${path} is set to a ${type} object, not a commit, so git pushes nothing.`,
};

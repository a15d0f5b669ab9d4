import { shortName } from '../../model/refname.ts';
import type { TrackingRule } from '../../model/rules.ts';
import type { Wording } from './wording.ts';

export const PUSH_MODES: Record<string, string> = {
  simple: 'a branch goes to the branch of the same name, which on its own remote must be its upstream',
  current: 'a branch goes to the branch of the same name',
  upstream: 'a branch goes to its upstream, whatever that is called',
  matching: 'every branch that both sides have by the same name is pushed',
  nothing: 'nothing is pushed unless you name it',
};

export const TRACKING: Record<TrackingRule, Wording> = {
  'branch-remote': (branch, remote) =>
    `The remote of ${branch} is ${remote === '.' ? 'this repository itself' : remote}.`,
  'branch-merge': (branch, merge) => `The upstream of ${branch} is ${merge} there.`,
  'branch-push-remote': (branch, remote) => `${branch} has its own pushRemote: ${remote}.`,
  'remote-push-default': (remote) => `remote.pushDefault sends pushes to ${remote}.`,
  'only-remote': (remote) => `No remote is set for this branch, and ${remote} is the only one.`,
  'origin-by-default': () => 'No remote is set for this branch, so git tries origin.',
  'no-default-remote': () =>
    'No remote is set for this branch, and there is none named origin. Name a remote, or set an upstream.',
  'named-remote': (remote) => `You named the remote ${remote}.`,
  'named-url': (url) =>
    url === '.'
      ? '"." is this repository itself.'
      : `${url} is no remote's name, so git takes it as a URL or path. It has no refspecs and no remote-tracking refs.`,
  group: (group, members) => `${group} is a group of remotes: ${members}.`,
  'no-upstream': (branch) => `${branch} has no upstream: no branch is set for it to pull from.`,
  'local-upstream': (ref) => `So the upstream is your own ${shortName(ref)}.`,
  'stored-as': (refspec, ref, tracking) => `The fetch refspec ${refspec} keeps the copy of ${ref} in ${tracking}.`,
  'not-fetched': (remote, ref) =>
    `No fetch refspec of ${remote} covers ${ref}, so no remote-tracking ref stands for it.`,
  'short-merge-name': (_, merge) =>
    `The merge line says "${merge}", not refs/heads/${merge}. git pull accepts that, but @{upstream} needs the full name.`,
  'not-a-remote': (name) => `${name} is not the name of a remote, so it has no remote-tracking refs.`,
  'push-default': (mode) => `push.default is ${mode}: ${PUSH_MODES[mode]}.`,
  'push-nothing': () => 'push.default is nothing, so git pushes only what you name.',
  'push-refspecs': (remote) => `${remote} has push refspecs, which take the place of push.default.`,
  'push-refspecs-omit': (remote, branch) =>
    `The push refspecs of ${remote} give no destination for refs/heads/${branch}.`,
  'simple-push-ref-differs': (upstream, same) =>
    `With simple, @{push} works only if the upstream (${shortName(upstream)}) is also the same-named branch (${shortName(same)}).`,
  mirror: (remote) => `${remote} is pushed as a mirror: every ref is forced to match yours, and the rest are deleted.`,
  refspec: (text) => `The refspec ${text} applies.`,
  'damaged-ref': (ref) =>
    `${ref} is damaged: it holds no commit id. Look for its last value in the reflog, under logs/ in the git directory.`,
};

import { shortName } from '../../model/refname.ts';
import type { PullRule } from '../../model/rules.ts';
import { plural } from '../../text/span.ts';
import { shortId, type Wording } from './wording.ts';

const FAST_FORWARD: Record<string, string> = {
  allowed: 'allows a fast-forward or a merge',
  only: 'allows only a fast-forward',
  never: 'asks for a merge commit even where a fast-forward would do',
};

export const PULL: Record<PullRule, Wording> = {
  'pull-rebases': (name) => (name === '--rebase' ? 'You asked for --rebase.' : `${name} says to rebase.`),
  'pull-merges': (name) =>
    name === '--rebase' ? 'You asked for --no-rebase.' : `${name} is off, which says to merge.`,
  'pull-ff': (name, value) => `${name} ${FAST_FORWARD[value]}.`,
  'flag-overrides-ff-only': () => 'That overrides pull.ff = only.',
  'pull-needs-work-tree': () => 'A pull needs files to update, and this repository has no worktree.',
  'unfinished-merge': () => 'A merge is unfinished. Commit it or abort it first.',
  'rebase-needs-clean-tree': (paths) =>
    `A rebase needs a clean worktree, and there are uncommitted changes in ${paths}.`,
  'merge-needs-clean-index': (paths) => `A merge will not start with staged changes (${paths}). Commit or stash them.`,
  'would-overwrite': (paths) => `It would overwrite your uncommitted ${paths}. Commit, stash or move that first.`,
  'fetch-fails': () => 'The fetch fails, so nothing is integrated.',
  'fetch-moves-head': (ref) =>
    `The fetch itself moves ${shortName(ref)}, which is checked out; what git does next is not modelled.`,
  'no-merge-candidates': () => 'The refspecs match nothing to integrate.',
  'detached-pull': () => 'HEAD is detached, so there is no upstream. Name a remote and a branch.',
  'pull-needs-branch': (remote) => `${remote} is not this branch's own remote, so you must name a branch on it.`,
  'pull-needs-upstream': (branch) => `${branch} has no upstream. Name a remote and a branch, or set one.`,
  'upstream-not-on-remote': (merge) =>
    `The upstream, ${merge}, is not among what is fetched. It may have been deleted.`,
  'several-heads': () => 'Several branches can only be merged, and only into a branch that has commits.',
  'cannot-fast-forward': () => 'The histories have diverged, and only a fast-forward is allowed.',
  'diverged-needs-choice': () => 'The histories have diverged, and nothing says how to join them.',
  'unrelated-histories': () => 'The histories have no commit in common, so git will not merge them.',
  'pull-needs-commits': (oid) =>
    `${shortId(oid)} is not here, so how it joins your history cannot be known until it is fetched.`,
  'pull-into-unborn': () => 'Your branch has no commits yet, so it simply starts at theirs.',
  'nothing-to-integrate': () => 'You already have all of their commits.',
  'pull-fast-forwards': () => 'You have no commits of your own, so your branch just moves up to theirs.',
  'merge-commit': () => 'A new merge commit joins the two histories.',
  octopus: (count) => `One merge commit joins ${count} histories to yours: an octopus. It stops at any conflict.`,
  rebase: (replayed, ahead) => {
    const dropped = Number(ahead) - Number(replayed);
    const note =
      dropped > 0
        ? ` ${dropped} more are not: merges, changes they already have, or what the upstream once held and dropped.`
        : '';
    return `${plural(Number(replayed), 'commit of yours is', 'commits of yours are')} made again on top of theirs.${note}`;
  },
  'dry-run-only-fetches': () => 'A dry run ends after its fetch. A real pull would be refused:',
  'index-locked': (path) =>
    `No file can be updated while the lock file ${path} exists. Another git is at work, or one that was stopped left it.`,
};

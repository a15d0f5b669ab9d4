import { sourceOf } from '../explain/places.ts';
import { shortId } from '../explain/reasons/wording.ts';
import { say } from '../explain/reasons.ts';
import { refspecSentence } from '../explain/refspec.ts';
import { mainDestination, remoteAge } from '../explain/status.ts';
import { rewriteSentence, urlSentence } from '../explain/url.ts';
import { destinationSentence, pushUrlSentence, upstreamSentence } from '../explain/why.ts';
import { pushDefaultOf } from '../model/branch.ts';
import { parseFetchHead } from '../model/fetch-head.ts';
import type { BranchState } from '../model/overview.ts';
import type { Status } from '../model/push/destinations.ts';
import { REMOTES, shortName, TAGS } from '../model/refname.ts';
import { firstUnder } from '../model/refs.ts';
import type { Refspec } from '../model/refspec.ts';
import { plural } from '../text/span.ts';
import type { Subject } from './questions.ts';

/** Falsy where this repository has no example of the term. */
type Example = (subject: Subject) => string | false | null | undefined;

export type Term = readonly [term: string, meaning: string, example: Example];

const branchWith =
  (test: (branch: BranchState) => unknown): Example =>
  ({ overview }) => {
    const branch = overview.branches.find(test);
    return branch && upstreamSentence(branch);
  };

const withStatus =
  (status: Status): Example =>
  ({ overview, now }) => {
    const branch = overview.branches.find((each) => mainDestination(each)?.status === status);
    const destination = branch && mainDestination(branch);
    return destination && `On ${branch.name}, ${destinationSentence(destination, now)}`;
  };

const refspecWith =
  (test: (spec: Refspec) => boolean): Example =>
  ({ context }) => {
    const spec = context.remotes.all.flatMap(({ fetch, push }) => [...fetch, ...push]).find(test);
    return spec && `${spec.text}: ${refspecSentence(spec)}`;
  };

const configured =
  (key: RegExp): Example =>
  ({ context: { repo } }) => {
    const entry = repo.config.entries.findLast((each) => key.test(each.key));
    return entry && `${entry.key} = ${entry.value} (${entry.scope}, ${sourceOf(repo, entry)}).`;
  };

const classed =
  (wanted: string): Example =>
  ({ remote }) => {
    if (!remote?.listing?.ok) return remote && `Press c to ask ${remote.remote.name}.`;
    const found = remote.branches()?.find(({ state }) => state === wanted);
    return found && `On ${remote.remote.name}, ${shortName(found.ref)} is ${wanted}.`;
  };

const diverged = branchWith(
  ({ upstream: { distance } }) => distance?.state === 'counted' && distance.ahead > 0 && distance.behind > 0,
);
const plainPush: Example = ({ current, now }) => {
  const destination = current && mainDestination(current);
  return destination ? destinationSentence(destination, now) : current?.plainPush.none && say(current.plainPush.none);
};

export const GLOSSARY: readonly Term[] = [
  [
    'ahead, behind (↑ ↓ =)',
    'Ahead (↑) counts commits that only your branch has; behind (↓), commits that only the other has. = means neither.',
    ({ tracked }) => tracked && upstreamSentence(tracked),
  ],
  [
    'amend',
    'To replace the last commit with another. If it was pushed, the next push needs a lease, and a pull would bring it back.',
    () => null,
  ],
  [
    'bare repository',
    'One with no files checked out, such as on a server.',
    ({ context }) => `This one is ${context.repo.location.workTree ? 'not ' : ''}bare.`,
  ],
  [
    'blocked',
    'A push URL that leads nowhere, such as no_push, so that a push fails on purpose.',
    configured(/\.pushurl$/),
  ],
  [
    'branch',
    'A ref under refs/heads/ that moves forward as you commit on it. * marks the one you are on.',
    ({ overview, current }) =>
      `You have ${plural(overview.branches.length, 'branch', 'branches')}${current ? `, and are on ${current.name}` : ''}.`,
  ],
  [
    'check',
    'Asking a remote where its refs are now, without fetching. It changes nothing.',
    ({ remote, now }) => remote && `What is shown of ${remote.remote.name} is ${remoteAge(remote, now)}.`,
  ],
  [
    'commit',
    'One recorded state of the files, with links to the commits before it. Its id is a hash.',
    ({ context }) => context.repo.head.oid && `You are at ${shortId(context.repo.head.oid)}.`,
  ],
  ['create', 'The destination does not exist yet, so the push or fetch makes it.', withStatus('create')],
  [
    'default remote',
    'The remote that git pull or git push uses when you name none. The two may differ.',
    ({ overview }) =>
      overview.remotes
        .filter((state) => state.pullDefault || state.pushDefault)
        .map(
          (state) =>
            `${state.remote.name} is the default for ${[state.pullDefault && 'pull', state.pushDefault && 'push'].filter(Boolean).join(' and ')}.`,
        )
        .join(' '),
  ],
  [
    'detached HEAD',
    'You are on a commit, not on a branch, so there is no upstream and nothing for a plain push to send.',
    ({ context }) => `HEAD is ${context.repo.head.ref ? 'not ' : ''}detached.`,
  ],
  ['diverged', 'Each side has commits that the other lacks. Joining them takes a merge or a rebase.', diverged],
  [
    'fast-forward',
    'Moving a ref to a commit that builds on its old one, so that nothing is lost. A push that would be one is "fast-forwardable".',
    withStatus('fast-forwardable'),
  ],
  [
    'fetch',
    'Downloads commits and updates your remote-tracking refs. Your branches and files stay as they are.',
    refspecWith(({ direction }) => direction === 'fetch'),
  ],
  [
    'FETCH_HEAD',
    'A file that lists what the last fetch brought, and which of it a pull is to merge. A ref with no other destination is only "noted" there.',
    ({ context }) =>
      `It lists ${plural(parseFetchHead(context.repo.fetchHead?.text ?? '').length, 'ref')}. F shows it.`,
  ],
  [
    'forced, force (+)',
    'Lets an update through that is no fast-forward, dropping commits from the destination.',
    refspecWith(({ force }) => force),
  ],
  [
    'fork',
    "Your own copy of someone's repository on a server. You pull from theirs and push to yours: a triangular workflow.",
    configured(/^remote\.pushdefault$|\.pushremote$/),
  ],
  [
    'gone',
    "The branch's upstream is set, but its remote-tracking ref does not exist: usually deleted on the remote, then pruned.",
    branchWith(({ upstream }) => upstream.ref && !upstream.oid),
  ],
  [
    'HEAD',
    "What is checked out. A remote's HEAD is its default branch.",
    ({ context, remote }) =>
      `Yours is ${context.repo.head.ref ?? 'detached'}.${remote?.head ? ` That of ${remote.remote.name} is ${shortName(remote.head)}.` : ''}`,
  ],
  [
    'insteadOf (rewritten)',
    'A rule that replaces the start of any URL. pushInsteadOf does so for pushes only.',
    ({ context }) =>
      context.remotes.all
        .flatMap(({ urls, pushUrls }) => [...urls, ...pushUrls])
        .filter(({ rewrite }) => rewrite)
        .map((url) => `${url.value}: ${rewriteSentence(context.repo, url)}`)[0],
  ],
  [
    'lease',
    'A condition on a forced push: go ahead only if the remote is still at the commit you saw.',
    ({ tracked }) =>
      tracked?.upstream.oid &&
      `A lease on ${shortName(tracked.upstream.ref ?? '')} would name ${shortId(tracked.upstream.oid)}.`,
  ],
  [
    'legacy remote',
    'One defined by a file in .git/remotes/ or .git/branches/, from before remotes lived in the config.',
    ({ context }) => context.remotes.all.find(({ source }) => source !== 'config')?.name.concat(' is one.'),
  ],
  [
    'local out of date',
    'The remote has commits that your branch lacks, so a push is rejected. You are behind, or have diverged, or have not fetched them yet.',
    withStatus('local out of date'),
  ],
  [
    'matching (:)',
    'Pushes every branch that both sides have by the same name.',
    refspecWith(({ matching }) => matching),
  ],
  [
    'merge',
    'Joins two histories with a new commit that has both as parents. With more than two it is an octopus.',
    diverged,
  ],
  [
    'mirror',
    'A remote that is kept an exact copy: every ref is forced, and extra ones are deleted.',
    configured(/^remote\..*\.mirror$/),
  ],
  ['negative refspec (^)', 'Leaves out refs that another refspec would take.', refspecWith(({ negative }) => negative)],
  ['new', 'A branch on the remote that the next fetch will bring.', classed('new')],
  [
    'origin',
    'The name that git clone gives the remote it cloned from. Nothing else is special about it.',
    ({ context }) => context.remotes.find('origin')?.urls[0]?.value.replace(/^/, 'origin is '),
  ],
  [
    'pattern (*)',
    'In a refspec, * matches any text, and the same text goes in its place on the other side.',
    refspecWith(({ pattern }) => pattern),
  ],
  [
    'prune',
    'Deletes remote-tracking refs whose branch the remote no longer has.',
    configured(/^(fetch|remote\..*)\.prune$/),
  ],
  [
    'publish',
    'To push a branch for the first time, and make what was pushed its upstream.',
    branchWith(({ upstream }) => upstream.ref === null),
  ],
  [
    'pull',
    'A fetch, then a fast-forward, merge or rebase of your branch with its upstream.',
    ({ current }) => current && upstreamSentence(current),
  ],
  ['push', "Uploads commits and moves the remote's refs.", plainPush],
  [
    '@{push}',
    'The remote-tracking ref for where git expects a push to go. It can be "unresolved" though the push works, and the other way round.',
    ({ current }) =>
      current &&
      `${current.name}@{push} ${current.push.ref ? `is ${shortName(current.push.ref)}` : 'does not resolve'}.`,
  ],
  [
    'push.default',
    'Decides which branch a plain git push updates: simple, current, upstream, matching or nothing.',
    ({ context }) => say(pushDefaultOf(context.repo).why),
  ],
  [
    'pushRemote',
    "Sends one branch's pushes to another remote than it pulls from. remote.pushDefault does so for all branches.",
    configured(/^remote\.pushdefault$|\.pushremote$/),
  ],
  [
    'push URL (pushurl)',
    "Where a remote's pushes go. With none set, they go to its url; with several, to each.",
    ({ context, remote }) => remote && `${remote.remote.name}: ${pushUrlSentence(context.repo, remote.remote)}`,
  ],
  [
    'rebase',
    'Makes your commits again on top of theirs, so that history stays a line. The new commits have new ids.',
    diverged,
  ],
  [
    'ref',
    'A name for a commit. Its full name says what kind it is: refs/heads/, refs/tags/ or refs/remotes/.',
    ({ current }) => current?.oid && `${current.ref} names ${shortId(current.oid)}.`,
  ],
  [
    'refspec',
    'source:destination. It says which refs a fetch or push copies, and under what names.',
    refspecWith(() => true),
  ],
  [
    'rejected, refuses',
    'git rejects one ref that would lose commits. It refuses a whole command that it cannot make sense of.',
    ({ overview }) =>
      overview.branches.flatMap(({ plainPush: { refused, none } }) => (refused && none ? say(none) : []))[0],
  ],
  [
    'remote',
    'A nickname for another repository: its URLs, and refspecs for what to copy.',
    ({ context }) =>
      context.remotes.all.length > 0 && `You have: ${context.remotes.all.map(({ name }) => name).join(', ')}.`,
  ],
  [
    'remote-tracking ref',
    "Your note of where a remote's branch was when you last fetched or pushed.",
    ({ context }) => firstUnder(context.repo.refs, REMOTES, ({ target }) => !target)?.name.concat(' is one.'),
  ],
  [
    'scope',
    'Which config a value comes from: system, global, local, worktree or command. Later ones override earlier ones.',
    configured(/^(remote|push|branch)\./),
  ],
  [
    'shallow (cut)',
    'A clone with only recent history. Counts that reach its edge are marked "cut".',
    ({ context }) => `This clone is ${context.repo.shallow.size > 0 ? '' : 'not '}shallow.`,
  ],
  [
    'skipped',
    "A remote's branch that the fetch refspecs leave out; or one of yours that a plain push leaves out.",
    classed('skipped'),
  ],
  ['stale', 'A remote-tracking ref whose branch has been deleted on the remote.', classed('stale')],
  [
    'tag',
    'A ref that is meant never to move, such as a release. A fetch brings new tags along with their commits.',
    ({ context }) => context.repo.refs.under(TAGS).at(-1)?.name.concat(' is one.'),
  ],
  ['tracked', "A remote's branch that has a remote-tracking ref here.", classed('tracked')],
  [
    'unknown',
    'Nothing here says what is at that URL, or the answer needs commits that are not fetched yet.',
    withStatus('unknown'),
  ],
  [
    'up to date',
    'Your branch and its destination are at the same commit, as far as is known.',
    withStatus('up to date'),
  ],
  [
    'upstream, @{upstream}',
    'The branch that yours pulls from, and that git status compares it with.',
    ({ tracked }) => tracked && upstreamSentence(tracked),
  ],
  [
    'URL',
    "A repository's address: https, ssh, a local path, and more. git fetches from a remote's first; any other is spare.",
    ({ remote }) =>
      remote?.remote.urls[0] && `${remote.remote.urls[0].value}: ${urlSentence(remote.remote.urls[0].value)}`,
  ],
  [
    'worktree',
    'The folder of checked-out files. A repository can have several.',
    ({ context }) => context.repo.location.workTree?.concat(' is this one.'),
  ],
];

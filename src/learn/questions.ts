/* A newcomer's five questions, answered with this repository's own names. */

import { plainPushLines } from '../explain/details.ts';
import { shortId } from '../explain/reasons/wording.ts';
import { urlRows, urlRowText } from '../explain/remote-rows.ts';
import { mainDestination, remoteAge, statusWord } from '../explain/status.ts';
import { destinationSentence, pushUrlSentence, upstreamSentence } from '../explain/why.ts';
import { currentBranch, fetchRemoteOf } from '../model/branch.ts';
import type { Context } from '../model/context.ts';
import type { BranchState, Overview, RemoteState } from '../model/overview.ts';
import { REMOTES, shortName } from '../model/refname.ts';
import { table } from '../text/layout.ts';
import { BLANK, dim, type Line, line, strong } from '../text/span.ts';

/** The repository at hand, with the remote and branches that make the best examples. */
export interface Subject {
  context: Context;
  overview: Overview;
  now: number;
  remote: RemoteState | undefined;
  current: BranchState | undefined;
  /** A branch whose upstream is a remote-tracking ref that exists. */
  tracked: BranchState | undefined;
}

export function subjectOf(context: Context, overview: Overview, now: number): Subject {
  const current = overview.branches.find((branch) => branch.current);
  const tracked = [current, ...overview.branches].find(
    (branch) => branch?.upstream.oid && branch.upstream.ref?.startsWith(REMOTES),
  );
  const name = fetchRemoteOf(context, tracked ?? currentBranch(context.repo)).value;
  const remote = overview.remotes.find((state) => state.remote.name === name) ?? overview.remotes[0];
  return { context, overview, now, remote, current, tracked };
}

export const paragraphs = (...texts: (string | false | undefined)[]): Line[] =>
  texts.flatMap((text) => (text ? [line(text), BLANK] : []));

function listedTwice({ context: { repo }, remote: state }: Subject): Line[] {
  const general = paragraphs(
    'Yes, it is normal. git keeps two addresses for each remote: one to fetch from, and one to push to. Unless you set a push URL, both are the same, and git remote -v prints it twice.',
  );
  if (!state) return [...general, line('This repository has no remotes yet, so it prints nothing.')];
  const rows = urlRows(state.remote).map((row) => urlRowText(repo, row));
  return [
    ...general,
    line(strong(`Here, ${state.remote.name} has:`)),
    ...rows.map(({ label, value }) => line('  ', label, '  ', value)),
    BLANK,
    line(pushUrlSentence(repo, state.remote)),
  ];
}

function refsAndBranches({ tracked, remote }: Subject): Line[] {
  const general = paragraphs(
    'A ref is any name for a commit. A branch is one kind of ref: one that moves forward when you commit. Tags and remote-tracking refs are other kinds.',
  );
  if (!tracked?.upstream.ref)
    return [
      ...general,
      line(
        "Once a branch here has an upstream, there are three: your main, the server's main, and origin/main, your note of where the server's was at the last fetch.",
      ),
    ];
  const { name, oid, upstream, merge } = tracked;
  const [copy, theirs] = [shortName(upstream.ref ?? ''), merge[0]?.value ?? ''];
  const live = remote?.listing?.ok ? (remote.listing.refs.get(theirs)?.oid ?? 'deleted') : null;
  const entry = (title: string, id: string, text: string): Line[] => [
    line(strong(title), dim(`  ${id}`)),
    line(`  ${text}`),
  ];
  return [
    ...general,
    ...entry(name, shortId(oid ?? ''), 'Your branch. Only you move it.'),
    ...entry(
      copy,
      shortId(upstream.oid ?? ''),
      "Your note of where the server's branch was. A fetch or a push updates it.",
    ),
    ...entry(
      `the server's ${shortName(theirs)}`,
      live ? shortId(live) : 'press c to ask',
      'A branch in another repository. Anyone may push to it, and you are not told.',
    ),
  ];
}

function statuses({ overview, now }: Subject): Line[] {
  const examples = new Map(
    overview.branches.flatMap((branch) => {
      const destination = mainDestination(branch);
      return destination && destination.status !== 'unknown'
        ? [[`${destination.status}${destination.lag}`, { branch, destination }] as const]
        : [];
    }),
  );
  return [
    ...paragraphs(
      'They say what git push would meet. Each branch is compared with its own destination, so each has its own answer.',
    ),
    ...table(
      [
        ['up to date', 'the same commit on both'],
        ['fast-forwardable', 'only you have new commits'],
        ['local out of date', 'they have commits you lack'],
        ['create', 'they have no such branch'],
      ].map(([word = '', meaning]) => [line(strong(word)), line(meaning)]),
      0,
    ),
    BLANK,
    ...[...examples.values()].flatMap(({ branch, destination }) => [
      line(strong(`${branch.name}: `), statusWord(destination)),
      line(`  ${destinationSentence(destination, now)}`),
    ]),
  ];
}

function staleStatus({ tracked, remote, now }: Subject): Line[] {
  if (!tracked || !remote)
    return paragraphs(
      'git status never asks the server. It compares your branch with a remote-tracking ref, which is only as new as your last fetch.',
      'No branch here has an upstream to compare with yet.',
    );
  const copy = shortName(tracked.upstream.ref ?? '');
  const news = tracked.upstreamNews
    ? `The server has changed since, so git status is out of date until you fetch.`
    : `The server still agrees with ${copy} (${remoteAge(remote, now)}).`;
  return paragraphs(
    `git status never asks the server. It compares ${tracked.name} with ${copy}, a note kept on this computer, which is ${remoteAge({ ...remote, listing: undefined }, now)}. Whatever was pushed since, it cannot see.`,
    upstreamSentence(tracked),
    remote.listing?.ok
      ? news
      : 'Press c to ask the server now. That changes nothing here; git fetch is what updates the note.',
  );
}

function wherePush({ context, current, now }: Subject): Line[] {
  const general = paragraphs(
    "git first picks the remote: the branch's pushRemote, else remote.pushDefault, else the branch's own remote. Then the branch there: by the remote's push refspecs, else by push.default.",
  );
  if (!current) return [...general, line('You are not on a branch with commits, so there is nothing to push.')];
  return [line(strong(`From ${current.name}:`)), ...plainPushLines(context.repo, current, now), BLANK, ...general];
}

export interface Question {
  label: string;
  title: string;
  answer(subject: Subject): Line[];
}

export const QUESTIONS: readonly Question[] = [
  {
    label: 'The same URL twice?',
    title: 'Why is the same URL listed twice, as fetch and as push? Is that normal?',
    answer: listedTwice,
  },
  { label: 'main and origin/main?', title: 'How do refs and branches differ?', answer: refsAndBranches },
  { label: '"local out of date"?', title: 'What do "local out of date" and "up to date" mean?', answer: statuses },
  {
    label: 'Was git status wrong?',
    title: 'Why did git status say I was up to date when I was not?',
    answer: staleStatus,
  },
  { label: 'Where will a push go?', title: 'Where will git push send this branch, and why there?', answer: wherePush },
];

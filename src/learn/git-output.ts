/* `git remote -v` and `git remote show`, line for line as git prints them, each line with its meaning. */

import { rewriteSentence, urlSentence } from '../explain/url.ts';
import { pushUrlSentence } from '../explain/why.ts';
import { type Branch, branchOf } from '../model/branch.ts';
import { NO_WORDS } from '../model/command-line.ts';
import { parseBoolean } from '../model/config/config.ts';
import type { Context } from '../model/context.ts';
import type { RemoteState } from '../model/overview.ts';
import { orderPush } from '../model/push/choose.ts';
import { destinationFor } from '../model/push/destinations.ts';
import { matchPush } from '../model/push/match.ts';
import { attempt, Refusal } from '../model/reason.ts';
import { byName, HEADS } from '../model/refname.ts';
import { destinationOf, forward } from '../model/refspec.ts';
import type { Remote } from '../model/remote.ts';
import { type RemoteBranch, remoteRefsOf } from '../model/remote-refs.ts';
import { MOST_LISTED } from '../text/listing.ts';

export type Annotated = readonly [printed: string, meaning: string];

const short = (ref: string): string => (ref.startsWith(HEADS) ? ref.slice(HEADS.length) : ref);
const widest = (names: readonly string[]): number => names.reduce((width, name) => Math.max(width, name.length), 0);

function fetchMeaning({ repo }: Context, { name, urls: [url] }: Remote): string {
  return url
    ? `Where git fetch ${name} reads from. ${urlSentence(url.value)} ${rewriteSentence(repo, url)}`
    : `${name} has no URL.`;
}

export function remoteVerbose(context: Context): Annotated[] {
  const listed = context.remotes.all.filter(({ name }) => context.remotes.configuredNames.includes(name));
  return listed.flatMap((remote): Annotated[] => {
    const { name, urls, pushUrls } = remote;
    const filter = context.repo.config.raw(`remote.${name}.partialclonefilter`).at(-1);
    return [
      [
        `${name}\t${urls[0] ? `${urls[0].value} (fetch)${filter ? ` [${filter.value}]` : ''}` : ''}`,
        fetchMeaning(context, remote),
      ],
      ...pushUrls.map(
        ({ value }): Annotated => [
          `${name}\t${value} (push)`,
          `Where git push ${name} writes to. ${pushUrlSentence(context.repo, remote)}`,
        ],
      ),
    ];
  });
}

function branchLines({ remote, listing, branches }: RemoteState): Annotated[] {
  const states: Record<RemoteBranch['state'], Annotated> = {
    tracked: [
      'tracked',
      'The remote has this branch, and you have a remote-tracking ref for it. That does not say that yours is current.',
    ],
    new: [
      `new (next fetch will store in remotes/${remote.name})`,
      'This branch appeared on the remote after your last fetch.',
    ],
    stale: [
      "stale (use 'git remote prune' to remove)",
      'The remote has deleted this branch. Your remote-tracking ref stays until you prune it.',
    ],
    skipped: ['skipped', 'A negative refspec keeps this branch from being fetched.'],
  };
  const covered = ({ ref, state }: RemoteBranch): boolean =>
    state !== 'skipped' || remote.fetch.some((spec) => !spec.negative && forward(spec, ref) !== null);
  const all = branches()?.filter((branch) => (listing?.ok ? covered(branch) : branch.state === 'tracked'));
  if (!all) return [['  …', "The remote's branches are still being gone through."]];
  const rest: Annotated[] =
    all.length > MOST_LISTED
      ? [['    …', `git prints ${all.length - MOST_LISTED} more. b on the remote lists them all.`]]
      : [];
  const rows = all
    .slice(0, MOST_LISTED)
    .map(({ ref, state }) => ({
      state,
      name: short(state === 'stale' ? (destinationOf(remote.fetch, ref)?.name ?? ref) : ref),
    }))
    .sort(byName);
  if (rows.length === 0) return [];
  const width = widest(rows.map(({ name }) => name));
  const title = `  Remote branch${rows.length > 1 ? 'es' : ''}:`;
  if (!listing?.ok) {
    return [
      [`${title} (status not queried)`, 'Without asking the remote, git can only list your remote-tracking refs.'],
      ...rows.map(({ name }): Annotated => [`    ${name}`, `The remote had ${name} when you last fetched.`]),
      ...rest,
    ];
  }
  return [
    [title, "The remote's branches, set against your remote-tracking refs."],
    ...rows.map(({ name, state }): Annotated => [`    ${name.padEnd(width)} ${states[state][0]}`, states[state][1]]),
    ...rest,
  ];
}

function pullLines({ repo }: Context, remote: Remote): Annotated[] {
  const branches = repo.config
    .subsections('branch')
    .map((name) => branchOf(repo, HEADS + name))
    .filter((branch) => branch.remote?.value === remote.name && branch.merge.length > 0)
    .sort(byName);
  if (branches.length === 0) return [];
  const rebaseOf = ({ name }: Branch): string | null => {
    const entry = repo.config.raw(`branch.${name}.rebase`).at(-1);
    if (!entry || (!entry.bare && parseBoolean(entry.value) === false)) return null;
    return /^i/.test(entry.value)
      ? 'rebases interactively'
      : /^m/.test(entry.value)
        ? 'rebases interactively (with merges)'
        : 'rebases';
  };
  const width = widest(branches.map(({ name }) => name));
  const pad = branches.some(rebaseOf) ? ' ' : '';
  return [
    [
      `  Local branch${branches.length > 1 ? 'es' : ''} configured for 'git pull':`,
      `Your branches whose upstream is on ${remote.name}.`,
    ],
    ...branches.flatMap((branch) =>
      branch.merge.slice(0, rebaseOf(branch) ? 1 : undefined).map(({ value }, index): Annotated => {
        const verb = rebaseOf(branch) ? `${rebaseOf(branch)} onto` : `${pad}${index === 0 ? 'merges' : '   and'} with`;
        const caveat = rebaseOf(branch) ? '' : ' git says "merges" here even if pull.rebase is set.';
        return [
          `    ${(index === 0 ? branch.name : '').padEnd(width)} ${verb} remote ${short(value)}`,
          `On ${branch.name}, git pull integrates the remote's ${short(value)}.${caveat}`,
        ];
      }),
    ),
  ];
}

interface PushRow {
  name: string;
  dst: string;
  force: boolean;
  status: string | null;
}

/** As git does here: by the push refspecs or else matching branches, and against the fetch URL. */
function pushRows(context: Context, { remote, listing }: RemoteState): PushRow[] {
  const [url] = remote.urls;
  if (!listing?.ok || !url) {
    const rows = remote.push.map(({ src, dst, matching, force }) => ({
      name: matching ? '(matching)' : src || '(delete)',
      dst,
      force,
    }));
    return (rows.length > 0 ? rows : [{ name: '(matching)', dst: null, force: false }]).map((row) => ({
      ...row,
      dst: row.dst ?? row.name,
      status: null,
    }));
  }
  const rows = attempt(() => {
    const order = orderPush(
      context,
      remote,
      null,
      remote.push.length > 0 ? NO_WORDS : { ...NO_WORDS, operands: [remote.name, ':'] },
      [],
    );
    const place = remoteRefsOf(context, remote, url, 'fetch');
    const matched = matchPush(context, order, place, context.repo.head);
    return [...matched.pairings.values()].map((pairing) => ({
      name: pairing.source
        ? pairing.source.symbolic && pairing.cause.args[0]?.includes('HEAD')
          ? 'HEAD'
          : short(pairing.source.name)
        : '(none)',
      dst: short(pairing.dst),
      force: pairing.force,
      status: pairing.source ? destinationFor(context, order, place, pairing).status : 'delete',
    }));
  });
  return rows instanceof Refusal ? [] : rows;
}

const STATUS_MEANINGS: Record<string, string> = {
  'up to date': 'Both are at the same commit.',
  'fast-forwardable': 'Only you have new commits, so a push would succeed.',
  'local out of date': 'The remote has commits that this branch lacks, so a push would be rejected.',
  create: 'The remote has no such branch yet.',
  delete: 'A push would delete it there.',
};

function pushLines(context: Context, state: RemoteState): Annotated[] {
  if (state.remote.mirror?.on)
    return [
      [
        "  Local refs will be mirrored by 'git push'",
        'A push makes the remote an exact copy of your refs, deleting the rest.',
      ],
    ];
  const rows = pushRows(context, state).sort((a, b) => byName(a, b) || byName({ name: a.dst }, { name: b.dst }));
  if (rows.length === 0) return [];
  // git makes room for the word "(delete)", and then prints "(none)".
  const [width, dstWidth] = [
    widest(rows.map(({ name }) => (name === '(none)' ? '(delete)' : name))),
    widest(rows.map(({ dst }) => dst)),
  ];
  const caveat =
    'git ignores push.default here, and judges by the fetch URL. The Overview shows what a push really does.';
  return [
    [
      `  Local ref${rows.length > 1 ? 's' : ''} configured for 'git push'${state.listing?.ok ? '' : ' (status not queried)'}:`,
      caveat,
    ],
    ...rows.map(
      ({ name, dst, force, status }): Annotated => [
        `    ${name.padEnd(width)} ${force ? 'forces' : 'pushes'} to ${status ? `${dst.padEnd(dstWidth)} (${status})` : dst}`,
        `${STATUS_MEANINGS[status ?? ''] ?? (name === '(matching)' ? 'This stands for every branch that both sides have.' : 'A push refspec.')} ${caveat}`,
      ],
    ),
  ];
}

/** Before a check, this is what `git remote show -n` prints. */
export function remoteShow(context: Context, state: RemoteState): Annotated[] {
  const { remote, listing } = state;
  const head = !listing?.ok ? '(not queried)' : listing.head ? short(listing.head) : '(unknown)';
  const pushUrls = remote.pushUrls.length > 0 ? remote.pushUrls.map(({ value }) => value) : ['(no URL)'];
  return [
    [
      `* remote ${remote.name}`,
      `${remote.name} is your nickname for this repository. The other side does not know it.`,
    ],
    [`  Fetch URL: ${remote.urls[0]?.value ?? '(no URL)'}`, fetchMeaning(context, remote)],
    ...pushUrls.map(
      (url): Annotated => [`  Push  URL: ${url}`, `Where pushes go. ${pushUrlSentence(context.repo, remote)}`],
    ),
    [`  HEAD branch: ${head}`, "The remote's default branch: the one that a new clone starts on."],
    ...branchLines(state),
    ...pullLines(context, remote),
    ...pushLines(context, state),
  ];
}

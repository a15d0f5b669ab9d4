/* What Enter shows: everything about one remote, URL, refspec or branch, with nothing cut. */

import { type Entry, splitKey } from '../model/config/config.ts';
import type { Context } from '../model/context.ts';
import { parseFetchHead } from '../model/fetch-head.ts';
import type { BranchState, RemoteState, Tracking } from '../model/overview.ts';
import { shortName } from '../model/refname.ts';
import type { Remote } from '../model/remote.ts';
import type { BranchClass, RemoteBranch } from '../model/remote-refs.ts';
import type { Repository } from '../model/repository.ts';
import { maskSetting } from '../model/secrets.ts';
import { display } from '../text/display.ts';
import { table } from '../text/layout.ts';
import { atMost, MOST_LISTED } from '../text/listing.ts';
import { accent, BLANK, dim, good, type Line, line, plain, type Span, section, warn } from '../text/span.ts';
import { routeLines } from './access.ts';
import { forkDrawing, sidesOf } from './history.ts';
import { ago, sourceOf } from './places.ts';
import { shortId } from './reasons/wording.ts';
import { chain } from './reasons.ts';
import { refspecDiagram, refspecSentence } from './refspec.ts';
import { type RefspecRow, urlRows, urlRowText } from './remote-rows.ts';
import { distanceWords, remoteAge, statusWord } from './status.ts';
import { rewriteSentence, urlSentence } from './url.ts';
import { destinationSentence, pushRefCaveat, whyRefspec } from './why.ts';

export function shownValue({ key, value, bare }: Entry): string {
  return bare ? 'true' : display.showSecrets ? value : maskSetting(key, value);
}

/** Each value with its scope and place, marking those that another overrides. */
function settingLines(
  repo: Repository,
  entries: readonly Entry[],
  inForce: (entry: Entry) => boolean | undefined = () => undefined,
): Line[] {
  return entries.map((entry) => {
    const { section: group, subsection, name } = splitKey(entry.key);
    const rivals = repo.config.raw(entry.key);
    const listed = subsection !== null && /^(url|pushurl|fetch|push|merge|serveroption|negotiation\w+)$/.test(name);
    const winner = /^(upload|receive)pack$/.test(name) ? rivals[0] : rivals.at(-1);
    const wins = inForce(entry) ?? (listed || entry === winner);
    const text = `  ${subsection === null ? `${group}.` : ''}${name} = ${shownValue(entry)}`;
    const verdict = wins ? (!listed && rivals.length > 1 ? ', wins' : '') : ', overridden';
    return line(wins ? text : dim(text), dim(`  (${entry.scope}, ${sourceOf(repo, entry)}${verdict})`));
  });
}

const general = ({ config }: Repository, keys: string[]): Entry[] => keys.flatMap((key) => config.raw(key));

const CLASSES: Record<BranchClass, [(text: string) => Span, string]> = {
  tracked: [plain, ''],
  new: [good, 'the next fetch brings it'],
  stale: [warn, 'deleted there; pruning removes your copy'],
  skipped: [dim, 'the fetch refspecs leave it out'],
};

/** `b` lists them all. */
const MOST_BRANCHES = 200;

export function remoteBranchLines(state: RemoteState, most = MOST_BRANCHES): Line[] {
  const branches = state.branches();
  if (!branches) return [line(dim('  Looking…'))];
  const cells = ({ ref, state }: RemoteBranch): Line[] => [
    line(shortName(ref)),
    line(CLASSES[state][0](state)),
    line(dim(CLASSES[state][1])),
  ];
  return atMost(
    branches,
    most,
    (kept) => table(kept.map(cells)),
    ({ state }) => state === 'tracked',
  );
}

export function urlDetails(context: Context, remote: Remote): Line[] {
  const { repo } = context;
  return urlRows(remote).flatMap((row, index, rows) => {
    const { label, value } = urlRowText(repo, row);
    const { url } = row;
    if (!url) return [line('  ', label, '  ', value)];
    const source = url.setting ? `From the ${url.key} at ${sourceOf(repo, url.setting)}. ` : '';
    const repeated = rows.slice(0, index).some((earlier) => earlier.url?.value === url.value);
    return [
      line('  ', label, '  ', value),
      line(dim(`         ${source}${urlSentence(url.value)} ${rewriteSentence(repo, url)}`)),
      ...(repeated ? [] : routeLines(context, remote, url.value, 9)),
    ];
  });
}

export function remoteDetails(context: Context, state: RemoteState, now: number): Line[] {
  const { repo } = context;
  const { remote, listing } = state;
  const urls = new Set([...remote.urls.map(({ setting }) => setting), ...remote.pushUrlLines]);
  const inForce = (entry: Entry): boolean | undefined =>
    /\.(push)?url$/.test(entry.key) ? urls.has(entry) : undefined;
  const liveHead = listing?.ok && listing.head !== state.head ? listing.head : null;
  const tags = remote.tagOpt
    ? remote.tagOpt.value === '--tags'
      ? 'all are fetched'
      : 'none are fetched'
    : 'follow the history that is fetched';
  const prunes = remote.prune?.on ?? repo.config.isOn('fetch.prune');
  const facts = [
    [
      'HEAD',
      `${state.head ? shortName(state.head) : 'not recorded'}${liveHead ? `; on the server it is ${shortName(liveHead)}` : ''}`,
    ],
    [
      'default for',
      [state.pullDefault && 'pull', state.pushDefault && 'push'].filter(Boolean).join(' and ') ||
        'neither pull nor push, on this branch',
    ],
    ['tags', tags],
    ['stale refs', prunes ? 'are pruned by each fetch' : 'are kept until you prune'],
    ['mirror', remote.mirror?.on ? 'yes: a push overwrites and deletes' : 'no'],
  ];
  return [
    ...section('URLs', urlDetails(context, remote)),
    ...section('In effect', table(facts.map(([name = '', value]) => [line(dim(name)), line(value)]))),
    ...section(
      'Settings',
      settingLines(
        repo,
        [
          ...repo.config.within('remote', remote.name),
          ...general(repo, ['fetch.prune', 'fetch.prunetags', 'remote.pushdefault']),
        ],
        inForce,
      ),
    ),
    ...section(`Its branches, ${remoteAge(state, now)}`, remoteBranchLines(state)),
  ];
}

export function refspecDetails(context: Context, remote: Remote, row: RefspecRow): Line[] {
  const { text } = whyRefspec(context, remote, row);
  if (!row.spec) return [text];
  const others = remote.refspecs[row.direction].filter((spec) => spec !== row.spec);
  const beside = others.flatMap((spec) => [line('  ', accent(spec.text)), line(dim(`    ${refspecSentence(spec)}`))]);
  return [...refspecDiagram(row.spec), BLANK, text, BLANK, ...section('Beside it', beside)];
}

function comparison({ knowledge }: Context, branch: BranchState, { ref, oid, distance }: Tracking): Line[] {
  if (ref === null) return [];
  if (!oid || !branch.oid) return [line(`  ${ref} ${oid ? 'cannot be compared' : 'does not exist here'}.`)];
  const summary = line(`  ${branch.name} is ${distanceWords(distance)} ${shortName(ref)}.`);
  const divergence =
    distance?.state === 'counted' && oid !== branch.oid ? knowledge.ask('divergence', branch.oid, oid) : undefined;
  if (distance?.state !== 'counted' || !divergence) return [summary];
  return [
    summary,
    BLANK,
    ...forkDrawing(distance, branch.name, shortName(ref), divergence.base !== null),
    BLANK,
    ...sidesOf(distance, divergence),
  ];
}

export function plainPushLines(repo: Repository, branch: BranchState, now: number): Line[] {
  const { destinations, why, none } = branch.plainPush;
  const causes = new Set(destinations.map(({ update }) => update.cause).filter(({ rule }) => rule === 'refspec'));
  const caveat = pushRefCaveat(branch);
  return [
    ...chain(repo, [...why, ...causes, ...(none ? [none] : [])]),
    ...destinations.flatMap((destination) => [
      line('  ', statusWord(destination), `  ${destination.ref} at ${destination.update.place.url.value}`),
      line(dim(`    ${destinationSentence(destination, now)}`)),
    ]),
    ...(caveat ? [line('  ', warn(caveat))] : []),
  ];
}

export function branchDetails(context: Context, branch: BranchState, now: number): Line[] {
  const { repo } = context;
  const { upstream, push } = branch;
  const keys = ['push.default', 'remote.pushdefault', 'push.autosetupremote', 'pull.rebase', 'pull.ff'];
  return [
    ...section(`@{upstream}: ${upstream.ref ?? 'none'}`, [
      ...chain(repo, upstream.why),
      ...comparison(context, branch, upstream),
    ]),
    ...section(`@{push}: ${push.ref ?? 'none'}`, [
      ...chain(repo, push.why),
      ...(push.ref === upstream.ref ? [] : comparison(context, branch, push)),
    ]),
    ...section('What a plain git push does', plainPushLines(repo, branch, now)),
    ...section('Settings', settingLines(repo, [...repo.config.within('branch', branch.name), ...general(repo, keys)])),
  ];
}

export function fetchHeadDetails({ fetchHead }: Repository, now: number): Line[] {
  const entries = parseFetchHead(fetchHead?.text ?? '');
  if (!fetchHead || entries.length === 0)
    return [line('FETCH_HEAD is missing or empty. A clone writes none, and a fetch that fails empties it.')];
  const rows = atMost(entries, MOST_LISTED, (kept) =>
    table(
      kept.map(({ oid, forMerge, what, from }) => [
        line(dim(shortId(oid))),
        line(forMerge ? good('for merge') : dim('not for merge')),
        line(what || 'HEAD'),
        line(dim(from)),
      ]),
    ),
  );
  return [
    line(`What the last fetch brought, ${ago(fetchHead.at, now)}. A pull integrates the lines marked for merge.`),
    BLANK,
    ...rows,
  ];
}

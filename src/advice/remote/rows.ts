/* What is known of one of a remote's branches or tags, and the words for it. Each asks only about its own row. */
import { commitLines, forkDrawing, sidesOf } from '../../explain/history.ts';
import { ago } from '../../explain/places.ts';
import { shortId } from '../../explain/reasons/wording.ts';
import { distanceMarks, distanceWords } from '../../explain/status.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { Distance } from '../../model/knowledge.ts';
import type { MergeStyle } from '../../model/questions/content.ts';
import type { ReflogEntry } from '../../model/questions/evidence.ts';
import type { Commit } from '../../model/questions/history.ts';
import { HEADS, shortName, TAGS } from '../../model/refname.ts';
import { destinationOf, localNameOf } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import type { RemoteRow } from '../../model/remote-list.ts';
import type { Repository } from '../../model/repository.ts';
import { table } from '../../text/layout.ts';
import { atMost } from '../../text/listing.ts';
import { accent, BLANK, bad, dim, good, type Line, line, type plain, section, strong, warn } from '../../text/span.ts';
import { type Base, baseOf } from '../base.ts';

const MOST_MOVES = 30;
const RECENT_COMMITS = 10;

export interface RowFacts {
  tracking: string | null;
  /** null where it has not been fetched; undefined until that is known. */
  commit: Commit | null | undefined;
  base: Base | null;
  isBase: boolean;
  distance: Distance | null;
  merged: MergeStyle | null;
  /** Local branches whose upstream it is. */
  followers: string[];
  /** Of its remote-tracking ref, newest first. */
  moves: ReflogEntry[];
}

const isForced = ({ message }: ReflogEntry): boolean => message.endsWith('forced-update');
const followersByRepo = new WeakMap<Repository, Map<string, string[]>>();

export function followersOf(repo: Repository, remote: Remote, ref: string): string[] {
  let byUpstream = followersByRepo.get(repo);
  if (!byUpstream) {
    byUpstream = new Map();
    for (const name of repo.config.subsections('branch').filter((each) => repo.refs.get(HEADS + each))) {
      const [source, merge] = [
        repo.config.raw(`branch.${name}.remote`).at(-1),
        repo.config.raw(`branch.${name}.merge`)[0],
      ];
      const key = `${source?.value} ${localNameOf(merge?.value ?? '')}`;
      byUpstream.set(key, [...(byUpstream.get(key) ?? []), name]);
    }
    followersByRepo.set(repo, byUpstream);
  }
  return byUpstream.get(`${remote.name} ${ref}`) ?? [];
}

function mergeStyle({ knowledge }: Context, tip: string, base: Base, distance: Distance): MergeStyle | null {
  if (distance.state !== 'counted' || (distance.ahead > 0 && distance.behind === 0)) return null;
  if (distance.ahead === 0) return 'merge';
  const merged = knowledge.ask('merged', tip, base.oid);
  return merged?.how && merged.upTo === tip ? merged.how : null;
}

export function factsOf(context: Context, remote: Remote, { name, oid }: RemoteRow): RowFacts {
  const { repo, knowledge } = context;
  const isTag = name.startsWith(TAGS);
  const tracking = isTag ? null : (destinationOf(remote.fetch, name)?.name ?? null);
  const tip = isTag ? knowledge.ask('object', oid)?.commit : oid;
  const found = tip ? knowledge.ask('commits', tip) : [];
  const commit = found && (found[0] ?? null);
  const base = isTag ? null : baseOf(context);
  const isBase = base?.ref === tracking;
  const distance = base && commit && !isBase ? knowledge.distance(oid, base.oid) : null;
  return {
    tracking,
    commit,
    base,
    isBase,
    distance,
    merged: base && distance && mergeStyle(context, oid, base, distance),
    followers: followersOf(repo, remote, name),
    moves: (tracking && knowledge.ask('reflog', tracking)) || [],
  };
}

const STATES: Record<RemoteRow['state'], [tone: typeof plain, meaning: string]> = {
  tracked: [dim, ''],
  new: [good, 'It is new since the last fetch.'],
  stale: [warn, 'The remote has deleted it; only your copy is left.'],
  skipped: [warn, 'The fetch refspecs leave it out.'],
  'only here': [warn, 'This tag is only here.'],
  'only there': [good, 'This tag is only on the remote.'],
  different: [bad, 'This tag has another value here than on the remote.'],
};

export const rowName = ({ name }: RemoteRow): string =>
  name.startsWith(TAGS) ? `tag ${shortName(name)}` : name.replace(HEADS, '');

export const ROW_HEADINGS = ['branch', 'state', 'base', 'yours', 'last commit', 'author', 'subject'];

/** One cell for each of ROW_HEADINGS. */
export function rowCells(
  row: RemoteRow,
  { commit, isBase, distance, merged, followers, moves }: RowFacts,
  now: number,
): Line[] {
  const forced = row.state === 'tracked' && moves.some(isForced);
  return [
    line(rowName(row)),
    line(forced ? warn('forced') : STATES[row.state][0](row.state)),
    isBase ? line(dim('the base')) : merged ? line(accent('merged')) : distanceMarks(distance),
    line(followers[0]),
    line(dim(commit ? ago(commit.committer.at, now) : commit === null ? 'not fetched' : '…')),
    line(commit && dim(commit.author.name)),
    line(commit?.subject),
  ];
}

const HOW: Record<MergeStyle, string> = {
  merge: 'holds all of it',
  rebase: 'has it, rebased',
  squash: 'has it, squashed',
};

export function rowStory(
  row: RemoteRow,
  { commit, base, distance, merged, followers, moves }: RowFacts,
  now: number,
): Line {
  const forced = moves.find(isForced);
  const sentences = [
    STATES[row.state][1],
    base && merged && `It is merged: ${shortName(base.ref)} ${HOW[merged]}.`,
    base && distance && `It is ${distanceWords(distance)} ${shortName(base.ref)}.`,
    forced && `A fetch ${ago(forced.at, now)} saw it force-pushed.`,
    followers.length > 0 && `Your ${few(followers)} ${followers.length > 1 ? 'track' : 'tracks'} it.`,
    commit && `Last commit: "${commit.subject}" by ${commit.author.name}, ${ago(commit.committer.at, now)}.`,
  ];
  return line(strong(`${rowName(row)}. `), sentences.filter(Boolean).join(' '));
}

/** Where it has no commits of its own beyond the base: its newest, by first parents. */
function recentCommits({ knowledge }: Context, tip: Commit): Commit[] {
  const chain = [tip];
  for (let parent = tip.parents[0]; parent && chain.length < RECENT_COMMITS; parent = chain.at(-1)?.parents[0]) {
    const [commit] = knowledge.ask('commits', parent) ?? [];
    if (!commit) break;
    chain.push(commit);
  }
  return chain;
}

function commitSection(context: Context, row: RemoteRow, { commit, base, distance }: RowFacts): Line[] {
  if (!commit) return [];
  if (!base || distance?.state !== 'counted' || distance.ahead === 0)
    return section('Its latest commits', commitLines(recentCommits(context, commit), 0, dim('·')));
  const divergence = context.knowledge.ask('divergence', row.oid, base.oid);
  if (!divergence) return [];
  const drawing = forkDrawing(distance, rowName(row), shortName(base.ref), divergence.base !== null);
  return section('Its commits', [...drawing, BLANK, ...sidesOf(distance, divergence)]);
}

function moveCells(entry: ReflogEntry, now: number): Line[] {
  const { from, to, at, message } = entry;
  const how = isForced(entry)
    ? warn('force-pushed')
    : message === 'update by push'
      ? 'pushed from here'
      : from
        ? 'moved on'
        : 'first seen';
  return [line(dim(ago(at, now))), line(how), line(dim(`${from ? `${shortId(from)} → ` : ''}${shortId(to)}`))];
}

export function rowDetails(context: Context, remote: Remote, row: RemoteRow, now: number): Line[] {
  const facts = factsOf(context, remote, row);
  const moves = atMost(facts.moves, MOST_MOVES, (kept) => table(kept.map((entry) => moveCells(entry, now))));
  const unlogged =
    facts.tracking && row.state !== 'new' ? [line(dim('  No fetch or push on record has moved it.'))] : [];
  return [
    rowStory(row, facts, now),
    BLANK,
    ...section('How it has moved', moves.length > 0 ? moves : unlogged),
    ...commitSection(context, row, facts),
  ];
}

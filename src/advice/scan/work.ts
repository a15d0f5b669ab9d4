/* The work that only this repository holds. Whatever cannot be read is a doubt, and never counts as safe. */
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { UnsavedFiles, Worktree } from '../../model/questions/unsaved.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { underExcept } from '../../model/refs.ts';
import { sourcesOf } from '../../model/refspec.ts';
import { baseOf } from '../base.ts';
import { need, rangeOf, Unanswered, want } from '../situations/asking.ts';
import { type Vouchers, vouchersOf } from './vouchers.ts';

interface Tip {
  /** A ref's full name, `HEAD`, or a file such as `MERGE_HEAD`. */
  name: string;
  oid: string;
  /** The other worktree that it belongs to. */
  worktree?: string;
}

export interface Held extends Tip {
  /** 0 for a tag on something other than a commit. */
  commits: number;
}

export interface Files {
  count: number;
  /** The first few; those of another worktree by their whole path. */
  names: string[];
}

export interface Work {
  refs: Held[];
  stashes: number;
  uncommitted: Files;
  untracked: Files;
  /** What could not be read, each as a sentence. */
  doubts: string[];
}

const STASH = 'refs/stash';
const NAMES_KEPT = 20;
const NO_FILES: Files = { count: 0, names: [] };
export const NO_WORK: Work = { refs: [], stashes: 0, uncommitted: NO_FILES, untracked: NO_FILES, doubts: [] };

export const isLinked = ({ repo }: Context): boolean => repo.location.gitDir !== repo.location.commonDir;

/** A linked worktree answers for its own branch alone. The others outlive its folder, and count for the main one. */
function sharedTips(context: Context): Tip[] {
  const { repo, remotes } = context;
  if (isLinked(context)) return repo.head.ref && repo.head.oid ? [{ name: repo.head.ref, oid: repo.head.oid }] : [];
  const isCopy = (name: string): boolean =>
    !/^refs\/(heads|tags|notes)\//.test(name) && remotes.all.some(({ fetch }) => sourcesOf(fetch, name).length > 0);
  return underExcept(repo.refs, 'refs/', [REMOTES, 'refs/prefetch/', 'refs/worktree/']).filter(
    ({ name, target }) => name !== STASH && !target && !isCopy(name),
  );
}

/** How many of its commits no remote is known to have; null if some are missing. */
function unvouched(context: Context, { sure, usual }: Vouchers, oid: string): number | null {
  if (sure.has(oid)) return 0;
  if (usual) return need(context, 'onlyHere', oid);
  const commit = need(context, 'object', oid)?.commit;
  if (!commit) return null;
  return need(context, 'reached', [...sure].join(' '), commit).has(commit)
    ? 0
    : rangeOf(context, commit, ...sure).length;
}

/** Tags are many and old, and nearly all came with a fetch. One look at the history sets those aside. */
function withoutPublishedTags(context: Context, { sure, usual }: Vouchers, tips: Tip[]): Tip[] {
  const tags = new Set(tips.flatMap(({ name, oid }) => (name.startsWith(TAGS) && !sure.has(oid) ? oid : [])));
  if (!usual || sure.size === 0 || tags.size === 0) return tips;
  const published = want(context, 'plainlyReached', [...sure].join(' '), [...tags].join(' '));
  return tips.filter(({ oid }) => !published?.has(oid));
}

function isMerged(context: Context, vouchers: Vouchers, { name, oid }: Tip): boolean {
  const base = baseOf(context);
  if (!base || (name.startsWith('refs/') && !name.startsWith(HEADS) && !name.startsWith(TAGS))) return false;
  const tip = name.startsWith(TAGS) ? need(context, 'object', oid)?.commit : oid;
  const counts = tip ? want(context, 'counts', tip, base.oid) : undefined;
  if (!tip || counts?.state !== 'counted' || counts.behind === 0) return false;
  const merged = want(context, 'merged', tip, base.oid);
  return merged?.how != null && merged.upTo === tip && unvouched(context, vouchers, merged.into) === 0;
}

/** What only the tip holds; null for nothing, or a doubt. */
function judge(context: Context, vouchers: Vouchers, tip: Tip): Held | string | null {
  const { name, oid, worktree } = tip;
  const commits = unvouched(context, vouchers, oid);
  if (commits === null) {
    const object = need(context, 'object', oid);
    return object && !object.commit ? { name, oid, commits: 0 } : `A commit of ${shortName(name)} is missing.`;
  }
  if (commits === 0 || isMerged(context, vouchers, tip)) return null;
  const { sure, moved } = vouchers;
  const hoped = { sure: new Set([...sure, ...moved.map((ref) => ref.oid)]), moved: [], usual: false };
  if (moved.length > 0 && (unvouched(context, hoped, oid) === 0 || isMerged(context, hoped, tip)))
    return `Only a fetch can tell whether the remote still has ${shortName(name)}.`;
  return { name, oid, commits, ...(worktree ? { worktree } : {}) };
}

/** One answer that is lacking must not hide the others, nor keep their questions from the same round. */
function orDoubt<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unanswered) return error.why ?? 'Still being looked at.';
    throw error;
  }
}

function filesOf(worktrees: readonly Worktree[], pick: (files: UnsavedFiles) => string[]): Files {
  const all = worktrees.flatMap(({ files, own, path }) =>
    files && typeof files === 'object' ? pick(files).map((name) => (own ? name : `${path}/${name}`)) : [],
  );
  return { count: all.length, names: all.slice(0, NAMES_KEPT) };
}

function stashesOf(context: Context): number {
  if (isLinked(context) || !context.repo.refs.get(STASH)) return 0;
  return Math.max(1, context.knowledge.ask('logOf', STASH)?.length ?? 0);
}

function damage({ repo }: Context): string[] {
  const damaged = repo.brokenRefs.filter(({ kind, name }) => kind === 'damaged' && !name.startsWith(REMOTES));
  const names = [...(repo.head.ref === null && !repo.head.oid ? ['HEAD'] : []), ...damaged.map(({ name }) => name)];
  return names.length > 0 ? [`${few(names)} cannot be read.`] : [];
}

/** Right only once no question is open. */
export function workOf(context: Context): Work {
  const asked = orDoubt(() => need(context, 'worktrees'));
  const worktrees = typeof asked === 'string' ? [] : asked;
  const tips = [
    ...sharedTips(context),
    ...worktrees.flatMap(({ tips, own, path }) => tips.map((tip) => (own ? tip : { ...tip, worktree: path }))),
  ];
  const judged = [
    orDoubt(() => {
      const vouchers = vouchersOf(context);
      return withoutPublishedTags(context, vouchers, tips).map((tip) => orDoubt(() => judge(context, vouchers, tip)));
    }),
  ].flat();
  const unread = worktrees.flatMap(({ files, own, path }) =>
    typeof files !== 'string' ? [] : own ? files : `The worktree ${path}: ${files}`,
  );
  const doubts = [...[asked, ...judged].filter((each) => typeof each === 'string'), ...unread, ...damage(context)];
  return {
    refs: judged.filter((each) => each !== null && typeof each === 'object'),
    stashes: worktrees.reduce((sum, { autostashes }) => sum + autostashes, stashesOf(context)),
    uncommitted: filesOf(worktrees, ({ staged, unstaged, unmerged }) => [
      ...new Set([...staged, ...unstaged, ...unmerged]),
    ]),
    untracked: filesOf(worktrees, ({ untracked }) => untracked),
    doubts: [...new Set(doubts)],
  };
}

/** null: none was found, but some could not be read. */
export function holdsWork({ refs, stashes, uncommitted, untracked, doubts }: Work): boolean | null {
  if (refs.length + stashes + uncommitted.count + untracked.count > 0) return true;
  return doubts.length > 0 ? null : false;
}

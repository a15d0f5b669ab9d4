/* One repository of many, as the few facts that a list needs. Nothing here keeps the repository in memory. */

import { checkErrors } from '../../explain/status.ts';
import { currentBranch, pushRemoteOf } from '../../model/branch.ts';
import type { Context } from '../../model/context.ts';
import { outlineOf, type RemoteState } from '../../model/overview.ts';
import { shortName } from '../../model/refname.ts';
import { upstreamOf } from '../../model/tracking.ts';
import { type Situation, situationOf } from '../situations/situation.ts';
import { isLinked, NO_WORK, type Work } from './work.ts';

export interface RemoteRow {
  name: string;
  url: string | null;
  pushUrls: string[];
  lastFetch: number | null;
  /** Whether it answered a check; null if it was not asked. */
  answered: boolean | null;
  errors: string[];
}

export interface Row {
  path: string;
  /** `absent` is a submodule that is not checked out. null: it could not be read. */
  kind: 'clone' | 'bare' | 'worktree' | 'submodule' | 'absent' | null;
  /** The same for all the worktrees of a repository. */
  commonDir: string;
  branch: string | null;
  situation: Pick<Situation, 'code' | 'label' | 'tone' | 'summary'> | null;
  /** Where a plain push goes. */
  pushUrls: string[];
  remotes: RemoteRow[];
  /** That of the remote which was fetched longest ago; null if there is no fetch on record. */
  lastFetch: number | null;
  work: Work;
  /** The places of its submodules, which have rows of their own. */
  submodules: string[];
}

export function unreadRow(path: string, why: string): Row {
  const nothing = { kind: null, branch: null, situation: null, pushUrls: [], remotes: [], lastFetch: null };
  return { path, commonDir: path, ...nothing, work: { ...NO_WORK, doubts: [why] }, submodules: [] };
}

export const absentRow = (path: string): Row => ({ ...unreadRow(path, ''), kind: 'absent', work: NO_WORK });

function kindOf(context: Context): Row['kind'] {
  const { gitDir, workTree } = context.repo.location;
  if (isLinked(context)) return 'worktree';
  if (/\.git[\\/](worktrees[\\/][^\\/]+[\\/])?modules[\\/]/.test(gitDir)) return 'submodule';
  return workTree ? 'clone' : 'bare';
}

function remoteRow(state: RemoteState): RemoteRow {
  const { remote, lastFetch, listing } = state;
  return {
    name: remote.name,
    url: remote.urls[0]?.value ?? null,
    pushUrls: remote.pushUrls.map(({ value }) => value),
    lastFetch,
    answered: listing?.ok ?? null,
    errors: checkErrors(state),
  };
}

function pushUrlsOf(context: Context): string[] {
  const { value, why } = pushRemoteOf(context, currentBranch(context.repo));
  const remote = why.setting ? context.remotes.get(value) : context.remotes.find(value);
  return remote?.pushUrls.map((url) => url.value) ?? [];
}

/** What nearly every row will ask. Asked at the start, it saves working the situation out again for each answer. */
export function askAhead(context: Context): void {
  const { repo, knowledge } = context;
  knowledge.ask('operation', '');
  knowledge.ask('locks', '');
  knowledge.ask('storedSubmodules');
  knowledge.ask('worktrees');
  const branch = currentBranch(repo);
  const upstream = branch && repo.refs.get(upstreamOf(context, branch).ref ?? '');
  if (upstream && repo.head.oid) knowledge.distance(repo.head.oid, upstream.oid);
}

export function rowOf(context: Context, path: string, work: Work, now: number): Row {
  const { repo, knowledge } = context;
  const { code, label, tone, summary } = situationOf(context, null, now);
  const remotes = outlineOf(context).remotes.map(remoteRow);
  const times = remotes.flatMap(({ lastFetch }) => lastFetch ?? []);
  const checkedOut = (knowledge.ask('worktrees') ?? []).flatMap(({ files }) =>
    files && typeof files === 'object' ? files.submodules.map(repo.configSources.realPath) : [],
  );
  const stored = knowledge.ask('storedSubmodules') ?? [];
  const unlisted = knowledge.failure('storedSubmodules');
  return {
    path,
    kind: kindOf(context),
    commonDir: repo.location.commonDir,
    branch: repo.head.ref && shortName(repo.head.ref),
    situation: { code, label, tone, summary },
    pushUrls: pushUrlsOf(context),
    remotes,
    lastFetch: times.length > 0 ? Math.min(...times) : null,
    work: unlisted ? { ...work, doubts: [...work.doubts, unlisted] } : work,
    submodules: [...new Set([...checkedOut, ...stored])].filter((each) => each !== path),
  };
}

/* What a plain pull and a plain push would do on a branch, by the previews' own rules. */
import { say } from '../../explain/reasons.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { Knowledge } from '../../model/knowledge.ts';
import { isBadNews, type Preview, previewOf } from '../../model/preview.ts';
import type { Reason } from '../../model/reason.ts';
import { shortName } from '../../model/refname.ts';
import type { Result, Update } from '../../model/update.ts';
import { worktreeOf } from './subject.ts';
import { commits } from './wording.ts';

export interface Verdict {
  /** null: not known. */
  ok: boolean | null;
  summary: string;
}

const CLEAN = { staged: [], unstaged: [], untracked: [], unmerged: [] };

/** The same knowledge, with another worktree's files in the place of this one's; null for a clean checkout. */
function withFilesOf(knowledge: Knowledge, worktree: string | null): Knowledge {
  const files = (): unknown => (worktree === null ? CLEAN : knowledge.ask('changesIn', worktree));
  const ask = (...question: Parameters<Knowledge['ask']>): unknown =>
    question[0] === 'workTree' ? files() : knowledge.ask(...question);
  return new Proxy(knowledge, { get: (target, key) => (key === 'ask' ? ask : Reflect.get(target, key)) });
}

/** The context as git would see it with this branch checked out. */
export function asCheckedOut(context: Context, ref: string, oid: string | null): Context {
  const { repo, knowledge } = context;
  if (ref === repo.head.ref) return context;
  const worktree = worktreeOf(context, ref);
  const operation = worktree === null ? null : knowledge.ask('operation', worktree);
  return {
    ...context,
    repo: { ...repo, head: { ref, oid }, unfinishedMerge: operation !== 'missing' && operation?.kind === 'merge' },
    knowledge: worktree === '' ? knowledge : withFilesOf(knowledge, worktree),
  };
}

function failureOf(preview: Preview): Verdict | null {
  if (!isBadNews(preview)) return null;
  const { refused, failures, updates, integration } = preview;
  const rejected = updates.find(({ result }) => result === 'rejected');
  const cause: Reason | undefined = refused ?? failures[0] ?? rejected?.verdict ?? integration?.why.at(-1);
  return { ok: false, summary: cause ? say(cause) : 'git fails.' };
}

function silenceOf({ places }: Preview): Verdict | null {
  const silent = places.find(({ error }) => error);
  return silent ? { ok: false, summary: `${silent.url.value} did not answer: ${silent.error}` } : null;
}

export function pullVerdict(context: Context): Verdict {
  const preview = previewOf(context, 'pull', []);
  const failure = silenceOf(preview) ?? failureOf(preview);
  if (failure) return failure;
  const { outcome = 'unknown', why = [], counts } = preview.integration ?? {};
  const conclusion = why.at(-1);
  if (outcome === 'fast-forward' && counts)
    return { ok: true, summary: `It fast-forwards by ${commits(counts.behind)}.` };
  return { ok: outcome === 'unknown' ? null : true, summary: conclusion ? say(conclusion) : 'Not known.' };
}

const EFFECTS: Partial<Record<Result, string>> = {
  create: 'creates',
  'fast-forward': 'fast-forwards',
  forced: 'overwrites',
  delete: 'deletes',
};

const effectOf = ({ result, dst, place }: Update): string =>
  `${EFFECTS[result]} ${shortName(dst ?? '')} on ${place.remote.name}`;

export function pushVerdict(context: Context): Verdict {
  const preview = previewOf(context, 'push', []);
  const failure = silenceOf(preview) ?? failureOf(preview);
  if (failure) return failure;
  const unknown = preview.updates.find(({ result }) => result === 'unknown');
  if (unknown) return { ok: null, summary: say(unknown.verdict) };
  const effects = preview.updates.filter(({ result }) => result !== 'up-to-date').map(effectOf);
  return { ok: true, summary: effects.length > 0 ? `It ${few(effects)}.` : 'There is nothing to push.' };
}

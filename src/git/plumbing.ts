import { decode } from '../model/bytes.ts';
import type { Config } from '../model/config/config.ts';
import type { CommitLine, ObjectType, WorkTreeChanges } from '../model/knowledge.ts';
import { pace } from '../model/pace.ts';
import type { Ref } from '../model/refs.ts';
import type { BrokenRef, Head } from '../model/repository.ts';
import { STRIDE } from '../model/work.ts';
import { type Git, outputOf } from './git.ts';

export interface GitObject {
  type: ObjectType;
  body: Buffer;
}

const lines = (text: string): string[] => text.split('\n').filter(Boolean);

/** Objects that are missing or unreadable are left out. */
export async function catObjects(git: Git, oids: readonly string[]): Promise<Map<string, GitObject>> {
  const objects = new Map<string, GitObject>();
  // git stops at a corrupt object, so each round resumes just after the one that it stopped at.
  for (let done = 0; done < oids.length; done++) {
    const ran = await git.look(['cat-file', '--batch'], { input: `${oids.slice(done).join('\n')}\n` });
    const { stdout } = ran;
    if (ran.status !== 0 && !oids.slice(done).some((oid) => ran.stderr.includes(oid))) outputOf(ran);
    for (let at = 0, end = stdout.indexOf('\n'); end >= 0; end = stdout.indexOf('\n', at), done++) {
      const [oid = '', type, size] = stdout.toString('latin1', at, end).split(' ');
      at = end + 1 + (size === undefined ? 0 : Number(size) + 1);
      if (at > stdout.length) break;
      if (size !== undefined) objects.set(oid, { type: type as ObjectType, body: stdout.subarray(end + 1, at - 1) });
      if ((done + 1) % STRIDE === 0 && pace.due) await pace.rest();
    }
  }
  return objects;
}

/** Hands over up to `limit` ancestors of the tips, newest first. It stops early at a missing commit. */
export async function listAncestors(
  git: Git,
  tips: readonly string[],
  limit: number,
  take: (oid: string, parents: string[]) => void,
): Promise<void> {
  let rest = '';
  await git.look(['rev-list', '--parents', '--ignore-missing', `--max-count=${limit}`, '--stdin'], {
    input: `${tips.join('\n')}\n`,
    // What the commit-graph holds has been read already, unless it is damaged.
    settings: [['core.commitGraph', 'false']],
    onOutput(chunk) {
      const complete = (rest + chunk.toString('latin1')).split('\n');
      rest = complete.pop() ?? '';
      for (const line of complete) {
        const [oid = '', ...parents] = line.split(' ');
        take(oid, parents);
      }
    },
  });
}

/**
 * The commits that the tips reach and the stops do not. git goes by dates, so it may list too many, but never too few.
 * null where a tip leads to no commit, or one is missing.
 */
export async function commitsBeyond(
  git: Git,
  tips: readonly string[],
  stops: readonly string[],
): Promise<Set<string> | null> {
  const input = [...stops.map((oid) => `^${oid}\n`), ...tips.map((oid) => `${oid}^{commit}\n`)].join('');
  const ran = await git.look(['rev-list', '--stdin'], { input, settings: [['core.warnAmbiguousRefs', 'false']] });
  return ran.status === 0 ? new Set(lines(ran.stdout.toString('latin1'))) : null;
}

export async function listRefs(
  git: Git,
): Promise<{ refs: Ref[]; broken: BrokenRef[]; checkedOut: Map<string, string> }> {
  const ran = await git.look(['for-each-ref', '--format=%(objectname)%09%(refname)%09%(symref)%09%(worktreepath)']);
  if (ran.status !== 0) outputOf(ran);
  const rows = lines(ran.stdout.toString('latin1')).map((line) => line.split('\t').map(decode));
  return {
    refs: rows.map(([oid = '', name = '', target]) => (target ? { name, oid, target } : { name, oid })),
    broken: [...ran.stderr.matchAll(/ignoring broken ref ([^ \r\n]+)/g)].map(([, name = '']) => ({
      name,
      kind: 'damaged',
    })),
    checkedOut: new Map(rows.flatMap(([, name = '', , path]) => (path ? [[name, path] as const] : []))),
  };
}

const MOST_REFLOG_ENTRIES = 2000;

/** The newest entries in the logs of these refs; none if git cannot list them. */
export async function reflogEntries(
  git: Git,
  refs: readonly string[],
): Promise<{ ref: string; at: number; message: string }[]> {
  if (refs.length === 0) return [];
  const format = ['--no-show-signature', '--date=unix', '--format=%gD %gs'];
  const { stdout } = await git.look(
    ['log', '--walk-reflogs', ...format, `--max-count=${MOST_REFLOG_ENTRIES}`, '--ignore-missing', '--stdin'],
    {
      input: `${refs.join('\n')}\n`,
    },
  );
  return Array.from(
    stdout.toString().matchAll(/^([^ \n]+)@\{(\d+)\} (.*)$/gm),
    ([, ref = '', seconds, message = '']) => ({
      ref,
      at: Number(seconds) * 1000,
      message,
    }),
  );
}

/** For commands that answer "there is none" with status 1. Any other failure is an error. */
async function firstLine(git: Git, args: readonly string[]): Promise<string | null> {
  const ran = await git.look(args);
  return ran.status === 1 ? null : (lines(outputOf(ran))[0] ?? null);
}

export const symbolicTarget = (git: Git, name: string): Promise<string | null> =>
  firstLine(git, ['symbolic-ref', '--quiet', name]);

export async function resolveRevision(git: Git, expression: string): Promise<string | null> {
  // Whatever stops rev-parse, such as an @{upstream} that is not set, stops a push of the same words too.
  const { status, stdout } = await git.look(['rev-parse', '--quiet', '--verify', '--end-of-options', expression]);
  return (status === 0 && /^[0-9a-f]+$/m.exec(stdout.toString())?.[0]) || null;
}

export async function readHead(git: Git): Promise<Head> {
  const [ref, oid] = await Promise.all([symbolicTarget(git, 'HEAD'), resolveRevision(git, 'HEAD')]);
  return { ref, oid };
}

export const forkPoint = (git: Git, ref: string, head: string): Promise<string | null> =>
  firstLine(git, ['merge-base', '--fork-point', '--end-of-options', ref, head]);

/** The commits that a rebase picks: no merges, and none whose change the upstream already has. */
export async function commitsToReplay(git: Git, upstream: string, head: string): Promise<CommitLine[]> {
  const options = ['--reverse', '--topo-order', '--no-merges', '--cherry-pick', '--right-only', '--format=:%H %s'];
  const output = outputOf(await git.look(['rev-list', ...options, `${upstream}...${head}`]));
  return [...output.matchAll(/^:(\w+) ([^\n]*)/gm)].map(([, oid = '', subject = '']) => ({ oid, subject }));
}

/** An empty `from` stands for no files at all. */
export async function changedPaths(git: Git, from: string, to: string): Promise<string[]> {
  const ran = await git.look(
    from
      ? ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to]
      : ['ls-tree', '-r', '-z', '--name-only', '--full-tree', to],
  );
  return outputOf(ran).split('\0').filter(Boolean);
}

/** git status would pipe a touched file through its clean filter, which is a program that the config names. */
export const withoutFilters = (config: Config): (readonly [string, string])[] =>
  config
    .subsections('filter')
    .flatMap((name) => ['clean', 'process', 'required'].map((key) => [`filter.${name}.${key}`, ''] as const));

export const STATUS = ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all'];

export async function workTreeChanges(git: Git, config: Config): Promise<WorkTreeChanges> {
  const ran = await git.look([...STATUS, '--ignore-submodules=all'], { settings: withoutFilters(config) });
  return changesInStatus(outputOf(ran));
}

export function changesInStatus(output: string): WorkTreeChanges {
  const rows = output.split('\0');
  const paths = (code: RegExp): string[] => rows.filter((row) => code.test(row)).map((row) => row.slice(3));
  return {
    staged: paths(/^[MTAD]/),
    unstaged: paths(/^.[MTAD]/),
    untracked: paths(/^\?\?/),
    unmerged: paths(/^(U.|.U|AA|DD)/),
  };
}

/** Where this git keeps its system config, which depends on how it was built. */
export async function systemConfigPath(git: Git): Promise<string | null> {
  const ran = await git.run(['config', '--system', '--no-includes', '--list', '--show-origin', '-z']);
  // git names the file in a complaint too: that it is missing, unreadable or bad. Reading it then tells which.
  const named = /^file:([^\0]*)/.exec(ran.stdout.toString()) ?? /config file '(.*)'|in file (.*)/.exec(ran.stderr);
  return named?.[1] ?? named?.[2] ?? null;
}

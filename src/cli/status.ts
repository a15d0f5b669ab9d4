/* `refscope status`: the situation of branches, and the ways out. */

import { closest } from 'fastest-levenshtein';
import { baseOf } from '../advice/base.ts';
import { type Status, statusOf } from '../advice/situations/situation.ts';
import { wayJson, waysLines } from '../advice/way-text.ts';
import { distanceWords } from '../explain/status.ts';

import { branchOf, fetchRemoteOf, pushRemoteOf, requireSoundBranchSettings } from '../model/branch.ts';
import type { Context } from '../model/context.ts';
import { type Endpoint, endpointsOf } from '../model/live.ts';
import { Problem } from '../model/problem.ts';
import { HEADS, shortName } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { BLANK, bad, dim, good, type Line, line, plural, strong } from '../text/span.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { open } from './commands.ts';
import { BAD_NEWS, FINE, printJson, printLines } from './output.ts';

/** Also the one that has no commit yet, and any that is damaged. */
function everyBranch({ refs, brokenRefs, head }: Repository): string[] {
  const names = [...refs.under(HEADS), ...brokenRefs].map(({ name }) => name);
  return [...new Set([...names, head.ref ?? ''])].filter((name) => name.startsWith(HEADS)).sort();
}

function requireBranch(repo: Repository, word: string): string | null {
  if (word === 'HEAD') return null;
  const all = everyBranch(repo);
  const ref = [HEADS + word, word].find((name) => all.includes(name));
  if (ref) return ref;
  const next = all.length > 0 ? `Did you mean ${closest(word, all.map(shortName))}?` : 'There are no branches here.';
  throw new Problem('usage', `There is no branch named "${word}".`, next);
}

/** Everywhere that these branches pull from, push to or are based on. */
export function endpointsFor(context: Context, refs: readonly (string | null)[]): Endpoint[] {
  const { repo, remotes } = context;
  const branches = refs.map((ref) => ref ?? repo.head.ref).map((ref) => (ref === null ? null : branchOf(repo, ref)));
  const choices = branches.flatMap((branch) => [fetchRemoteOf(context, branch), pushRemoteOf(context, branch)]);
  const used = choices.flatMap(({ value, why }) =>
    why.setting && value !== '.' ? remotes.get(value) : remotes.find(value),
  );
  const bases = [baseOf(context)?.remote, remotes.find('upstream')];
  return [...new Set([...used, ...bases])].flatMap((remote) => (remote ? endpointsOf(remote) : []));
}

export function statusJson(repo: Repository, statuses: readonly Status[]): object {
  const branches = statuses.map(({ name, pull, push, base, onlyHere, merged, code, summary, evidence, ways }) => ({
    name,
    pull,
    push,
    base,
    onlyHere,
    merged,
    situation: code,
    summary,
    evidence,
    ways: ways.map((way) => wayJson(repo, way)),
  }));
  return { version: 1, branches };
}

function verdictLine(command: string, { ok, summary }: Status['pull']): Line {
  return line(
    dim(`${command}  `),
    ok === null ? dim('unknown') : ok ? good('works  ') : bad('fails  '),
    '  ',
    dim(summary),
  );
}

function baseLine({ base, onlyHere }: Status): Line[] {
  if (!base || base.ahead === null || base.behind === null) return [];
  const words = distanceWords({ state: 'counted', ahead: base.ahead, behind: base.behind, cutOff: false });
  const unpublished = onlyHere ? `; ${plural(onlyHere, 'commit')} only here` : '';
  return [line(dim(`base  ${words} ${shortName(base.ref)}${unpublished}`))];
}

function statusLines(repo: Repository, status: Status): Line[] {
  const { name, label, tone, summary, evidence, ways } = status;
  return [
    line(strong(name ?? 'HEAD'), '  ', { text: label, tone }),
    line(summary),
    ...evidence.map((sentence) => line(dim(`  ${sentence}`))),
    BLANK,
    ...waysLines(repo, ways),
    ...(ways.length > 0 ? [BLANK] : []),
    verdictLine('pull', status.pull),
    verdictLine('push', status.push),
    ...baseLine(status),
    BLANK,
  ];
}

export async function status(invocation: Invocation): Promise<number> {
  const { flags, operands, command } = invocation;
  if (flags.has('all') && operands.length > 0) throw usageProblem('Give either branches or --all.', command);
  const { context, settle, check } = await open(invocation);
  const { repo } = context;
  requireSoundBranchSettings(repo);
  const named = operands.length > 0 ? operands.map((word) => requireBranch(repo, word)) : [null];
  const refs = flags.has('all') ? [...(repo.head.ref === null ? [null] : []), ...everyBranch(repo)] : named;
  await check(endpointsFor(context, refs));

  const now = Date.now();
  const known = new Map<string | null, Status>();
  const statuses = await settle(() =>
    refs.map((ref) => {
      const found = known.get(ref) ?? statusOf(context, ref, now);
      if (!found.pending) known.set(ref, found);
      return found;
    }),
  );
  if (flags.has('json')) printJson(statusJson(repo, statuses));
  else printLines(statuses.flatMap((each) => statusLines(repo, each)));
  return statuses.some(({ pull, push }) => pull.ok === false || push.ok === false) ? BAD_NEWS : FINE;
}

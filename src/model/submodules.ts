/* When git goes on into a submodule. What it does there is another repository's business, so it is only named. */

import { type CommandLine, type GitCommand, isOn, lastFlag } from './command-line.ts';
import { type Entry, parseBoolean } from './config/config.ts';
import type { Context } from './context.ts';
import { changesDepth } from './fetch/shallow.ts';
import { few } from './few.ts';
import { neighbourAt, repositoryAt, tipsOf } from './neighbour.ts';
import type { Neighbour, Submodules } from './questions/disk.ts';
import { because, type Reason, Refusal } from './reason.ts';
import { REMOTES } from './refname.ts';
import type { Update } from './update.ts';
import { changesRef } from './update.ts';

interface Recursion {
  /** `yes`, `no`, or git's own word for something between. */
  mode: string;
  /** The flag or key that decides. */
  name: string;
  setting: Entry | null;
}

const ON_DEMAND: Recursion = { mode: 'on-demand', name: 'fetch.recursesubmodules', setting: null };

function modeOf(text: string): string {
  const on = parseBoolean(text);
  return on === null ? text : on ? 'yes' : 'no';
}

const setBy = (setting: Entry | undefined): Recursion | undefined =>
  setting && { mode: setting.bare ? 'yes' : modeOf(setting.value), name: setting.key, setting };

/** The flag wins; else the later of `submodule.recurse` and the command's own key. */
function recursionOf({ repo }: Context, command: GitCommand, line: CommandLine): Recursion | undefined {
  const flag = lastFlag(line, 'recurse-submodules');
  if (flag) return { mode: modeOf(flag.value ?? String(flag.on)), name: '--recurse-submodules', setting: null };
  const own = command === 'pull' ? null : `${command}.recursesubmodules`;
  return setBy(repo.config.entries.findLast(({ key }) => key === 'submodule.recurse' || key === own));
}

/** Where nothing decides for all of them, each submodule may have a setting of its own. */
function ownRecursion({ repo }: Context, { gitmodules }: Submodules, path: string): Recursion {
  const names = gitmodules.subsections('submodule');
  const name = names.find((each) => gitmodules.raw(`submodule.${each}.path`).at(-1)?.value === path) ?? path;
  const key = `submodule.${name}.fetchrecursesubmodules`;
  return setBy(repo.config.raw(key).at(-1) ?? gitmodules.raw(key).at(-1)) ?? ON_DEMAND;
}

const folderOf = ({ repo }: Context, path: string): string => `${repo.location.workTree}/${path}`;
const submoduleAt = (context: Context, path: string): Neighbour | null =>
  repositoryAt(context, folderOf(context, path));

/** Even one that cannot be read: git then fails on it. */
const isCheckedOut = (context: Context, path: string): boolean =>
  Boolean(context.knowledge.ask('neighbour', folderOf(context, path), ''));

function allReached({ knowledge }: Context, { id }: Neighbour, tips: string, oids: string[]): boolean {
  const reached = knowledge.ask('reachedAt', id, tips, ...oids);
  return oids.every((oid) => reached?.has(oid));
}

/** A submodule's HEAD counts, since it is usually detached. */
function holdsAll(context: Context, submodule: Neighbour, oids: string[]): boolean {
  const { refs, head } = submodule.repo;
  return allReached(context, submodule, `${tipsOf(refs)} ${head.oid ?? ''}`, oids);
}

/** By path, the submodule commits that a fetch brings word of. null where its commits cannot be looked at. */
function fetchedMoves(context: Context, updates: readonly Update[]): Map<string, string[]> | null {
  const { repo, knowledge } = context;
  const moves = new Map<string, string[]>();
  const news = updates.filter(({ newOid, result }) => newOid && result !== 'up-to-date');
  for (const place of new Set(news.map((update) => update.place))) {
    const tips = [...new Set(news.flatMap((update) => (update.place === place ? (update.newOid ?? []) : [])))];
    const allHere = tips.filter((oid) => !knowledge.ask('object', oid)).length === 0;
    const id = allHere ? '' : neighbourAt(context, place)?.id;
    const found = id === undefined ? id : knowledge.ask('submoduleMoves', id, tips.join(' '), tipsOf(repo.refs));
    if (!found) return null;
    for (const [path, oids] of found) moves.set(path, [...(moves.get(path) ?? []), ...oids]);
  }
  return moves;
}

const named = (rule: 'recurses' | 'may-recurse', { name, setting }: Recursion, paths: string[]): Reason[] =>
  paths.length > 0 ? [because(rule, [name, few(paths)], setting)] : [];

function fetchRecursion(context: Context, line: CommandLine, updates: readonly Update[]): Reason[] {
  const chosen = recursionOf(context, 'fetch', line);
  if (chosen?.mode === 'no' || isOn(line, 'porcelain') || isOn(line, 'negotiate-only')) return [];
  // Which commits such a fetch brings is not modelled, so neither is where they lead.
  if (chosen && changesDepth(line)) return [because('not-modelled', [chosen.name], chosen.setting)];
  const submodules = context.knowledge.ask('submodules', ...(chosen?.mode === 'yes' ? ['regardless'] : []));
  if (!submodules) return [];
  const general = chosen ?? setBy(submodules.gitmodules.raw(ON_DEMAND.name).at(-1));
  const recursionAt = (path: string): Recursion => general ?? ownRecursion(context, submodules, path);
  const present = submodules.paths.filter((path) => recursionAt(path).mode !== 'no' && isCheckedOut(context, path));
  const always = present.filter((path) => recursionAt(path).mode === 'yes');
  if (always[0]) return named('recurses', recursionAt(always[0]), always);
  if (present.length === 0 && !submodules.stored) return [];

  const moves = fetchedMoves(context, updates);
  if (!moves) return named('may-recurse', general ?? ON_DEMAND, present);
  const lacking = [...moves].filter(([path, oids]) => {
    if (recursionAt(path).mode === 'no') return false;
    const submodule = submoduleAt(context, path);
    // One that is not checked out is fetched all the same, if the git directory keeps it.
    return submodule ? !holdsAll(context, submodule, oids) : submodules.stored || present.includes(path);
  });
  return named(
    'recurses',
    general ?? ON_DEMAND,
    lacking.map(([path]) => path),
  );
}

/** Told to recurse, a pull also checks each submodule out afresh. */
function pullRecursion(context: Context, line: CommandLine): Reason[] {
  const chosen = recursionOf(context, 'pull', line);
  if (!chosen || chosen.mode === 'no' || isOn(line, 'dry-run')) return [];
  return named('recurses', chosen, context.knowledge.ask('submodules', 'regardless')?.paths ?? []);
}

interface Move {
  path: string;
  submodule: Neighbour;
  oids: string[];
}

/** What the pushed history sets each checked-out submodule to. */
function pushedMoves(context: Context, updates: readonly Update[]): Move[] {
  const { repo, knowledge } = context;
  const tips = [...new Set(updates.flatMap(({ newOid }) => newOid ?? []))].join(' ');
  if (!tips || !knowledge.ask('submodules', 'regardless')?.paths.length) return [];
  const known = tipsOf(repo.refs, `${REMOTES}${updates[0]?.place.remote.name}/`);
  return [...(knowledge.ask('submoduleMoves', '', tips, known) ?? [])].flatMap(([path, oids]) => {
    const submodule = submoduleAt(context, path);
    return submodule ? [{ path, submodule, oids }] : [];
  });
}

/** The submodules that have those commits, while their remotes are not known to. */
function unpushed(context: Context, moves: readonly Move[]): string[] {
  const waiting = moves.filter(({ submodule, oids }) => {
    const pushed = tipsOf(submodule.repo.refs, REMOTES);
    return pushed !== '' && holdsAll(context, submodule, oids) && !allReached(context, submodule, pushed, oids);
  });
  return waiting.map(({ path }) => path);
}

/** Where git is not told to look, it sends a commit that nobody else can check out. */
export function submodulesLeftBehind(context: Context, line: CommandLine, updates: readonly Update[]): Reason[] {
  if ((recursionOf(context, 'push', line)?.mode ?? 'no') !== 'no' || !context.knowledge.ask('submodules')) return [];
  const waiting = pushedMoves(context, updates.filter(changesRef)).filter(
    ({ submodule, oids }) =>
      holdsAll(context, submodule, oids) && !allReached(context, submodule, tipsOf(submodule.repo.refs, REMOTES), oids),
  );
  return waiting.length > 0 ? [because('submodule-left-behind', [few(waiting.map(({ path }) => path))])] : [];
}

export function requireSubmodulesPushed(context: Context, line: CommandLine, updates: readonly Update[]): void {
  const chosen = recursionOf(context, 'push', line);
  if (!chosen || chosen.mode === 'no') return;
  const moves = pushedMoves(context, updates);
  for (const { path, submodule, oids } of moves) {
    const objects = oids.map((oid) => context.knowledge.ask('objectAt', submodule.id, oid));
    const odd = objects.find((object) => object && object.type !== 'commit');
    if (odd) throw new Refusal('submodule-needs-commit', [path, odd.type], chosen.setting);
  }
  const paths = chosen.mode === 'check' ? unpushed(context, moves) : [];
  if (paths.length > 0) throw new Refusal('submodule-unpushed', [few(paths)], chosen.setting);
}

function pushRecursion(context: Context, line: CommandLine, updates: readonly Update[]): Reason[] {
  const chosen = recursionOf(context, 'push', line);
  if (!chosen || chosen.mode === 'no' || chosen.mode === 'check') return [];
  // This repository's own refs are then not pushed at all.
  if (chosen.mode.startsWith('only')) return [because('not-modelled', [chosen.name], chosen.setting)];
  return named('recurses', chosen, unpushed(context, pushedMoves(context, updates)));
}

/** Names the recursion, where a submodule is affected. */
export function recursionInPlay(
  context: Context,
  command: GitCommand,
  line: CommandLine,
  updates: readonly Update[],
): Reason[] {
  if (command === 'push') return pushRecursion(context, line, updates);
  const checkouts = command === 'pull' ? pullRecursion(context, line) : [];
  return checkouts.length > 0 ? checkouts : fetchRecursion(context, line, updates);
}

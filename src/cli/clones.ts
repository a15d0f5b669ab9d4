/* The port for many repositories, wired to the real disk and the real git. */

import { resolve } from 'node:path';
import type { Stop } from '../advice/scan/list.ts';
import { askAhead, type Row, rowOf, unreadRow } from '../advice/scan/row.ts';
import { workOf } from '../advice/scan/work.ts';
import { problemText } from '../explain/places.ts';
import type { Environment } from '../model/config/environment.ts';
import { MOST_CONNECTIONS } from '../model/limit.ts';
import type { LiveRefs } from '../model/live.ts';
import { endpointsOf } from '../model/live.ts';
import { pace } from '../model/pace.ts';
import { isProblem, messageOf } from '../model/problem.ts';
import { realPath, statOf } from '../reader/files.ts';
import type { Compare } from '../reader/scan/compare.ts';
import { gitAt, gitForMany, readExactly } from '../reader/scan/open.ts';
import { type Subfolders, walk } from '../reader/scan/walk.ts';
import type { Clones, Search } from '../store/clones/port.ts';
import type { Attempt } from '../store/ports.ts';
import type { Invocation } from './arguments.ts';
import { usageProblem } from './arguments.ts';
import { type Reading, readingOf } from './reading.ts';
import { Comparer } from './thread/comparer.ts';
import { workspaceOn } from './workspace.ts';

export async function clonesFrom(directory: string, env: Environment, timeoutMs: number): Promise<Clones> {
  const shared = await gitForMany(directory, env);
  const answers = new Map<string, LiveRefs>();

  async function open(path: string, comparing?: Compare): Promise<Reading> {
    const git = gitAt(shared, path);
    const reading = readingOf(git, await readExactly(git), timeoutMs, () => {}, comparing);
    reading.context.live = answers.get(path) ?? reading.context.live;
    return reading;
  }

  async function look(path: string, asking?: Attempt | null, comparing?: Compare): Promise<Row> {
    try {
      const { context, settle, check } = await open(path, comparing);
      if (asking) {
        await check(
          context.remotes.all.flatMap((remote) => endpointsOf(remote).slice(0, 1)),
          asking.signal,
        );
        if (asking.signal.aborted) return look(path);
        answers.set(path, context.live);
      }
      const now = Date.now();
      await settle(() => askAhead(context));
      const work = await settle(() => workOf(context));
      return await settle(() => rowOf(context, path, work, now));
    } catch (error) {
      return unreadRow(path, isProblem(error) ? `${problemText(error)} ${error.next}` : messageOf(error));
    }
  }

  async function each(
    { roots, depth }: Search,
    visit: Parameters<Clones['each']>[1],
    signal?: AbortSignal,
    known?: Subfolders,
  ): Promise<Stop[]> {
    const sightings = walk(roots, depth, known);
    const stops: Stop[] = [];
    const work = async (): Promise<void> => {
      for (let next = sightings.next(); !next.done && !signal?.aborted; next = sightings.next()) {
        const { value } = next;
        if (value.kind === 'stop') stops.push({ path: value.path, why: value.why });
        else if (value.kind !== 'folder') await visit(value.path, value.kind === 'unreadable' ? value.why : undefined);
        if (pace.due) await pace.rest();
      }
    };
    await Promise.all(Array.from({ length: MOST_CONNECTIONS }, work));
    return stops;
  }

  return {
    each,
    look,
    scan(search, found, asking, signal) {
      const [seen, comparer] = [new Set<string>(), new Comparer()];
      const known: Subfolders = new Map();
      const comparing: Compare = async (survey) => {
        const compared = await comparer.compare(survey);
        for (const [path, names] of compared.subfolders) known.set(path, names);
        return compared;
      };
      // A submodule may lie deeper than the search goes, or only in the git directory.
      const visit = async (path: string, why?: string): Promise<void> => {
        if (seen.has(path)) return;
        seen.add(path);
        const row = why === undefined ? await look(path, asking, comparing) : unreadRow(path, why);
        found(row);
        for (const submodule of row.submodules) await visit(submodule);
      };
      return each(search, visit, signal, known).finally(() => comparer.stop());
    },
    forget: (path) => answers.delete(path),
    async consult(path, compute) {
      const { context, settle } = await open(path);
      return settle(() => compute(context));
    },
    workspace: (path) => workspaceOn(gitAt(shared, path), timeoutMs),
  };
}

/** The folders that the operands name, or else the current one. */
export function searchOf({ directory, depth, command }: Invocation, folders: readonly string[]): Search {
  const roots = (folders.length > 0 ? folders : ['.']).map((folder) => {
    const path = resolve(directory, folder);
    if (!statOf(path)?.isDirectory()) throw usageProblem(`There is no folder ${path}.`, command);
    return realPath(path);
  });
  return { roots, depth };
}

/** The folder that paths are shown from. */
export const folderOf = ({ directory }: Invocation, { roots: [first, second] }: Search): string =>
  first !== undefined && second === undefined ? first : realPath(directory);

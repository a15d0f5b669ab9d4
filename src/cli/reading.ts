import type { Git } from '../git/git.ts';
import { listRemote } from '../git/list-remote.ts';
import { type Context, contextOf } from '../model/context.ts';
import { Knowledge } from '../model/knowledge.ts';
import { type Endpoint, uniqueEndpoints } from '../model/live.ts';
import { Problem } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';
import { Inquirer } from '../reader/inquirer.ts';
import { readRepository } from '../reader/repository.ts';
import type { Compare } from '../reader/scan/compare.ts';

/** A repository read once, for a command that waits for whole answers. */
export interface Reading {
  git: Git;
  context: Context;
  /** Runs part of the model to completion. */
  settle<T>(compute: () => T): Promise<T>;
  /** Asks these endpoints, all at once, and puts their answers in the context. */
  check(endpoints: readonly Endpoint[], signal?: AbortSignal): Promise<void>;
}

export async function read(git: Git, timeoutMs: number, warn: (message: string) => void): Promise<Reading> {
  return readingOf(git, await readRepository(git), timeoutMs, warn);
}

export function readingOf(
  git: Git,
  repo: Repository,
  timeoutMs: number,
  warn: (message: string) => void,
  compare?: Compare,
): Reading {
  const context = contextOf(repo, new Knowledge());
  const inquirer = new Inquirer(git, repo, compare);
  return {
    git,
    context,
    async settle(compute) {
      const known = inquirer.graphFault;
      const result = await inquirer.settle(context.knowledge, compute);
      if (inquirer.graphFault !== known)
        warn(`The commit-graph was not used, because ${inquirer.graphFault}. git commit-graph write renews it.`);
      return result;
    },
    async check(endpoints, signal) {
      if (repo.version === null)
        throw new Problem('needs-git', '--check needs the git program.', 'Install git, or put it on PATH.');
      const asked = uniqueEndpoints(endpoints).map(
        async (endpoint) => [endpoint.key, await listRemote(git, endpoint, { timeoutMs, signal })] as const,
      );
      context.live = new Map(await Promise.all(asked));
    },
  };
}

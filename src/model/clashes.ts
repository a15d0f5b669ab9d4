/* Refs are paths, so one fetch or push cannot make both `a` and `a/b`. Which of them it makes depends on the git. */
import { because } from './reason.ts';
import { byName } from './refname.ts';
import { type Repository, usesReftable } from './repository.ts';
import type { Update } from './update.ts';
import { has } from './version.ts';
import { forEach, mapped, sorted, type Work } from './work.ts';

const foldersOf = (name: string): string[] => Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));

/** A set of new refs, which can tell what stands in a name's way. */
class Claims {
  private readonly names = new Set<string>();
  private readonly below = new Map<string, Set<string>>();

  add(name: string): void {
    this.names.add(name);
    for (const folder of foldersOf(name))
      this.below.set(folder, (this.below.get(folder) ?? new Set<string>()).add(name));
  }

  remove(name: string): void {
    this.names.delete(name);
    for (const folder of foldersOf(name)) this.below.get(folder)?.delete(name);
  }

  obstacleTo(name: string): string | undefined {
    return foldersOf(name).find((folder) => this.names.has(folder)) ?? this.below.get(name)?.values().next().value;
  }
}

/** Each name that is not made, with the one in its way. */
function* losers(names: readonly string[], batched: boolean): Work<Map<string, string>> {
  const claims = new Claims();
  const lost = new Map<string, string>();
  // One at a time, a ref gives way to those before it. In a batch, it gives way to any that has not given way yet.
  if (batched) yield* forEach(names, (name) => claims.add(name));
  yield* forEach(names, (name) => {
    const obstacle = claims.obstacleTo(name);
    if (obstacle === undefined) claims.add(name);
    else {
      claims.remove(name);
      lost.set(name, obstacle);
    }
  });
  return lost;
}

/** A server is taken to run the same git, and to keep its refs in files unless `repo` is its own. */
export function* withoutClashes(repo: Repository, updates: Update[], madeInRepo: boolean): Work<Update[]> {
  const batched = has(repo.version, 'batchedRefUpdates');
  const made = yield* mapped(updates, ({ result, dst }) =>
    result === 'create' && dst !== null ? { name: dst } : undefined,
  );
  const reftable = madeInRepo && usesReftable(repo);
  const inOrder = batched && !reftable ? yield* sorted(made, byName) : made;
  const lost = yield* losers(yield* mapped(inOrder, ({ name }) => name), batched);
  if (lost.size === 0) return updates;
  return yield* mapped(updates, (update): Update => {
    const obstacle = lost.get(update.dst ?? '');
    return obstacle
      ? { ...update, result: 'rejected', verdict: because('ref-in-the-way', [update.dst ?? '', obstacle]) }
      : update;
  });
}

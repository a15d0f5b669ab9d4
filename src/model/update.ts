import { type CommandLine, isOn } from './command-line.ts';
import type { Context } from './context.ts';
import type { Distance } from './knowledge.ts';
import { because, type Reason, Refusal } from './reason.ts';
import { type Direction, parseRefspec, type Refspec } from './refspec.ts';
import type { Remote } from './remote.ts';
import type { RemoteRefs } from './remote-refs.ts';
import { parseUrl } from './url.ts';
import { finished, forEach, type Work } from './work.ts';

export type Result = 'create' | 'fast-forward' | 'forced' | 'up-to-date' | 'delete' | 'rejected' | 'unknown';

export interface Verdict {
  result: Result;
  verdict: Reason;
  /** New against old: `ahead` commits are gained and `behind` lost. */
  distance: Distance | null;
}

/** What a fetch or push does to one ref. */
export interface Update extends Verdict {
  place: RemoteRefs;
  /** null for a deletion. */
  src: string | null;
  /** null for a fetch into FETCH_HEAD alone. */
  dst: string | null;
  oldOid: string | null;
  newOid: string | null;
  forMerge?: boolean;
  /** The rule that put this ref on the list. */
  cause: Reason;
}

export interface LeftOut {
  ref: string;
  why: Reason;
}

/** What a fetch or push works out. It is filled in step by step, so a refusal still has the steps before it. */
export interface Transfer {
  why: Reason[];
  places: RemoteRefs[];
  refspecs: Refspec[];
  updates: Update[];
  leftOut: LeftOut[];
  /** Side effects and doubts that are not rows. */
  notes: Reason[];
  /** Why git gives up on one of several remotes or URLs. */
  failures: Reason[];
}

export const emptyTransfer = (): Transfer => ({
  why: [],
  places: [],
  refspecs: [],
  updates: [],
  leftOut: [],
  notes: [],
  failures: [],
});

export function verdict(result: Result, why: Reason, distance: Distance | null = null): Verdict {
  return { result, verdict: why, distance };
}

/** Field by field, since a spread makes each of what may be 100,000 rows several times as large and as slow. */
export function updateOf(
  { result, verdict: why, distance }: Verdict,
  { place, src, dst, oldOid, newOid, forMerge, cause }: Omit<Update, keyof Verdict>,
): Update {
  return { result, verdict: why, distance, place, src, dst, oldOid, newOid, forMerge, cause };
}

export const LEVEL = verdict('up-to-date', because('same-commit'));

/** The verdict where counts could not be had, other than for a missing commit. */
export function uncounted(distance: Distance): Verdict {
  return verdict(
    'unknown',
    distance.state === 'unknown' ? because('uncounted', [distance.why]) : because('counting'),
    distance,
  );
}

export const rejected = (update: Update, why: Reason): Update => ({ ...update, result: 'rejected', verdict: why });

/** Whether the row is known to write or delete a ref. */
export const changesRef = ({ dst, result }: Update): boolean =>
  dst !== null && result !== 'rejected' && result !== 'up-to-date' && result !== 'unknown';

export interface Sifted {
  /** The rows that are not simply up to date, or that a pull would merge. */
  notable: Update[];
  quiet: Update[];
  byResult: Partial<Record<Result, Update[]>>;
}

const sifts = new WeakMap<readonly Update[], Sifted>();

/** Of very many rows few are notable, so they are picked out once. The list must not change afterwards. */
export function* sifting(updates: readonly Update[]): Work<Sifted> {
  const known = sifts.get(updates);
  if (known) return known;
  const found: Sifted = { notable: [], quiet: [], byResult: {} };
  yield* forEach(updates, (row) => {
    (row.result === 'up-to-date' && !row.forMerge ? found.quiet : found.notable).push(row);
    found.byResult[row.result] ??= [];
    found.byResult[row.result]?.push(row);
  });
  sifts.set(updates, found);
  return found;
}

export const sifted = (updates: readonly Update[]): Sifted => finished(sifting(updates));

export const withResult = (updates: readonly Update[], result: Result): Update[] =>
  sifted(updates).byResult[result] ?? [];

/** Rejects each row that is not settled already, unless it is spared. */
export function rejectingAll(updates: Update[], why: Reason, spared = (_update: Update): boolean => false): Update[] {
  return updates.map((update) =>
    update.result === 'rejected' || update.result === 'up-to-date' || spared(update) ? update : rejected(update, why),
  );
}

/** With `--atomic`, one rejection stops every change. */
export function allOrNothing(updates: Update[], spared?: (update: Update) => boolean): Update[] {
  return updates.some(({ result }) => result === 'rejected')
    ? rejectingAll(updates, because('atomic'), spared)
    : updates;
}

export function refspecOrRefuse({ repo }: Context, text: string, direction: Direction): Refspec {
  const spec = parseRefspec(text, direction, repo.oidLength);
  if (!spec.valid) throw new Refusal('invalid-refspec', [text, spec.fault.cause]);
  return spec;
}

export function refuseTogether(line: CommandLine, pairs: readonly (readonly [string, string])[]): void {
  const clash = pairs.find((pair) => pair.every((name) => isOn(line, name)));
  if (clash) throw new Refusal('flags-clash', [`--${clash[0]}`, `--${clash[1]}`]);
}

/** Given the name of a remote that has settings but no URL, git tries the name itself as one. */
export function namedRemote({ remotes, knowledge }: Context, name: string): Remote {
  const remote = remotes.get(name);
  if (remote.urls.length > 0 || remote.vcs) return remote;
  const url = remotes.rewrite(name, 'fetch');
  if (parseUrl(url.value).transport === 'path' && knowledge.ask('pathExists', url.value) === false) return remote;
  const pushUrls = remote.pushUrls.length > 0 ? remote.pushUrls : [remotes.rewrite(name, 'push')];
  return { ...remote, urls: [url], pushUrls };
}

/** Stops where there is plainly nothing to connect to. */
export function requireReachable({ knowledge }: Context, remote: Remote, urls: Remote['urls']): void {
  if (urls.length === 0) throw new Refusal('no-url', [remote.name]);
  for (const { value } of urls) {
    const { transport } = parseUrl(value);
    if (transport === 'rsync') throw new Refusal('rsync', [value]);
    if (
      remote.source === 'url' &&
      transport === 'path' &&
      value !== '.' &&
      knowledge.ask('pathExists', value) === false
    ) {
      throw new Refusal('no-such-repository', [remote.name]);
    }
  }
}

import { badValue, type Entry } from './config/config.ts';
import type { Context } from './context.ts';
import { because, type Decided, type Reason } from './reason.ts';
import { HEADS } from './refname.ts';
import type { Repository } from './repository.ts';
import { has } from './version.ts';

/** A branch's own settings. */
export interface Branch {
  name: string;
  ref: string;
  remote: Entry | undefined;
  merge: readonly Entry[];
  pushRemote: Entry | undefined;
}

export const PUSH_DEFAULTS = ['simple', 'current', 'upstream', 'matching', 'nothing'] as const;
export type PushDefault = (typeof PUSH_DEFAULTS)[number];

export function branchOf({ config }: Repository, ref: string): Branch {
  const name = ref.slice(HEADS.length);
  return {
    name,
    ref,
    remote: config.last(`branch.${name}.remote`),
    merge: config.list(`branch.${name}.merge`),
    pushRemote: config.last(`branch.${name}.pushremote`),
  };
}

/** null when HEAD is detached. */
export function currentBranch(repo: Repository): Branch | null {
  return repo.head.ref?.startsWith(HEADS) ? branchOf(repo, repo.head.ref) : null;
}

/** git ignores `merge` lines unless the branch also has a remote. */
export function mergeLinesOf(branch: Branch | null): readonly Entry[] {
  return branch?.remote ? branch.merge : [];
}

/** The remote that a plain `git fetch` or `git pull` uses from this branch. */
export function fetchRemoteOf({ repo, remotes }: Context, branch: Branch | null): Decided<string> {
  if (branch?.remote) {
    return {
      value: branch.remote.value,
      why: because('branch-remote', [branch.name, branch.remote.value], branch.remote),
    };
  }
  const [only, second] = remotes.configuredNames;
  if (only !== undefined && second === undefined && has(repo.version, 'onlyRemoteIsDefault')) {
    return { value: only, why: because('only-remote', [only]) };
  }
  return { value: 'origin', why: because('origin-by-default') };
}

/** The remote that a plain `git push` uses from this branch. */
export function pushRemoteOf(context: Context, branch: Branch | null): Decided<string> {
  if (branch?.pushRemote) {
    const { value } = branch.pushRemote;
    return { value, why: because('branch-push-remote', [branch.name, value], branch.pushRemote) };
  }
  const setting = context.repo.config.last('remote.pushdefault');
  if (setting) return { value: setting.value, why: because('remote-push-default', [setting.value], setting) };
  return fetchRemoteOf(context, branch);
}

/** Why git gives up, where it fell back on a default remote that has no `url`. */
export function deadEnd({ remotes }: Context, choice: Decided<string>): Reason | null {
  const remote = remotes.find(choice.value);
  if (choice.why.setting || remote?.urls.length || remote?.vcs) return null;
  return remote ? because('no-url', [remote.name]) : because('no-default-remote');
}

export function pushDefaultOf({ config }: Repository): Decided<PushDefault> {
  let decided: Decided<PushDefault> = { value: 'simple', why: because('push-default', ['simple']) };
  for (const entry of config.list('push.default')) {
    const value = PUSH_DEFAULTS.find((mode) => mode === (entry.value === 'tracking' ? 'upstream' : entry.value));
    if (!value) throw badValue(entry, `one of ${PUSH_DEFAULTS.join(', ')}`);
    decided = { value, why: because('push-default', [value], entry) };
  }
  return decided;
}

/** Throws the Problem that git would stop with, so that no later look at one branch can. */
export function requireSoundBranchSettings(repo: Repository): void {
  pushDefaultOf(repo);
  const bare = repo.config.entries.find(
    ({ bare, key }) => bare && /^(branch\..*\.(remote|pushremote|merge)|remote\.pushdefault)$/s.test(key),
  );
  if (bare) throw badValue(bare, 'a name');
}

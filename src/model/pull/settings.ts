import { currentBranch } from '../branch.ts';
import { type CommandLine, lastFlag } from '../command-line.ts';
import { parseBoolean } from '../config/config.ts';
import { because, type Decided, Refusal } from '../reason.ts';
import type { Repository } from '../repository.ts';

export type FastForward = 'allowed' | 'only' | 'never';

/** How a pull may join histories. null where nothing says, which git treats differently from any choice. */
export interface PullSettings {
  rebase: Decided<boolean> | null;
  ff: Decided<FastForward> | null;
}

function rebaseOf(repo: Repository, line: CommandLine): Decided<boolean> | null {
  const flag = lastFlag(line, 'rebase');
  const branch = currentBranch(repo);
  const setting = flag
    ? undefined
    : ((branch && repo.config.raw(`branch.${branch.name}.rebase`).at(-1)) ?? repo.config.raw('pull.rebase').at(-1));
  const text = flag ? (flag.value ?? String(flag.on)) : setting?.bare ? 'true' : setting?.value;
  if (text === undefined) return null;
  const name = setting?.key ?? '--rebase';
  const value = /^(m|merges|i|interactive)$/.test(text) || parseBoolean(text);
  if (value === null) throw new Refusal('bad-value', [name, text], setting);
  return { value, why: because(value ? 'pull-rebases' : 'pull-merges', [name, text], setting) };
}

export function configuredFastForward({ config }: Repository, key: string): Decided<FastForward> | null {
  const setting = config.raw(key).at(-1);
  if (!setting) return null;
  const allowed = setting.bare || parseBoolean(setting.value);
  const value = allowed === null ? 'only' : allowed ? 'allowed' : 'never';
  if (allowed === null && setting.value !== 'only') {
    if (key === 'merge.ff') return null;
    throw new Refusal('bad-value', [key, setting.value], setting);
  }
  return { value, why: because('pull-ff', [key, value], setting) };
}

export function pullSettings(repo: Repository, line: CommandLine): PullSettings {
  const flag = lastFlag(line, 'ff', 'ff-only');
  let ff = flag ? null : configuredFastForward(repo, 'pull.ff');
  if (flag) {
    const value = flag.name === 'ff-only' ? 'only' : flag.on ? 'allowed' : 'never';
    ff = { value, why: because('pull-ff', [`--${flag.on ? '' : 'no-'}${flag.name}`, value]) };
  } else if (ff?.value === 'only' && lastFlag(line, 'rebase')) {
    // Asking for a merge or rebase on the command line overrides pull.ff=only.
    ff = { value: 'allowed', why: because('flag-overrides-ff-only', [], ff.why.setting) };
  }
  return { rebase: rebaseOf(repo, line), ff };
}

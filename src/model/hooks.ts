/* Hooks are programs, so what they will say cannot be known. A preview names those that could refuse. */

import { type CommandLine, type GitCommand, isOn, lastFlag } from './command-line.ts';
import { type Entry, parseBoolean } from './config/config.ts';
import type { Context } from './context.ts';
import { here } from './neighbour.ts';
import type { Outcome } from './pull/plan.ts';
import { recorded } from './push/record.ts';
import type { Neighbour } from './questions/disk.ts';
import { because, type Reason } from './reason.ts';
import type { Repository } from './repository.ts';
import { changesRef, sifted, type Update } from './update.ts';
import { has } from './version.ts';
import type { Work } from './work.ts';

export interface Hook {
  /** Its file, or the section of the config that sets it up. */
  where: string;
  setting: Entry | null;
}

function configuredHook({ config, version }: Repository, event: string): Hook | null {
  if (!has(version, 'configuredHooks')) return null;
  const isOff = (name: string): boolean => {
    const enabled = config.raw(`hook.${name}.enabled`).at(-1);
    return enabled !== undefined && !enabled.bare && parseBoolean(enabled.value) === false;
  };
  for (const name of config.subsections('hook')) {
    // An empty value clears the events before it.
    const setting = config.raw(`hook.${name}.event`).findLast(({ value }) => value === event || value === '');
    if (setting?.value && !isOff(name) && !isOff(event)) return { where: `hook.${name}`, setting };
  }
  return null;
}

export function hookOf({ knowledge }: Context, owner: Neighbour, name: string): Hook | null {
  const file = knowledge.ask('hookFile', owner.id, name);
  return file ? { where: file, setting: null } : configuredHook(owner.repo, name);
}

export function receiverHooks(context: Context, receiver: Neighbour | null): Reason[] {
  return ['pre-receive', 'update', 'proc-receive', 'push-to-checkout', 'reference-transaction'].flatMap((name) => {
    const hook = receiver && hookOf(context, receiver, name);
    return hook ? [because('receiver-hook', [name, hook.where], hook.setting)] : [];
  });
}

function* hooksRun(
  context: Context,
  command: GitCommand,
  line: CommandLine,
  updates: readonly Update[],
  outcome: Outcome | undefined,
): Work<string[]> {
  const verifies = lastFlag(line, 'verify')?.on ?? true;
  const before = command === 'push' && verifies ? ['pre-push'] : [];
  // A fetch that gathers its writes commits them even when there are none.
  if (command !== 'push' && (isOn(line, 'atomic') || has(context.repo.version, 'batchedRefUpdates')))
    before.push('reference-transaction');
  if (isOn(line, 'dry-run')) return before;
  const mayMove = sifted(updates).notable.some(
    (update) => changesRef(update) || (update.dst && update.result === 'unknown'),
  );
  const writes =
    command === 'push'
      ? (yield* recorded(context, updates)).length > 0
      : mayMove || (outcome ?? 'refused') !== 'refused';
  return [
    ...before,
    ...(writes ? ['reference-transaction'] : []),
    ...(outcome === 'rebase' ? ['pre-rebase'] : []),
    ...(outcome === 'merge' ? ['prepare-commit-msg'] : []),
    ...(outcome === 'merge' && verifies ? ['pre-merge-commit', 'commit-msg'] : []),
  ];
}

/** This repository's hooks that the command would run, and that can stop it. */
export function* hooksInPlay(...command: Parameters<typeof hooksRun>): Work<Reason[]> {
  const [context] = command;
  return [...new Set(yield* hooksRun(...command))].flatMap((name) => {
    const hook = hookOf(context, here(context), name);
    return hook ? [because('hook-may-refuse', [`${name} hook`, hook.where], hook.setting)] : [];
  });
}

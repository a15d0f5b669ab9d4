import { currentBranch } from './branch.ts';
import { type CommandLine, type GitCommand, isOn, lastFlag, NO_WORDS, parseCommandLine } from './command-line.ts';
import { parseBoolean } from './config/config.ts';
import type { Context } from './context.ts';
import { planFetch } from './fetch/plan.ts';
import { hooksInPlay } from './hooks.ts';
import { type Integration, planPull } from './pull/plan.ts';
import { planPush } from './push/plan.ts';
import { attempt, attempting, because, type Reason, Refusal } from './reason.ts';
import { recursionInPlay, submodulesLeftBehind } from './submodules.ts';
import { emptyTransfer, type Transfer, withResult } from './update.ts';
import { requireSoundValues } from './values.ts';
import { finished, type Work } from './work.ts';

/** What a git command would do. */
export interface Preview extends Transfer {
  command: GitCommand;
  words: readonly string[];
  line: CommandLine;
  /** Why git would stop before judging any ref. */
  refused: Reason | null;
  integration: Integration | null;
  /** Flags, settings, hooks and submodules that are in play but left out of the answer. */
  notModelled: Reason[];
  /** Some of the answer still waits for the reader. */
  pending: boolean;
}

const UNMODELLED_SETTINGS: Record<GitCommand, readonly string[]> = {
  fetch: ['fetch.bundleuri'],
  pull: [
    'fetch.bundleuri',
    'pull.twohead',
    'pull.octopus',
    'merge.verifysignatures',
    'rebase.updaterefs',
    'rebase.rebasemerges',
  ],
  push: ['push.gpgsign'],
};

/** What these do lies outside this repository's refs. Rules of their own say when that matters. */
const NAMED_BY_RULE = ['recurse-submodules', 'push-option'];

function notModelled({ repo }: Context, command: GitCommand, line: CommandLine): Reason[] {
  const flags = line.flags
    .filter(({ name, modelled }) => !modelled && !NAMED_BY_RULE.includes(name))
    .map(({ name, on }) => because('not-modelled', [`--${on ? '' : 'no-'}${name}`]));
  const mode = lastFlag(line, 'rebase')?.value;
  if (mode && parseBoolean(mode) === null) flags.push(because('not-modelled', [`--rebase=${mode}`]));
  const keys = [
    ...UNMODELLED_SETTINGS[command],
    ...(command === 'pull' ? [`branch.${currentBranch(repo)?.name}.mergeoptions`] : []),
  ];
  const settings = keys
    .flatMap((key) => repo.config.raw(key).slice(-1))
    .filter(({ bare, value }) => bare || parseBoolean(value) !== false);
  if (command !== 'push' && !repo.config.isOn('fetch.showforcedupdates'))
    settings.push(...repo.config.raw('fetch.showforcedupdates').slice(-1));
  return [...flags, ...settings.map((entry) => because('not-modelled', [entry.key], entry))];
}

function* planning(context: Context, command: GitCommand, words: readonly string[]): Work<Omit<Preview, 'pending'>> {
  const transfer = emptyTransfer();
  let line = NO_WORDS;
  function* plan(): Work<Integration | null> {
    line = parseCommandLine(command, words, context.repo.version);
    requireSoundValues(context, command, line);
    // git reads every remote before it uses one, so a bad refspec anywhere stops it.
    for (const spec of context.remotes.all.flatMap(({ refspecs }) => [...refspecs.fetch, ...refspecs.push])) {
      if (!spec.valid) throw new Refusal('invalid-refspec', [spec.text, spec.fault.cause], spec.setting);
    }
    if (command === 'pull') return yield* planPull(context, line, transfer);
    if (command === 'fetch') yield* planFetch(context, line, transfer);
    else yield* planPush(context, line, transfer);
    return null;
  }
  const outcome = yield* attempting(plan());
  if (isOn(line, 'dry-run')) transfer.notes.push(because('dry-run'));
  const refused = outcome instanceof Refusal;
  if (command === 'push' && !refused) transfer.notes.push(...submodulesLeftBehind(context, line, transfer.updates));
  const beyond = refused
    ? []
    : [
        ...recursionInPlay(context, command, line, transfer.updates),
        ...(yield* hooksInPlay(context, command, line, transfer.updates, outcome?.outcome)),
      ];
  return {
    ...transfer,
    command,
    words,
    line,
    updates: refused ? [] : transfer.updates,
    refused: refused ? outcome.reason : null,
    integration: refused ? null : outcome,
    notModelled: [...notModelled(context, command, line), ...beyond],
  };
}

export function* previewing(context: Context, command: GitCommand, words: readonly string[]): Work<Preview> {
  const { result, lacking } = yield* context.knowledge.watching(planning(context, command, words));
  return { ...result, pending: lacking };
}

export const previewOf = (context: Context, command: GitCommand, words: readonly string[]): Preview =>
  finished(previewing(context, command, words));

/** Stands in for a preview that is still being worked out. */
export function blankPreview({ repo }: Context, command: GitCommand, words: readonly string[]): Preview {
  const parsed = attempt(() => parseCommandLine(command, words, repo.version));
  const line = parsed instanceof Refusal ? NO_WORDS : parsed;
  return { ...emptyTransfer(), command, words, line, refused: null, integration: null, notModelled: [], pending: true };
}

/** Whether git would fail, in whole or in part. */
export function isBadNews({ refused, failures, updates, integration }: Preview): boolean {
  return (
    refused !== null ||
    failures.length > 0 ||
    integration?.outcome === 'refused' ||
    withResult(updates, 'rejected').length > 0
  );
}

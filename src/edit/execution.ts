/* Turns a preview into the git command that carries it out. */

import { type GivenFlag, isOn } from '../model/command-line.ts';
import type { Preview } from '../model/preview.ts';
import { REMOTES, TAGS } from '../model/refname.ts';
import type { RefChange } from '../model/refs.ts';
import { backward, localNameOf } from '../model/refspec.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';
import type { Update } from '../model/update.ts';
import { NOT_KNOWN } from './journal/change.ts';
import { asPushed } from './push-report.ts';
import { refusal } from './recipe.ts';
import type { Scope } from './run.ts';

export interface Execution {
  preview: Preview;
  args: string[];
  settings: [string, string][];
  /** Rows that may delete or rewind a ref, other than a remote-tracking one here. */
  destructive: Update[];
}

const flagText = ({ name, on, value }: GivenFlag): string =>
  name.length === 1 ? `-${name}` : `--${on ? '' : 'no-'}${name}${value === null ? '' : `=${value}`}`;
const destroys = ({ result }: Update): boolean => result === 'forced' || result === 'delete';
const isOwn = (ref: string | null): ref is string => ref !== null && !ref.startsWith(REMOTES);

/** An unknown outcome is harmless only where git would refuse to rewind the ref, or it is known not to. */
function mayRewind({ result, oldOid, verdict, distance }: Update): boolean {
  if (result !== 'unknown' || oldOid === null) return false;
  if (verdict.rule === 'not-fetched-yet') return verdict.args[1] !== 'rejected';
  return distance?.state !== 'counted' || distance.behind > 0;
}

function fetchOrPull(preview: Preview): Execution {
  const { command, line, integration, updates } = preview;
  if (integration && !['fast-forward', 'up-to-date', 'unknown'].includes(integration.outcome)) {
    throw refusal(
      integration.outcome === 'refused' ? 'git would refuse this.' : 'It is now more than a fast-forward.',
      integration.outcome === 'refused'
        ? 'Press a for the ways out.'
        : 'Look again; x then runs a single merge or rebase.',
    );
  }
  const flags = line.flags.filter(({ name }) => !/^(ff|ff-only|rebase|quiet|progress)$/.test(name)).map(flagText);
  const operands = line.operands.length > 0 ? ['--', ...line.operands] : [];
  return {
    preview,
    args: [command, '--progress', ...flags, ...(integration ? ['--ff-only'] : []), ...operands],
    settings: [],
    destructive: updates.filter((update) => isOwn(update.dst) && (destroys(update) || mayRewind(update))),
  };
}

/**
 * Every ref is named outright and nothing is forced. A forced update or a deletion gets a lease on the commit that
 * the preview saw, so git refuses it if the remote has moved.
 */
function push(preview: Preview): Execution {
  const { line, places, refspecs, notes } = preview;
  const updates = preview.updates.filter(({ result }) => result !== 'rejected');
  const remote = places[0]?.remote;
  if (!remote || updates.length === 0) throw refusal('git would send nothing.', 'Change the command.');
  const matching = refspecs.some((spec) => spec.matching);
  if (updates.some(({ result, src }) => result === 'unknown' && (matching || src === null))) {
    throw refusal('What this does depends on refs that are not known yet.', 'Press c to check first.');
  }
  const wordsFor = (update: Update): string[] => {
    const source =
      update.src?.startsWith('refs/') && !/[~^:]|@\{/.test(update.src) ? update.src : (update.newOid ?? '');
    return [
      `${source}:${update.dst}`,
      ...(destroys(update) ? [`--force-with-lease=${update.dst}:${update.oldOid ?? ''}`] : []),
    ];
  };
  const [words = [], ...others] = places.map((place) =>
    updates.filter((update) => update.place === place).flatMap(wordsFor),
  );
  if (
    places.some((place) => place.remote !== remote) ||
    others.some((other) => other.toSorted().join() !== words.toSorted().join())
  ) {
    throw refusal(
      'The push URLs need different updates, so one command cannot be tied to this preview.',
      'Push to each URL by itself.',
    );
  }
  const kept = line.flags.filter(({ name }) => /^(atomic|verify|thin|ipv[46])$/.test(name)).map(flagText);
  const upstream = notes.some(({ rule }) => rule === 'sets-upstream') ? ['--set-upstream'] : [];
  const [leases, named] = [
    words.filter((word) => word.startsWith('--')),
    words.filter((word) => !word.startsWith('--')),
  ];
  return {
    preview,
    args: [
      'push',
      '--progress',
      '--porcelain',
      '--no-follow-tags',
      ...kept,
      ...upstream,
      ...leases,
      '--',
      remote.name,
      ...named,
    ],
    settings: remote.mirror?.on ? [[`remote.${remote.name}.mirror`, 'false']] : [],
    destructive: updates.filter(destroys),
  };
}

/** Throws a Problem that says why, if the preview cannot be run. */
export function executionOf(preview: Preview): Execution {
  const unmodelled = preview.line.flags.find(({ name, on, modelled }) => !modelled || (name === 'dry-run' && on));
  if (preview.refused) throw refusal('git would refuse this.', 'Change the command.');
  if (unmodelled)
    throw refusal(
      `The preview does not show what ${flagText(unmodelled)} does.`,
      'Press y to copy the command, and run it in a shell.',
    );
  return preview.command === 'push' ? push(preview) : fetchOrPull(preview);
}

/** Whether a fetch could prune, or rewind anything but a remote-tracking ref, whatever the remote now has. It errs on the safe side. */
export function mayCostRefs({ config }: Repository, { command, line, refspecs, places }: Preview): boolean {
  const remotes = places.map(({ remote }) => remote);
  const prunes = isOn(line, 'prune') || config.isOn('fetch.prune') || remotes.some(({ prune }) => prune?.on);
  const stores = [...refspecs, ...remotes.flatMap(({ fetch }) => fetch)].some(({ dst }) => isOwn(dst || null));
  return command !== 'push' && (prunes || stores || isOn(line, 'force') || isOn(line, 'refmap'));
}

/** The refs here that a fetch takes commits away from. One that may be rewound is counted as lost whole. */
export function lossesHere({ command, updates }: Preview): RefChange[] {
  const losing = updates.filter((update) => destroys(update) || (isOwn(update.dst) && mayRewind(update)));
  return (command === 'push' ? [] : losing).flatMap(({ dst: name, oldOid, newOid, result }) =>
    name && oldOid
      ? [{ name, before: { name, oid: oldOid }, after: result === 'forced' && newOid ? { name, oid: newOid } : null }]
      : [],
  );
}

/** What has to be typed before it runs. */
export function wordFor({ destructive }: Execution, stranded: number): string | undefined {
  if (destructive.some(({ result }) => result !== 'delete')) return 'force';
  return destructive.length > 0 || stranded > 0 ? 'delete' : undefined;
}

export function scopeOf({ preview, args }: Execution, head: string | null): Scope {
  const { command, words, updates, integration, refspecs } = preview;
  const changing = updates.filter(({ result }) => result !== 'up-to-date' && result !== 'rejected');
  const common = { title: commandText([command, ...words]), writesConfig: args.includes('--set-upstream') };
  if (command === 'push') {
    // "." is this repository, so a push to it moves the user's own refs.
    const here = changing.filter(({ place }) => place.url.value === '.');
    const foreseen = new Map(here.map(({ dst, newOid }) => [dst ?? '', newOid]));
    return {
      ...common,
      foreseen,
      mayMove: () => false,
      pushed: changing.filter((update) => !here.includes(update)).map(asPushed),
    };
  }
  const foreseen = new Map<string, string | null>();
  for (const { dst, newOid, result } of changing)
    if (isOwn(dst)) foreseen.set(dst, result === 'delete' ? null : (newOid ?? NOT_KNOWN));
  if (head && integration)
    foreseen.set(head, (integration.outcome === 'fast-forward' && integration.heads[0]?.newOid) || NOT_KNOWN);
  const stored = (name: string): boolean =>
    refspecs.some(
      (spec) => spec.dst && (spec.pattern ? backward(spec, name) !== null : localNameOf(spec.dst) === name),
    );
  return { ...common, foreseen, mayMove: (name) => name.startsWith(TAGS) || stored(name), pushed: [] };
}

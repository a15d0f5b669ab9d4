/* Turns a preview into the git command that carries it out. */
import type { GivenFlag } from '../model/command-line.ts';
import type { Preview } from '../model/preview.ts';
import { REMOTES } from '../model/refname.ts';
import type { Update } from '../model/update.ts';
import { refusal } from './recipe.ts';

export interface Execution {
  preview: Preview;
  args: string[];
  settings: [string, string][];
  /** Rows that lose commits or delete a ref, other than a remote-tracking one here. */
  destructive: Update[];
}

const flagText = ({ name, on, value }: GivenFlag): string =>
  name.length === 1 ? `-${name}` : `--${on ? '' : 'no-'}${name}${value === null ? '' : `=${value}`}`;
const destroys = ({ result }: Update): boolean => result === 'forced' || result === 'delete';

function fetchOrPull(preview: Preview): Execution {
  const { command, line, integration, updates } = preview;
  if (integration && !['fast-forward', 'up-to-date', 'unknown'].includes(integration.outcome)) {
    throw refusal(
      'refscope runs a pull only if it is a fast-forward.',
      'Press y to copy the command, and run it in a shell.',
    );
  }
  const flags = line.flags.filter(({ name }) => !/^(ff|ff-only|rebase|quiet|progress)$/.test(name)).map(flagText);
  const operands = line.operands.length > 0 ? ['--', ...line.operands] : [];
  return {
    preview,
    args: [command, '--progress', ...flags, ...(integration ? ['--ff-only'] : []), ...operands],
    settings: [],
    destructive: updates.filter((update) => destroys(update) && !update.dst?.startsWith(REMOTES)),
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

export type { RunReport } from '../git/transfer.ts';

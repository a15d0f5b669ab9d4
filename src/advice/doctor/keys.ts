import type { ConfigChange } from '../../edit/recipe.ts';
import { canonicalKey, type Entry, parseBoolean, splitKey } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import { parseRefspec } from '../../model/refspec.ts';
import { type Examination, finding } from './finding.ts';
import { nearWord } from './near.ts';

/** The keys that git knows in the sections that refscope is about. A `*` stands for a subsection. */
const KNOWN: Record<string, string> = {
  'remote.*':
    'url pushurl fetch push mirror prune pruneTags tagOpt proxy proxyAuthMethod uploadpack receivepack vcs promisor partialCloneFilter skipDefaultUpdate skipFetchAll followRemoteHEAD serverOption negotiationRestrict negotiationInclude',
  remote: 'pushDefault',
  'branch.*': 'remote pushRemote merge mergeOptions rebase description',
  branch: 'autoSetupMerge autoSetupRebase sort',
  'url.*': 'insteadOf pushInsteadOf',
  push: 'default autoSetupRemote followTags gpgSign pushOption recurseSubmodules useForceIfIncludes negotiate useBitmaps',
  pull: 'ff rebase octopus twohead autoStash',
  fetch:
    'all prune pruneTags recurseSubmodules fsckObjects unpackLimit output negotiationAlgorithm showForcedUpdates parallel writeCommitGraph bundleURI bundleCreationToken followRemoteHEAD',
};
/** Other tools' keys that happen to be near one of git's. */
const FOREIGN = /^(merged|pushed|fetched|svnurl|weburl)$/;
const LISTS = /^(url|pushurl|fetch|push|merge|insteadOf|pushInsteadOf)$/;
const BOOLEANS = /^(mirror|prune|pruneTags|skip\w+|autoSetupRemote|followTags|all)$/;

/** Moves the value to the right key, where git would accept it there and it would displace nothing. */
function correction({ repo }: Context, entry: Entry, key: string, name: string): ConfigChange[] | null {
  const present = repo.config.raw(canonicalKey(key));
  const value = entry.bare ? 'true' : entry.value;
  const acceptable =
    name === 'fetch' || name === 'push'
      ? parseRefspec(value, name, repo.oidLength).valid
      : name === 'default'
        ? /^(simple|current|upstream|matching|nothing)$/.test(value)
        : !BOOLEANS.test(name) || parseBoolean(value) !== null;
  if (
    !acceptable ||
    entry.scope !== 'local' ||
    repo.config.raw(entry.key).length > 1 ||
    (present.length > 0 && !LISTS.test(name))
  )
    return null;
  return [
    { kind: 'list', key, values: [...present.map((line) => line.value), value] },
    { kind: 'list', key: entry.key, values: [] },
  ];
}

export const unknownKeys: Examination = (context) =>
  context.repo.config.entries.flatMap((entry) => {
    const { section, subsection, name } = splitKey(entry.key);
    const group = subsection === null ? section : `${section}.*`;
    const known = Object.hasOwn(KNOWN, group) ? (KNOWN[group] ?? '') : '';
    if (!known || ` ${known.toLowerCase()} `.includes(` ${name} `) || FOREIGN.test(name)) return [];
    const near = nearWord(name, known.split(' '));
    if (!near) return [];
    const key = entry.key.slice(0, -name.length) + near;
    const config = correction(context, entry, key, near);
    return [
      finding(
        'unknown-key',
        'warning',
        name,
        `git does not know the key ${entry.key}, and silently ignores it. Did you mean ${near}?`,
        entry,
        config && { title: `Correct ${name} to ${near}`, config },
      ),
    ];
  });

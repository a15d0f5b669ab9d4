import { currentBranch, deadEnd, fetchRemoteOf } from '../branch.ts';
import { type CommandLine, isOn, lastFlag } from '../command-line.ts';
import type { Context } from '../context.ts';
import { because, type Reason, Refusal } from '../reason.ts';
import { TAGS } from '../refname.ts';
import type { Refspec } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { namedRemote, refspecOrRefuse } from '../update.ts';
import { has } from '../version.ts';

export interface FetchTargets {
  remotes: Remote[];
  /** git fetches from each in a process of its own, which is handed only some of the flags. */
  several: boolean;
}

export function chooseFetchRemotes(context: Context, line: CommandLine, why: Reason[]): FetchTargets {
  const { repo, remotes } = context;
  const [first, ...rest] = line.operands;
  const byDefault =
    has(repo.version, 'fetchAllSetting') && first === undefined && !lastFlag(line, 'all')
      ? repo.config.flag('fetch.all')
      : undefined;
  const each = (names: string[], several = true): FetchTargets => ({
    remotes: [...new Set(names)].map((name) => namedRemote(context, name)),
    several,
  });
  if (isOn(line, 'all') || byDefault?.on) {
    if (first !== undefined) throw new Refusal('flags-clash', ['--all', 'a repository']);
    const names = remotes.configuredNames.filter((name) => !remotes.get(name).skipFetchAll?.on);
    why.push(because('all-remotes', [], byDefault));
    return each(names, names.length !== 1);
  }
  if (first === undefined) {
    const choice = fetchRemoteOf(context, currentBranch(repo));
    const end = deadEnd(context, choice);
    why.push(end ?? choice.why);
    // With nowhere to fetch from, git does nothing, and does not complain.
    return each(end ? [] : [choice.value], false);
  }
  if (isOn(line, 'multiple')) {
    const unknown = line.operands.find((name) => remotes.group(name).length === 0 && !remotes.find(name));
    if (unknown !== undefined) throw new Refusal('no-such-repository', [unknown]);
    return each(line.operands.flatMap((name) => (remotes.group(name).length > 0 ? remotes.group(name) : [name])));
  }
  // A group of one is not treated as a group.
  const members = remotes.group(first);
  if (members.length > 1) {
    if (rest.length > 0) throw new Refusal('flags-clash', ['a group of remotes', 'a refspec']);
    why.push(because('group', [first, members.join(', ')], repo.config.last(`remotes.${first}`)));
    return each(members);
  }
  why.push(because(remotes.find(first) ? 'named-remote' : 'named-url', [first]));
  return each([first], false);
}

export function typedFetchRefspecs(context: Context, operands: readonly string[]): Refspec[] {
  const specs: Refspec[] = [];
  for (let index = 1; index < operands.length; index++) {
    const tag = operands[index] === 'tag' ? operands[++index] : null;
    if (tag === undefined) throw new Refusal('tag-needs-name');
    specs.push(
      refspecOrRefuse(context, tag === null ? (operands[index] ?? '') : `${TAGS}${tag}:${TAGS}${tag}`, 'fetch'),
    );
  }
  return specs;
}

import { type Branch, branchOf, deadEnd, fetchRemoteOf, mergeLinesOf, pushDefaultOf, pushRemoteOf } from '../branch.ts';
import { type CommandLine, isOn, lastFlag } from '../command-line.ts';
import { parseBoolean } from '../config/config.ts';
import type { Context } from '../context.ts';
import { because, type Reason, Refusal } from '../reason.ts';
import { HEADS, TAGS } from '../refname.ts';
import { destinationOf, type Refspec } from '../refspec.ts';
import type { Remote } from '../remote.ts';
import { namedRemote, refspecOrRefuse, refuseTogether } from '../update.ts';
import { has } from '../version.ts';
import { bestMatches } from './source.ts';

export interface Instruction {
  spec: Refspec;
  cause: Reason;
}

/** What a push has decided before it sees the remote's refs. */
export interface PushOrder {
  remote: Remote;
  instructions: Instruction[];
  all: boolean;
  mirror: boolean;
  force: boolean;
  setsUpstream: boolean;
}

/** A group hides a remote of the same name. git pushes to each of several members anew, so those may be groups too. */
function membersOf(context: Context, name: string, within: readonly string[] = []): string[] {
  const members = has(context.repo.version, 'pushToGroup') && !within.includes(name) ? context.remotes.group(name) : [];
  if (members.length < 2) return members;
  return members.flatMap((member) => {
    const inner = membersOf(context, member, [...within, name]);
    return inner.length > 0 ? inner : [member];
  });
}

export function choosePushRemotes(context: Context, branch: Branch | null, line: CommandLine, why: Reason[]): Remote[] {
  const { repo, remotes } = context;
  const named = line.operands[0] ?? lastFlag(line, 'repo')?.value ?? null;
  if (named === null) {
    const choice = pushRemoteOf(context, branch);
    const end = deadEnd(context, choice);
    if (end) throw new Refusal(end.rule, end.args);
    why.push(choice.why);
    return [namedRemote(context, choice.value)];
  }
  const members = membersOf(context, named);
  if (members.length > 0) {
    if (members.length > 1 && isOn(line, 'atomic')) throw new Refusal('flags-clash', ['--atomic', 'several remotes']);
    why.push(because('group', [named, members.join(', ')], repo.config.last(`remotes.${named}`)));
    return members.map((member) => namedRemote(context, member));
  }
  why.push(because(remotes.find(named) ? 'named-remote' : 'named-url', [named]));
  return [namedRemote(context, named)];
}

/** A name with no colon still takes its destination from the remote's push refspecs, or from its upstream. */
function completed(context: Context, remote: Remote, name: string): { text: string; cause: Reason } | null {
  const { repo } = context;
  const [ref, second] = bestMatches(repo.refs, name);
  if (!ref || second) return null;
  const mapped = destinationOf(remote.push, ref.name);
  if (mapped) {
    const text = `${mapped.spec.force ? '+' : ''}${ref.name}:${mapped.name}`;
    return { text, cause: because('completed-by-refspec', [name, mapped.spec.text], mapped.spec.setting) };
  }
  const mode = pushDefaultOf(repo);
  const [merge, other] =
    mode.value === 'upstream' && ref.name.startsWith(HEADS) ? mergeLinesOf(branchOf(repo, ref.name)) : [];
  if (!merge || other) return null;
  return {
    text: `${name}:${merge.value}`,
    cause: because('completed-by-upstream', [name, merge.value], mode.why.setting),
  };
}

function typedInstructions(context: Context, remote: Remote, line: CommandLine): Instruction[] {
  const deleting = isOn(line, 'delete');
  const instructions: Instruction[] = [];
  const add = (text: string, cause = because('typed-refspec', [text])): void => {
    instructions.push({ spec: refspecOrRefuse(context, text, 'push'), cause });
  };
  if (isOn(line, 'tags')) add(`${TAGS}*`, because('all-tags'));
  const words = line.operands.slice(1);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === 'tag') {
      const tag = words.shift();
      if (tag === undefined) throw new Refusal('tag-needs-name');
      add(`${deleting ? ':' : ''}${TAGS}${tag}`);
    } else if (deleting) {
      if (word.includes(':') || word === '') throw new Refusal('delete-takes-names');
      add(`:${word}`);
    } else {
      const longer = word.includes(':') ? null : completed(context, remote, word);
      add(longer?.text ?? word, longer?.cause);
    }
  }
  return instructions;
}

/** The refspec that `push.default` stands for. */
function byPushDefault(context: Context, order: PushOrder, branch: Branch | null, why: Reason[]): Instruction {
  const { config, version } = context.repo;
  const mode = pushDefaultOf(context.repo);
  const instruct = (text: string, cause = mode.why): Instruction => ({
    spec: refspecOrRefuse(context, text, 'push'),
    cause,
  });
  if (mode.value === 'nothing') throw new Refusal('push-nothing', [], mode.why.setting);
  why.push(mode.why);
  if (mode.value === 'matching') return instruct(':');
  if (!branch) throw new Refusal('detached-push');

  const [merge, second] = mergeLinesOf(branch);
  // Unlike other switches, a later false does not turn this one off again.
  const automatic = config.raw('push.autosetupremote').find(({ bare, value }) => bare || parseBoolean(value));
  const setsUpstream = !merge && automatic !== undefined && has(version, 'autoSetupRemote');
  const sameName = `${branch.ref}:${branch.ref}`;
  const pullsFrom = fetchRemoteOf(context, branch).value;
  // With no remotes at all, a URL that git was given becomes "the only remote".
  const central = pullsFrom === order.remote.name || (!branch.remote && context.remotes.configuredNames.length === 0);
  if (mode.value === 'upstream' && !central)
    throw new Refusal('upstream-elsewhere', [branch.name, order.remote.name, pullsFrom], mode.why.setting);
  if (setsUpstream) {
    order.setsUpstream = true;
    why.push(because('auto-setup-remote', [branch.name], automatic));
  }
  if (mode.value === 'current' || setsUpstream) return instruct(sameName);
  if (!central) {
    const cause = because('simple-triangular', [order.remote.name, pullsFrom]);
    why.push(cause);
    return instruct(sameName, cause);
  }
  if (!merge) throw new Refusal('push-needs-upstream', [branch.name, order.remote.name]);
  if (second) throw new Refusal('several-upstreams', [branch.name], second);
  if (mode.value === 'simple' && merge.value !== branch.ref) {
    throw new Refusal('simple-names-differ', [branch.name, merge.value, order.remote.name], merge);
  }
  why.push(because('branch-merge', [branch.name, merge.value], merge));
  return instruct(`${branch.ref}:${merge.value}`);
}

/** The command line decides what is pushed; else `remote.<name>.push`; else `push.default`. */
export function orderPush(
  context: Context,
  remote: Remote,
  branch: Branch | null,
  line: CommandLine,
  why: Reason[],
): PushOrder {
  const all = isOn(line, 'all', 'branches');
  const mirror = isOn(line, 'mirror') || remote.mirror?.on === true;
  refuseTogether(line, [
    ['delete', 'all'],
    ['delete', 'mirror'],
    ['delete', 'tags'],
    ['all', 'tags'],
  ]);
  if (isOn(line, 'delete') && line.operands.length < 2) throw new Refusal('delete-takes-names');
  const instructions = typedInstructions(context, remote, line);
  // Later gits check only the flag against --all and --tags. With the setting, --tags then deletes every other ref.
  const strict = isOn(line, 'mirror') || !has(context.repo.version, 'mirrorSettingTakesFlags');
  if (mirror && (line.operands.length > 1 || (strict && (all || instructions.length > 0))))
    throw new Refusal('mirror-takes-nothing', [], isOn(line, 'mirror') ? null : remote.mirror);
  if (all && instructions.length > 0) throw new Refusal('flags-clash', ['--all', 'a refspec']);

  const force = mirror || isOn(line, 'force');
  const order: PushOrder = { remote, instructions, all, mirror, force, setsUpstream: isOn(line, 'set-upstream') };
  const everything = mirror
    ? because('mirror', [remote.name], remote.mirror?.on ? remote.mirror : null)
    : because('all-branches');
  if (all || mirror) why.push(everything);
  if (instructions.length > 0) return order;
  if (!all && remote.push.length > 0) {
    why.push(because('push-refspecs', [remote.name], remote.push[0]?.setting));
    instructions.push(...remote.push.map((spec) => ({ spec, cause: because('refspec', [spec.text], spec.setting) })));
  } else if (all || mirror) instructions.push({ spec: refspecOrRefuse(context, ':', 'push'), cause: everything });
  else instructions.push(byPushDefault(context, order, branch, why));
  return order;
}

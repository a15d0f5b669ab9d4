import { localConfigPath } from '../../edit/recipe.ts';
import { unsetUpstream } from '../../edit/value-recipes.ts';
import { say } from '../../explain/reasons.ts';
import type { Entry } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import { few } from '../../model/few.ts';
import type { BranchState } from '../../model/overview.ts';
import { HEADS, REMOTES, shortName, TAGS } from '../../model/refname.ts';
import { firstUnder } from '../../model/refs.ts';
import { excludedBy } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { mapped } from '../../model/work.ts';
import { missingRemote, notFetched } from '../obstacles.ts';
import type { Account, Code } from '../situations/codes.ts';
import { situationOf } from '../situations/situation.ts';
import { commandsOfWay, type Way } from '../way.ts';
import { type Examination, type Finding, finding, fixOf, told, type Visit } from './finding.ts';

const MOST_FOLLOWERS = 20;
const GONE: readonly Code[] = [
  'gone',
  'merged',
  'merged-then-continued',
  'default-renamed',
  'never-pushed',
  'remote-changed',
];
const UNPUBLISHED: readonly Code[] = [
  'other-name',
  'no-upstream',
  'never-pushed',
  'merged',
  'contributor-branch',
  'pull-request',
];

/** The situation of the first of these branches that follows a default branch of the remote under its old name. */
export function renamedDefault(
  context: Context,
  followers: readonly BranchState[],
  remote: Remote,
  now: number,
): Account | null {
  const likely = followers.filter((branch) => branch.remote?.value === remote.name).slice(0, MOST_FOLLOWERS);
  return likely.map(({ ref }) => situationOf(context, ref, now)).find(({ code }) => code === 'default-renamed') ?? null;
}

/** A branch's own situation, if it is one of these, and so the cause of what was found. */
function causeOf(
  context: Context,
  { ref }: BranchState,
  { now, thorough }: Visit,
  codes: readonly Code[],
): Account | null {
  const situation = thorough ? situationOf(context, ref, now) : null;
  return situation && codes.includes(situation.code) ? situation : null;
}

function goneUpstream(context: Context, branch: BranchState, visit: Visit): Finding[] {
  const { name, upstream, merge } = branch;
  const remote = context.remotes.find(branch.remote?.value ?? '');
  if (upstream.ref === null || upstream.oid !== null || upstream.damaged) return [];
  if (remote && excludedBy(remote.fetch, merge[0]?.value ?? '')) return [];
  // In a clone of an empty repository the upstream is set before it exists.
  const unborn = remote !== undefined && !firstUnder(context.repo.refs, `${REMOTES}${remote.name}/`);
  const cause = causeOf(context, branch, visit, GONE);
  const fact = `${name} tracks ${shortName(upstream.ref)}, which does not exist${unborn ? `: nothing has been fetched from ${remote.name} yet` : ' here'}.`;
  // Unsetting a remote's branch would only hide the cause. A local one cannot come back by itself.
  const ways = cause?.ways ?? (branch.remote?.value === '.' ? unsetUpstream(context, branch) : null);
  return [
    finding(
      'upstream-gone',
      unborn ? 'note' : 'warning',
      name,
      cause ? `${fact} ${told(cause)}` : fact,
      merge[0],
      ways,
    ),
  ];
}

function unfetchedUpstream(context: Context, branch: BranchState): Finding[] {
  const { name, upstream } = branch;
  const [merge] = branch.merge;
  const remote = context.remotes.find(branch.remote?.value ?? '');
  if (!merge || !remote || upstream.damaged) return [];
  const negative = excludedBy(remote.fetch, merge.value);
  const cure = (): readonly Way[] | undefined => notFetched(context, remote, merge.value)?.ways;
  if (negative) {
    const message = `${negative.text} keeps the upstream of ${name} from being fetched, so its counts are frozen and may look level when they are not.`;
    return [finding('upstream-not-fetched', 'warning', name, message, negative.setting, cure())];
  }
  const cause = upstream.ref === null ? upstream.why.at(-1) : undefined;
  if (!cause) return [];
  const message = `${name}@{upstream} fails, and git status shows no counts. ${say(cause)}`;
  if (cause.rule === 'short-merge-name') {
    const values = branch.merge.map(({ value }) => (value.startsWith('refs/') ? value : HEADS + value));
    const fix = {
      title: `Give the upstream of ${name} its full name`,
      config: [{ kind: 'list', key: `branch.${name}.merge`, values } as const],
    };
    return [finding('upstream-not-fetched', 'warning', name, message, merge, fix)];
  }
  // Tools check pull requests out this way on purpose.
  if (!merge.value.startsWith(HEADS)) return [finding('upstream-not-fetched', 'note', name, message, merge)];
  return [finding('upstream-not-fetched', 'warning', name, message, merge, cure())];
}

/** Findings that one fix cures are one finding. */
function byCure({ repo }: Context, findings: readonly Finding[]): Finding[] {
  const groups = new Map<unknown, Finding[]>();
  for (const found of findings) {
    const fix = fixOf(found);
    const cure = fix ? commandsOfWay(repo, fix).join('\n') : found;
    groups.set(cure, [...(groups.get(cure) ?? []), found]);
  }
  return [...groups.values()].flatMap(([first, ...rest]) => {
    const others = rest.length > 0 ? ` The same holds for ${few(rest.map(({ subject }) => subject))}.` : '';
    return first ? [{ ...first, message: first.message + others }] : [];
  });
}

export const upstreams: Examination = (context, { branches }, visit) => [
  ...branches.flatMap((branch) => goneUpstream(context, branch, visit)),
  ...byCure(
    context,
    branches.flatMap((branch) => unfetchedUpstream(context, branch)),
  ),
];

/** One finding for each name, however many settings hold it. */
export const missingRemotes: Examination = (context, { branches }) => {
  const naming = [
    context.repo.config.last('remote.pushdefault'),
    ...branches.flatMap(({ remote, pushRemote }) => [remote, pushRemote]),
  ];
  const byName = new Map<string, { entry: Entry; account: Account }[]>();
  for (const entry of naming) {
    const account = entry && missingRemote(context, entry);
    if (account) byName.set(entry.value, [...(byName.get(entry.value) ?? []), { entry, account }]);
  }
  return [...byName].flatMap(([name, [first, ...rest]]) => {
    if (!first) return [];
    const [way] = first.account.ways;
    const cures = [way, ...rest.map(({ account }) => account.ways[0])];
    const all = way &&
      cures.every((cure) => cure?.steps.length) && { ...way, steps: cures.flatMap((cure) => cure?.steps ?? []) };
    const others = rest.length > 0 ? ` It is also named by ${few(rest.map(({ entry }) => entry.key))}.` : '';
    const ways =
      all && rest.length > 0 ? [{ ...all, goal: `Correct all ${cures.length} settings` }] : first.account.ways;
    return [finding('missing-remote', 'error', name, told(first.account) + others, first.entry, ways)];
  });
};

export const refusedPushes: Examination = (context, { branches }, visit) =>
  branches.flatMap((branch) => {
    const { name, oid, remote, merge, upstream } = branch;
    const { refused, none } = branch.plainPush;
    if (!oid || !refused || !none || !remote || merge.length === 0) return [];
    // A missing remote or URL, and an upstream that is gone, have findings of their own.
    if (none.rule === 'no-such-repository' || none.rule === 'no-url' || (upstream.ref && !upstream.oid)) return [];
    const deliberate = none.rule === 'push-nothing' || remote.value === '.' || !merge[0]?.value.startsWith(HEADS);
    const message = `A plain push fails on ${name}. ${say(none)}`;
    const ways = causeOf(context, branch, visit, UNPUBLISHED)?.ways;
    return [finding('push-refused', deliberate ? 'note' : 'warning', name, message, none.setting, ways)];
  });

export const orphanBranchConfig: Examination = ({ repo }, { branches }) => {
  const existing = new Set([repo.head.ref, ...repo.checkedOut.keys(), ...branches.map(({ ref }) => ref)]);
  return repo.config.subsections('branch').flatMap((name) => {
    const entry = existing.has(HEADS + name)
      ? undefined
      : repo.config.within('branch', name).find(({ origin }) => origin?.file === localConfigPath(repo));
    if (!entry) return [];
    const message = `There are settings for a branch ${name}, but no such branch. A new branch of that name would inherit them.`;
    return [
      finding('orphan-branch-config', 'note', name, message, entry, {
        title: `Remove the settings of ${name}`,
        config: [{ kind: 'section', from: `branch.${name}`, to: null }],
      }),
    ];
  });
};

export const ambiguousNames: Examination = ({ repo }, { branches }) => {
  const names = new Set(
    branches.flatMap(({ name, upstream }) => [name, ...(upstream.ref ? [shortName(upstream.ref)] : [])]),
  );
  return mapped(names, (name) => {
    const refs = [TAGS, HEADS, REMOTES].map((prefix) => prefix + name).filter((ref) => repo.refs.get(ref));
    if (refs.length < 2) return undefined;
    const message = `"${name}" could mean ${refs.join(' or ')}. git takes the first, so commands that use the short name may count or push the wrong commits. Rename one.`;
    return finding('ambiguous-name', 'warning', name, message);
  });
};

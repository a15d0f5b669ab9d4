import { localConfigPath } from '../../edit/recipe.ts';
import { setValue, unsetUpstream } from '../../edit/value-recipes.ts';
import { say } from '../../explain/reasons.ts';
import type { Entry } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import type { BranchState } from '../../model/overview.ts';
import { HEADS, REMOTES, refNameFault, shortName, TAGS } from '../../model/refname.ts';
import { firstUnder } from '../../model/refs.ts';
import { excludedBy } from '../../model/refspec.ts';
import { parseUrl } from '../../model/url.ts';
import { type Examination, type Finding, finding } from './finding.ts';
import { nearWord } from './near.ts';

function upstreamFindings(context: Context, branch: BranchState): Finding[] {
  const { repo, remotes } = context;
  const { name, upstream } = branch;
  const [merge] = branch.merge;
  const remote = remotes.find(branch.remote?.value ?? '');
  if (!merge || upstream.damaged) return [];
  if (upstream.ref !== null && upstream.oid === null && !(remote && excludedBy(remote.fetch, merge.value))) {
    // In a clone of an empty repository the upstream is set before it exists.
    const unborn = remote !== undefined && !firstUnder(repo.refs, `${REMOTES}${remote.name}/`);
    const cause = unborn
      ? `nothing has been fetched from ${remote.name} yet`
      : 'it was deleted there and pruned, or never fetched';
    const message = `${name} tracks ${shortName(upstream.ref)}, which does not exist: ${cause}. git status has nothing to compare with, and git pull fails unless the remote has it.`;
    return [
      finding('upstream-gone', unborn ? 'note' : 'warning', name, message, merge, unsetUpstream(context, branch)),
    ];
  }
  if (!remote) return [];
  const negative = excludedBy(remote.fetch, merge.value);
  if (negative) {
    const message = `${negative.text} keeps the upstream of ${name} from being fetched, so its counts are frozen and may look level when they are not.`;
    return [finding('upstream-not-fetched', 'warning', name, message, negative.setting)];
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
  const values = [
    ...remote.refspecs.fetch.map(({ text }) => text),
    `+${merge.value}:${REMOTES}${remote.name}/${shortName(merge.value)}`,
  ];
  const fix = {
    title: `Fetch ${shortName(merge.value)} from ${remote.name} too`,
    config: [{ kind: 'list', key: `remote.${remote.name}.fetch`, values } as const],
  };
  const fixable = remote.source === 'config' && !refNameFault(merge.value);
  return [
    finding('upstream-not-fetched', 'warning', name, `${message} Add one, then fetch.`, merge, fixable ? fix : null),
  ];
}

export const upstreams: Examination = (context, { branches }) =>
  branches.flatMap((branch) => upstreamFindings(context, branch));

export const missingRemotes: Examination = ({ repo, remotes, knowledge }, { branches }) => {
  const naming = [
    repo.config.last('remote.pushdefault'),
    ...branches.flatMap(({ remote, pushRemote }) => [remote, pushRemote]),
  ];
  const isMissing = (entry: Entry | undefined): entry is Entry =>
    entry !== undefined &&
    entry.value !== '.' &&
    !remotes.find(entry.value) &&
    parseUrl(remotes.rewrite(entry.value, 'fetch').value).transport === 'path' &&
    knowledge.ask('pathExists', remotes.rewrite(entry.value, 'fetch').value) === false;
  return naming.filter(isMissing).map((entry) => {
    const near = nearWord(
      entry.value,
      remotes.all.map(({ name }) => name),
    );
    const fails = entry.key.endsWith('.remote') ? 'git pull and git push fail' : 'git push fails';
    const message = `${entry.key} names "${entry.value}", but there is no such remote, so ${fails}. ${near ? `Did you mean ${near}?` : 'Add that remote, or choose another.'}`;
    return finding('missing-remote', 'error', entry.value, message, entry, near ? setValue(entry.key, near) : null);
  });
};

export const refusedPushes: Examination = (_, { branches }) =>
  branches.flatMap(({ name, oid, remote, merge, plainPush: { refused, none } }) => {
    // A missing remote or URL has a finding of its own.
    if (
      !oid ||
      !refused ||
      !none ||
      !remote ||
      merge.length === 0 ||
      none.rule === 'no-such-repository' ||
      none.rule === 'no-url'
    )
      return [];
    const deliberate = none.rule === 'push-nothing' || remote.value === '.' || !merge[0]?.value.startsWith(HEADS);
    return [
      finding(
        'push-refused',
        deliberate ? 'note' : 'warning',
        name,
        `A plain push fails on ${name}. ${say(none)}`,
        none.setting,
      ),
    ];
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
  return [...names].flatMap((name) => {
    const refs = [TAGS, HEADS, REMOTES].map((prefix) => prefix + name).filter((ref) => repo.refs.get(ref));
    if (refs.length < 2) return [];
    const message = `"${name}" could mean ${refs.join(' or ')}. git takes the first, so commands that use the short name may count or push the wrong commits. Rename one.`;
    return [finding('ambiguous-name', 'warning', name, message)];
  });
};

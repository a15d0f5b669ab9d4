// @long
import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { adviceFor, type } from '../support/advice.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox, type Place } from '../support/sandbox.ts';
import { play, type Team, teams, USUAL } from './team.ts';

type World = ReturnType<typeof play>;
/** Advice to give in the place of refscope's, by situation. */
type Trap = Record<string, string[]>;

const linesOf = (place: Place, ...args: string[]) =>
  place
    .tryGit(...args)
    .stdout.split('\n')
    .filter(Boolean);
const filesOf = (place: Place, branch: string) => linesOf(place, 'ls-tree', '--name-only', branch);
const branchesOf = (place: Place) => linesOf(place, 'for-each-ref', '--format=%(refname:short)', 'refs/heads');
const lacking = (all: string[], present: string[]) => all.filter((item) => !present.includes(item));

function doubledIn(place: Place, branch: string) {
  const subjects = linesOf(place, 'log', '--no-merges', '--format=%s', branch, '--');
  return subjects.filter((subject, index) => subjects.indexOf(subject) !== index && !subject.startsWith('Revise'));
}

function look({ me, home, parent, local, published, main }: World) {
  const mine = branchesOf(me).includes(local) ? local : 'HEAD';
  return {
    here: filesOf(me, mine),
    there: filesOf(home, published),
    base: filesOf(parent, main),
    branches: [
      ...branchesOf(home),
      ...(parent.path === home.path ? [] : branchesOf(parent).map((name) => `parent's ${name}`)),
    ],
    doubled: [...doubledIn(me, mine), ...doubledIn(home, published), ...doubledIn(parent, main)],
  };
}

/** The person's own copies of the parent's commits, on a fork's default branch. No way may rewrite that branch. */
function copiedFromParent({ me, local, published, main, parent }: World, { layout }: Team) {
  if (layout === 'central' || published !== main) return [];
  const theirs = new Set(linesOf(parent, 'log', '--format=%s', main));
  const originals = new Set(linesOf(parent, 'rev-list', main));
  return linesOf(me, 'log', '--format=%H %s', local, '--')
    .filter((row) => !originals.has(row.slice(0, 40)) && theirs.has(row.slice(41)))
    .map((row) => row.slice(41));
}

/** What a runner does before its first step: it stops if the remote is not where the advice assumed. */
function outdated({ me }: World, { assumes }: { assumes?: { remote: string; ref: string; oid: string } }) {
  return assumes !== undefined && !me.git('ls-remote', assumes.remote, assumes.ref).startsWith(assumes.oid);
}

/** Types the first way again and again. Returns the situations met, and whether a foreseen conflict ended it. */
async function followAdvice(world: World, team: Team, trap: Trap) {
  const { me } = world;
  const codes: string[] = [];
  let [check, blind] = [team.news === 'check', team.news === 'none'];
  for (let round = 0; round < 6; round++) {
    const advice = await adviceFor(me, team.checkedOut === 'here' ? null : world.local, { check });
    codes.push(advice.code);
    const commands = trap[advice.code] ?? advice.commands;
    if (commands.length === 0) return { codes, last: advice, blind };
    const stale = blind && outdated(world, advice.ways[0]);
    const { ok, said } = stale ? { ok: false, said: '' } : type(me, commands);
    if (!ok && said.includes('CONFLICT')) {
      expect(trap[advice.code] ? [] : await advice.conflicts(), `a conflict was not foreseen: ${said}`).toContain(
        'shared',
      );
      return { codes, last: null, blind };
    }
    if (!ok) expect(blind, `a command failed in ${codes}: ${said}`).toBe(true);
    if (!ok) [check, blind] = [true, false];
    const branches = branchesOf(me);
    if (!branches.includes(world.local)) {
      const renamed = /^git branch -m \S+ (\S+)$/m.exec(commands.join('\n'))?.[1];
      if (!renamed && team.checkedOut !== 'here') return { codes, last: null, blind };
      world.local = renamed ?? me.git('branch', '--show-current');
    }
  }
  throw new Error(`it does not end: ${codes}`);
}

/** Only a person can decide about these, and a branch with nothing of its own has nowhere to push to yet. */
const LEFT_TO_THE_PERSON = ['gone', 'pull-request', 'nothing-yet'];
const OWN_REWRITES = ['amend', 'reword', 'squash', 'rebase'];

async function judge(team: Team, trap: Trap = {}) {
  await inSandbox(async (box) => {
    const world = play(box, team);
    const { me, tree, home, published, main } = world;
    const original = world.local;
    const before = look(world);
    const copied = copiedFromParent(world, team);
    const { codes, last, blind } = await followAdvice(world, team, trap);
    if (process.env.REFSCOPE_TRACE) appendFileSync(process.env.REFSCOPE_TRACE, `${codes}${last ? '' : ' (stopped)'}\n`);
    const after = look(world);
    const why = (fault: string) => `${fault}, after ${codes}`;

    const kept = [...after.there, ...after.base, ...branchesOf(me).flatMap((branch) => filesOf(me, branch))];
    const own = before.here.filter((file) => file.startsWith('me'));
    expect(lacking(own, kept), why('a change is lost')).toEqual([]);
    expect(lacking(before.there, after.there), why('a change is lost')).toEqual([]);
    expect(lacking(before.base, after.base), why('a change is lost')).toEqual([]);
    const withdrawn = lacking(world.forced, [...before.there, ...before.base]).filter((file) => file.startsWith('ann'));
    expect(
      withdrawn.filter((file) => after.there.includes(file)),
      why('a withdrawn commit returns'),
    ).toEqual([]);
    // Without reflogs, nothing tells one's own rewrite from anyone else's, and keeping both versions is the safe way.
    const twoVersions = team.reflogs !== 'kept' && team.moves.some((move) => OWN_REWRITES.includes(move));
    if (!twoVersions && before.doubled.length === 0)
      expect(lacking(after.doubled, copied), why('a commit is doubled')).toEqual([]);
    const meant =
      ['new', 'fromMain'].includes(team.start) ||
      original === 'renamed' ||
      (team.start === 'untracked' && !codes.includes('merged'));
    expect(
      lacking(after.branches, [...before.branches, ...(meant ? [world.local] : [])]),
      why('a stray branch appears'),
    ).toEqual([]);
    if (!last) return;

    if (team.dirty)
      expect([tree.bytes('notes'), tree.bytes('staged')], why('uncommitted work is lost')).toEqual([
        '0\ndraft\n',
        'staged\n',
      ]);
    const deleted = last.code === 'maybe-withdrawn' && !branchesOf(home).includes(published);
    if (blind || deleted || LEFT_TO_THE_PERSON.includes(last.code)) return;
    expect(last.ways, why('it is not whole')).toEqual([]);
    if (original === world.local && original !== 'renamed')
      expect(lacking(own, [...after.there, ...after.base]), why('own work is not pushed')).toEqual([]);
    if (published === main && lacking(after.there, after.base).length === 0 && after.doubled.length === 0)
      expect(lacking(after.base, after.there), why('the fork is left behind')).toEqual([]);
    const refs = home.refs();
    // A rebasing pull from the parent flattens the merges on a fork's default branch, which no way may rewrite.
    const flattens =
      team.layout === 'triangle' &&
      published === main &&
      team.settings.includes('pull.rebase=true') &&
      linesOf(me, 'rev-list', '--merges', `${world.local}@{upstream}..${world.local}`).length > 0;
    const pull = flattens ? 'git pull --no-rebase' : 'git pull';
    const plain =
      last.code === 'contributor-branch' || team.settings.includes('push.default=matching')
        ? [pull]
        : [pull, 'git push'];
    const { ok, said } = type(tree, [
      'git reset --hard',
      `git switch ${world.local}`,
      'git rev-parse @{upstream}',
      ...plain,
    ]);
    expect(ok, why(`pull or push still fails: ${said}`)).toBe(true);
    if (last.code === 'level' && team.layout === 'central')
      expect(home.refs(), why('a push was left to do')).toEqual(refs);
  });
}

test('typing the first way, again and again, gets anyone safely out of any history', { timeout: 2 ** 31 - 1 }, () =>
  agrees(teams, 12, (team) => judge(team)),
);

test.skipIf(process.env.REFSCOPE_RUNS).each<[string, Partial<Team>]>([
  ['you amend a pushed commit while they rebase it', { moves: ['mainMoves', 'commitAndPush', 'amend', 'annRebases'] }],
  ['that commit is your only one', { moves: ['mainMoves', 'annRebases', 'amend', 'amend'] }],
  [
    'the same, with later work',
    { moves: ['mainMoves', 'commitAndPush', 'amend', 'commit', 'annRebases'], dirty: true },
  ],
  [
    "a contributor's branch is squashed, continued and amended",
    {
      layout: 'contributor',
      start: 'contributed',
      reflogs: 'off',
      moves: ['commitAndPush', 'annSquashes', 'annCommitsAndIPull', 'annAmends', 'commit'],
    },
  ],
  ['a squashed branch is continued with no reflog', { moves: ['annSquashes', 'commitAndPush'], reflogs: 'off' }],
  [
    'you rebase their commits, of which they amend the last',
    { moves: ['annCommitsAndIPull', 'annMerges', 'annCommits', 'annCommitsAndIPull', 'annAmends', 'rebase'] },
  ],
  [
    'they withdraw a commit and rename the default branch',
    { start: 'main', moves: ['annCommitsAndIPull', 'annWithdraws', 'commit', 'annRenamesMain'] },
  ],
  [
    'they amend a commit and delete a branch that you do not track',
    { start: 'untracked', moves: ['annCommitsAndIPull', 'annAmends', 'annDeletes'] },
  ],
  [
    'they rebase a branch that you do not track, with no reflog',
    { start: 'untracked', moves: ['mainMoves', 'annCommitsAndIPull', 'annRebases', 'commit'], reflogs: 'off' },
  ],
  ['both rebase it, you on a newer base', { moves: ['mainMoves', 'annRebases', 'mainMoves', 'rebase', 'commit'] }],
  [
    'both rebase two commits, and you amend the last',
    { moves: ['commitAndPush', 'mainMoves', 'annRebases', 'rebase', 'amend'], settings: ['pull.rebase=false'] },
  ],
  [
    'they rebase it after you merged the base, and your commit conflicts',
    { moves: ['mainMoves', 'clash', 'mergeMain', 'annClashes', 'annRebases'] },
  ],
  [
    'your commit builds on one of theirs that both rebased',
    { moves: ['annClashes', 'mainMoves', 'pullRebase', 'clash', 'rebase', 'annRebases'] },
  ],
  [
    'they withdraw a commit from a squashed branch, with no reflog',
    { moves: ['annSquashes', 'commit', 'annCommitsAndIPull', 'annWithdraws'], reflogs: 'off' },
  ],
  ['both rebase it, and you then amend it', { moves: ['mainMoves', 'rebase', 'amend', 'mainMoves', 'annRebases'] }],
  ['you amend it, and both then rebase it', { moves: ['mainMoves', 'amend', 'rebase', 'annRebases', 'commit'] }],
  [
    'you amend it twice, and both rebase it on different bases',
    { moves: ['mainMoves', 'amend', 'annRebases', 'mainMoves', 'amend', 'rebase'] },
  ],
  [
    'the base has merged a commit that they then force away',
    { moves: ['reword', 'rename', 'force', 'annMerges', 'annForcesOver', 'rebase'] },
  ],
])('no commit is doubled or returns where %s', (_, history) => judge({ ...USUAL, ...history }));

test.skipIf(process.env.REFSCOPE_RUNS).each(['current', 'matching'])(
  "a branch that was started from a fork's parent goes to the fork, with push.default = %s",
  (value) => judge({ ...USUAL, layout: 'fork', start: 'fromMain', settings: [`push.default=${value}`] }),
);

const PUSH_U = (remote: string) => [`git push -u ${remote} HEAD`];
const TRAPS: [name: string, Partial<Team>, Trap, fault: string][] = [
  [
    'moving a branch outside its worktree',
    { moves: ['annCommits'], checkedOut: 'worktree' },
    { behind: ['git fetch origin topic:topic'] },
    'a command failed',
  ],
  [
    'a plain pull where both have new commits',
    { moves: ['annCommits', 'commit'] },
    { diverged: ['git pull'] },
    'a command failed',
  ],
  [
    'a rebasing pull after an amend',
    { moves: ['amend'] },
    { 'you-rewrote': ['git pull --rebase'] },
    'a commit is doubled',
  ],
  [
    "a lease over someone else's commit",
    { moves: ['annCommits', 'amend'] },
    { 'you-rewrote-shared': ['git push --force-with-lease'] },
    'a change is lost',
  ],
  [
    '--force-if-includes after a pull and a reset',
    { moves: ['annCommits', 'amend', 'pullAndUndo'] },
    { 'you-rewrote-shared': ['git push --force-with-lease --force-if-includes'] },
    'a change is lost',
  ],
  [
    'a merge of their rewrite',
    { moves: ['annCommitsAndIPull', 'annAmends'] },
    { 'they-rewrote': ['git pull --no-rebase', 'git push'] },
    'a commit is doubled',
  ],
  [
    'a push of what they withdrew',
    { moves: ['annCommitsAndIPull', 'annWithdraws'] },
    { 'they-withdrew': ['git push'] },
    'a withdrawn commit returns',
  ],
  [
    'a rebasing pull after they forced over you',
    { moves: ['commitAndPush', 'annForcesOver'] },
    { 'they-forced-over': ['git pull --rebase'] },
    'a change is lost',
  ],
  [
    'a push of a merged branch',
    { moves: ['annSquashes', 'annDeletes'] },
    { merged: ['git push', 'git switch main', 'git branch -D topic'] },
    'a stray branch appears',
  ],
  [
    'unsetting an upstream that is gone',
    { moves: ['annDeletes'] },
    { gone: ['git branch --unset-upstream'] },
    'a stray branch appears',
  ],
  [
    'a push of the old default branch',
    { start: 'main', moves: ['annRenamesMain'] },
    { 'default-renamed': PUSH_U('origin') },
    'a stray branch appears',
  ],
  [
    '-u alone in a single-branch clone',
    { start: 'new', singleBranch: true },
    { 'not-fetched': PUSH_U('origin') },
    'it does not end',
  ],
  [
    "-u to a contributor's fork",
    { layout: 'contributor', start: 'contributed', moves: ['commit'] },
    { 'contributor-branch': PUSH_U('theirs') },
    'a stray branch appears',
  ],
  [
    "-u from a pull request's ref",
    { start: 'pullRequest' },
    { 'pull-request': PUSH_U('origin') },
    'a stray branch appears',
  ],
  [
    'taking a fork for up to date',
    { layout: 'fork', start: 'main', moves: ['reset', 'force', 'mainMoves'] },
    { 'fork-behind': [] },
    'it is not whole',
  ],
  ['a push with no commit', { moves: ['orphan'] }, { 'no-commit': PUSH_U('origin') }, 'a command failed'],
  [
    'a replay in a shallow clone',
    { moves: ['clash', 'push', 'annClashes', 'annCommits', 'shallowFetch'], reflogs: 'off' },
    { shallow: ['git pull --rebase'] },
    'a conflict was not foreseen',
  ],
];

test.skipIf(process.env.REFSCOPE_RUNS).each(TRAPS)('the judge catches %s', async (_, history, trap, fault) => {
  await expect(judge({ ...USUAL, ...history }, trap)).rejects.toThrow(fault);
});

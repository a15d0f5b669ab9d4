/* A team's history as a shell script. Each change is a file named for its owner, so a tree says whose work it holds. */
import fc from 'fast-check';
import { actingAs } from '../support/advice.ts';
import type { Sandbox } from '../support/sandbox.ts';

const PRELUDE = `
n=0
as() {
  t=$((t + 1)) dir=$1 name=$2; shift 2
  GIT_AUTHOR_NAME=$name GIT_COMMITTER_NAME=$name GIT_AUTHOR_EMAIL=$dir@example.com GIT_COMMITTER_EMAIL=$dir@example.com \\
    GIT_AUTHOR_DATE="$t +0000" GIT_COMMITTER_DATE="$t +0000" git -C $dir "$@"
}
me() { as me Me "$@"; }
ann() { as ann Ann "$@"; }
change() { n=$((n + 1)); echo $n >$1/$1$n; [ -z "$2" ] || echo $n >$1/shared; $1 add .; }
commit() { change "$@"; $1 commit -m $1$n; }
try() { "$@" || { $1 rebase --abort || $1 merge --abort; false; }; }
mine() { [ "$($1 log -1 --format='%ae %p' $2 | sed 's/ [0-9a-f]*$//')" = $1@example.com ]; }
exists() { git -C $home rev-parse --verify -q refs/heads/$b; }
sync() { exists && ann fetch --all --prune && ann checkout -B work home/$b; }
force() { git -C $home ls-tree --name-only $b >>forced; ann push -f home work:$b; }
onMain() { ann fetch --all --prune && ann checkout --detach parent/$main; }
merging() { [ $b != $main ] && exists && onMain; }
`;

const MOVES = {
  commit: 'commit me',
  clash: 'commit me shared',
  push: 'exists && me push $remote HEAD:$b',
  commitAndPush: 'commit me && exists && me push $remote HEAD:$b',
  force: 'exists && me push -f $remote HEAD:$b',
  amend: 'mine me HEAD && change me && me commit --amend --no-edit',
  reword: 'mine me HEAD && n=$((n + 1)) && me commit --amend -m reworded$n',
  squash: 'mine me HEAD && mine me HEAD~ && n=$((n + 1)) && me reset --soft HEAD~2 && me commit -m squashed$n',
  rebase: 'me fetch $parent && try me rebase $parent/$main',
  mergeMain: 'me fetch $parent && try me merge --no-edit $parent/$main',
  reset: 'mine me HEAD && me reset --hard HEAD~',
  fetch: 'me fetch --all',
  pull: 'try me pull --ff-only $remote $b',
  pullMerge: 'try me pull --no-rebase --ff --no-edit $remote $b',
  pullRebase: 'try me pull --rebase $remote $b',
  pullAndUndo: 'old=$(me rev-parse HEAD) && try me pull --no-rebase --ff --no-edit $remote $b && me reset --hard $old',
  annCommits: 'sync && commit ann && ann push home work:$b',
  annClashes: 'sync && commit ann shared && ann push home work:$b',
  annCommitsAndIPull: 'sync && commit ann && ann push home work:$b && try me pull --rebase $remote $b',
  annAmends: 'sync && mine ann HEAD && change ann && ann commit --amend --no-edit && force',
  annRebases: 'sync && try ann rebase parent/$main && force',
  annWithdraws: 'sync && mine ann HEAD && ann reset --hard HEAD~ && force',
  annForcesOver: 'exists && ann checkout work && commit ann && force',
  mainMoves: 'onMain && commit ann && ann push parent HEAD:$main',
  annMerges: 'merging && try ann merge --no-ff --no-edit home/$b && ann push parent HEAD:$main',
  annSquashes:
    'merging && { ann merge --squash home/$b && ann commit -m squash$t && ann push parent HEAD:$main; ann reset --hard; }',
  annDeletes: '[ $b != $main ] && ann push home :$b',
  annRenamesMain:
    '[ $main = main ] && [ $home = parent.git ] && git -C parent.git branch -m main trunk && main=trunk && [ $b = main ] && b=trunk',
  rename: '[ $b = topic ] && [ $remote != theirs ] && me branch -m renamed',
  // These two are not drawn.
  orphan: 'me switch --orphan fresh && change me',
  shallowFetch: 'me fetch --depth=1 $remote',
};
export type Move = keyof typeof MOVES;

/** `home` is where the branch is published, and `remote` and `parent` are the user's names for it and for the base's. */
const LAYOUTS = {
  central: 'home=parent.git remote=origin parent=origin; git clone $single parent.git me',
  fork: 'home=fork.git remote=origin parent=upstream; git clone $single fork.git me; me remote add -f upstream ../parent.git',
  triangle:
    'home=fork.git remote=fork parent=origin; git clone $single parent.git me; me remote add -f fork ../fork.git; me config remote.pushDefault fork',
  contributor: 'home=fork.git remote=theirs parent=origin; git clone parent.git me; me remote add theirs ../fork.git',
};

const STARTS = {
  main: 'b=main; commit me; me push $remote main',
  pushed: 'me switch -c topic; commit me; me push -u $remote topic',
  untracked: 'me switch -c topic; commit me; me push $remote topic',
  hers: 'commit ann; ann push home HEAD:topic; me fetch $remote +topic:refs/remotes/$remote/topic; me switch --no-track -c topic $remote/topic; me config branch.topic.remote $remote; me config branch.topic.merge refs/heads/topic',
  new: 'me switch -c topic; commit me',
  fromMain: 'me switch -c topic $parent/main; commit me',
  contributed: 'commit ann; ann push home HEAD:topic; me fetch theirs; me switch -c ann-topic theirs/topic',
  pullRequest:
    'commit ann; ann push parent HEAD:refs/pull/7/head; me fetch $parent refs/pull/7/head:pr; me switch pr; me config branch.pr.remote $parent; me config branch.pr.merge refs/pull/7/head',
};

export interface Team {
  layout: keyof typeof LAYOUTS;
  start: keyof typeof STARTS;
  moves: Move[];
  settings: string[];
  reflogs: 'kept' | 'off' | 'expired';
  /** How the user learns of the remotes' state: by a fetch, by a check, or not before a command is refused. */
  news: 'fetch' | 'check' | 'none';
  checkedOut: 'here' | 'worktree' | 'nowhere';
  dirty: boolean;
  singleBranch: boolean;
  /** Where git has it. */
  reftable: boolean;
}

export const USUAL: Team = {
  layout: 'central',
  start: 'pushed',
  moves: [],
  settings: [],
  reflogs: 'kept',
  news: 'fetch',
  checkedOut: 'here',
  dirty: false,
  singleBranch: false,
  reftable: false,
};

const mostly = <T>(usual: T, ...others: T[]) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: fc.constantFrom(...others) });
const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));
const drawn = Object.keys(MOVES).slice(0, -2) as Move[];
const often: Move[] = [
  'commit',
  'commitAndPush',
  'amend',
  'annCommits',
  'annCommitsAndIPull',
  'annCommitsAndIPull',
  'annAmends',
  'annWithdraws',
  'mainMoves',
];

export const teams: fc.Arbitrary<Team> = fc
  .record({
    layout: mostly('central', 'fork', 'triangle', 'contributor'),
    start: oneOf(
      'main',
      'main',
      'main',
      'pushed',
      'pushed',
      'pushed',
      'hers',
      'pushed',
      'pushed',
      'pushed',
      'pushed',
      'hers',
      'hers',
      'untracked',
      'new',
      'fromMain',
    ),
    moves: fc.array(oneOf(...drawn, ...often), { minLength: 4, maxLength: 11 }),
    settings: mostly(
      [],
      ['pull.rebase=true'],
      ['pull.rebase=false'],
      ['pull.ff=only'],
      ['push.default=current'],
      ['push.default=matching'],
      ['fetch.prune=true'],
    ),
    reflogs: mostly('kept', 'off', 'expired'),
    news: oneOf('fetch', 'fetch', 'check', 'none'),
    checkedOut: mostly('here', 'worktree', 'nowhere'),
    dirty: mostly(false, true),
    singleBranch: fc.constant(false),
    reftable: mostly(false, true),
  })
  .map((team) => (team.layout === 'contributor' ? { ...team, start: 'contributed' } : team));

const PLACES = {
  here: 'tree=me',
  worktree: 'me switch --detach $parent/HEAD || me switch --detach; me worktree add ../tree $local; tree=tree',
  nowhere: 'me switch -c elsewhere; tree=me',
};

/** Plays the history. A move that does not apply, or conflicts, leaves things as they were. */
export function play(box: Sandbox, team: Team) {
  const script = [
    `t=${Math.floor(Date.now() / 1000) - 20_000} b=topic main=main single=${team.singleBranch ? '--single-branch' : ''}`,
    team.reftable ? 'export GIT_DEFAULT_REF_FORMAT=reftable' : '',
    // The clone's reflog has to begin before all else, as in life.
    'export GIT_COMMITTER_DATE="$t +0000"',
    PRELUDE,
    'exec 3>&1 >log 2>&1; set -e; : >forced',
    `printf '[init]\\ndefaultBranch=main\\ntemplateDir=\\n[maintenance]\\nauto=false\\n[receive]\\nautogc=false\\n[core]\\n${team.reflogs === 'off' ? 'logAllRefUpdates=false' : ''}\\n' >.gitconfig`,
    'git init ann; echo 0 >ann/notes; echo 0 >ann/shared; ann add .; as ann Founder commit --author="Founder <founder@example.com>" -m start',
    'git clone --bare ann parent.git',
    team.layout === 'central' ? '' : 'git clone --bare ann fork.git',
    LAYOUTS[team.layout],
    'ann remote add parent ../parent.git; ann remote add home ../$home',
    STARTS[team.start],
    ...team.settings.map((setting) => `me config ${setting.replace('=', ' ')}`),
    'set +e; sync',
    ...team.moves.map((move) => `echo "== ${move}"; ${MOVES[move]}`),
    team.news === 'fetch' ? 'me fetch --all --prune' : '',
    team.reflogs === 'expired' ? 'me reflog expire --expire=now --all' : '',
    'local=$(me branch --show-current)',
    PLACES[team.checkedOut],
    team.dirty ? 'echo draft >>$tree/notes; echo staged >$tree/staged; git -C $tree add staged' : '',
    'echo $local $b $main $home $tree >&3',
  ];
  const { status, stdout } = box.at('.').spawn('sh', ['-c', script.join('\n')]);
  if (status !== 0) throw new Error(box.at('.').bytes('log'));
  const [local, published, main, home, tree] = stdout.trim().split(' ');
  const me = actingAs(box.at('me'), 'Me');
  const forced = box.at('.').bytes('forced').split('\n');
  return {
    me,
    local,
    published,
    main,
    forced,
    home: box.at(home),
    parent: box.at('parent.git'),
    tree: actingAs(box.at(tree), 'Me'),
  };
}

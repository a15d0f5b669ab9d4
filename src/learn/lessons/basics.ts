import { branchIn, firstUnmet, type Lesson, teammatePushes, tip, you, youCommit } from './lesson.ts';

const nickname: Lesson = {
  title: 'What a remote is',
  summary: 'What origin is, and is not. You add a remote and rename it.',
  branch: 'main',
  steps: [
    {
      say: 'This clone has one remote, origin. What is origin?',
      options: [
        {
          text: 'The main branch of the project',
          because: 'That is main. origin is no branch: it stands for a whole repository.',
        },
        {
          text: 'A name in this clone for a URL',
          right: true,
          because: 'It is a few lines in .git/config. The URLs pane shows what it stands for.',
        },
        {
          text: "The server's own name for itself",
          because: 'The server has never heard the word. git clone chose it, and only this clone knows it.',
        },
      ],
    },
    {
      say: 'Add a second one. In Remotes press n, name it fork, and give the URL ../fork.git',
      lacking: ({ context }) =>
        firstUnmet(
          [context.remotes.find('fork'), 'There is no remote named fork.'],
          [
            context.remotes.find('fork')?.urls[0]?.value === '../fork.git',
            'The URL of fork is not ../fork.git. z undoes.',
          ],
        ),
      done: 'Nothing was downloaded, and the fork was not told. You wrote three lines of config.',
    },
    {
      before: teammatePushes('C: a fix'),
      say: 'A teammate has just pushed C. If you now rename origin, what changes for them?',
      options: [
        { text: 'Nothing', right: true, because: 'A nickname belongs to one clone. They have their own.' },
        {
          text: 'They must rename theirs too',
          because: 'Their clone has its own config, and names never travel in a fetch or push.',
        },
        { text: 'Their push is undone', because: 'A rename never contacts the server, so C stays where it is.' },
      ],
    },
    {
      say: 'Try it. Select origin, press r, and rename it to team.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'main')?.upstream.ref === 'refs/remotes/team/main',
          'The upstream of main is not team/main.',
        ]),
      done: 'origin/main became team/main, and main still follows it. The URL is the same.',
    },
  ],
};

const refs: Lesson = {
  title: 'Refs: three mains',
  summary: "Your branch, the remote-tracking ref, and the server's branch. You watch each one move.",
  branch: 'main',
  steps: [
    {
      say: 'A ref is a name for a commit. The diagram shows three, all at B. If you commit, which move?',
      options: [
        { text: 'All three', because: 'A commit is made on your computer. Nothing leaves it until you push.' },
        {
          text: 'main and origin/main',
          because: "origin/main is your note of where the server's main is, and the server has not moved.",
        },
        { text: 'Only main', right: true, because: 'A commit moves only the branch that you are on.' },
      ],
    },
    {
      before: [youCommit('C: your work')],
      say: 'You have committed C. Push it: P previews the push, Enter leaves the field, x runs it.',
      lacking: (scene) => firstUnmet([tip(scene, 'team.git', 'heads/main') === 'C', "The server's main is not at C."]),
      done: "The push moved the server's main, and git updated origin/main to match.",
    },
    {
      before: [{ in: 'teammate', git: ['pull', '--ff-only'] }, ...teammatePushes('D: their work')],
      say: 'A teammate has pushed D. Why is origin/main still at C?',
      options: [
        {
          text: 'It moves only when you fetch or push',
          right: true,
          because: 'A remote-tracking ref is a note, not a live view.',
        },
        { text: 'It follows your main', because: 'It stayed at B when you committed C, so it does not follow main.' },
        { text: 'Their push failed', because: "The diagram shows the server's main at D, so it arrived." },
      ],
    },
  ],
};

const age: Lesson = {
  title: 'Fetch and its age',
  summary: 'Why "up to date" can be wrong. You check a remote, then fetch.',
  branch: 'main',
  steps: [
    {
      before: teammatePushes('C: a fix'),
      say: 'A teammate has just pushed C. What does git status say about your main?',
      options: [
        { text: 'Behind by 1 commit', because: 'That is the truth, but git status never asks the server.' },
        {
          text: 'Up to date',
          right: true,
          because: 'It compares main with origin/main, which is as old as your last fetch.',
        },
      ],
    },
    {
      say: 'Branches says "up to date" too, as of the last fetch. Press c to ask the server.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'main')?.plainPush.destinations[0]?.update.place.basis === 'live',
          'origin has not been checked.',
        ]),
      done: 'Now it says "local out of date". A check only looks: origin/main has not moved.',
    },
    {
      say: 'Next you will fetch. What will move?',
      options: [
        {
          text: 'origin/main and main',
          because: 'That would be a pull. A fetch leaves your branches and files alone.',
        },
        {
          text: 'Only origin/main',
          right: true,
          because: 'A fetch downloads commits and updates your notes, so it is always safe.',
        },
      ],
    },
    {
      say: 'Fetch: f previews it, Enter leaves the field, x runs it.',
      lacking: (scene) =>
        firstUnmet(
          [tip(scene, 'app', 'remotes/origin/main') === 'C', 'origin/main is not at C.'],
          [tip(scene, 'app', 'heads/main') === 'B', 'main moved too: that was a pull. S starts again.'],
        ),
      done: 'Now git status would say "behind by 1", and be right until someone pushes again.',
    },
  ],
};

const refspecs: Lesson = {
  title: 'Refspecs',
  summary: 'source:destination, with +, * and ^. You keep some branches from being fetched.',
  branch: 'docs',
  steps: [
    {
      before: [...teammatePushes('C: a manual', 'docs'), ...teammatePushes('D: a mess', 'wip/mess')],
      say: 'origin fetches +refs/heads/*:refs/remotes/origin/*. A teammate pushed docs. Where will it land?',
      options: [
        { text: 'refs/heads/docs', because: 'That is its name on the server: the source, left of the colon.' },
        {
          text: 'refs/remotes/origin/docs',
          right: true,
          because: 'The * matches "docs" on the left, and is filled in on the right. + allows forced updates.',
        },
        { text: 'Nowhere, until I ask for it', because: 'The * matches every branch, new ones too.' },
      ],
    },
    {
      say: 'They also pushed wip/mess. Tab to Refspecs, press n, and add ^refs/heads/wip/* to leave it out.',
      lacking: ({ context }) =>
        firstUnmet([
          context.remotes.find('origin')?.fetch.some(({ negative, src }) => negative && src === 'refs/heads/wip/*'),
          'origin has no fetch refspec ^refs/heads/wip/*.',
        ]),
      done: 'A refspec that starts with ^ takes refs away from what the others match.',
    },
    {
      say: 'Now fetch: f, Enter, x.',
      lacking: (scene) =>
        firstUnmet(
          [tip(scene, 'app', 'remotes/origin/docs'), 'origin/docs is not here.'],
          [!tip(scene, 'app', 'remotes/origin/wip/mess'), 'wip/mess was fetched too. S starts again.'],
        ),
      done: 'docs came, and wip/mess did not.',
    },
  ],
};

const pulling: Lesson = {
  title: 'Upstream and pull',
  summary: 'A pull is a fetch, then a fast-forward, merge or rebase. You set an upstream and pull.',
  branch: 'main',
  steps: [
    {
      before: [you('branch', '--unset-upstream'), ...teammatePushes('C: a fix')],
      say: 'main has lost its upstream, and the server has gained C. What does git pull do?',
      options: [
        {
          text: 'Takes the branch of the same name',
          because: 'A pull does not go by names. It needs to be told, and the upstream is what tells it.',
        },
        {
          text: 'Fetches, then stops with an error',
          right: true,
          because: 'Without an upstream, it does not know what to integrate.',
        },
      ],
    },
    {
      say: 'Tab to Branches, press e on main, and set its upstream to origin/main.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'main')?.upstream.ref === 'refs/remotes/origin/main',
          'The upstream of main is not origin/main.',
        ]),
      done: 'An upstream is two lines of config: a remote, and a branch there.',
    },
    {
      say: 'Now pull: p, Enter, x.',
      lacking: (scene) => firstUnmet([tip(scene, 'app', 'heads/main') === 'C', 'main is not at C.']),
      done: 'The fetch moved origin/main. You had nothing of your own, so main fast-forwarded.',
    },
    {
      before: [youCommit('D: your work'), ...teammatePushes('E: their work'), you('fetch')],
      say: 'You have made D, and they have made E. Can main fast-forward now?',
      options: [
        { text: 'Yes, to E', because: 'E does not build on D, so moving there would lose your commit.' },
        {
          text: 'No: it takes a merge or a rebase',
          right: true,
          because: 'The histories have diverged, and git wants you to choose.',
        },
      ],
    },
    {
      say: 'Press p and type --no-rebase to see the merge. Then change it to --rebase.',
      lacking: ({ preview }) =>
        firstUnmet([preview?.integration?.outcome === 'rebase', 'The preview is not of a pull that rebases.']),
      done: 'A merge adds a commit that joins D and E. A rebase makes D again, on top of E.',
    },
  ],
};

export const BASICS: readonly Lesson[] = [nickname, refs, age, refspecs, pulling];

/* Optional lessons, which build on the course and are played on refscope's own screens. */
import { pushDefaultOf } from '../../model/branch.ts';
import { branchIn, firstUnmet, type Lesson, ran, teammate, teammatePushes, tip, you, youCommit } from './lesson.ts';

const nickname: Lesson = {
  number: 1,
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
          because: 'It is a few lines in .git/config.',
        },
        {
          text: "The server's own name for itself",
          because: 'The server has never heard the word. git clone chose it, and only this clone knows it.',
        },
      ],
    },
    {
      at: 'remotes',
      say: 'Add a second one, for a [[fork]]: your own copy on a server. Press n, name it `fork`, and give the URL `../fork.git`',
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
      at: 'remotes',
      say: 'Try it. Select origin, press r, clear the name with Ctrl-U, and type `team`',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'main')?.upstream.ref === 'refs/remotes/team/main',
          'The upstream of main is not team/main.',
        ]),
      done: 'origin/main became team/main, and main still follows it. The URL is the same.',
    },
  ],
};

const pulling: Lesson = {
  number: 5,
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
      at: 'branches',
      say: 'Press e on main, and set its upstream to origin/main.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'main')?.upstream.ref === 'refs/remotes/origin/main',
          'The upstream of main is not origin/main.',
        ]),
      done: 'An upstream is two lines of config: a remote, and a branch there.',
    },
    {
      say: 'Now `git pull`',
      lacking: (scene) => firstUnmet([tip(scene, 'app', 'heads/main') === 'C', 'main is not at C.']),
      done: 'The fetch moved origin/main. You had nothing of your own, so main fast-forwarded.',
    },
    {
      before: [youCommit('D: your work'), ...teammatePushes('E: their work'), you('fetch')],
      say: 'You have made D, and they have made E. Can main fast-forward now?',
      options: [
        { text: 'Yes', because: 'E does not build on D, so moving there would lose your commit.' },
        {
          text: 'No',
          right: true,
          because: 'The histories have diverged, and git wants you to choose.',
        },
      ],
    },
    {
      at: 'branches',
      say: 'A [[merge]] joins both sides in one more commit. Press p and type `--no-rebase` to preview it.',
      lacking: ({ preview }) =>
        firstUnmet([preview?.integration?.outcome === 'merge', 'The preview is not of a pull that merges.']),
      done: 'It keeps D as it is. A rebase would make D again, on top of E.',
    },
  ],
};

const forks: Lesson = {
  number: 8,
  title: 'Forks and @{push}',
  summary: 'Pull from the team, push to your fork. You set remote.pushDefault and make @{push} work.',
  branch: 'topic',
  onFork: true,
  steps: [
    {
      before: [
        you('remote', 'add', '-f', 'fork', '../fork.git'),
        you('checkout', '-b', 'topic', 'origin/main'),
        youCommit('C: your idea'),
      ],
      say: 'You are on topic, whose upstream is origin/main. [[push.default]], the setting that picks where a branch goes, is simple. What does git push do?',
      options: [
        {
          text: "Updates the server's main",
          because: 'It would with push.default = upstream. The default, simple, is more careful.',
        },
        { text: 'Publishes topic on origin', because: 'It would with push.default = current. The default is simple.' },
        { text: 'Refuses', right: true, because: 'With simple, a branch and its upstream must have the same name.' },
      ],
    },
    {
      at: 'branches',
      say: 'A [[fork]] is your own copy on a server. Press e, and set remote.pushDefault to fork.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'topic')?.plainPush.destinations[0]?.update.place.remote.name === 'fork',
          'topic does not push to fork.',
        ]),
      done: 'A push now goes to fork/topic. But with simple, [[@{push}]], the name for that place, does not resolve.',
    },
    {
      at: 'branches',
      say: 'Press e again, and set push.default to current.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'topic')?.push.ref === 'refs/remotes/fork/topic',
          'topic@{push} is not fork/topic.',
        ]),
      done: '@{upstream} is where you pull from, and @{push} where you push to: a triangle.',
    },
    {
      before: teammatePushes('D: their work'),
      say: "The team's main has moved on. That cannot get in your way. Type `git push`",
      lacking: (scene) => firstUnmet([tip(scene, 'fork.git', 'heads/topic') === 'C', 'The fork has no topic at C.']),
      done: 'Your work is on your fork, ready for the team to review.',
    },
  ],
};

const pruning: Lesson = {
  number: 9,
  title: 'Stale refs, pruning',
  summary: 'What is left when a branch is deleted on the server. You clean it up.',
  branch: 'dev',
  steps: [
    {
      before: [
        teammate('push', 'origin', 'main:dev'),
        you('fetch'),
        you('branch', 'dev', 'origin/dev'),
        teammate('push', 'origin', ':dev'),
      ],
      say: 'A teammate has deleted dev on the server. What does a plain git fetch do to origin/dev?',
      options: [
        { text: 'Deletes it', because: 'A plain fetch only adds and updates.' },
        {
          text: 'Leaves it',
          right: true,
          because: 'It stays, [[stale]]: a note of nothing. Your dev goes on looking level with it.',
        },
      ],
    },
    {
      say: 'To [[prune]] is to delete such notes. Type `git fetch --prune`',
      lacking: (scene) => firstUnmet([!tip(scene, 'app', 'remotes/origin/dev'), 'origin/dev is still here.']),
      done: 'The note is deleted. Your own dev is untouched, and its upstream is [[gone]]: no note of it is left.',
    },
    {
      at: 'branches',
      say: 'The Doctor has noticed. Press 3, then Enter to review its fix, and Enter to run it.',
      lacking: (scene) => firstUnmet([!branchIn(scene, 'dev'), 'dev is still here.']),
      done: 'main had all of dev, so dev could go. With fetch.prune set, every fetch prunes.',
    },
  ],
};

const layers: Lesson = {
  number: 10,
  title: 'Config layers',
  summary: 'Which setting wins, and remotes that live outside the config. You override one and move the other.',
  branch: 'main',
  steps: [
    {
      before: [you('config', '--global', 'push.default', 'nothing'), youCommit('C: your work')],
      say: '[[push.default]] picks where a branch goes. Your global config sets it to nothing. If this repository said simple, which would win?',
      options: [
        {
          text: 'The global one',
          because: 'Global means "for all my repositories", not "above all". It is read earlier.',
        },
        {
          text: "The repository's",
          right: true,
          because: 'git reads system, global, then local, and the last value wins. Lists, such as URLs, add up.',
        },
      ],
    },
    {
      at: 'branches',
      say: 'Press e, and set push.default to simple.',
      lacking: ({ context }) => {
        const { value, why } = pushDefaultOf(context.repo);
        return firstUnmet([
          value === 'simple' && why.setting?.scope === 'local',
          'This repository does not set push.default to simple.',
        ]);
      },
      done: 'Enter on main shows both values under Settings, and which one wins.',
    },
    {
      before: [
        {
          in: 'app',
          write: '.git/remotes/old',
          text: 'URL: ../fork.git\nPull: refs/heads/main:refs/remotes/old/main\n',
        },
      ],
      at: 'remotes',
      say: 'Long ago a remote was a file, like .git/remotes/old. Select old, press m, and move it into the config.',
      lacking: ({ context }) =>
        firstUnmet([context.remotes.find('old')?.source === 'config', 'old is not in the config.']),
      done: 'Now git remote lists it too. Files in .git/branches/ are older still, and move the same way.',
    },
  ],
};

const leavingOut: Lesson = {
  number: 14,
  title: 'Leaving branches out',
  summary: 'You keep some branches from being fetched.',
  branch: 'wip/x',
  steps: [
    {
      at: 'refspecs',
      before: teammatePushes('C: a mess', 'wip/x'),
      say: 'A teammate pushed wip/x. To leave it out, press n, type `^refs/heads/wip/*` and Enter twice.',
      lacking: ({ context }) =>
        firstUnmet([
          context.remotes.find('origin')?.fetch.some(({ negative, src }) => negative && src === 'refs/heads/wip/*'),
          'origin has no fetch refspec ^refs/heads/wip/*.',
        ]),
      done: 'A [[negative refspec]] starts with ^, and takes refs away from what the others match.',
    },
    {
      say: 'Type `git fetch`',
      lacking: (scene) =>
        ran('git fetch')(scene) ?? firstUnmet([!tip(scene, 'app', 'remotes/origin/wip/x'), 'wip/x was fetched.']),
      done: 'Nothing came, though the server has wip/x.',
    },
  ],
};

export const FURTHER: readonly Lesson[] = [nickname, pulling, forks, pruning, layers, leavingOut];

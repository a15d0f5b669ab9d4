import { pushDefaultOf } from '../../model/branch.ts';
import { branchIn, firstUnmet, type Lesson, teammate, teammatePushes, tip, you, youCommit } from './lesson.ts';

const forcing: Lesson = {
  title: 'Rejection and force',
  summary: 'Why a push is rejected, and what forcing it costs. You do both.',
  branch: 'main',
  steps: [
    {
      before: [...teammatePushes('C: their work'), youCommit('D: your work')],
      say: 'A teammate pushed C. You made D, without it. What happens if you push?',
      options: [
        { text: 'git merges C and D', because: 'A push never merges. It only moves a ref.' },
        { text: 'D goes on top of C', because: "A commit's parent never changes, and the parent of D is B." },
        {
          text: 'It is rejected',
          right: true,
          because: 'Moving the server to D would lose C. Only a fast-forward loses nothing.',
        },
      ],
    },
    {
      say: 'See it: P previews the push, which looks fine by the last fetch. Press Enter, then c.',
      lacking: ({ preview }) =>
        firstUnmet([
          preview?.command === 'push' && preview.updates.some(({ result }) => result === 'rejected'),
          'No preview of a push shows a rejection.',
        ]),
      done: 'The right cure is to pull, then push. But this is practice, so try the wrong one.',
    },
    {
      inPreview: true,
      say: 'If you force the push, what becomes of C on the server?',
      options: [
        { text: 'It drops out of main', right: true, because: 'Force moves the ref, whatever is lost.' },
        {
          text: 'It is kept on another branch',
          because: 'Nothing saves it. Only your teammate would still have it on a branch.',
        },
      ],
    },
    {
      inPreview: true,
      say: 'In the preview press e, type origin +main, then Enter and x. Confirm as it asks.',
      lacking: (scene) => firstUnmet([tip(scene, 'team.git', 'heads/main') === 'D', "The server's main is not at D."]),
      done: 'C is gone from the server. Force only branches that nobody else uses.',
    },
  ],
};

const pushUrls: Lesson = {
  title: 'Push URLs',
  summary: 'Fetching from one address and pushing to another. You set a push URL, and take it back.',
  branch: 'main',
  steps: [
    {
      say: 'origin has a url and no pushurl. If you add ../fork.git as a pushurl, where do pushes go?',
      options: [
        {
          text: 'To both',
          because: 'Many expect that, but the first pushurl replaces url for pushes. For both, list both.',
        },
        { text: 'Only to the fork', right: true, because: 'Once there is a pushurl, url is only for fetching.' },
      ],
    },
    {
      say: 'Press e on origin, clear the field with Ctrl-U, enter ../fork.git, and apply it.',
      lacking: ({ context }) =>
        firstUnmet([
          context.remotes
            .find('origin')
            ?.pushUrls.map(({ value }) => value)
            .join() === '../fork.git',
          'origin does not push to ../fork.git alone.',
        ]),
      done: 'The URLs pane now shows two different addresses.',
    },
    {
      before: [youCommit('C: your work')],
      say: 'You have committed C. Push it: P, Enter, x.',
      lacking: (scene) => firstUnmet([tip(scene, 'fork.git', 'heads/main') === 'C', "The fork's main is not at C."]),
      done: 'origin/main says C, yet the server never got it! Keep a pushurl for the same repository.',
    },
    {
      say: 'z cannot undo the push: pass over it with Enter. Then z takes the push URL back.',
      lacking: ({ context }) =>
        firstUnmet([context.remotes.find('origin')?.pushUrlLines.length === 0, 'origin still has a pushurl.']),
      done: 'For a fork, use a second remote. The next lesson shows how.',
    },
  ],
};

const forks: Lesson = {
  title: 'Forks and @{push}',
  summary: 'Pull from the team, push to your fork. You set remote.pushDefault and make @{push} work.',
  branch: 'main',
  steps: [
    {
      before: [
        you('remote', 'add', '-f', 'fork', '../fork.git'),
        you('checkout', '-b', 'topic', 'origin/main'),
        youCommit('C: your idea'),
      ],
      say: 'You are on topic, whose upstream is origin/main. What does a plain git push do?',
      options: [
        {
          text: "Updates the server's main",
          because: 'It would with push.default = upstream. The default, simple, is more careful.',
        },
        { text: 'Creates topic on origin', because: 'It would with push.default = current. The default is simple.' },
        { text: 'Refuses', right: true, because: 'With simple, a branch and its upstream must have the same name.' },
      ],
    },
    {
      say: 'Tab to Branches, press e, and set remote.pushDefault to fork.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'topic')?.plainPush.destinations[0]?.update.place.remote.name === 'fork',
          'topic does not push to fork.',
        ]),
      done: 'A push now goes to fork/topic. But with simple, @{push} does not resolve.',
    },
    {
      say: 'Tab to Branches again, press e, and set push.default to current.',
      lacking: (scene) =>
        firstUnmet([
          branchIn(scene, 'topic')?.push.ref === 'refs/remotes/fork/topic',
          'topic@{push} is not fork/topic.',
        ]),
      done: '@{upstream} is where you pull from, and @{push} where you push to: a triangle.',
    },
    {
      before: teammatePushes('D: their work'),
      say: "The team's main has moved on. That cannot get in your way. Push: P, Enter, x.",
      lacking: (scene) => firstUnmet([tip(scene, 'fork.git', 'heads/topic') === 'C', 'The fork has no topic at C.']),
      done: 'Your work is on your fork, ready for a pull request.',
    },
  ],
};

const pruning: Lesson = {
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
        { text: 'Deletes it', because: 'A fetch only adds and updates, unless you ask it to prune.' },
        { text: 'Leaves it', right: true, because: 'It stays, stale, and your dev goes on looking level with it.' },
      ],
    },
    {
      say: 'In Remotes press m, choose to prune, and apply.',
      lacking: (scene) => firstUnmet([!tip(scene, 'app', 'remotes/origin/dev'), 'origin/dev is still here.']),
      done: 'The note is deleted. Your own dev is untouched, and its upstream is "gone".',
    },
    {
      say: 'The Doctor has noticed. Press 3, then Enter to review its fix, and run it.',
      lacking: (scene) => firstUnmet([!branchIn(scene, 'dev'), 'dev is still here.']),
      done: 'main had all of dev, so dev could go. With fetch.prune set, every fetch prunes.',
    },
  ],
};

const layers: Lesson = {
  title: 'Config layers',
  summary: 'Which setting wins, and remotes that live outside the config. You override one and move the other.',
  branch: 'main',
  steps: [
    {
      before: [you('config', '--global', 'push.default', 'nothing'), youCommit('C: your work')],
      say: 'Your global config says push.default = nothing. If this repository said simple, which would win?',
      options: [
        {
          text: 'The global one',
          because: 'Global means "for all my repositories", not "above all". It is read earlier.',
        },
        {
          text: "The repository's",
          right: true,
          because: 'git reads system, global, local, worktree, and the last value wins. Lists, such as URLs, add up.',
        },
      ],
    },
    {
      say: 'Tab to Branches, press e, and set push.default to simple.',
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
      say: 'Long ago a remote was a file, like .git/remotes/old. Select old, press m, and move it into the config.',
      lacking: ({ context }) =>
        firstUnmet([context.remotes.find('old')?.source === 'config', 'old is not in the config.']),
      done: 'Now git remote lists it too. Files in .git/branches/ are older still, and move the same way.',
    },
  ],
};

export const FURTHER: readonly Lesson[] = [forcing, pushUrls, forks, pruning, layers];

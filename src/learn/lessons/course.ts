/* The core course. A test holds it to 1,000 words, and to explaining each term before it is used. */
import type { Scene } from './lesson.ts';
import {
  branchIn,
  copiesIn,
  firstUnmet,
  type Lesson,
  ran,
  reaches,
  teammatePushes,
  tip,
  you,
  youCommit,
} from './lesson.ts';
import { troubles } from './troubles.ts';

const threeMains: Lesson = {
  number: 2,
  title: 'Three mains',
  summary: "Yours, the server's, and your note of it.",
  branch: 'main',
  steps: [
    {
      say: 'A [[commit]] is a snapshot, drawn as a letter. A [[branch]], like main, names the latest. Type `git branch -a`',
      lacking: ran('git branch'),
      done: "[[origin]] is a [[remote]]: the server's nickname. origin/main, a [[remote-tracking ref]], is your note of its main.",
    },
    {
      say: 'If you commit now, what moves?',
      options: [
        { text: 'Only your main', right: true, because: 'Nothing leaves your computer until you send it.' },
        { text: 'All three', because: 'The server has not heard of it.' },
        { text: 'main and origin/main', because: 'That note follows the server, not you.' },
      ],
    },
    {
      before: [youCommit('C: your work')],
      say: "You committed C. To [[push]] is to send commits and move the server's branch. Type `git push`",
      lacking: (scene) => firstUnmet([tip(scene, 'team.git', 'heads/main') === 'C', 'The server lacks C.']),
      done: "The server's main moved, and so did your note.",
    },
  ],
};

const fetching: Lesson = {
  number: 3,
  title: 'Fetch and its age',
  summary: 'Why "up to date" can be wrong.',
  branch: 'main',
  steps: [
    {
      before: teammatePushes('C: a fix'),
      say: 'A teammate pushed C. What will git status say about your main?',
      options: [
        { text: 'Nothing is missing', right: true, because: 'It reads only your note.' },
        { text: 'It lacks one commit', because: 'True, but git status never asks the server.' },
      ],
    },
    {
      say: 'See for yourself: `git status`',
      lacking: ran('git status'),
      done: '[[Up to date]] means level with your note, however old that is.',
    },
    {
      say: 'To [[fetch]] is to download commits and renew your notes. Type `git fetch`',
      lacking: (scene) =>
        firstUnmet(
          [tip(scene, 'app', 'remotes/origin/main') === 'C', 'origin/main lacks C.'],
          [tip(scene, 'app', 'heads/main') === 'B', 'main moved too.'],
        ),
      done: 'origin/main moved. Your main and your files did not.',
    },
    {
      say: 'To [[pull]] is to fetch, then catch up. Type `git pull`',
      lacking: (scene) => firstUnmet([tip(scene, 'app', 'heads/main') === 'C', 'main lacks C.']),
      done: 'With nothing of its own, main just slid along: a [[fast-forward]].',
    },
  ],
};

const publishing: Lesson = {
  number: 11,
  title: 'Publishing a branch',
  summary: 'The first push is different.',
  branch: 'idea',
  steps: [
    {
      before: [you('checkout', '-b', 'idea'), youCommit('C: your idea')],
      say: 'You made the branch idea, and committed C. Try `git push`',
      lacking: ran('git push', false),
      done: 'idea has no [[upstream]]: the branch that it pulls from. So git will not guess.',
    },
    {
      say: 'To [[publish]] it, name the remote and branch; -u sets the upstream. Type `git push -u origin idea`',
      lacking: (scene) =>
        firstUnmet(
          [tip(scene, 'team.git', 'heads/idea') === 'C', 'The server lacks C.'],
          [branchIn(scene, 'idea')?.upstream.ref === 'refs/remotes/origin/idea', 'It has no upstream.'],
        ),
      done: 'From now on, plain git push and git pull work.',
    },
  ],
};

const rejection: Lesson = {
  number: 6,
  title: 'A rejected push',
  summary: 'A teammate got there first.',
  branch: 'main',
  steps: [
    {
      before: [...teammatePushes('C: their work'), youCommit('D: your work')],
      say: 'A teammate pushed C. You made D without it. What will git push do?',
      options: [
        { text: 'Fail', right: true, because: 'Moving the server to D would lose C.' },
        { text: 'Join C and D', because: 'A push only moves a branch.' },
        { text: 'Put D after C', because: 'D builds on B, and cannot change.' },
      ],
    },
    {
      say: 'Try it: `git push`',
      lacking: ran('git push', false),
      done: '[[Rejected]]: not a fast-forward. You have [[diverged]]: each side has commits that the other lacks.',
    },
    {
      say: 'To [[rebase]] is to make your commits again, after theirs. Type `git pull --rebase`',
      lacking: (scene) =>
        firstUnmet(
          [reaches(scene, 'app', 'heads/main', 'C'), 'main lacks C.'],
          [tip(scene, 'app', 'heads/main') === "D'", 'That did not rebase.'],
        ),
      done: "D' is D made again, after C.",
    },
    {
      say: 'Now `git push`',
      lacking: (scene) => firstUnmet([copiesIn(scene, 'team.git', 'heads/main', 'D') > 0, 'The server lacks D.']),
      done: "Nobody's work was lost. Pulling is the usual cure.",
    },
  ],
};

const amending: Lesson = {
  number: 12,
  title: 'An amended commit',
  summary: 'When pulling is the wrong cure.',
  branch: 'login',
  steps: [
    {
      before: [
        ...[you('checkout', '-b', 'login'), youCommit('C: a form'), you('push', '-u', 'origin', 'login')],
        ...[{ in: 'app', write: 'C-a-form.txt', text: 'C: a better form\n' } as const, you('add', '.')],
      ],
      say: 'You pushed C, then fixed a typo. To [[amend]] is to replace the last commit. Type `git commit --amend`',
      lacking: (scene) => firstUnmet([tip(scene, 'app', 'heads/login') !== 'C', 'login is still at C.']),
      done: "C' replaces C, which the server still has.",
    },
    {
      say: 'A push would be rejected. What would pulling do?',
      options: [
        { text: 'Bring C back', right: true, because: 'You would get both versions, or a conflict.' },
        { text: "Send C'", because: 'A pull never sends.' },
        { text: 'Nothing', because: 'The server has a commit that you lack.' },
      ],
    },
    {
      say: "To [[force]] is to overwrite the server's branch; a [[lease]] allows it only while that matches your note. Type `git push --force-with-lease`",
      lacking: (scene) => firstUnmet([!reaches(scene, 'team.git', 'heads/login', 'C'), 'The server still has C.']),
      done: 'Force only over your own commits. The lease guards those that you have not fetched.',
    },
  ],
};

const refspecs: Lesson = {
  number: 4,
  title: 'Refspecs',
  summary: 'What a fetch copies, and where to.',
  branch: 'main',
  steps: [
    {
      say: 'A [[ref]] is any name for a commit. A [[refspec]] says which to copy, as source:destination. Type `git config remote.origin.fetch`',
      lacking: ran('git config'),
      done: 'The * stands for any name. The + lets a note follow a forced push.',
    },
    {
      before: teammatePushes('C: a manual', 'docs'),
      say: "With +refs/heads/*:refs/remotes/origin/*, where does the server's docs land?",
      options: [
        { text: 'refs/remotes/origin/docs', right: true, because: 'What * matches on the left fills the right.' },
        { text: 'refs/heads/docs', because: 'That is the source.' },
      ],
    },
    {
      branch: 'docs',
      say: 'Watch it land: `git fetch`',
      lacking: (scene) => firstUnmet([tip(scene, 'app', 'remotes/origin/docs'), 'origin/docs is missing.']),
      done: 'git prints each source, then its destination.',
    },
  ],
};

const pushUrlsOf = ({ context }: Scene): string | undefined =>
  context.remotes
    .find('origin')
    ?.pushUrlLines.map(({ value }) => value)
    .join();

const pushUrls: Lesson = {
  number: 7,
  title: 'Push URLs',
  summary: 'Pushing to another address.',
  branch: 'main',
  steps: [
    {
      say: "A [[URL]] is a remote's address. Type `git remote -v`",
      lacking: ran('git remote -v'),
      done: 'One for fetching, one for pushing: the same, unless you set a [[push URL]].',
    },
    {
      say: 'If you set one, where do pushes go?',
      options: [
        { text: 'Only there', right: true, because: 'The other URL is then only for fetching.' },
        { text: 'To both', because: 'Only if you list both.' },
      ],
    },
    {
      at: 'remotes',
      say: 'Set one in refscope: press e, then Ctrl-U. Type `../fork.git` and Enter twice.',
      lacking: (scene) => firstUnmet([pushUrlsOf(scene) === '../fork.git', 'That is not the push URL yet.']),
      done: 'That is another repository.',
    },
    {
      before: [youCommit('C: your work')],
      say: 'You committed C. Type `git push`',
      lacking: (scene) => firstUnmet([tip(scene, 'fork.git', 'heads/main') === 'C', 'C is not pushed.']),
      done: 'Your note says C, yet the server lacks it. So use a push URL only for the same repository, as over ssh.',
    },
    {
      at: 'remotes',
      say: 'Press z to undo the edit.',
      lacking: (scene) => firstUnmet([pushUrlsOf(scene) === '', 'It is still set.']),
      done: 'Any edit in refscope can be undone.',
    },
  ],
};

export const COURSE: readonly Lesson[] = [
  threeMains,
  fetching,
  publishing,
  rejection,
  amending,
  refspecs,
  pushUrls,
  troubles,
];

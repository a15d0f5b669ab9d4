import { type Happening, teammate, teammatePushes, you, youCommit } from '../lessons/lesson.ts';

function cloned(first: string, second: string): Happening[] {
  return [
    { in: 'team.git', git: ['init', '--bare', '--template='] },
    teammate('init', '--template='),
    teammate('remote', 'add', 'origin', '../team.git'),
    { in: 'teammate', commit: first },
    { in: 'teammate', commit: second },
    teammate('push', '-u', 'origin', 'main'),
    { in: 'fork.git', git: ['clone', '--bare', '--template=', '../team.git', '.'] },
    you('clone', '--template=', '../team.git', '.'),
    you('remote', 'set-url', 'origin', '../team.git'),
  ];
}

/** Where every lesson starts: a fresh clone, level with the server at commit B. */
export const CLASSROOM: readonly Happening[] = cloned('A: the start', 'B: a feature');

const from = (branch: string): Happening => teammate('checkout', '--detach', branch);

/** Branches that are level, ahead, behind, diverged and gone, and a server that has moved on since the last fetch. */
export const TOUR: readonly Happening[] = [
  ...cloned('Start the app', 'Add a home page'),
  teammate('push', 'origin', 'main:docs', 'main:search', 'main:login', 'main:old-fix', 'main:spike'),
  you('remote', 'add', '-f', 'fork', '../fork.git'),
  you('fetch'),
  ...['docs', 'search', 'old-fix'].map((name) => you('branch', name, `origin/${name}`)),
  ...[you('checkout', 'login'), youCommit('Add a login form'), youCommit('Check the password')],
  ...[you('checkout', 'search'), youCommit('Rank the results')],
  ...[
    you('checkout', '-b', 'idea', 'origin/main'),
    youCommit('Try a dark theme'),
    you('config', 'branch.idea.pushRemote', 'fork'),
  ],
  you('checkout', 'main'),
  ...[...teammatePushes('Write a manual', 'docs'), from('main'), ...teammatePushes('Index the titles', 'search')],
  teammate('push', 'origin', ':old-fix'),
  you('fetch', '--prune'),
  ...[teammate('checkout', 'main'), ...teammatePushes('Fix a crash at start-up')],
  teammate('push', 'origin', ':spike', 'main:release'),
];

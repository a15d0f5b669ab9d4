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

const start = (branch: string, subject: string): Happening[] => [
  you('checkout', '-b', branch, 'main'),
  youCommit(subject),
];

/** Your commits on branches that are then amended, squash-merged, deleted, and never pushed. */
const YOUR_WORK: readonly Happening[] = [
  ...start('signup', 'Add a sign-up form'),
  ...start('tooltips', 'Explain the buttons'),
  youCommit('Explain the menus'),
  ...start('webhooks', 'Call back on changes'),
  you('push', '-u', 'origin', 'signup', 'tooltips', 'webhooks'),
  ...start('uploads', 'Accept pictures'),
  you('checkout', 'signup'),
  { in: 'app', write: 'Add-a-sign-up-form.txt', text: 'Add a sign-up form, with a password\n' },
  you('commit', '--all', '--amend', '--no-edit'),
];

/** You build on your teammate's commits. Then they rewrite one, withdraw another, and merge a branch of yours. */
const THEIR_WORK: readonly Happening[] = [
  ...[from('main'), ...teammatePushes('Add a colour picker', 'themes')],
  ...[from('main'), ...teammatePushes('Commit an API key by mistake', 'tracing')],
  you('fetch'),
  ...[you('branch', 'tracing', 'origin/tracing'), you('checkout', 'themes'), youCommit('Remember the colour')],
  teammate('checkout', 'themes'),
  { in: 'teammate', write: 'Add-a-colour-picker.txt', text: 'Add a colour picker, with a preview\n' },
  teammate('commit', '--all', '--amend', '--no-edit'),
  teammate('push', '--force', 'origin', 'themes', 'main:tracing'),
  teammate('checkout', 'main'),
  teammate('pull', '--squash', 'origin', 'tooltips'),
  teammate('commit', '-m', 'Add tooltips'),
  teammate('push', 'origin', 'main', ':tooltips', ':webhooks', ':old-fix'),
];

/** A branch in each common situation, and a server that has moved on since the last fetch. */
export const TOUR: readonly Happening[] = [
  ...cloned('Start the app', 'Add a home page'),
  teammate('config', 'user.name', 'Teammate'),
  teammate('config', 'user.email', 'teammate@example.com'),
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
  ...YOUR_WORK,
  ...[...teammatePushes('Write a manual', 'docs'), from('main'), ...teammatePushes('Index the titles', 'search')],
  ...THEIR_WORK,
  ...[you('checkout', 'main'), you('pull', '--prune')],
  ...teammatePushes('Fix a crash at start-up'),
  teammate('push', 'origin', ':spike', 'main:release'),
];

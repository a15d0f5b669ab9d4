/* The end of the course: troubles that are drawn at random, and judged only by the repositories. */
import {
  branchIn,
  copiesIn,
  firstUnmet,
  type Happening,
  type Lesson,
  reaches,
  type Scene,
  type Task,
  teammate,
  teammatePushes,
  tip,
  you,
  youCommit,
} from './lesson.ts';

/** You and the teammate are both on the branch, which the server has. */
const shared = (branch: string): Happening[] => [
  you('checkout', '-b', branch, 'main'),
  you('push', '-u', 'origin', branch),
  teammate('checkout', '--detach', 'main'),
];

const amend = (who: 'app' | 'teammate', subject: string): Happening[] => [
  { in: who, write: `${subject.charAt(0)}-more.txt`, text: 'more\n' },
  { in: who, git: ['add', '.'] },
  { in: who, git: ['commit', '--amend', '-m', subject] },
];

/** The server's branch has each of these once, lacks the one that was replaced, and is where yours is. */
function settled(scene: Scene, branch: string, letters: string[], replaced = ''): string | null {
  const ref = `heads/${branch}`;
  return firstUnmet(
    [!reaches(scene, 'team.git', ref, replaced), `The server still has ${replaced}.`],
    ...letters.map(
      (letter) => [copiesIn(scene, 'team.git', ref, letter) === 1, `The server lacks ${letter}.`] as const,
    ),
    [tip(scene, 'app', ref) === tip(scene, 'team.git', ref), 'You and the server differ.'],
  );
}

const TROUBLES: readonly Task[] = [
  {
    branch: 'cart',
    before: [...shared('cart'), ...teammatePushes('C: prices', 'cart'), youCommit('D: totals')],
    say: "Get D to the server, and lose nobody's work.",
    lacking: (scene) => settled(scene, 'cart', ['C', 'D']),
    done: 'Both are there.',
  },
  {
    branch: 'menu',
    before: [...shared('menu'), youCommit('E: a menu'), you('push'), ...amend('app', "E': a better menu")],
    say: "You amended E. The server should have only E'.",
    lacking: (scene) => settled(scene, 'menu', ['E'], 'E'),
    done: 'Only your own commit was replaced.',
  },
  {
    branch: 'help',
    before: [you('checkout', '-b', 'help', 'main'), youCommit('F: a help page')],
    say: 'Share F, so that plain git pull works afterwards.',
    lacking: (scene) =>
      settled(scene, 'help', ['F']) ?? firstUnmet([branchIn(scene, 'help')?.upstream.ref, 'It has no upstream.']),
    done: 'It is published.',
  },
  {
    branch: 'logo',
    before: [
      ...[...shared('logo'), ...teammatePushes('G: a logo', 'logo'), you('pull'), youCommit('H: its colours')],
      ...[...amend('teammate', "G': a better logo"), teammate('push', '--force', 'origin', 'logo')],
    ],
    say: "A teammate replaced G with G'. Get H to the server, without G.",
    lacking: (scene) => settled(scene, 'logo', ['G', 'H'], 'G'),
    done: 'The rebase made only your own commit again.',
  },
];

export const troubles: Lesson = {
  number: 13,
  title: 'On your own',
  summary: 'Three troubles, with no hints.',
  branch: 'main',
  steps: TROUBLES,
  draws: 3,
};

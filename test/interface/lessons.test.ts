import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { LESSONS } from '../../src/learn/lessons/lessons.ts';
import { test } from '../support/fixtures.ts';
import type { Terminal } from '../support/terminal.ts';

type Action = (terminal: Terminal) => Promise<unknown>;

const apply: Action = async (terminal) => {
  await terminal.until('Review');
  await terminal.press('enter').untilGone('Review');
};
const edit =
  (keys: string[], ...choices: string[]): Action =>
  async (terminal) => {
    terminal.press(...keys);
    for (const choice of choices) await terminal.choose(choice);
    await apply(terminal);
  };
const run =
  (keys: string[], word = ''): Action =>
  async (terminal) => {
    await terminal.press(...keys, 'enter').until('x run');
    await terminal.press('x').until('git is run as');
    await terminal.press(word, 'enter').until('What happened');
  };
const press =
  (...keys: string[]): Action =>
  async (terminal) =>
    terminal.press(...keys);

/** For each lesson: a wrong way to do its first task, then the right way to do each. */
const PLAYS: [wrong: Action, ...right: Action[]][] = [
  [
    edit(['n', 'spoon', 'enter', '../fork.git', 'enter']),
    edit(['n', 'fork', 'enter', '../fork.git', 'enter']),
    edit(['G', 'r', 'ctrl-u', 'team', 'enter']),
  ],
  [run(['P', 'origin main:other']), run(['P'])],
  [press('R'), press('c'), run(['f'])],
  [
    edit(['tab', 'tab', 'n', '^refs/heads/docs', 'enter']),
    edit(['tab', 'tab', 'n', '^refs/heads/wip/*', 'enter']),
    run(['f']),
  ],
  [
    edit(['shift-tab', 'e'], 'pushRemote', 'origin'),
    edit(['shift-tab', 'e'], 'upstream', 'origin/main'),
    run(['p']),
    press('p', '--rebase'),
  ],
  [press('f', 'enter'), press('P', 'enter', 'c'), run(['e', 'origin +main'], 'force')],
  [
    edit(['tab', 'e', 'ctrl-u', '../nowhere.git', 'enter']),
    edit(['e', 'ctrl-u', '../fork.git', 'enter']),
    run(['P']),
    async (terminal) =>
      terminal
        .press('z')
        .until('cannot be taken back')
        .then(() => terminal.press('enter', 'z')),
  ],
  [
    edit(['shift-tab', 'e'], 'remote.pushDefault', 'origin'),
    edit(['shift-tab', 'e'], 'remote.pushDefault', 'fork'),
    edit(['shift-tab', 'e'], 'push.default', 'current'),
    run(['P']),
  ],
  [
    run(['f']),
    edit(['m'], 'prune now'),
    async (terminal) =>
      terminal
        .press('3')
        .until('git branch -D dev')
        .then(() => terminal.press('enter', 'enter').until('Done.')),
  ],
  [
    edit(['shift-tab', 'e'], 'push.default', 'current'),
    edit(['shift-tab', 'e'], 'push.default', 'simple'),
    edit(['g', 'm'], 'move into config'),
  ],
];

async function play(terminal: Terminal, number: number, actions: Action[], untilFirstTask = false) {
  const { steps } = LESSONS[number];
  const tasks = [...actions];
  for (const [index, step] of steps.entries()) {
    await terminal.until(`step ${index + 1} of ${steps.length}`);
    const pane = () =>
      terminal.lines
        .slice(2, 5)
        .map((line) => line.slice(2, 54).trim())
        .join(' ');
    expect(pane().trim(), 'the whole prompt fits').toBe(step.say);
    if ('options' in step) {
      const wrong = step.options.find(({ right }) => !right);
      await terminal.press(' ').choose(wrong.text);
      await terminal.until(wrong.because);
      await terminal.choose(step.options.find(({ right }) => right).text);
    } else {
      await tasks.shift()(terminal);
      if (untilFirstTask) return;
    }
    const praise = 'options' in step ? step.options.find(({ right }) => right).because : step.done;
    await terminal.until(() => pane().includes(praise));
    if (index < steps.length - 1) terminal.press(' ');
  }
}

test.for(LESSONS.map(({ title }, number) => [number + 1, title] as const))(
  'lesson %i, %s: a wrong action does not pass, and after a restart the right ones do',
  async ([shown], { start, box }) => {
    const [wrong, ...right] = PLAYS[shown - 1];
    const terminal = await start(box.at('.'), { args: ['learn', String(shown)] });
    await play(terminal, shown - 1, [wrong], true);
    if (terminal.screen.includes('What happened')) terminal.press('enter');
    await terminal.press(' ').until('Not yet.');
    terminal.press('S');
    await play(terminal, shown - 1, right);
    expect(terminal.screen).toContain('complete');
    await terminal.press(' ').until(shown < LESSONS.length ? `Lesson ${shown + 1}` : 'That was the last lesson');
    await terminal.stop();
    expect(readdirSync(box.root)).toEqual([]);
  },
);

test("a lesson started from the user's repository leaves it alone, and returns to it", async ({ start, work }) => {
  const before = work.snapshot();
  const terminal = await start(work);
  await terminal.press('4', '/', 'stale').until('In this repository');
  await terminal.press('ctrl-u', 'what a remote', 'enter').choose('try  1.');
  await play(terminal, 0, PLAYS[0].slice(1));
  await terminal.press('X').until('~/work');
  expect(work.snapshot()).toEqual(before);
});

import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { COURSE } from '../../src/learn/lessons/course.ts';
import { FURTHER } from '../../src/learn/lessons/further.ts';
import type { Lesson, Step } from '../../src/learn/lessons/lesson.ts';
import { lessonNumbered } from '../../src/learn/lessons/lessons.ts';
import { test } from '../support/fixtures.ts';
import type { Terminal } from '../support/terminal.ts';

type Action = (terminal: Terminal) => Promise<unknown>;
const SMALL = { columns: 60, rows: 20 };
const plain = (text: string) => text.replace(/\[\[|\]\]|`/g, '');

const edit =
  (keys: string[], ...choices: string[]): Action =>
  async (terminal) => {
    terminal.press(...keys);
    for (const choice of choices) await terminal.choose(choice);
    await terminal.until('Review');
    await terminal.press('enter').untilGone('Review');
  };
const setting =
  (key: string, value: string): Action =>
  async (terminal) => {
    await terminal.press('e').choose(key);
    await edit([value, 'enter'])(terminal);
  };
const typing =
  (...commands: string[]): Action =>
  async (terminal) =>
    terminal.press(...commands.flatMap((command) => [command, 'enter']));

/** The keys for each step that is not at the prompt, by lesson. A step at the prompt is typed as it is written. */
const KEYS: Record<number, Action[]> = {
  1: [edit(['n', 'fork', 'enter', '../fork.git', 'enter']), edit(['G', 'r', 'ctrl-u', 'team', 'enter'])],
  5: [edit(['e'], 'upstream', 'origin/main'), async (terminal) => terminal.press('p', '--no-rebase')],
  7: [edit(['e', 'ctrl-u', '../fork.git', 'enter']), async (terminal) => terminal.press('z')],
  8: [edit(['e'], 'remote.pushDefault', 'fork'), setting('push.default', 'current')],
  9: [
    async (terminal) =>
      terminal
        .press('3')
        .until('git branch -D dev')
        .then(() => terminal.press('enter', 'enter').until('Done.')),
  ],
  10: [setting('push.default', 'simple'), edit(['g', 'm'], 'move into config')],
  14: [edit(['n', '^refs/heads/wip/*', 'enter'])],
};

/** For each trouble: what does not get out of it, and what does. */
const TROUBLES: Record<string, [trap: string[], cure: string[]]> = {
  cart: [
    ['git fetch', 'git push --force-with-lease'],
    ['git pull --rebase', 'git push'],
  ],
  menu: [['git pull --no-rebase', 'git push'], ['git push --force-with-lease']],
  help: [['git push origin help'], ['git push -u origin help']],
  logo: [
    ['git pull --no-rebase', 'git push'],
    ['git pull --rebase', 'git push'],
  ],
};

/** The lesson's pane, as its text and its diagram. */
function pane({ lines }: Terminal) {
  const rows = lines.slice(
    2,
    lines.findIndex((row) => row.startsWith('╰')),
  );
  const split = rows[0]?.search(/(server|fork)'s \S+ {2,}([A-Z]|none)/);
  return {
    text: rows
      .map((row) => row.slice(2, split).trim())
      .join(' ')
      .replaceAll(' ', ''),
    diagram: rows.map((row) => row.slice(split)).join('\n'),
  };
}
const shows = (terminal: Terminal, text: string) => pane(terminal).text.includes(plain(text).replaceAll(' ', ''));

async function drawnStep(terminal: Terminal, lesson: Lesson, index: number) {
  await terminal.until(`step ${index + 1} of ${lesson.draws ?? lesson.steps.length}`);
  const candidates = lesson.draws ? lesson.steps : [lesson.steps[index]];
  await terminal.until(() => candidates.some(({ say }) => shows(terminal, say)));
  return candidates.find(({ say }) => shows(terminal, say));
}

async function take(terminal: Terminal, step: Step, keys: Action[]) {
  if ('options' in step) {
    const [right, wrong] = [true, undefined].map((mark) => step.options.find((option) => option.right === mark));
    await terminal.until('Your prediction');
    expect(terminal.screen.split(right.text), 'the answer is only among the options').toHaveLength(2);
    await terminal.choose(wrong.text);
    await terminal.until(plain(wrong.because));
    await terminal.choose(right.text);
    return right.because;
  }
  const written = [...step.say.matchAll(/`(git .*?)`/g)].map(([, command]) => command);
  await (step.at ? keys.shift() : typing(...(TROUBLES[step.branch]?.[1] ?? written)))(terminal);
  return step.done;
}

/** Does as told, step by step. */
async function play(terminal: Terminal, lesson: Lesson) {
  const keys = [...(KEYS[lesson.number] ?? [])];
  for (let index = 0; index < (lesson.draws ?? lesson.steps.length); index++) {
    const step = await drawnStep(terminal, lesson, index);
    const before = pane(terminal).diagram;
    const praise = await take(terminal, step, keys);
    await terminal.until(() => shows(terminal, praise));
    const drawn = before + pane(terminal).diagram;
    for (const [letter] of `${step.say} ${praise}`.matchAll(/\b[B-H]\b/g)) expect(drawn, step.say).toContain(letter);
    terminal.press(step.at ? ' ' : 'enter');
  }
}

test('a new user finishes the course at 60×20, by doing as told', async ({ start, box }) => {
  const terminal = await start(box.at('.'), { args: ['learn'], ...SMALL });
  for (const [index, lesson] of COURSE.entries()) {
    await terminal.until(`Course, ${index + 1} of`);
    await play(terminal, lesson);
  }
  await terminal.until('You have finished the course');
  expect(terminal.raw).not.toMatch(/not quite as previewed|do not teach/);
  for (const command of ['git fetch', 'git push -u', 'git pull --rebase', 'git push --force-with-lease'])
    expect(terminal.raw).toContain(command);
  await terminal.stop();
  expect(readdirSync(box.root)).toEqual(['.local']);
  await (await start(box.at('.'), { args: ['learn'] })).until(`Lesson ${FURTHER[0].number}`);
});

test('the further lessons can be done as told at 60×20', async ({ start, box }) => {
  const terminal = await start(box.at('.'), { args: ['learn', String(FURTHER[0].number)], ...SMALL });
  for (const lesson of FURTHER) {
    await terminal.until(`Lesson ${lesson.number} `);
    await play(terminal, lesson);
  }
  await terminal.until('That was the last lesson');
  expect(terminal.raw).not.toMatch(/not quite as previewed|originteam/);
});

test('a wrong way out of a trouble does not pass, and the lesson can be started again', async ({ start, box }) => {
  const lesson = lessonNumbered(13);
  const terminal = await start(box.at('.'), { args: ['learn', '13'] });
  const { branch } = await drawnStep(terminal, lesson, 0);
  await typing(...TROUBLES[branch][0], '')(terminal);
  await terminal.until('Not yet.');
  await terminal.press('esc').until('Remotes');
  await terminal.press('S').until('Real git');
  await play(terminal, lesson);
});

test('one who cures a trouble before the lesson has shown it is told so', async ({ start, box }) => {
  const terminal = await start(box.at('.'), { args: ['learn', '11'] });
  await terminal.until('Try');
  await terminal.press('git push -u origin idea', 'enter').until('[new branch]');
  await terminal.press('enter').until('It worked: you ran ahead. Esc, then S starts again.');
  expect(terminal.screen).toContain('step 1 of 2');
});

test('the prompt is no shell, and reaches only the practice repositories', async ({ start, work, server }) => {
  const before = [work.snapshot(), server.snapshot()];
  const terminal = await start(work);
  await terminal.press('4', 'j', 'enter').until('Real git');
  for (const [typed, answer] of [
    ['touch x', 'This is no shell'],
    ['git status; touch x', 'This is no shell'],
    ['git push --force', 'do not teach --force'],
    [`git push ${server.path} main`, 'is no remote here'],
    ['git status', 'Your branch is up to date'],
  ])
    await terminal.press(typed, 'enter').until(() => terminal.prose.split(typed).at(-1).includes(answer));
  await terminal.press('esc').until('Remotes');
  await edit(['e', 'ctrl-u', server.path, 'enter'])(terminal);
  await terminal.press('$', 'git push origin main', 'enter').until('none of the practice repositories');
  await terminal.press('esc').until('Remotes');
  await terminal.press('X').until('~/work');
  expect([work.snapshot(), server.snapshot()]).toEqual(before);
});

test('learn goes on where it stopped; a damaged file loses the ticks, and a newer one is left alone', async ({
  start,
  box,
}) => {
  const home = box.at('.');
  const file = '.local/state/refscope/progress.json';
  const resumes = async (stored: string, heading: string) => {
    home.write(file, stored);
    const terminal = await start(home, { args: ['learn'] });
    await terminal.until(heading);
    return terminal;
  };
  const terminal = await resumes('{"version":1,"done":[2,3],"current":11}\n', 'Publishing a branch');
  await terminal.press('esc').until('Remotes');
  await terminal.press('4').until(/✓ Three mains.*\n.*✓ Fetch and its age.*\n.* {4}Publishing/);
  await terminal.stop();
  await (await resumes('{"version":1,"do', 'Course, 1 of')).stop();
  await (await resumes('{"version":2,"other":true}', 'Course, 1 of')).stop();
  expect(home.bytes(file)).toBe('{"version":2,"other":true}');
});

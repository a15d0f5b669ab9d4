/* npm run screenshots: drives the built program, and saves its real frames. */
import { writeFileSync } from 'node:fs';
import { inSandbox, type Place, type Sandbox } from '../support/sandbox.ts';
import { Terminal } from '../support/terminal.ts';
import { picture, recording, THEMES } from './picture.ts';
import { clones, forcePushed, forkWorkflow, untidy } from './scenes.ts';

type Step = [keys: string[], shows: string | RegExp];

interface Shot {
  scene?: (box: Sandbox) => Place;
  args?: string[];
  theme?: keyof typeof THEMES;
  rows?: number;
  steps: Step[];
  choose?: string;
}

const READY: Step = [[], /Doctor \(\d\)[\s\S]*Next/];

const SHOTS: Record<string, Shot> = {
  overview: { steps: [READY] },
  review: { rows: 18, steps: [READY, [['e', 'down', 'enter'], 'Review']] },
  preview: { steps: [READY, [['P', 'fork +refs/heads/*:refs/heads/*'], /forced +-3[\s\S]*fast-forward/]] },
  pull: { theme: 'light', steps: [READY, [['p', '--rebase'], /with no conflict[\s\S]*made anew/]] },
  branch: { theme: 'light', steps: [READY, [['shift-tab', 'enter'], 'where they part']] },
  doctor: { rows: 18, steps: [READY, [['3'], 'upstream-gone']] },
  tidy: { scene: untidy, rows: 18, steps: [[['t'], 'Enter will']] },
  clones: { scene: clones, rows: 19, steps: [[[], '4 of 7 repositories']] },
  lesson: {
    args: ['learn', '6'],
    rows: 24,
    choose: 'Fail',
    steps: [
      [['enter'], 'step 2 of'],
      [['git push', 'enter'], /diverged[\s\S]*rejected]/],
      [['enter'], 'step 3 of'],
      [['git pull --rebase', 'enter'], /made again, after C[\s\S]*Successfully rebased/],
    ],
  },
};

/** Each frame of the recording, with the seconds that it stays. */
const WAY_OUT: [...Step, seconds: number][] = [
  [[], 'Next', 6],
  [['a'], 'Ways out', 4],
  [['enter'], 'No file conflicts', 6],
  [['enter'], 'is level with origin/search', 4],
];

async function open(place: Place, options: ConstructorParameters<typeof Terminal>[1]) {
  const terminal = new Terminal(place, options);
  await terminal.until(() => terminal.emulator.modes.bracketedPasteMode);
  return terminal;
}

async function take(terminal: Terminal, [keys, shows]: Step) {
  await terminal.press(...keys).until(shows);
  await terminal.until(() => !terminal.screen.includes(' …   '));
}

for (const [name, { scene = forkWorkflow, args, theme = 'dark', rows = 27, steps, choose }] of Object.entries(SHOTS)) {
  await inSandbox(async (box) => {
    const terminal = await open(scene(box), { args, columns: 100, rows });
    if (choose) await terminal.choose(choose);
    for (const step of steps) await take(terminal, step);
    writeFileSync(`screenshots/${name}.png`, picture(terminal, THEMES[theme]).asPng());
    await terminal.stop();
  });
}

await inSandbox(async (box) => {
  const terminal = await open(forcePushed(box), { columns: 100, rows: 22 });
  const frames = [];
  for (const [keys, shows, seconds] of WAY_OUT) {
    await take(terminal, [keys, shows]);
    frames.push({ image: picture(terminal, THEMES.dark), seconds });
  }
  writeFileSync('screenshots/way-out.gif', recording(frames));
  await terminal.stop();
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TONES } from '../../src/advice/situations/codes.ts';
import { situationOf } from '../../src/advice/situations/situation.ts';
import { read } from '../../src/cli/reading.ts';
import { PracticeGround } from '../../src/learn/practice/ground.ts';
import { TOUR } from '../../src/learn/practice/stories.ts';
import { adviceFor } from '../support/advice.ts';
import { staged } from './stage.ts';

test('the manual lists every code, and no other', () => {
  const page = readFileSync(new URL('../../docs/situations.md', import.meta.url), 'utf8');
  const listed = Array.from(page.matchAll(/^\| `([a-z-]+)` /gm), ([, code]) => code);
  expect(listed.sort()).toEqual(Object.keys(TONES).sort());
});

test(
  'a situation is pending until it is whole, and one that is only ahead starts no git',
  staged(async (s) => {
    s.me.commit('mine');
    const { context, settle, git } = await s.me.open();
    expect(situationOf(context, null, 0)).toMatchObject({ pending: true, label: '…', ways: [] });
    const started = git.log.length;
    expect(await settle(() => situationOf(context, null, 0))).toMatchObject({ pending: false, code: 'ahead' });
    expect(git.log.slice(started)).toEqual([]);
  }),
);

test(
  'looking changes nothing, and an amend is told with no git on PATH',
  staged(async (s) => {
    s.topic('one');
    s.amend();
    const before = s.me.snapshot();
    const { summary, commands } = await adviceFor(s.me);
    expect(s.me.snapshot()).toEqual(before);
    s.box.env.PATH = '/nonexistent';
    expect(await adviceFor(s.me)).toMatchObject({ code: 'you-rewrote', summary, commands });
  }),
);

test(
  'a branch whose commit is missing is unknown, with the cause',
  staged(async (s) => {
    s.me.write('.git/refs/heads/main', `${'1'.repeat(40)}\n`);
    expect(await adviceFor(s.me)).toMatchObject({
      code: 'unknown',
      summary: expect.stringContaining('1111111 is missing'),
      ways: [],
    });
  }),
);

test('the demo has a branch in each common situation', async () => {
  const ground = new PracticeGround(process.env);
  try {
    await ground.stage(TOUR);
    const { context, settle } = await read(ground.git('app'), 20_000, () => {});
    const found = await settle(() =>
      context.repo.refs.under('refs/heads/').map(({ name }) => situationOf(context, name, Date.now())),
    );
    expect(Object.fromEntries(found.map(({ name, code }) => [name, code]))).toEqual({
      docs: 'behind',
      idea: 'never-pushed',
      login: 'ahead',
      main: 'level',
      'old-fix': 'merged',
      search: 'diverged',
      signup: 'you-rewrote',
      themes: 'they-rewrote',
      tooltips: 'merged',
      tracing: 'they-withdrew',
      uploads: 'never-pushed',
      webhooks: 'gone',
    });
  } finally {
    ground.remove();
  }
});

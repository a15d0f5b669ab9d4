import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { adviceOn } from '../../src/advice/previews/verdict.ts';
import { commandsOfWay } from '../../src/advice/way.ts';
import type { GitCommand } from '../../src/model/command-line.ts';
import { previewOf } from '../../src/model/preview.ts';
import { textOf } from '../../src/text/span.ts';
import { type } from '../support/advice.ts';
import type { Place } from '../support/sandbox.ts';
import { type Stage, staged } from './stage.ts';

async function advice(place: Place, typed: string) {
  const [command, ...words] = typed.split(' ') as [GitCommand, ...string[]];
  const { context, check, settle } = await place.open();
  await check(previewOf(context, command, words).places.map(({ endpoint }) => endpoint));
  const { verdict, ways, conflicts } = await settle(() =>
    adviceOn(context, previewOf(context, command, words), Date.now()),
  );
  return {
    verdict: textOf(verdict),
    conflicts,
    ways,
    commands: ways.map((way) => commandsOfWay(context.repo, way)).find((each) => each.length > 0),
  };
}

const diverge = (s: Stage) => [s.annPushes('main', 'theirs'), s.me.commit('mine'), s.me.git('fetch')];
const mine = (s: Stage) => s.me.commit('mine');

/** What was typed, the state, the verdict, the way, and whether the same command works afterwards. */
test.each<[string, (s: Stage) => unknown, RegExp, string[], boolean]>([
  ['push orign', mine, /git refuses: orign is not a remote/, ['git push origin'], false],
  ['push origin mian', mine, /Nothing here is called mian/, ['git push origin main'], false],
  ['push -u origin master', mine, /Nothing here is called master/, ['git push -u origin main'], false],
  ['fetch origin mian:copy', mine, /no ref called mian/, ['git fetch origin main:copy'], false],
  ['push origin HEAD~0:new', mine, /needs its full name/, ["git push origin 'HEAD~0:refs/heads/new'"], false],
  ['push', diverge, /main is rejected: Both have new commits/, ['git pull --rebase', 'git push'], true],
  ['pull', diverge, /git refuses: Both have new commits/, ['git pull --rebase', 'git push'], true],
  ['push', (s) => [s.topic('one'), s.amend()], /topic is rejected: You amended/, ['git push --force-with-lease'], true],
  ['push', (s) => [s.me.git('switch', '-c', 'new'), mine(s)], /git refuses/, ['git push -u origin new'], true],
  [
    'pull --rebase',
    (s) => s.me.write('start', 'changed'),
    /uncommitted changes/,
    ['git pull --autostash --rebase'],
    false,
  ],
  [
    'fetch origin main:main',
    (s) => s.annPushes('main', 'theirs'),
    /checked out/,
    ['git pull --ff-only origin main'],
    false,
  ],
  [
    'pull origin side',
    (s) => [s.annPushes('side', 'theirs'), mine(s), s.me.git('fetch')],
    /diverged/,
    ['git pull --no-rebase --ff --no-edit origin side'],
    true,
  ],
  [
    'push --force-with-lease',
    (s) => [s.topic('one'), s.amend(), s.server.git('branch', '-D', 'topic')],
    /topic was deleted on origin, so the lease fails/,
    ['git fetch --prune origin'],
    false,
  ],
  [
    'fetch',
    (s) => [s.annPushes('fix', 'a'), s.me.git('fetch'), s.server.git('branch', '-m', 'fix', 'fix/x')],
    /stale origin\/fix is in the way/,
    ['git fetch --prune origin'],
    true,
  ],
  [
    'fetch --tags',
    (s) => [s.server.git('tag', 'v1', 'main'), mine(s), s.me.git('tag', 'v1')],
    /v1 is rejected/,
    ['git fetch origin +refs/tags/v1:refs/tags/v1'],
    true,
  ],
  [
    'fetch',
    (s) => [s.annPushes('main', 'theirs'), utimesSync(s.me.write('.git/refs/remotes/origin/main.lock', ''), 1e9, 1e9)],
    /main.lock was left behind/,
    [expect.stringMatching(/^rm .*main.lock$/)],
    true,
  ],
])('git %s, which fails, gets a way out that works', (typed, story, verdict, commands, worksThen) =>
  staged(async (s) => {
    story(s);
    const given = await advice(s.me, typed);
    expect(given).toMatchObject({ verdict: expect.stringMatching(verdict), commands });
    expect(type(s.me, [`git ${typed}`]).ok).toBe(false);
    const { ok, said } = type(s.me, [...given.commands, ...(worksThen ? [`git ${typed}`] : [])]);
    expect(ok, said).toBe(true);
  })(),
);

test(
  'ref/for/main is named as a new branch, and the way makes none',
  staged(async (s) => {
    mine(s);
    const { verdict, commands } = await advice(s.me, 'push origin HEAD:ref/for/main');
    expect([verdict, type(s.me, commands).ok]).toEqual([
      expect.stringContaining('makes a branch named ref/for/main'),
      true,
    ]);
    expect(Object.keys(s.server.refs())).toEqual(['refs/for/main', 'refs/heads/main']);
  }),
);

test.each(['--rebase', '--no-rebase'])('pull %s foresees the files at which git stops', (flag) =>
  staged(async (s) => {
    s.annPushes('main', 'same file', 'theirs');
    s.me.commit('same-file');
    s.me.git('fetch');
    const { verdict, conflicts } = await advice(s.me, `pull ${flag}`);
    s.me.tryGit('pull', flag);
    expect(conflicts).toEqual(s.me.lines('diff', '--name-only', '--diff-filter=U'));
    expect(verdict).toContain('stops at a conflict in same_file');
  })(),
);

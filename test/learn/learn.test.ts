import { expect } from 'vitest';
import { remoteShow, remoteVerbose } from '../../src/learn/git-output.ts';
import { subjectOf } from '../../src/learn/questions.ts';
import { GIT_REPORTS, gitReports, TOPICS } from '../../src/learn/topics.ts';
import { endpointsOf } from '../../src/model/live.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { textOf } from '../../src/text/span.ts';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';

async function subjectAt(place: Place, asking: boolean) {
  const { context, settle, check } = await place.open();
  if (asking) await check(context.remotes.all.flatMap(endpointsOf));
  const subjectNow = () => subjectOf(context, overviewOf(context), Date.now());
  await settle(() => gitReports(subjectNow()));
  return subjectNow();
}

test.for([
  [[]],
  [['branch.dev.rebase=true', 'branch.main.merge=refs/heads/dev', 'remote.origin.fetch=^refs/heads/fresh']],
  [
    [
      'remote.origin.push=+refs/heads/main:refs/heads/other',
      'remote.origin.push=refs/heads/dev',
      'remote.origin.push=:refs/heads/fresh',
    ],
  ],
  [['remote.origin.push=HEAD', 'remote.origin.pushurl=../a', 'remote.origin.pushurl=../b', 'branch.dev.rebase=merges']],
  [['remote.origin.mirror=true', 'remote.bare.url=../server.git']],
])('git remote -v and git remote show are laid out as git prints them, with %j', async ([settings], { work, mate }) => {
  mate.git('push', '-q', 'origin', 'main:old');
  work.git('fetch', '-q');
  mate.commit('theirs');
  mate.git('push', '-q', 'origin', ':old', 'main:fresh', 'main');
  work.git('checkout', '-q', 'dev');
  work.commit('mine');
  work.set(...settings);
  for (const asking of [false, true]) {
    const { context, overview } = await subjectAt(work, asking);
    const printed = (lines) => lines.map(([text]) => text).join('\n');
    expect(printed(remoteVerbose(context))).toBe(work.git('remote', '-v'));
    for (const state of overview.remotes) {
      expect(printed(remoteShow(context, state))).toBe(
        work.git('remote', 'show', ...(asking ? [] : ['-n']), state.remote.name),
      );
    }
  }
});

test("the five answers use this repository's names", async ({ work, mate }) => {
  work.git('remote', 'rename', 'origin', 'hub');
  work.git('checkout', '-q', 'dev');
  mate.git('checkout', '-q', 'dev');
  mate.commit('theirs');
  mate.git('push', '-q');
  const subject = await subjectAt(work, true);
  const answers = TOPICS.filter(({ group, heads, key }) => group === 'questions' && !heads && key !== GIT_REPORTS).map(
    ({ body }) => body(subject).map(textOf).join('\n'),
  );
  expect(answers).toEqual([
    expect.stringMatching(/hub has:.*server\.git.*no pushurl/s),
    expect.stringMatching(
      new RegExp(
        `hub/dev +${work.git('rev-parse', '--short=7', 'hub/dev')}.*server's dev +${mate.git('rev-parse', '--short=7', 'dev')}`,
        's',
      ),
    ),
    expect.stringMatching(/dev: local out of date.*main: up to date/s),
    expect.stringMatching(/compares dev with hub\/dev.*server has changed/s),
    expect.stringMatching(/remote of dev is hub.*push.default is simple/s),
  ]);
});

test('every topic reads well in an empty repository, a full one, and none', async ({ box, work }) => {
  for (const subject of [null, await subjectAt(box.init('empty'), false), await subjectAt(work, true)]) {
    for (const { label, body } of TOPICS)
      expect(body(subject).map(textOf).join(' '), label).toMatch(/^(?!.*(undefined|null|NaN|\[object)).{30,}/s);
  }
});

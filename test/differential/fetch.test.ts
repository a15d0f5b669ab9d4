// @long
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFetchHead } from '../../src/model/fetch-head.ts';
import { isBadNews } from '../../src/model/preview.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox } from '../support/sandbox.ts';
import { arrange, oddities } from './oddities.ts';
import {
  account,
  build,
  expectDoubtsJustified,
  expectUpstreamSet,
  FETCH_SETTINGS,
  foretold,
  hasDoubts,
  namesHook,
  operands,
  scenario,
  withoutNewHeads,
} from './scenarios.ts';

test('git fetch changes the refs that its preview foretells', async () => {
  const flags = [
    '--all',
    '--tags',
    '--no-tags',
    '-n',
    '--prune',
    '-p',
    '--no-prune',
    '--prune-tags',
    '--force',
    '--refmap=',
    '--refmap=+refs/heads/*:refs/remotes/mapped/*',
    '--update-head-ok',
    '--atomic',
    '--multiple',
    '--prefetch',
    '--set-upstream',
    '--update-shallow',
    '--porcelain',
    '--no-ipv4',
    '--negotiation-tip=dev',
  ];
  const refspecs = [
    ...[
      'main',
      'dev',
      '+dev',
      'HEAD',
      ':',
      'none',
      'v1',
      'ann',
      'tag v1',
      'tag ann',
      'heads/dev',
      'wip/a',
      'main:',
      ':new',
    ],
    ...[
      'main:main',
      'dev:dev',
      '+dev:dev',
      'main:dev',
      '+main:dev',
      'main:new',
      'main:wip',
      'main:remotes/origin/dev',
      'main:refs/tags/v1',
      '+main:tags/v1',
      'ann:new',
      'v1:new',
      'refs/heads/main:refs/remotes/origin/main',
    ],
    ...[
      'refs/heads/*:refs/remotes/origin/*',
      '+refs/heads/*:refs/remotes/x/*',
      'refs/heads/*:refs/heads/*',
      'refs/tags/*:refs/tags/*',
      '+refs/tags/*:refs/tags/*',
      'refs/heads/w*:refs/remotes/origin/w*',
      'refs/heads/*:x/*',
      '^refs/heads/dev',
      '^refs/heads/wip/*',
      '^dev',
      'refs/heads/*',
    ],
  ];
  await agrees(
    fc.tuple(
      scenario(FETCH_SETTINGS, flags, operands(['other', '../t.git', '.', 'both', 'nowhere'], refspecs)),
      oddities('fetch'),
    ),
    60,
    ([drawn, oddity]) =>
      inSandbox(async (box) => {
        const { work, server } = build(box, drawn);
        arrange('fetch', oddity, { work, server });
        const preview = await work.preview('fetch', drawn.words);
        expectDoubtsJustified(work, preview);
        const [before, config] = [work.refs(), work.bytes()];
        const ran = work.tryGit('fetch', ...drawn.words);
        // git 2.39 crashes on some uses of --prefetch, and then there is nothing to compare with.
        fc.pre(ran.signal === null);
        const story = account(preview, ran);
        const after = withoutNewHeads(before, work.refs(), preview, story);
        expect(after, story).toEqual(foretold(before, after, preview.updates));
        expectUpstreamSet(work, config, preview, story);
        if (oddity?.endsWith('hook') && JSON.stringify(before) !== JSON.stringify(after))
          expect(namesHook(preview), story).toBe(true);
        if (isBadNews(preview) || !hasDoubts(preview)) expect(isBadNews(preview), story).toBe(ran.status !== 0);
        if (ran.status === 0) {
          const recorded = existsSync(work.file('.git/FETCH_HEAD'))
            ? parseFetchHead(work.bytes('.git/FETCH_HEAD'))
            : [];
          const forMerge = preview.updates.filter((update) => update.forMerge).map(({ newOid }) => newOid);
          expect(forMerge.sort(), story).toEqual(
            recorded
              .filter((line) => line.forMerge)
              .map(({ oid }) => oid)
              .sort(),
          );
        }
      }),
  );
});

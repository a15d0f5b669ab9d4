// @long
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isBadNews } from '../../src/model/preview.ts';
import { setting } from '../support/histories.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox } from '../support/sandbox.ts';
import { arrange, oddities } from './oddities.ts';
import { account, build, foretold, hasDoubts, namesHook, operands, scenario } from './scenarios.ts';

const FLAGS_OF: Record<string, string> = {
  create: '*',
  'fast-forward': ' ',
  forced: '+',
  'up-to-date': '=',
  delete: '-',
  rejected: '!',
};

test('git push changes the refs that its preview foretells', async () => {
  const settings = fc.oneof(
    setting(['push.default'], ['simple', 'current', 'upstream', 'matching', 'nothing']),
    setting(['push.followTags', 'push.autoSetupRemote', 'push.useForceIfIncludes', 'remote.other.mirror'], ['true']),
    setting(
      ['remote.origin.push'],
      [
        'refs/heads/*:refs/heads/me/*',
        '+refs/heads/dev:refs/heads/topic',
        'HEAD',
        ':',
        '^refs/heads/dev',
        'refs/tags/*',
      ],
    ),
    setting(['remote.origin.url', 'remote.origin.pushurl'], ['../t.git']),
    setting(['remote.pushDefault', 'branch.main.pushRemote', 'branch.main.remote'], ['other']),
    setting(['branch.topic.merge', 'branch.main.merge'], ['refs/heads/dev', 'dev']),
    setting(['branch.topic.remote'], ['origin']),
  );
  const flags = [
    '--all',
    '--tags',
    '--follow-tags',
    '--no-follow-tags',
    '--mirror',
    '--prune',
    '--force',
    '-f',
    '--delete',
    '--atomic',
    '-u',
    '--force-with-lease',
    '--force-with-lease=dev:main',
    '--repo=other',
    '--force-with-lease --force-if-includes',
    '--branches',
    '--dry-run',
    '--no-verify',
    '-o x',
  ];
  const refspecs = [
    ...[
      'main',
      'dev',
      '+main',
      '+dev',
      'topic',
      'wip/a',
      'v1',
      'ann',
      'tag v1',
      'tag ann',
      'HEAD',
      '@',
      '+HEAD',
      ':',
      '+:',
      ':dev',
      ':v1',
      ':none',
      ':main',
      ':refs/heads/none',
      ':refs/x',
      'none',
    ],
    ...[
      'main:dev',
      '+main:dev',
      'dev:main',
      'main:new',
      'main:wip',
      'HEAD:new',
      'v1:new',
      'ann:dev',
      'ann:refs/heads/new',
      'main:v1',
      '+main:v1',
      'main:heads/dev',
      'heads/dev',
      'main:refs/x',
      'main:refs/for/x',
    ],
    ...[
      'main~1',
      'main~1:dev',
      'main~1:new',
      '+main^:refs/heads/dev',
      '@{push}:dev',
      'HEAD@{upstream}:refs/heads/new',
      'main@{u}~1:dev',
      'origin/main',
      'origin/main:new',
      'origin/dev:dev',
      'ann^{commit}:dev',
    ],
    ...[
      'refs/heads/*',
      'refs/heads/*:refs/heads/*',
      '+refs/heads/*:refs/heads/me/*',
      'refs/heads/wip/*:refs/heads/*',
      'refs/*:refs/*',
      '^refs/heads/dev',
      '^refs/heads/me/*',
      'refs/tags/*:refs/tags/*',
      'main:',
    ],
  ];
  await agrees(
    fc.tuple(scenario(settings, flags, operands(['other', '../t.git', 'both', 'nowhere'], refspecs)), oddities('push')),
    60,
    ([drawn, oddity]) =>
      inSandbox(async (box) => {
        const { server, other, work } = build(box, drawn);
        arrange('push', oddity, { work, server });
        const preview = await work.preview('push', drawn.words);
        const targets = { '../s.git': server, '../t.git': other };
        const before = Object.values(targets).map((target) => target.refs());
        // A second push to one repository meets what the first left, which a preview does not follow.
        fc.pre(new Set(preview.places.map(({ url }) => url.value)).size === preview.places.length);
        const ran = work.tryGit('push', '--porcelain', ...drawn.words);
        const story = account(preview, ran);
        expect(hasDoubts(preview), story).toBe(false);
        for (const [index, [url, target]] of Object.entries(targets).entries()) {
          const updates = preview.updates.filter(({ place }) => place.url.value === url);
          expect(target.refs(), story).toEqual(
            foretold(before[index], {}, drawn.words.includes('--dry-run') ? [] : updates),
          );
          const report = ran.stdout.split(/^To /m).find((part) => part.startsWith(url)) ?? '';
          for (const [, flag, dst] of report.matchAll(/^(.)\t.*:(.*?)\t/gm)) {
            expect(FLAGS_OF[updates.find((update) => update.dst === dst)?.result], `${dst}\n${story}`).toBe(flag);
          }
        }
        expect(isBadNews(preview), story).toBe(ran.status !== 0);
        if (!preview.refused) expect(namesHook(preview), story).toBe(existsSync(work.file('../hook-ran')));
      }),
  );
});

// @long
import fc from 'fast-check';
import { test } from 'vitest';
import { expectAgreement } from '../support/baseline.ts';
import { configText, histories, plant, refsAmong, setting } from '../support/histories.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox } from '../support/sandbox.ts';

const BRANCHES = ['main', 'dev', 'team/v1.2'];
const REMOTES = ['origin', 'my/fo.rk'];
const heads = BRANCHES.map((name) => `refs/heads/${name}`);
const remoteKeys = (name: string) => REMOTES.map((remote) => `remote.${remote}.${name}`);
const branchKeys = (name: string) => BRANCHES.map((branch) => `branch.${branch}.${name}`);

const settings = fc.oneof(
  setting(remoteKeys('url'), ['../a.git', '../b.git', 'x:a.git']),
  setting(remoteKeys('pushurl'), ['../a.git', '../b.git', 'x:b.git']),
  setting(
    ['url.../b.git.pushInsteadOf', 'url.../b.git.insteadOf', 'url.../a.git.pushInsteadOf'],
    ['../a.git', '../b.git', 'x:a.git'],
  ),
  setting(remoteKeys('fetch'), [
    '^refs/heads/dev',
    '^refs/heads/team/*',
    '+refs/heads/team/*:refs/remotes/origin/*',
    'refs/heads/main:refs/remotes/origin/dev',
    'main:refs/remotes/origin/main',
    'refs/heads/dev',
    'refs/heads/dev:',
    '+refs/*:refs/remotes/all/*',
  ]),
  setting(remoteKeys('push'), [
    'refs/heads/*:refs/heads/me/*',
    'HEAD',
    '@:refs/for/main',
    ':',
    '+:',
    'refs/heads/main:refs/heads/dev',
    '+refs/heads/dev',
    'main',
    'main:other',
    'refs/heads/*',
    '^refs/heads/dev',
    '^refs/heads/me/dev',
    'refs/heads/team/*:refs/heads/*',
  ]),
  setting(remoteKeys('mirror'), ['true', 'false', '0']),
  setting(branchKeys('remote'), [...REMOTES, '.', '../b.git']),
  setting(branchKeys('merge'), [...heads, 'main', 'refs/heads/none']),
  setting([...branchKeys('pushRemote'), 'remote.pushDefault'], REMOTES),
  {
    weight: 3,
    arbitrary: setting(['push.default'], ['simple', 'current', 'upstream', 'tracking', 'matching', 'nothing']),
  },
  setting(['push.autoSetupRemote'], ['true', 'off']),
);

const FILES = [
  '.git/config',
  '.git/config',
  '.git/config',
  '../.gitconfig',
  '../.config/git/config',
  '.git/included',
  '../by-dir',
  '../never',
];

const scenario = fc.record({
  history: histories(60),
  local: refsAmong(
    [
      ...heads,
      'refs/tags/other',
      ...REMOTES.flatMap((remote) => BRANCHES.map((name) => `refs/remotes/${remote}/${name}`)),
    ],
    6,
  ),
  servers: fc.tuple(refsAmong([...heads, 'refs/heads/me/main']), refsAmong(heads)),
  remotes: fc.subarray(REMOTES, { minLength: 1 }),
  upstreams: fc.array(fc.option(fc.tuple(fc.constantFrom(...REMOTES), fc.nat(5))), { minLength: 3, maxLength: 3 }),
  extras: fc.array(fc.tuple(fc.constantFrom(...FILES), settings), { maxLength: 6 }),
  storage: fc.subarray(['pack-refs', 'repack', 'graph', 'stale-graph', 'split-graph']),
});

test('remotes, tracking, counts and destinations are the same as in git', async () => {
  await agrees(scenario, 30, ({ history, local, servers, remotes, upstreams, extras, storage }) =>
    inSandbox(async (box) => {
      for (const [index, name] of ['a.git', 'b.git'].entries())
        plant(box.init(name, '--bare'), history, servers[index]);
      const work = box.init('work');
      if (storage.includes('stale-graph')) {
        plant(work, history, { 'refs/old': history.length >> 1 });
        work.git('commit-graph', 'write', '--reachable', '--split');
        work.git('update-ref', '-d', 'refs/old');
      }
      plant(work, history, local);
      if (storage.includes('pack-refs')) work.git('pack-refs', '--all');
      if (storage.includes('repack')) work.git('repack', '-qd');
      if (storage.includes('split-graph')) work.git('commit-graph', 'write', '--reachable', '--split=no-merge');
      else if (storage.includes('graph')) work.git('commit-graph', 'write', '--reachable');

      const usual = [
        ...remotes.flatMap((name, index) => [
          `remote.${name}.url=../${'ab'[index]}.git`,
          `remote.${name}.fetch=+refs/heads/*:refs/remotes/${name}/*`,
        ]),
        ...upstreams.flatMap((upstream, index) =>
          upstream && remotes.includes(upstream[0])
            ? [
                `branch.${BRANCHES[index]}.remote=${upstream[0]}`,
                `branch.${BRANCHES[index]}.merge=${heads[upstream[1]] ?? heads[index]}`,
              ]
            : [],
        ),
        ...[
          'url.../.insteadOf=x:',
          'include.path=included',
          'includeIf.gitdir:work/.path=../../by-dir',
          'includeIf.gitdir:/nowhere/.path=~/never',
        ],
      ];
      work.append('.git/config', configText(usual));
      for (const file of new Set(FILES)) {
        const text = configText(extras.filter(([where]) => where === file).map(([, line]) => line));
        if (file === '.git/config') work.append(file, text);
        else work.write(file, text);
      }

      await expectAgreement(work, { check: true });
    }),
  );
});

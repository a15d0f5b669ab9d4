import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { say } from '../../src/explain/reasons.ts';
import { parseFetchHead } from '../../src/model/fetch-head.ts';
import { isBadNews, type Preview } from '../../src/model/preview.ts';
import { configText, histories, plant, refsAmong, setting } from '../support/histories.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox, type Place, type Sandbox } from '../support/sandbox.ts';

const SHARED = ['refs/heads/dev', 'refs/heads/wip/a', 'refs/tags/v1', 'refs/tags/ann'];
const RARE = ['refs/tags/dev', 'refs/notes/x', 'refs/heads/topic'];
const tracking = ['main', 'dev', 'gone', 'wip/a'].map((name) => `refs/remotes/origin/${name}`);
const side = (more: string[]) =>
  fc
    .tuple(fc.nat(200), refsAmong([...SHARED, ...more], 4), refsAmong(RARE), fc.subarray(RARE))
    .map(([main, usual, rare, kept]) => ({
      'refs/heads/main': main,
      ...usual,
      ...Object.fromEntries(kept.map((name) => [name, rare[name]])),
    }));
const some = (choices: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...choices), { maxLength }).map((picked) => picked.flatMap((words) => words.split(' ')));
const operands = (repositories: string[], refspecs: string[]) =>
  fc.oneof(fc.constant([]), {
    weight: 5,
    arbitrary: fc
      .tuple(fc.constantFrom('origin', 'origin', 'origin', ...repositories), some(refspecs, 2))
      .map(([repository, rest]) => [repository, ...rest]),
  });

function scenario(settings: fc.Arbitrary<string>, flags: string[], words: fc.Arbitrary<string[]>) {
  return fc.record({
    history: histories(12, true),
    local: side(tracking),
    server: side([]),
    other: side([]),
    head: fc.constantFrom('main', 'main', 'main', 'main', 'dev', 'topic', 'detached'),
    usual: fc.subarray(['origin', 'main', 'dev'], { maxLength: 1 }),
    settings: fc.array(settings, { maxLength: 3 }),
    words: fc.tuple(some(flags, 2), words).map((parts) => parts.flat()),
  });
}

function build(box: Sandbox, drawn, withFiles = false) {
  const [server, other, work] = [box.init('s.git', '--bare'), box.init('t.git', '--bare'), box.init('work')];
  plant(server, drawn.history, drawn.server, withFiles);
  plant(other, drawn.history, drawn.other, withFiles);
  plant(work, drawn.history, drawn.local, withFiles);
  const unless = (name: string, lines: string[]) => (drawn.usual.includes(name) ? [] : lines);
  const lines = [
    ...[
      'gc.auto=0',
      'maintenance.auto=false',
      'remote.origin.url=../s.git',
      'remote.other.url=../t.git',
      'remote.other.fetch=+refs/heads/*:refs/remotes/other/*',
      'remotes.both=origin other',
    ],
    ...unless('origin', ['remote.origin.fetch=+refs/heads/*:refs/remotes/origin/*']),
    ...['main', 'dev'].flatMap((name) =>
      unless(name, [`branch.${name}.remote=origin`, `branch.${name}.merge=refs/heads/${name}`]),
    ),
  ];
  work.append('.git/config', configText([...lines, ...drawn.settings]));
  work.write(
    '.git/HEAD',
    drawn.head === 'detached' ? work.git('rev-parse', 'refs/heads/main') : `ref: refs/heads/${drawn.head}\n`,
  );
  return { server, other, work };
}

/** The refs that the rows foretell. One whose fate is unknown may keep its old value or take the new one. */
function foretold(before: Record<string, string>, after: Record<string, string>, updates: Preview['updates']) {
  const refs = { ...before };
  for (const { dst, result, newOid } of updates) {
    const happens = result === 'unknown' ? after[dst] === newOid : result !== 'rejected' && result !== 'up-to-date';
    if (dst && happens && newOid) refs[dst] = newOid;
    else if (dst && happens) delete refs[dst];
  }
  return refs;
}

/** Takes out each `<remote>/HEAD` that the fetch set, which must be just those that the preview has a note on. */
function withoutNewHeads(
  before: Record<string, string>,
  after: Record<string, string>,
  preview: Preview,
  story: string,
) {
  const made = Object.keys(after).filter((ref) => ref.endsWith('/HEAD') && !before[ref]);
  const noted = preview.notes.filter(({ rule }) => rule === 'sets-remote-head');
  const expected = noted.map(({ args }) => `refs/remotes/${args[0]}/HEAD`).sort();
  // A ref whose fate is unknown may be rejected, and then git sets no HEAD.
  expect(hasDoubts(preview) ? expected.filter((ref) => made.includes(ref)) : expected, story).toEqual(made);
  return Object.fromEntries(Object.entries(after).filter(([ref]) => !made.includes(ref)));
}

const account = (preview: Preview, ran: { stderr: string; stdout: string }) =>
  `${preview.command} ${preview.words.join(' ')}\n${ran.stdout}${ran.stderr}--- refscope:\n${[
    ...[preview.refused, ...preview.failures, ...(preview.integration?.why ?? [])].filter(Boolean).map(say),
    ...preview.updates.map(({ src, dst, result, verdict }) => `${src} -> ${dst} ${result} ${verdict.rule}`),
  ].join('\n')}\n`;

const hasDoubts = (preview: Preview) => preview.updates.some(({ result }) => result === 'unknown');

/** "Unknown" is allowed only where a commit really is missing, so it cannot hide a wrong answer. */
function expectDoubtsJustified(work: Place, preview: Preview) {
  for (const { result, verdict } of preview.updates.filter((update) => update.result === 'unknown')) {
    expect(['not-fetched-yet', 'tag-may-follow'], result).toContain(verdict.rule);
    if (verdict.rule === 'not-fetched-yet') expect(work.tryGit('cat-file', '-e', verdict.args[0]).status).not.toBe(0);
  }
}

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
    setting(['push.followTags', 'push.autoSetupRemote', 'remote.other.mirror'], ['true']),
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
  await agrees(scenario(settings, flags, operands(['other', '../t.git', 'both', 'nowhere'], refspecs)), 60, (drawn) =>
    inSandbox(async (box) => {
      const { server, other, work } = build(box, drawn);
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
        expect(target.refs(), story).toEqual(foretold(before[index], {}, updates));
        const report = ran.stdout.split(/^To /m).find((part) => part.startsWith(url)) ?? '';
        for (const [, flag, dst] of report.matchAll(/^(.)\t.*:(.*?)\t/gm)) {
          expect(FLAGS_OF[updates.find((update) => update.dst === dst)?.result], `${dst}\n${story}`).toBe(flag);
        }
      }
      // With nothing in common and nothing named, git's exit status depends on its version.
      if (!ran.stderr.includes('No refs in common')) expect(isBadNews(preview), story).toBe(ran.status !== 0);
    }),
  );
});

const FETCH_SETTINGS = fc.oneof(
  setting(
    ['fetch.prune', 'fetch.pruneTags', 'remote.origin.prune', 'remote.origin.pruneTags', 'remote.other.skipFetchAll'],
    ['true', 'true', 'false'],
  ),
  setting(['fetch.all'], ['true']),
  setting(['remote.origin.followRemoteHEAD'], ['never', 'always', 'warn']),
  setting(['remote.origin.tagOpt'], ['--tags', '--no-tags']),
  setting(
    ['remote.origin.fetch'],
    [
      '^refs/heads/dev',
      '^refs/heads/wip/*',
      'refs/heads/dev:refs/heads/copy',
      'refs/heads/main',
      '+refs/tags/*:refs/tags/*',
      'refs/heads/*:refs/remotes/plain/*',
      'refs/heads/dev:refs/remotes/origin/main',
      '+refs/notes/*:refs/notes/*',
    ],
  ),
  setting(['branch.main.merge', 'branch.topic.merge'], ['refs/heads/dev', 'dev', 'refs/heads/none']),
  setting(['branch.main.remote', 'branch.topic.remote'], ['other', 'origin', '.', '../t.git']),
);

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
    scenario(FETCH_SETTINGS, flags, operands(['other', '../t.git', '.', 'both', 'nowhere'], refspecs)),
    60,
    (drawn) =>
      inSandbox(async (box) => {
        const { work } = build(box, drawn);
        const preview = await work.preview('fetch', drawn.words);
        expectDoubtsJustified(work, preview);
        const before = work.refs();
        const ran = work.tryGit('fetch', ...drawn.words);
        const story = account(preview, ran);
        const after = withoutNewHeads(before, work.refs(), preview, story);
        expect(after, story).toEqual(foretold(before, after, preview.updates));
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

test('git pull integrates as its preview foretells', async () => {
  const settings = fc.oneof(
    FETCH_SETTINGS,
    { weight: 2, arbitrary: setting(['pull.rebase', 'branch.main.rebase'], ['true', 'false']) },
    setting(['pull.ff', 'merge.ff'], ['only', 'true', 'false']),
    setting(['rebase.autoStash', 'merge.autoStash', 'pull.autoStash'], ['true', 'true', 'false']),
  );
  const flags = [
    '--rebase',
    '--no-rebase',
    '--no-rebase',
    '--ff',
    '--no-ff',
    '--ff-only',
    '--rebase=false',
    '--autostash',
    '--allow-unrelated-histories',
    '--prune',
    '--no-tags',
  ];
  const words = operands(
    ['other', '../t.git', '.'],
    ['main', 'main', 'dev', 'heads/dev', 'wip/a', 'v1', 'ann', 'main:new', 'HEAD', 'none'],
  );
  const mess = fc.constantFrom('clean', 'clean', 'clean', 'clean', 'unstaged', 'staged', 'untracked');
  await agrees(
    fc.tuple(scenario(settings, flags, words), fc.constantFrom(true, true, true, false), mess, fc.nat(11)),
    60,
    ([drawn, complete, dirt, file]) =>
      inSandbox(async (box) => {
        const { work } = build(box, drawn, true);
        if (complete)
          plant(
            work,
            drawn.history,
            Object.fromEntries(drawn.history.map((_, index) => [`refs/kept/${index}`, index])),
            true,
          );
        const headNow = () => work.tryGit('rev-parse', '--verify', '-q', 'HEAD').stdout.trim();
        const old = headNow();
        if (old) work.git('reset', '-q', '--hard');
        if (dirt !== 'clean' && existsSync(work.file(`f${file}`)) === (dirt !== 'untracked'))
          work.write(`f${file}`, 'changed');
        if (old && dirt === 'staged') work.git('add', '.');
        const preview = await work.preview('pull', drawn.words);
        expectDoubtsJustified(work, preview);
        const [before, ran] = [work.refs(), work.tryGit('pull', '--no-edit', ...drawn.words)];
        const story = account(preview, ran);
        const after = withoutNewHeads(before, work.refs(), preview, story);
        const moved = (refs: Record<string, string>) => ({
          ...refs,
          [`refs/heads/${drawn.head}`]: '',
          'refs/stash': '',
        });
        expect(moved(after), story).toEqual(moved(foretold(before, after, preview.updates)));

        const { outcome = 'refused', heads = [], replayed = [], why = [] } = preview.integration ?? {};
        if (outcome === 'unknown') expect(complete && why.at(-1).rule !== 'fetch-moves-head', story).toBe(false);
        // A conflict is beyond any preview, as is a ref that it said it could not judge.
        if (outcome === 'unknown' || /CONFLICT/.test(ran.stdout) || (hasDoubts(preview) && ran.status !== 0)) return;
        expect(outcome === 'refused', story).toBe(ran.status !== 0);
        const now = headNow();
        const theirs =
          outcome === 'refused' ? [] : heads.map(({ newOid }) => work.git('rev-parse', `${newOid}^{commit}`));
        if (outcome === 'refused' || outcome === 'up-to-date') expect(now, story).toBe(old);
        if (outcome === 'fast-forward') expect(theirs, story).toContain(now);
        if (outcome === 'merge') expect(work.lines('rev-list', now, '--not', old, ...theirs), story).toEqual([now]);
        if (outcome === 'rebase') {
          expect(work.lines('log', '--reverse', '--format=%s', `${theirs[0]}..${now}`), story).toEqual(
            replayed.map(({ subject }) => subject),
          );
        }
      }),
  );
});

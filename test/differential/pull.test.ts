// @long
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isBadNews } from '../../src/model/preview.ts';
import { plant, setting } from '../support/histories.ts';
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
  operands,
  scenario,
  withoutNewHeads,
} from './scenarios.ts';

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
    '--set-upstream',
    '--dry-run',
  ];
  const words = operands(
    ['other', '../t.git', '.'],
    ['main', 'main', 'dev', 'heads/dev', 'wip/a', 'v1', 'ann', 'main:new', 'HEAD', 'none'],
  );
  const mess = fc.constantFrom('clean', 'clean', 'clean', 'clean', 'unstaged', 'staged', 'untracked');
  await agrees(
    fc.tuple(
      scenario(settings, flags, words),
      fc.constantFrom(true, true, true, false),
      mess,
      fc.nat(11),
      oddities('pull'),
    ),
    60,
    ([drawn, complete, dirt, file, oddity]) =>
      inSandbox(async (box) => {
        const { work, server } = build(box, drawn, true);
        if (complete)
          plant(
            work,
            drawn.history,
            Object.fromEntries(drawn.history.map((_, index) => [`refs/kept/${index}`, index])),
            true,
          );
        const headNow = (ref = 'HEAD') => work.tryGit('rev-parse', '--verify', '-q', ref).stdout.trim();
        const old = headNow();
        if (old) work.git('reset', '-q', '--hard');
        if (dirt !== 'clean' && existsSync(work.file(`f${file}`)) === (dirt !== 'untracked'))
          work.write(`f${file}`, 'changed');
        if (old && dirt === 'staged') work.git('add', '.');
        arrange('pull', oddity, { work, server });
        const config = work.bytes();
        const preview = await work.preview('pull', drawn.words);
        expectDoubtsJustified(work, preview);
        const [before, ran] = [work.refs(), work.tryGit('pull', '--no-edit', ...drawn.words)];
        const story = account(preview, ran);
        expectUpstreamSet(work, config, preview, story);
        if (drawn.words.includes('--dry-run')) {
          if (!hasDoubts(preview)) expect(isBadNews(preview), story).toBe(ran.status !== 0);
          return;
        }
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
        // A rebase meets its branch's lock at the very end, when it has detached HEAD already.
        const now = headNow(why.at(-1)?.rule === 'ref-locked' ? `refs/heads/${drawn.head}` : 'HEAD');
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

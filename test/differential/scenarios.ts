/* Drawn repositories and command lines, and the checks that the push, fetch and pull comparisons share. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { say } from '../../src/explain/reasons.ts';
import type { Preview } from '../../src/model/preview.ts';
import { configText, histories, plant, refsAmong, setting } from '../support/histories.ts';
import type { Place, Sandbox } from '../support/sandbox.ts';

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
export const operands = (repositories: string[], refspecs: string[]) =>
  fc.oneof(fc.constant([]), {
    weight: 5,
    arbitrary: fc
      .tuple(fc.constantFrom('origin', 'origin', 'origin', ...repositories), some(refspecs, 2))
      .map(([repository, rest]) => [repository, ...rest]),
  });

export function scenario(settings: fc.Arbitrary<string>, flags: string[], words: fc.Arbitrary<string[]>) {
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

export function build(box: Sandbox, drawn, withFiles = false) {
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
export function foretold(before: Record<string, string>, after: Record<string, string>, updates: Preview['updates']) {
  const refs = { ...before };
  for (const { dst, result, newOid } of updates) {
    const happens = result === 'unknown' ? after[dst] === newOid : result !== 'rejected' && result !== 'up-to-date';
    if (dst && happens && newOid) refs[dst] = newOid;
    else if (dst && happens) delete refs[dst];
  }
  return refs;
}

/** Takes out each `<remote>/HEAD` that the fetch set, which must be just those that the preview has a note on. */
export function withoutNewHeads(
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

export const account = (preview: Preview, ran: { stderr: string; stdout: string }) =>
  `${preview.command} ${preview.words.join(' ')}\n${ran.stdout}${ran.stderr}--- refscope:\n${[
    ...[preview.refused, ...preview.failures, ...(preview.integration?.why ?? [])].filter(Boolean).map(say),
    ...preview.updates.map(({ src, dst, result, verdict }) => `${src} -> ${dst} ${result} ${verdict.rule}`),
  ].join('\n')}\n`;

/** Asserts that `--set-upstream` left the config as the preview's note says, and untouched without one. */
export function expectUpstreamSet(work: Place, configBefore: string, preview: Preview, story: string) {
  const [branch, remote, ref] = preview.notes.find(({ rule }) => rule === 'fetch-sets-upstream')?.args ?? [];
  if (hasDoubts(preview) || preview.words.includes('--dry-run')) return;
  if (!branch) return expect(work.bytes(), story).toBe(configBefore);
  // A key with several lines cannot be set, which git reports without failing.
  if (work.lines('config', '--get-regexp', `^branch\\.${branch}\\.`).length > 2) return;
  expect(
    ['remote', 'merge'].map((key) => work.git('config', `branch.${branch}.${key}`)),
    story,
  ).toEqual([remote, ref]);
}

export const namesHook = (preview: Preview) => preview.notModelled.some(({ rule }) => rule === 'hook-may-refuse');

export const hasDoubts = (preview: Preview) => preview.updates.some(({ result }) => result === 'unknown');

/** "Unknown" is allowed only where a commit really is missing, so it cannot hide a wrong answer. */
export function expectDoubtsJustified(work: Place, preview: Preview) {
  for (const { result, verdict } of preview.updates.filter((update) => update.result === 'unknown')) {
    const rules = ['not-fetched-yet', 'tag-may-follow', 'may-fall-together', 'shallow-twice', 'shallow-tag'];
    expect(rules, result).toContain(verdict.rule);
    if (verdict.rule === 'may-fall-together')
      expect(preview.updates.map((update) => update.verdict.rule).join()).toMatch(/not-fetched-yet|shallow-twice/);
    if (verdict.rule === 'not-fetched-yet') expect(work.tryGit('cat-file', '-e', verdict.args[0]).status).not.toBe(0);
  }
}

export const FETCH_SETTINGS = fc.oneof(
  setting(
    ['fetch.prune', 'fetch.pruneTags', 'remote.origin.prune', 'remote.origin.pruneTags', 'remote.other.skipFetchAll'],
    ['true', 'true', 'false'],
  ),
  setting(['fetch.all'], ['true']),
  fc.constantFrom('remote.../t.git.prune=true', 'submodule.recurse=true', 'fetch.output=compact', 'fetch.parallel=x'),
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

/* Holds one preview against the real command. */
import { expect } from 'vitest';
import type { GitCommand } from '../../src/model/command-line.ts';
import { isBadNews, type Preview } from '../../src/model/preview.ts';
import { account, foretold, hasDoubts, withoutNewHeads } from '../differential/scenarios.ts';
import type { Place } from './sandbox.ts';

export function sh(place: Place, script: string) {
  const { status, stderr } = place.spawn('sh', ['-ec', script]);
  expect(status, stderr).toBe(0);
}

/** The name of every rule that the preview gives as a verdict, an alert or a note. */
export const rulesOf = (preview: Preview) => reasonsOf(preview).map(({ rule }) => rule);

export function reasonsOf({ refused, failures, notes, notModelled, updates, integration }: Preview) {
  const verdicts = updates.map(({ verdict }) => verdict);
  return [refused, ...failures, ...notes, ...notModelled, ...verdicts, ...(integration?.why ?? [])].filter(Boolean);
}

const directRefs = (place: Place) =>
  Object.fromEntries(Object.entries(place.refs()).map(([name, value]) => [name, value.replace(/^\w+(?=refs\/)/, '')]));

/** Asserts that the preview is certain, and right about the exit status and about each ref of `receiver`. */
export async function expectForeseen(work: Place, commandLine: string, receiver = work) {
  const [command, ...words] = commandLine.split(' ');
  const preview = await work.preview(command as GitCommand, words);
  const before = directRefs(receiver);
  const ran = work.tryGit(command, ...words);
  const story = account(preview, ran);
  expect({ doubts: hasDoubts(preview), leftOut: preview.notModelled }, story).toEqual({ doubts: false, leftOut: [] });
  expect(isBadNews(preview), story).toBe(ran.status !== 0);

  const after = command === 'push' ? directRefs(receiver) : withoutNewHeads(before, directRefs(work), preview, story);
  const written = words.includes('--dry-run')
    ? []
    : preview.updates.filter(({ dst }) => !before[dst]?.startsWith('refs/'));
  const expected = foretold(before, after, written);
  const { outcome, heads } = preview.integration ?? {};
  if (outcome === 'fast-forward' && written.length > 0) expected['refs/heads/main'] = heads[0].newOid;
  // A symbolic ref drops out of git's list with its target.
  for (const [name, value] of Object.entries(expected))
    if (value.startsWith('refs/') && !expected[value]) delete expected[name];
  expect(after, story).toEqual(expected);
  return { preview, ran };
}

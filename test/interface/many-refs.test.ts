import { expect } from 'vitest';
import { read } from '../../src/cli/reading.ts';
import { Git } from '../../src/git/git.ts';
import { previewing } from '../../src/model/preview.ts';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';

const MANY = 6000;

/** Packed, since git takes seconds to write so many loose refs. */
function addRefs(place: Place, folder: string) {
  place.git('pack-refs', '--all');
  const oid = place.git('rev-parse', 'main');
  const [header, ...lines] = place
    .bytes(place.git('rev-parse', '--git-path', 'packed-refs'))
    .trimEnd()
    .split('\n');
  for (let index = 0; index < MANY; index++) lines.push(`${oid} ${folder}/pr/${index}`);
  lines.sort((a, b) => (a.slice(41) < b.slice(41) ? -1 : 1));
  place.write(place.git('rev-parse', '--git-path', 'packed-refs'), `${[header, ...lines].join('\n')}\n`);
}

test('with thousands of refs, counts are exact, previews follow the typing, and news is listed first', async ({
  start,
  work,
  server,
}) => {
  addRefs(work, 'refs/remotes/origin');
  addRefs(server, 'refs/heads');
  server.git('branch', 'zzz', 'main');
  work.git('update-ref', '-d', 'refs/remotes/origin/pr/7');
  work.git('update-ref', 'refs/remotes/left/over', 'main');
  const tracked = work.lines(
    'for-each-ref',
    '--format=%(if)%(symref)%(then)%(else)x%(end)',
    'refs/remotes/origin',
  ).length;
  const terminal = await start(work, { columns: 100, rows: 40 });
  await terminal.until(`${tracked} branches`);
  await terminal.press('3').until('No remote accounts for 1 remote-tracking ref (left/over)');

  await terminal.press('1', 'c').until('checked just now');
  await terminal.press('enter').until(/pr\/7 +new.*\n.*zzz +new.*\n.*dev +tracked/);
  await terminal.press('esc').until('Refspecs');
  await terminal.press('f', 'enter', 'enter').until(/zzz +→ +origin\/zzz +create/);
  await terminal.until('The whole preview');
  await terminal.press('G').until(`and ${server.lines('branch').length - 2000} more`);
  await terminal.press('esc').untilGone('The whole preview');

  await terminal
    .press('1', 'tab', 'tab', 'e', 'ctrl-u', 'refs/heads/*:refs/remotes/new/*')
    .until(/dev +→ +new\/dev +create/);
  expect(work.json('preview', '--check', 'fetch').updates).toHaveLength(server.lines('branch').length);
});

test('a push of thousands of refs is worked out in steps, with the rows that git lists', async ({ start, work }) => {
  addRefs(work, 'refs/notes');
  const rows = work.lines('push', '--mirror', '--dry-run', '--porcelain').filter((row) => row.includes('\t'));
  const terminal = await start(work, { columns: 100, rows: 40 });
  await terminal.press('c').until('checked just now');
  await terminal.press('P', '--mirror').until(`${rows.length} refs`);

  const { context } = await read(new Git(work.path, work.box.env), 1000, () => {});
  const handled = [...previewing(context, 'push', ['--mirror'])].reduce((sum, count) => sum + count, 0);
  expect(handled).toBeGreaterThan(2 * MANY);
});

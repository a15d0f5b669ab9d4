/* `refscope scan`, where it prints. */

import type { Listed } from '../advice/scan/list.ts';
import { listOf } from '../advice/scan/list.ts';
import type { Row } from '../advice/scan/row.ts';
import { CAVEAT, cellsOf, HEADINGS, stopSentences, tallyOf, workLines } from '../advice/scan/words.ts';
import { table } from '../text/layout.ts';
import type { Line } from '../text/span.ts';
import { BLANK, dim, line } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { clonesFrom, folderOf, searchOf } from './clones.ts';
import { time, VERSION } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines, printMessage } from './output.ts';

function rowJson({
  path,
  kind,
  onlyHere,
  branch,
  situation,
  pushUrls,
  remotes,
  lastFetch,
  work,
  inner,
}: Listed): object {
  const { refs, stashes, uncommitted, untracked, doubts } = work;
  const unknown = [...doubts, ...inner.unknown.map((each) => `${each} could not be read.`)];
  return {
    path,
    onlyHere,
    error: unknown.length > 0 ? unknown.join(' ') : undefined,
    kind,
    branch,
    situation: situation?.code ?? null,
    summary: situation?.summary ?? null,
    pushUrls,
    lastFetch: time(lastFetch),
    remotes: remotes.map((remote) => ({ ...remote, lastFetch: time(remote.lastFetch) })),
    refs,
    stashes,
    uncommitted,
    untracked,
    inside: inner.holding,
  };
}

function report(list: readonly Listed[], folder: string): Line[] {
  const now = Date.now();
  const [heading = BLANK, ...rows] = table(
    [HEADINGS.map((each) => line(dim(each))), ...list.map((row) => cellsOf(row, folder, now))],
    0,
  );
  const lines = list.flatMap((row, index) => [
    rows[index] ?? BLANK,
    ...workLines(row, folder).map((spans) => line('    ', spans)),
  ]);
  return list.length > 0 ? [heading, ...lines, BLANK, tallyOf(list), line(dim(CAVEAT))] : [tallyOf(list)];
}

export async function scan(invocation: Invocation): Promise<number> {
  const { flags, operands, directory, timeoutMs } = invocation;
  const search = searchOf(invocation, operands);
  const clones = await clonesFrom(directory, process.env, timeoutMs);
  const rows: Row[] = [];
  const asking = flags.has('check') ? { signal: new AbortController().signal } : null;
  const stops = await clones.scan(search, (row) => rows.push(row), asking);
  const [list, folder] = [listOf(rows), folderOf(invocation, search)];
  if (flags.has('json')) printJson({ version: VERSION, repositories: list.map(rowJson), stops });
  else printLines(report(list, folder));
  for (const sentence of stopSentences(stops, search.depth, folder)) printMessage(sentence);
  // What could not be read may hold such work.
  return list.some(({ onlyHere }) => onlyHere !== false) ? BAD_NEWS : FINE;
}

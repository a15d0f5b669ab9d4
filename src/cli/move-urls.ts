import type { Move } from '../advice/scan/move.ts';
import { checkPrefixes } from '../advice/scan/move.ts';
import { moveLines, moveVerdict } from '../advice/scan/move-text.ts';
import { stopSentences } from '../advice/scan/words.ts';
import { slipIn, slipSentence } from '../model/slips.ts';
import { applyMove, planMove, tryMove, worthListing } from '../store/clones/moving.ts';
import { BLANK } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { usageProblem } from './arguments.ts';
import { clonesFrom, folderOf, searchOf } from './clones.ts';
import { VERSION } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines, printMessage } from './output.ts';

function moveJson({ path, changes, left, applied = false, error }: Move): object {
  return {
    path,
    changes: changes.map(({ key, from, to, origin }) => ({ key, from, to, origin })),
    left,
    applied,
    error,
  };
}

export async function moveUrls(invocation: Invocation): Promise<number> {
  const { flags, operands, directory, timeoutMs, command } = invocation;
  const [from, to, ...folders] = operands;
  if (from === undefined || to === undefined) throw usageProblem('Give the old prefix and the new one.', command);
  checkPrefixes({ from, to });
  const search = searchOf(invocation, folders);
  const clones = await clonesFrom(directory, process.env, timeoutMs);
  const planned: Move[] = [];
  const stops = await clones.each(search, async (path, error) => {
    planned.push(error ? { path, changes: [], left: [], error } : await planMove(clones, path, { from, to }));
  });
  const attempt = { signal: new AbortController().signal };
  const listed = worthListing(planned);
  const tried = flags.has('check') ? await Promise.all(listed.map((move) => tryMove(clones, move, attempt))) : listed;
  const moves: Move[] = [];
  for (const move of tried) moves.push(flags.has('yes') ? await applyMove(clones, move) : move);

  const folder = folderOf(invocation, search);
  const slip = slipIn(to);
  if (slip) printMessage(`The new prefix has a slip. ${slipSentence(slip)}`);
  for (const sentence of stopSentences(stops, search.depth, folder)) printMessage(sentence);
  if (flags.has('json')) printJson({ version: VERSION, repositories: moves.map(moveJson), stops });
  else
    printLines([
      ...moveLines(moves, folder),
      ...(moves.length > 0 ? [BLANK] : []),
      moveVerdict(moves, 'With --yes it would move'),
    ]);
  // One that could not be read was not to be changed, so it fails a run only when changes were asked for.
  return moves.some(({ error, changes }) => error && (changes.length > 0 || flags.has('yes'))) ? BAD_NEWS : FINE;
}

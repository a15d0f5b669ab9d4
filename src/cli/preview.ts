import { advisedReport } from '../advice/previews/report.ts';
import { adviceOn } from '../advice/previews/verdict.ts';
import { wayJson } from '../advice/way-text.ts';
import { say } from '../explain/reasons.ts';
import { isBadNews, previewOf } from '../model/preview.ts';
import { textOf } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { usageProblem } from './arguments.ts';
import { failedChecks, open } from './commands.ts';
import { previewJson } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines, printMessage } from './output.ts';

export async function preview(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  const at = operands.findIndex((word) => !word.startsWith('-'));
  const command = (['fetch', 'pull', 'push'] as const).find((name) => name === operands[at]);
  if (!command) throw usageProblem('Say what to preview: fetch, pull or push.', invocation.command);
  const words = operands.toSpliced(at, 1);
  const { context, settle, check } = await open(invocation);
  const offline = previewOf(context, command, words);
  if (offline.refused?.rule === 'unknown-flag' || offline.refused?.rule === 'flag-value')
    throw usageProblem(say(offline.refused), invocation.command);
  await check(offline.places.filter(({ basis }) => basis !== 'live').map(({ endpoint }) => endpoint));
  const result = await settle(() => previewOf(context, command, words));
  const now = Date.now();
  const silent = result.places.filter(({ error }) => error);
  if (flags.has('json')) {
    const { verdict, ways, conflicts } = await settle(() => adviceOn(context, result, now));
    const advice = { verdict: textOf(verdict), ways: ways.map((way) => wayJson(context.repo, way)), conflicts };
    printJson({ ...previewJson(result, flags.has('left-out')), ...advice });
    for (const message of [
      ...result.notModelled.map(say),
      ...failedChecks(
        context,
        silent.map(({ endpoint }) => endpoint),
      ),
    ])
      printMessage(message);
  } else printLines(await settle(() => advisedReport(context, result, now, flags.has('left-out'))));
  return isBadNews(result) || silent.length > 0 ? BAD_NEWS : FINE;
}

/* The commands that print an answer and exit. Each returns its exit status. */

import { diagnose, needsAttention } from '../advice/doctor/doctor.ts';
import { requireRemote } from '../edit/value-recipes.ts';
import { failureText } from '../explain/access.ts';
import { previewReport } from '../explain/preview.ts';
import { say } from '../explain/reasons.ts';
import { refspecDiagram, refspecSentence, staysWhole } from '../explain/refspec.ts';
import { Git } from '../git/git.ts';
import { PracticeGround } from '../learn/practice/ground.ts';
import { TOUR } from '../learn/practice/stories.ts';
import type { Context } from '../model/context.ts';
import { type Endpoint, endpointsOf } from '../model/live.ts';
import { everyEndpoint, overviewOf } from '../model/overview.ts';
import { isBadNews, previewOf } from '../model/preview.ts';
import { parseRefspec } from '../model/refspec.ts';
import { isHalfDone, journalFiles } from '../reader/journal.ts';
import { BLANK, dim, line } from '../text/span.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { doctorJson, previewJson, refspecJson, showJson } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines, printMessage } from './output.ts';
import { type Reading, read } from './reading.ts';
import { doctorReport, showReport } from './report.ts';

export async function open({ directory, flags, timeoutMs }: Invocation): Promise<Reading> {
  const reading = await read(new Git(directory, process.env), timeoutMs, printMessage);
  const { repo } = reading.context;
  if (journalFiles(repo.location.commonDir).some(isHalfDone)) (await import('./undo.ts')).reportHalfDone(repo);
  return flags.has('check') ? reading : { ...reading, check: async () => {} };
}

function failedChecks({ live }: Context, endpoints: readonly Endpoint[]): string[] {
  return endpoints.flatMap(({ key, url }) => {
    const listing = live.get(key);
    return listing?.ok === false ? [failureText(url, url, listing)] : [];
  });
}

const ONLY_READ = line(dim('Only reading was tried. refscope access --check tries writing too, and gives ways out.'));

export async function show(invocation: Invocation): Promise<number> {
  const { flags, operands } = invocation;
  const { context, settle, check } = await open(invocation);
  const { repo, remotes } = context;
  const chosen = operands.length > 0 ? operands.map((name) => requireRemote(context, name)) : remotes.all;
  const endpoints = !flags.has('check')
    ? []
    : operands.length > 0
      ? chosen.flatMap(endpointsOf)
      : everyEndpoint(context);
  await check(endpoints);
  const whole = await settle(() => overviewOf(context));
  const overview = { ...whole, remotes: whole.remotes.filter(({ remote }) => chosen.includes(remote)) };
  if (flags.has('json')) printJson(showJson(repo, overview, flags.has('check')));
  else printLines([...showReport(context, overview, Date.now()), ...(endpoints.length > 0 ? [ONLY_READ] : [])]);

  for (const { key, url } of endpoints) {
    const listing = context.live.get(key);
    if (listing?.ok && listing.movedTo) printMessage(`${url} has moved to ${listing.movedTo}`);
  }
  const invalid = chosen.flatMap(({ refspecs }) => [...refspecs.fetch, ...refspecs.push]).filter(({ valid }) => !valid);
  const complaints = [
    ...failedChecks(context, endpoints),
    ...invalid.map((spec) => `${spec.text}: ${refspecSentence(spec)}`),
  ];
  for (const complaint of complaints) printMessage(complaint);
  return complaints.length > 0 ? BAD_NEWS : FINE;
}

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
  const silent = result.places.filter(({ error }) => error);
  if (flags.has('json')) {
    printJson(previewJson(result, flags.has('left-out')));
    for (const message of [
      ...result.notModelled.map(say),
      ...failedChecks(
        context,
        silent.map(({ endpoint }) => endpoint),
      ),
    ])
      printMessage(message);
  } else printLines(previewReport(context.repo, result, Date.now(), flags.has('left-out')));
  return isBadNews(result) || silent.length > 0 ? BAD_NEWS : FINE;
}

export async function refspec({ flags, operands, command }: Invocation): Promise<number> {
  const [text, extra] = operands;
  if (text === undefined || extra !== undefined || flags.has('fetch') === flags.has('push'))
    throw usageProblem('Give one refspec, with either --fetch or --push.', command);
  const spec = parseRefspec(text, flags.has('fetch') ? 'fetch' : 'push');
  if (flags.has('json'))
    printJson(refspecJson(spec.valid && staysWhole(spec) ? { ...spec, src: '***', dst: '***' } : spec));
  else printLines([...refspecDiagram(spec), BLANK, line(refspecSentence(spec))]);
  return spec.valid ? FINE : BAD_NEWS;
}

export async function doctor(invocation: Invocation): Promise<number> {
  const { context, settle, check } = await open(invocation);
  await check(context.remotes.all.flatMap(endpointsOf));
  const findings = await settle(() => diagnose(context, overviewOf(context)));
  if (invocation.flags.has('json')) printJson(doctorJson(context.repo, findings));
  else printLines(doctorReport(context.repo, findings));
  return findings.some(needsAttention) ? BAD_NEWS : FINE;
}

/** With no terminal to open it in, the demo is printed. */
export async function printDemo({ timeoutMs }: Invocation): Promise<number> {
  const ground = new PracticeGround(process.env);
  await ground.stage(TOUR);
  const { context, settle } = await read(ground.git('app'), timeoutMs, printMessage);
  printLines(showReport(context, await settle(() => overviewOf(context)), Date.now()));
  return FINE;
}

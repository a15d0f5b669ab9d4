/* The commands that print an answer and exit. Each returns its exit status. */

import { requireRemote } from '../edit/value-recipes.ts';
import { failureText } from '../explain/access.ts';
import { refspecDiagram, refspecSentence, staysWhole } from '../explain/refspec.ts';
import { Git } from '../git/git.ts';
import type { Context } from '../model/context.ts';
import { type Endpoint, endpointsOf } from '../model/live.ts';
import { everyEndpoint, overviewOf } from '../model/overview.ts';
import { parseRefspec } from '../model/refspec.ts';
import { isHalfDone, journalFiles } from '../reader/journal.ts';
import { BLANK, dim, line } from '../text/span.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { refspecJson, showJson } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines, printMessage } from './output.ts';
import { type Reading, read } from './reading.ts';
import { showReport } from './report.ts';

export async function open({ directory, flags, timeoutMs }: Invocation): Promise<Reading> {
  const reading = await read(new Git(directory, process.env), timeoutMs, printMessage);
  const { repo } = reading.context;
  if (journalFiles(repo.location.commonDir).some(isHalfDone)) (await import('./undo.ts')).reportHalfDone(repo);
  return flags.has('check') ? reading : { ...reading, check: async () => {} };
}

export function failedChecks({ live }: Context, endpoints: readonly Endpoint[]): string[] {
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

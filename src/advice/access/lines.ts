/* A failure as it is shown everywhere: the cause, the ways out, and what was said. */

import { failureWords, saidText } from '../../explain/access.ts';
import { commandLines } from '../../explain/journal.ts';
import type { Context } from '../../model/context.ts';
import { checkedUses } from '../../model/live.ts';
import type { Remote } from '../../model/remote.ts';
import type { Repository } from '../../model/repository.ts';
import { bad, dim, type Line, line, section } from '../../text/span.ts';
import { type AccessWay, commandsOfAccessWay } from './steps.ts';
import type { Trouble } from './trouble.ts';
import { waysOut } from './ways.ts';

export const causeSentence = ({ url, failure }: Trouble): string => failureWords(url.value, failure).sentence;

export const headline = (subject: string, { url, failure }: Trouble): Line =>
  line(bad(`✗ ${subject} ${failureWords(url.value, failure).brief}.`));

export function wayLines(repo: Repository, ways: readonly AccessWay[]): Line[] {
  return ways.flatMap((way, index) => [
    line(ways.length > 1 ? `  ${index + 1}. ` : '  ', way.goal),
    ...commandLines(commandsOfAccessWay(repo, way)).map((command) => line(ways.length > 1 && '   ', command)),
  ]);
}

export function adviceLines(context: Context, trouble: Trouble): Line[] {
  const ways = waysOut(context, trouble);
  return [
    line(causeSentence(trouble)),
    [],
    ...section(ways.length > 1 ? 'Ways out' : 'Way out', wayLines(context.repo, ways)),
  ];
}

export function troubleLines(context: Context, trouble: Trouble): Line[] {
  const said = saidText(trouble.failure)
    .split(/[\r\n]+/)
    .filter((text) => text.trim());
  return [
    ...adviceLines(context, trouble),
    ...section(
      'What was said',
      said.map((text) => line(dim(`  ${text.replaceAll('\t', '    ').trimEnd()}`))),
    ),
  ];
}

/** Why each URL failed its check, with the ways out. */
export function checkLines(context: Context, remote: Remote): Line[] {
  return checkedUses(remote).flatMap((use) => {
    const failure = context.live.get(use.endpoint.key);
    if (failure?.ok !== false) return [];
    const subject = use.direction === 'fetch' ? remote.name : `The push URL ${use.url.value}`;
    return [headline(subject, { ...use, failure }), ...troubleLines(context, { ...use, failure })];
  });
}

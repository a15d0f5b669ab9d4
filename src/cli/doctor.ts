import { ALL_WELL, diagnose, needsAttention, SEVERITIES, unseenBy } from '../advice/doctor/doctor.ts';
import type { Finding } from '../advice/doctor/finding.ts';
import { unmaskedCommands, wayJson, waysLines } from '../advice/way-text.ts';
import { sourceOf } from '../explain/places.ts';
import { endpointsOf } from '../model/live.ts';
import { overviewOf } from '../model/overview.ts';
import type { Repository } from '../model/repository.ts';
import type { Line } from '../text/span.ts';
import { BLANK, dim, line, strong } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { open } from './commands.ts';
import { VERSION } from './json.ts';
import { BAD_NEWS, FINE, printJson, printLines } from './output.ts';

function doctorJson(repo: Repository, findings: readonly Finding[], unseen: string | null): object {
  return {
    version: VERSION,
    findings: findings.map((found) => ({
      code: found.code,
      severity: found.severity,
      message: found.message,
      origin: found.origin,
      fix: found.ways[0] ? unmaskedCommands(repo, found.ways[0]) : [],
      ways: found.ways.map((way) => wayJson(repo, way)),
    })),
    unseen,
  };
}

function doctorReport(repo: Repository, findings: readonly Finding[], unseen: string | null): Line[] {
  return [
    ...(findings.length === 0 ? [line(ALL_WELL)] : []),
    ...findings.flatMap((found) => [
      line(SEVERITIES[found.severity], ' ', strong(found.code), found.origin && dim(`  ${sourceOf(repo, found)}`)),
      line(`  ${found.message}`),
      ...waysLines(repo, found.ways).map((spans) => line('  ', spans)),
      BLANK,
    ]),
    line(unseen && dim(`${unseen} --check asks.`)),
  ];
}

export async function doctor(invocation: Invocation): Promise<number> {
  const { context, settle, check } = await open(invocation);
  await check(context.remotes.all.flatMap(endpointsOf));
  const findings = await settle(() => diagnose(context, overviewOf(context)));
  if (invocation.flags.has('json')) printJson(doctorJson(context.repo, findings, unseenBy(context)));
  else printLines(doctorReport(context.repo, findings, unseenBy(context)));
  return findings.some(needsAttention) ? BAD_NEWS : FINE;
}

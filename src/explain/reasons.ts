import type { Reason } from '../model/reason.ts';
import type { Repository } from '../model/repository.ts';
import type { Rule } from '../model/rules.ts';
import { dim, type Line, line } from '../text/span.ts';
import { sourceOf } from './places.ts';
import { FETCH } from './reasons/fetch.ts';
import { PULL } from './reasons/pull.ts';
import { PUSH } from './reasons/push.ts';
import { TRACKING } from './reasons/tracking.ts';
import { TRANSFER } from './reasons/transfer.ts';
import type { Wording } from './reasons/wording.ts';

const WORDINGS: Record<Rule, Wording> = { ...TRACKING, ...TRANSFER, ...PUSH, ...FETCH, ...PULL };
const DEFAULTS: readonly Rule[] = ['push-default', 'only-remote', 'origin-by-default'];

export const say = ({ rule, args }: Reason): string => WORDINGS[rule](...args);

/** The sentence, then the file and line behind it. */
export function cite(repo: Repository, reason: Reason): Line {
  const source = reason.setting
    ? sourceOf(repo, reason.setting)
    : DEFAULTS.includes(reason.rule)
      ? "git's default"
      : null;
  return line(say(reason), source && dim(` (${source})`));
}

export function chain(repo: Repository, reasons: readonly Reason[]): Line[] {
  return reasons.map((reason, index) => line(dim(`  ${index + 1}. `), cite(repo, reason)));
}

/** Several reasons as one paragraph. */
export function prose(repo: Repository, reasons: readonly (Reason | null | undefined)[]): Line {
  return reasons.flatMap((reason) => (reason ? line(cite(repo, reason), ' ') : []));
}

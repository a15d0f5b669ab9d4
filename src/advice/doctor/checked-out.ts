import type { Context } from '../../model/context.ts';
import { previewOf } from '../../model/preview.ts';
import { adviceOn } from '../previews/verdict.ts';
import type { Code } from '../situations/codes.ts';
import { statusOf } from '../situations/situation.ts';
import { type Finding, finding, told } from './finding.ts';

/** The findings that name the same cause as a situation. */
const SAME_CAUSE: Partial<Record<Code, string>> = {
  'invalid-refspec': 'invalid-refspec',
  'missing-remote': 'missing-remote',
  locked: 'locked',
  'damaged-ref': 'damaged-ref',
  'ref-in-the-way': 'stale-tracking-ref',
  'not-fetched': 'upstream-not-fetched',
};
const OF_A_BRANCH = ['upstream-gone', 'push-refused'];
const CALM: readonly Code[] = ['level', 'ahead', 'unknown'];

/** A note on the checked-out branch, if it needs something or its pull or push would fail, and nothing `found` says why. */
export function checkedOutBranch(context: Context, found: readonly Finding[], now: number): Finding[] {
  if (!context.repo.location.workTree) return [];
  const status = statusOf(context, null, now);
  const { code, pull, push, pending, ways } = status;
  const name = status.name ?? 'HEAD';
  const explained = found.some(
    (each) => each.code === SAME_CAUSE[code] || (each.subject === name && OF_A_BRANCH.includes(each.code)),
  );
  if (pending || explained) return [];
  if (!CALM.includes(code) && ways.length > 0)
    return [finding('branch-situation', 'note', name, told(status), null, ways)];
  const [command, verdict] = pull.ok === false ? (['pull', pull] as const) : (['push', push] as const);
  if (verdict.ok !== false || found.some((each) => each.code === 'unreachable-remote')) return [];
  const message = `A plain ${command} fails on ${name}. ${verdict.summary}`;
  return [
    finding(
      'branch-situation',
      'note',
      name,
      message,
      null,
      adviceOn(context, previewOf(context, command, []), now).ways,
    ),
  ];
}

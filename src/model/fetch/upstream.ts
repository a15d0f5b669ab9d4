import { currentBranch } from '../branch.ts';
import type { Context } from '../context.ts';
import { because, type Reason } from '../reason.ts';
import { HEADS } from '../refname.ts';
import type { Update } from '../update.ts';

/** What `--set-upstream` comes to. Where git `givesUp`, it leaves the remote's HEAD alone as well. */
export function upstreamSetting({ repo }: Context, updates: readonly Update[]): { why: Reason; givesUp: boolean } {
  const [source, second] = updates.filter(({ dst }) => dst === null);
  const branch = currentBranch(repo);
  if (!source?.src || second) return { why: because('upstream-needs-one-branch'), givesUp: second !== undefined };
  if (!branch) return { why: because('upstream-needs-branch-here'), givesUp: true };
  if (source.src !== 'HEAD' && !source.src.startsWith(HEADS))
    return { why: because('upstream-needs-one-branch'), givesUp: false };
  return { why: because('fetch-sets-upstream', [branch.name, source.place.remote.name, source.src]), givesUp: false };
}

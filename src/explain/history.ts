import type { CommitLine, Counts, Divergence } from '../model/knowledge.ts';
import { dim, good, type Line, line, type Span, warn } from '../text/span.ts';
import { shortId } from './reasons/wording.ts';

const MOST_DRAWN = 4;

/** A run of commits. Yours are ● and theirs ○, so the two differ without colour. */
export function run(count: number, mark: string): string {
  return count > MOST_DRAWN ? `─${mark}─(${count - 2})─${mark}` : `─${mark}`.repeat(count);
}

const ours = (count: number): Span => good(run(count, '●'));
const theirs = (count: number): Span => warn(run(count, '○'));

/** Where two histories part. */
export function forkDrawing({ ahead, behind }: Counts, ourName: string, theirName: string, related = true): Line[] {
  const trunk = dim('  ─·─·');
  if (!related)
    return [
      line('  ', ours(ahead), ` ${ourName}`),
      line('  ', theirs(behind), ` ${theirName}`, dim('  (no commit in common)')),
    ];
  if (ahead + behind === 0) return [line(trunk, ` ${ourName}, ${theirName}`)];
  return [line(trunk, dim('─┬'), ours(ahead), ` ${ourName}`), line(dim('       ╰'), theirs(behind), ` ${theirName}`)];
}

export function fastForwardDrawing({ behind }: Counts, names: string): Line[] {
  return [line(dim('  ─·─·'), theirs(behind), ` ${names}`)];
}

export function pushDrawing({ ahead }: Counts, names: string): Line[] {
  return [line(dim('  ─·─·'), ours(ahead), ` ${names}`)];
}

export function mergeDrawing({ ahead, behind }: Counts, name: string): Line[] {
  const width = Math.max(run(ahead, '●').length, run(behind, '○').length) + 1;
  const rest = (count: number): string => '─'.repeat(width - run(count, '●').length);
  return [
    line(dim('  ─·─·─┬'), ours(ahead), dim(`${rest(ahead)}┬─`), good('M'), ` ${name}`),
    line(dim('       ╰'), theirs(behind), dim(`${rest(behind)}╯`)),
  ];
}

export function rebaseDrawing({ behind }: Counts, replayed: number, name: string): Line[] {
  return [line(dim('  ─·─·'), theirs(behind), ours(replayed), ` ${name}`, replayed > 0 && dim('  (● made anew)'))];
}

export function commitLines(commits: readonly CommitLine[], total: number, mark: Span): Line[] {
  const lines = commits.map(({ oid, subject }) => line('  ', mark, dim(` ${shortId(oid)} `), subject));
  return total > commits.length ? [...lines, line(dim(`    and ${total - commits.length} more`))] : lines;
}

export function sidesOf(counts: Counts, { ahead, behind, base }: Divergence): Line[] {
  return [
    ...commitLines(ahead, counts.ahead, good('●')),
    ...commitLines(behind, counts.behind, warn('○')),
    ...(base && counts.ahead + counts.behind > 0
      ? [line(dim(`  · ${shortId(base.oid)} ${base.subject} (where they part)`))]
      : []),
  ];
}

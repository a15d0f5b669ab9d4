import { previewReport } from '../../explain/preview.ts';
import type { Context } from '../../model/context.ts';
import type { Preview } from '../../model/preview.ts';
import { BLANK, type Line, line, section } from '../../text/span.ts';
import { waysLines } from '../way-text.ts';
import { adviceOn } from './verdict.ts';

/** The whole preview, led by its verdict and its ways out. */
export function advisedReport(
  context: Context,
  preview: Preview,
  now: number,
  withLeftOut: boolean,
  most?: number,
): Line[] {
  const { verdict, ways, conflicts } = adviceOn(context, preview, now);
  const files = (conflicts ?? []).map((path) => line(`  ${path}`));
  return [
    verdict,
    ...waysLines(context.repo, ways),
    BLANK,
    ...section('Files that conflict', files),
    ...previewReport(context.repo, preview, now, withLeftOut, most),
  ];
}

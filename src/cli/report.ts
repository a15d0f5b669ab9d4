/* Plain output, for people. Scripts should use --json. */

import { remoteBranchLines } from '../explain/details.ts';
import { say } from '../explain/reasons.ts';
import { refspecRows, refspecRowText, urlRows, urlRowText } from '../explain/remote-rows.ts';
import { BRANCH_HEADINGS, branchCells, remoteAge, remoteRole } from '../explain/status.ts';
import type { Context } from '../model/context.ts';
import type { Overview, RemoteState } from '../model/overview.ts';
import { table } from '../text/layout.ts';
import { BLANK, dim, type Line, line, section, strong } from '../text/span.ts';

function remoteLines(context: Context, state: RemoteState, now: number): Line[] {
  const { remote } = state;
  const role = remoteRole(state);
  const urls = urlRows(remote).map((row) => ({ kind: 'URL', ...urlRowText(context.repo, row) }));
  const refspecs = refspecRows(remote).map((row) => ({
    kind: 'refspec',
    ...refspecRowText(context, remote, row),
    ...(row.spec ? { value: line(row.spec.text) } : {}),
  }));
  return [
    line(strong(remote.name), role.text && '  ', role, dim(`  (${remoteAge(state, now)})`)),
    ...table([...urls, ...refspecs].map(({ kind, label, value, note }) => [line(label, dim(` ${kind}`)), value, note])),
    ...(state.listing?.ok ? remoteBranchLines(state, Number.POSITIVE_INFINITY).map((row) => line('  ', row)) : []),
    BLANK,
  ];
}

export function showReport(context: Context, { remotes, branches }: Overview, now: number): Line[] {
  const notes = branches.flatMap(({ name, plainPush, upstream }) => [
    ...(plainPush.none ? [`${name}: ${say(plainPush.none)}`] : []),
    ...(upstream.distance?.state === 'unknown' ? [upstream.distance.why] : []),
  ]);
  return [
    ...(remotes.length > 0
      ? remotes.flatMap((state) => remoteLines(context, state, now))
      : [line('No remotes. Add one with: git remote add <name> <url>'), BLANK]),
    ...(branches.length > 0 ? table([BRANCH_HEADINGS, ...branches.map(branchCells)], 0) : [line('No branches yet.')]),
    BLANK,
    ...section(
      'Notes',
      [...new Set(notes)].map((note) => line(`  ${note}`)),
    ),
  ];
}

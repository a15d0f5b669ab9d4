import { type ReactNode, useMemo } from 'react';
import { type RowText, refspecRowText, urlRowText } from '../../src/explain/remote-rows.ts';
import { checkFailed, remoteRole } from '../../src/explain/status.ts';
import type { RemoteState } from '../../src/model/overview.ts';
import type { Rect } from '../../src/store/geometry.ts';
import { rowsOf, selected } from '../../src/store/selectors.ts';
import { lineWidth, spread } from '../../src/text/layout.ts';
import { bad, dim, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';

/** On a wide screen, a note at the far edge would lose touch with its row. */
const EASY_WIDTH = 96;

/** The value matters more than the note, which is dropped rather than have both cut. */
function drawRow({ label, value, note }: RowText, available: number): Line {
  const left = line(' ', label, '  ', value);
  const width = Math.min(available, Math.max(EASY_WIDTH, lineWidth(left) + lineWidth(note) + 2));
  const room = width - lineWidth(left) - 2;
  return spread(left, room >= Math.min(lineWidth(note), 12) || note[0]?.tone === 'bad' ? note : [], width);
}

function drawRemote(state: RemoteState, width: number): Line {
  const role = checkFailed(state) ? bad('no answer') : remoteRole(state);
  const name = line(` ${state.remote.name}`);
  // "pull default" gives way to "pull", rather than be cut.
  const text = lineWidth(name) + role.text.length + 2 > width ? role.text.replace(' default', '') : role.text;
  return spread(name, [{ ...role, text }], width);
}

const titled = (title: string, state: RemoteState | undefined): string =>
  state ? `${title} · ${state.remote.name}` : title;

export function RemotesPane({ rect }: { rect: Rect }): ReactNode {
  const rows = useSelect((state) => rowsOf(state, 'remotes'));
  return (
    <ListPane
      id="remotes"
      rect={rect}
      title="Remotes"
      rows={rows}
      draw={drawRemote}
      empty={[line(dim('No remotes yet. n adds one.'))]}
      leads
    />
  );
}

export function UrlsPane({ rect }: { rect: Rect }): ReactNode {
  const rows = useSelect((state) => rowsOf(state, 'urls'));
  const remote = useSelect((state) => selected(state, 'remotes'));
  const repo = useSelect((state) => state.analysis?.context.repo);
  if (!repo) return null;
  const empty = [line(dim('A remote has a URL to fetch from, and one to push to.'))];
  return (
    <ListPane
      id="urls"
      rect={rect}
      title={titled('URLs', remote)}
      rows={rows}
      draw={(row, width) => drawRow(urlRowText(repo, row), width)}
      empty={empty}
    />
  );
}

export function RefspecsPane({ rect }: { rect: Rect }): ReactNode {
  const rows = useSelect((state) => rowsOf(state, 'refspecs'));
  const remote = useSelect((state) => selected(state, 'remotes'));
  const context = useSelect((state) => state.analysis?.context);
  const counted = useSelect((state) => state.settled);
  const chosen = remote?.remote;
  const texts = useMemo(
    () =>
      rows.flatMap(({ key, item }) =>
        context && chosen ? [{ key, item: refspecRowText(context, chosen, item, counted) }] : [],
      ),
    [rows, context, chosen, counted],
  );
  const empty = [line(dim('Refspecs say which refs are copied, and to where.'))];
  return (
    <ListPane id="refspecs" rect={rect} title={titled('Refspecs', remote)} rows={texts} draw={drawRow} empty={empty} />
  );
}

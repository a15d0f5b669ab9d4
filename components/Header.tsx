import type { ReactNode } from 'react';
import { withTilde } from '../src/explain/places.ts';
import { shortId } from '../src/explain/reasons/wording.ts';
import { shortName } from '../src/model/refname.ts';
import { tabsOf } from '../src/store/geometry.ts';
import { attentionCount } from '../src/store/input/navigation.ts';
import { tabOf } from '../src/store/state.ts';
import { fit, lineWidth, shorten } from '../src/text/layout.ts';
import { dim, inverse, line, strong, warn } from '../src/text/span.ts';
import { Lines } from './Pane.tsx';
import { useSelect } from './store.ts';

export function Header(): ReactNode {
  const columns = useSelect((state) => state.columns);
  const open = useSelect((state) => tabOf(state.screen));
  const repo = useSelect((state) => state.analysis?.context.repo);
  const practising = useSelect((state) => state.practice !== null);
  const folder = useSelect(({ screen, clones }) => screen === 'clones' && clones?.title);
  const findings = useSelect(attentionCount);
  const tabs = folder ? [] : tabsOf(columns, open, findings);
  const room = (tabs[0]?.x ?? columns) - 1;
  const name = line(' ', strong('refscope'), '  ');
  const head = repo?.head.ref
    ? `on ${shortName(repo.head.ref)}`
    : repo && `detached at ${shortId(repo.head.oid ?? '')}`;
  const branch = shorten(line(head), Math.max(12, (room - lineWidth(name)) >> 1) + 6, 'middle');
  const place = line(
    folder
      ? dim(folder)
      : practising
        ? warn('practice')
        : repo && dim(withTilde(repo, repo.location.workTree ?? repo.location.gitDir)),
  );
  const spare = room - lineWidth(name) - lineWidth(branch) - 2;
  const left = line(
    name,
    spare >= Math.min(8, lineWidth(place)) && line(shorten(place, spare, 'middle'), '  '),
    branch,
  );
  const right = tabs.map(({ text }, index) => (index === open ? inverse(text) : dim(text)));
  return <Lines rect={{ x: 0, y: 0, width: columns, height: 1 }} lines={[line(fit(left, room), ' ', right)]} />;
}

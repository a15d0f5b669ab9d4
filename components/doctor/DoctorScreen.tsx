import type { ReactNode } from 'react';
import { ALL_WELL, SEVERITIES, unseenBy } from '../../src/advice/doctor/doctor.ts';
import type { Finding } from '../../src/advice/doctor/finding.ts';
import { waysLines } from '../../src/advice/way-text.ts';
import { sourceOf } from '../../src/explain/places.ts';
import type { Repository } from '../../src/model/repository.ts';
import { layoutOf } from '../../src/store/geometry.ts';
import { findingsOf, rowsOf, selected } from '../../src/store/selectors.ts';
import { fit, spread } from '../../src/text/layout.ts';
import { BLANK, dim, good, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

function explanation(repo: Repository, { message, ways }: Finding): Line[] {
  const advice =
    ways.length > 0 ? waysLines(repo, ways) : [line(dim('There is no automatic fix: this one is yours to decide.'))];
  return [line(message), BLANK, ...advice];
}

export function DoctorScreen(): ReactNode {
  const { findings, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'findings'));
  const finding = useSelect((state) => selected(state, 'findings'));
  const ready = useSelect((state) => findingsOf(state) !== null);
  const context = useSelect((state) => state.analysis?.context);
  if (!context || !findings) return null;
  const { repo, live } = context;
  const draw = (item: Finding, width: number): Line =>
    spread(
      line(' ', fit([SEVERITIES[item.severity]], 9), item.code.padEnd(24), item.subject),
      line(item.origin && width > 70 && dim(sourceOf(repo, item))),
      width,
    );
  return (
    <>
      <ListPane
        id="findings"
        rect={findings}
        title="Doctor"
        note={line(dim(live.size > 0 ? 'with what the remotes answered' : 'offline; c asks the remotes too'))}
        rows={rows}
        draw={draw}
        empty={ready ? [line(good('✓ '), ALL_WELL), line(dim(unseenBy(context) ?? ''))] : [line(dim('Looking…'))]}
      />
      {why && finding && (
        <TextPane
          rect={why}
          title="Why"
          foot={line(finding.origin && dim(sourceOf(repo, finding)))}
          lines={explanation(repo, finding)}
        />
      )}
    </>
  );
}

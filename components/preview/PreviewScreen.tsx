import type { ReactNode } from 'react';
import { placeLines, pullStory, whyUpdate } from '../../src/explain/preview.ts';
import { cite, prose } from '../../src/explain/reasons.ts';
import { refspecDiagram, refspecSentence } from '../../src/explain/refspec.ts';
import type { Preview } from '../../src/model/preview.ts';
import type { Repository } from '../../src/model/repository.ts';
import { sifted } from '../../src/model/update.ts';
import { FRAME, layoutOf, type Rect } from '../../src/store/geometry.ts';
import { completions, refspecInFocus } from '../../src/store/preview/actions.ts';
import { currentPreview, selected, workedPreview } from '../../src/store/selectors.ts';
import { fit, lineWidth, shorten, wrap } from '../../src/text/layout.ts';
import { accent, BLANK, bad, dim, line, strong } from '../../src/text/span.ts';
import { fieldLine } from '../field-line.ts';
import { Pane } from '../Pane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';
import { UpdatesPane } from './UpdatesPane.tsx';

interface Props {
  rect: Rect;
  repo: Repository;
  preview: Preview;
}

function CommandPane({ rect, preview }: Props): ReactNode {
  const { command, field, typing } = useSelect((state) => state.preview);
  const names = useSelect((state) => (state.preview.typing ? completions(state).names : null));
  const now = useSelect((state) => state.now);
  const width = rect.width - FRAME.columns;
  const prompt = `git ${command} `;
  const places = placeLines(preview, now);
  const lines = [
    line(
      strong(prompt),
      fieldLine(field, width - prompt.length, typing),
      typing && field.text === '' && dim('[<repository> [<refspec>…]]'),
    ),
    shorten(
      line(
        places.find((spans) => spans[0]?.tone === 'bad') ?? places[0],
        preview.places.length > 1 && dim(` (+${preview.places.length - 1})`),
      ),
      width,
      'middle',
    ),
  ];
  const foot =
    names?.length && !(names.length === 1 && field.text.endsWith(names[0] ?? ''))
      ? line(accent('Tab '), dim(names.slice(0, 30).join('  ')))
      : undefined;
  return (
    <Pane rect={rect} title="Preview" note={line(dim('changes nothing'))} foot={foot} focused={typing} lines={lines} />
  );
}

function RefspecPane({ rect }: Props): ReactNode {
  const spec = useSelect(refspecInFocus);
  const width = rect.width - FRAME.columns;
  if (!spec)
    return (
      <TextPane
        rect={rect}
        title="Refspec"
        lines={[line(dim('After the repository, type a refspec to see it taken apart: [+]source:destination'))]}
      />
    );
  const sentence = refspecSentence(spec);
  return (
    <Pane
      rect={rect}
      title="Refspec"
      lines={[...refspecDiagram(spec), ...wrap(line(spec.valid ? sentence : bad(sentence)), width)]}
    />
  );
}

function ThenPane({ rect, repo, preview }: Props): ReactNode {
  const story = preview.integration && pullStory(repo, preview.integration);
  if (!story)
    return <TextPane rect={rect} title="Then" lines={[line(dim('git stops before it integrates anything.'))]} />;
  const width = rect.width - FRAME.columns;
  const half = Math.min(width >> 1, Math.max(...story.before.map(lineWidth), 20) + 6);
  const summary = wrap(story.summary, width);
  const drawings =
    story.before.length === 0
      ? []
      : [
          line(dim('before'.padEnd(half)), dim('after')),
          ...[0, 1].map((row) => line(fit(story.before[row] ?? BLANK, half), story.after[row])),
        ];
  const room = rect.height - FRAME.rows - drawings.length;
  const position = summary.length > room ? '… Enter for more' : undefined;
  return (
    <Pane
      rect={rect}
      title="Then"
      position={position}
      foot={line(drawings.length > 0 && dim('● yours  ○ theirs'))}
      lines={[...summary.slice(0, room), ...drawings]}
    />
  );
}

function WhyPane({ rect, repo, preview }: Props): ReactNode {
  const row = useSelect((state) => (state.preview.typing ? undefined : selected(state, 'updates')));
  const change = sifted(preview.updates).notable.find(({ result }) => result !== 'up-to-date');
  const general = preview.why.filter(({ rule }) => rule !== change?.cause?.rule);
  const whole = line(prose(repo, general), change && whyUpdate(repo, change), prose(repo, preview.notes));
  const text = !row
    ? whole
    : 'ref' in row
      ? line(strong(`${row.ref} is left out. `), cite(repo, row.why))
      : whyUpdate(repo, row);
  return <TextPane rect={rect} title="Why" lines={[text]} />;
}

export function PreviewScreen(): ReactNode {
  const { command, refspec, updates, then, why } = useSelect(layoutOf);
  const repo = useSelect((state) => state.analysis?.context.repo);
  const preview = useSelect(currentPreview);
  const worked = useSelect(workedPreview);
  if (!repo || !preview) return null;
  if (!worked) return command && <CommandPane rect={command} repo={repo} preview={preview} />;
  return (
    <>
      {command && <CommandPane rect={command} repo={repo} preview={preview} />}
      {refspec && <RefspecPane rect={refspec} repo={repo} preview={preview} />}
      {updates && <UpdatesPane rect={updates} preview={preview} />}
      {then && <ThenPane rect={then} repo={repo} preview={preview} />}
      {why && <WhyPane rect={why} repo={repo} preview={preview} />}
    </>
  );
}

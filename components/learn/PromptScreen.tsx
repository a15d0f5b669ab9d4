import type { ReactNode } from 'react';
import { FRAME, regions } from '../../src/store/geometry.ts';
import { transcript } from '../../src/store/learn/prompt.ts';
import { accent, line } from '../../src/text/span.ts';
import { fieldLine } from '../field-line.ts';
import { Pane } from '../Pane.tsx';
import { useSelect } from '../store.ts';

export function PromptScreen(): ReactNode {
  const rect = useSelect((state) => regions(state).body);
  const field = useSelect((state) => state.lesson?.field);
  const { lines, above, below } = useSelect(transcript);
  if (!field) return null;
  const prompt = line(accent('$ '), fieldLine(field, rect.width - FRAME.columns - 2));
  const position = below ? 'PgDn for more' : above ? 'PgUp' : undefined;
  return (
    <Pane rect={rect} title="Real git, in a practice clone" position={position} focused lines={[...lines, prompt]} />
  );
}

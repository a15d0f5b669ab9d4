import type { ReactNode } from 'react';
import type { Topic } from '../../src/learn/topics.ts';
import { layoutOf } from '../../src/store/geometry.ts';
import { rowsOf, selected, subject } from '../../src/store/selectors.ts';
import { dim, type Line, line } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const TITLES: Record<Topic['group'], string> = {
  ask: 'Answer',
  git: 'What git prints',
  try: 'Lesson',
  term: 'Glossary',
};

const draw = ({ group, label }: Topic): Line => line(dim(` ${group.padEnd(5)}`), label);

export function LearnScreen(): ReactNode {
  const { topics, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'topics'));
  const topic = useSelect((state) => selected(state, 'topics'));
  const here = useSelect(subject);
  return (
    <>
      {topics && <ListPane id="topics" rect={topics} title="Learn" rows={rows} draw={draw} empty={[]} />}
      {why && <TextPane rect={why} title={TITLES[topic?.group ?? 'ask']} lines={topic?.body(here) ?? []} />}
    </>
  );
}

import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Group, Topic } from '../../src/learn/topics.ts';
import { layoutOf } from '../../src/store/geometry.ts';
import { rowsOf, selected, subject } from '../../src/store/selectors.ts';
import { dim, good, type Line, line, strong } from '../../src/text/span.ts';
import { ListPane } from '../ListPane.tsx';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const TITLES: Record<Group, string> = {
  course: 'Lesson',
  questions: 'Answer',
  lessons: 'Lesson',
  glossary: 'Glossary',
};

export function LearnScreen(): ReactNode {
  const { topics, why } = useSelect(layoutOf);
  const rows = useSelect((state) => rowsOf(state, 'topics'));
  const topic = useSelect((state) => selected(state, 'topics'));
  const here = useSelect(subject);
  const [done, unfolded] = useSelect(useShallow((state) => [state.progress.done, state.unfolded] as const));
  const draw = ({ group, label, heads, lesson }: Topic): Line =>
    heads
      ? line(dim(unfolded.includes(group) ? ' - ' : ' + '), strong(label))
      : line('   ', lesson && done.includes(lesson.number) ? good('✓ ') : '  ', label);
  return (
    <>
      {topics && <ListPane id="topics" rect={topics} title="Learn" rows={rows} draw={draw} empty={[]} />}
      {why && (
        <TextPane
          rect={why}
          title={topic && !topic.heads ? TITLES[topic.group] : 'About'}
          lines={topic?.body(here) ?? []}
        />
      )}
    </>
  );
}

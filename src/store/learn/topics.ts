import { subjectOf } from '../../learn/questions.ts';
import { GIT_REPORTS, gitReports } from '../../learn/topics.ts';
import { line, strong } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { selected } from '../selectors.ts';
import type { Choice, Facts, Store } from '../state.ts';
import { startLesson } from './actions.ts';

export async function openTopic(store: Store): Promise<void> {
  const topic = selected(store.getState(), 'topics');
  const subjectIn = ({ context, overview, now }: Facts): ReturnType<typeof subjectOf> =>
    subjectOf(context, overview, now);
  if (!topic) return;
  const { group, heads, lesson } = topic;
  if (lesson) return startLesson(store, lesson);
  if (heads)
    return store.setState(({ unfolded }) => ({
      unfolded: unfolded.includes(group) ? unfolded.filter((each) => each !== group) : [...unfolded, group],
    }));
  const { analysis } = store.getState();
  if (topic.key === GIT_REPORTS && analysis) {
    const choices = (facts: Facts): Choice[] =>
      gitReports(subjectIn(facts)).map(([printed, meaning]) => ({
        label: line(printed.startsWith('$') ? strong(printed) : printed),
        detail: () => [line(meaning)],
      }));
    openDialog(store, { mode: 'choice', title: topic.label, choices, checks: true });
  } else
    openDialog(store, {
      mode: 'page',
      title: topic.label,
      body: analysis ? (facts) => topic.body(subjectIn(facts)) : topic.body(null),
      checks: true,
    });
}

import { BLANK, dim, type Line, line, strong } from '../text/span.ts';
import { type Annotated, remoteShow, remoteVerbose } from './git-output.ts';
import { GLOSSARY } from './glossary.ts';
import { COURSE } from './lessons/course.ts';
import { FURTHER } from './lessons/further.ts';
import type { Lesson } from './lessons/lesson.ts';
import { lessonHeading } from './lessons/lessons.ts';
import { paragraphs, QUESTIONS, type Subject } from './questions.ts';

export type Group = 'course' | 'questions' | 'lessons' | 'glossary';

/** An entry of the Learn screen. */
export interface Topic {
  key: string;
  group: Group;
  /** It is the group's heading. */
  heads?: true;
  label: string;
  /** What a search looks through, besides the label. */
  keywords: string;
  /** `subject` is null outside a repository. */
  body(subject: Subject | null): Line[];
  lesson?: Lesson;
}

/** Both of git's reports for this repository. Tabs become spaces, as a terminal shows them. */
export function gitReports({ context, overview }: Subject): Annotated[] {
  const tabbed = ([printed, meaning]: Annotated): Annotated => [
    printed.replace(/^(.*?)\t/, (_, name: string) => name.padEnd((name.length + 8) & ~7)),
    meaning,
  ];
  return [
    ['$ git remote -v', 'Lists each remote with its URLs. It reads only the config.'],
    ...remoteVerbose(context).map(tabbed),
    ...overview.remotes.flatMap((state): Annotated[] => [
      state.listing?.ok
        ? [`$ git remote show ${state.remote.name}`, 'Asks the remote, and reports on it. It changes nothing.']
        : [
            `$ git remote show -n ${state.remote.name}`,
            'With -n, git does not ask the remote. Press c to ask, and see the full report.',
          ],
      ...remoteShow(context, state),
    ]),
  ];
}

const OUTSIDE = [
  line('Start refscope in a repository to have this answered with its own names. The lessons work anywhere.'),
];

export const GIT_REPORTS = 'git remote';

const QUESTION_TOPICS: readonly Topic[] = [
  ...QUESTIONS.map(
    ({ label, title, answer }): Topic => ({
      key: label,
      group: 'questions',
      label,
      keywords: title,
      body: (subject) => [line(strong(title)), BLANK, ...(subject ? answer(subject) : OUTSIDE)],
    }),
  ),
  {
    key: GIT_REPORTS,
    group: 'questions',
    label: 'git remote, line by line',
    keywords: 'git remote -v git remote show',
    body: (subject) =>
      subject
        ? [
            ...paragraphs("git's own reports on this repository. Press Enter to have each line explained."),
            ...gitReports(subject)
              .slice(0, 60)
              .map(([printed]) => line(dim(printed))),
          ]
        : OUTSIDE,
  },
];

const lessonTopic =
  (group: Group) =>
  (lesson: Lesson): Topic => ({
    ...{ key: lesson.title, group, label: lesson.title, keywords: `lesson ${lesson.summary}`, lesson },
    body: () => [
      line(strong(lessonHeading(lesson))),
      BLANK,
      ...paragraphs(lesson.summary, 'It runs in throw-away repositories, never in yours. Press Enter to start.'),
      line(dim(`$ refscope learn ${lesson.number}`)),
    ],
  });

const TERMS: readonly Topic[] = [
  ...GLOSSARY.map(
    ([term, meaning, example]): Topic => ({
      key: term,
      group: 'glossary',
      label: term,
      keywords: meaning,
      body: (subject) => [
        line(strong(term)),
        BLANK,
        ...paragraphs(meaning),
        ...(subject
          ? [line(dim('In this repository')), line(example(subject) || 'There is no case of it at present.')]
          : []),
      ],
    }),
  ),
];

function grouped(group: Group, title: string, about: string, topics: readonly Topic[]): Topic[] {
  const body = (): Line[] => [
    line(strong(title)),
    BLANK,
    ...paragraphs(about, 'Enter opens or closes the group. / searches them all.'),
  ];
  return [{ key: group, group, heads: true, label: `${title} (${topics.length})`, keywords: '', body }, ...topics];
}

export const TOPICS: readonly Topic[] = [
  ...grouped(
    'course',
    'The course',
    'About 15 minutes, typing real git commands. It ends with getting out of trouble.',
    COURSE.map(lessonTopic('course')),
  ),
  ...grouped('questions', 'Common questions', "Each is answered with this repository's own names.", QUESTION_TOPICS),
  ...grouped('lessons', 'More lessons', 'For after the course, in any order.', FURTHER.map(lessonTopic('lessons'))),
  ...grouped(
    'glossary',
    'Glossary',
    'The words that git and refscope use, each with a case from this repository.',
    TERMS,
  ),
];

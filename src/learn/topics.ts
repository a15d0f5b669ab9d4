import { BLANK, dim, type Line, line, strong } from '../text/span.ts';
import { type Annotated, remoteShow, remoteVerbose } from './git-output.ts';
import { GLOSSARY } from './glossary.ts';
import { LESSONS } from './lessons/lessons.ts';
import { paragraphs, QUESTIONS, type Subject } from './questions.ts';

/** An entry of the Learn screen. */
export interface Topic {
  key: string;
  group: 'ask' | 'git' | 'try' | 'term';
  label: string;
  /** What a search looks through, besides the label. */
  keywords: string;
  /** `subject` is null outside a repository. */
  body(subject: Subject | null): Line[];
  lesson?: number;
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

export const TOPICS: readonly Topic[] = [
  ...QUESTIONS.map(
    ({ label, title, answer }): Topic => ({
      key: label,
      group: 'ask',
      label,
      keywords: title,
      body: (subject) => [line(strong(title)), BLANK, ...(subject ? answer(subject) : OUTSIDE)],
    }),
  ),
  {
    key: 'git remote',
    group: 'git',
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
  ...LESSONS.map(
    ({ title, summary }, lesson): Topic => ({
      ...{ key: title, group: 'try', label: `${lesson + 1}. ${title}`, keywords: `lesson ${summary}`, lesson },
      body: () => [
        line(strong(`Lesson ${lesson + 1}: ${title}`)),
        BLANK,
        ...paragraphs(summary, 'It runs in throw-away repositories, never in yours. Press Enter to start.'),
      ],
    }),
  ),
  ...GLOSSARY.map(
    ([term, meaning, example]): Topic => ({
      key: term,
      group: 'term',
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

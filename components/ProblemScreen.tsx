import type { ReactNode } from 'react';
import { regions } from '../src/store/geometry.ts';
import { accent, BLANK, bad, type Line, line } from '../src/text/span.ts';
import { useSelect } from './store.ts';
import { TextPane } from './TextPane.tsx';

const OUTSIDE: Line[] = [
  line('refscope shows the remotes of the repository that it is started in.'),
  BLANK,
  line(accent('  D'), '  try it on throw-away practice repositories'),
  line(accent('  4'), '  take a lesson, or read the glossary'),
];

export function ProblemScreen(): ReactNode {
  const problem = useSelect((state) => state.problem);
  const rect = useSelect((state) => regions(state).body);
  if (!problem) return <TextPane rect={rect} title="Reading" lines={[]} />;
  const { code, origin, message, next } = problem;
  if (code === 'no-repository')
    return <TextPane rect={rect} title="Not a repository" lines={[line(message), BLANK, ...OUTSIDE]} />;
  const lines = [
    line(bad(message)),
    ...(origin ? [line(`${origin.file}:${origin.line}`)] : []),
    BLANK,
    line(next),
    line('Then press ', accent('R'), ' to read it again.'),
  ];
  return <TextPane rect={rect} title="Cannot read the repository" lines={lines} />;
}

import type { ReactNode } from 'react';
import type { Rect } from '../../src/store/geometry.ts';
import { commitsInView } from '../../src/store/overview/branches.ts';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

/** Takes the rows that Branches does not need. */
export function CommitsPane({ rect }: { rect: Rect }): ReactNode {
  const { title, lines } = useSelect(commitsInView);
  return <TextPane rect={rect} title={title} lines={lines} more="Enter in Branches for more" />;
}

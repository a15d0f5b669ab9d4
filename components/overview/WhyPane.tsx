import type { ReactNode } from 'react';
import type { Rect } from '../../src/store/geometry.ts';
import { selection } from '../../src/store/overview/actions.ts';
import { dim, line } from '../../src/text/span.ts';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const NO_REMOTE =
  'A remote is a nickname for a repository somewhere else, which you can fetch from and push to. Press n to add one, or 4 to learn more.';
const NO_BRANCH = 'Each branch will be listed with where it pulls from (its upstream) and where it pushes to.';

export function WhyPane({ rect }: { rect: Rect }): ReactNode {
  const why = useSelect((state) => selection(state)?.why);
  const pane = useSelect((state) => state.pane);
  const text = why?.text ?? line(pane === 'branches' ? NO_BRANCH : NO_REMOTE);
  return <TextPane rect={rect} title="Why" foot={line(why?.command && dim(`$ ${why.command}`))} lines={[text]} />;
}

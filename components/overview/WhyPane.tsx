import type { ReactNode } from 'react';
import type { Code } from '../../src/advice/situations/codes.ts';
import { commandsOfWay } from '../../src/advice/way.ts';
import { typedLine } from '../../src/advice/way-text.ts';
import { bannerLines } from '../../src/store/banner.ts';
import type { Rect } from '../../src/store/geometry.ts';
import { selection } from '../../src/store/overview/actions.ts';
import { situationIn } from '../../src/store/overview/situations.ts';
import { branchInFocus } from '../../src/store/ways/choose.ts';
import { lineWidth } from '../../src/text/layout.ts';
import { dim, line, strong } from '../../src/text/span.ts';
import { useSelect } from '../store.ts';
import { TextPane } from '../TextPane.tsx';

const NO_REMOTE =
  'A remote is a nickname for a repository somewhere else, which you can fetch from and push to. Press n to add one, or 4 to learn more.';
const NO_BRANCH = 'Each branch will be listed with where it pulls from (its upstream) and where it pushes to.';

const ORDINARY: readonly Code[] = ['level', 'ahead', 'behind'];
/** The frame, the prompt, and the note that there is more. */
const FOOT_MARGIN = 27;

export function WhyPane({ rect }: { rect: Rect }): ReactNode {
  const why = useSelect((state) => selection(state)?.why);
  const pane = useSelect((state) => state.pane);
  const repo = useSelect((state) => state.analysis?.context.repo);
  const situation = useSelect((state) => (branchInFocus(state) ? situationIn(state, branchInFocus(state)) : null));
  const inBanner = useSelect((state) => bannerLines(state).length > 0 && situation === situationIn(state, null));
  const text = why?.text ?? line(pane === 'branches' ? NO_BRANCH : NO_REMOTE);
  if (!situation || !repo) return <TextPane rect={rect} title="Why" lines={[text]} />;
  const { summary, evidence, ways, code } = situation;
  const [way] = inBanner ? [] : ways;
  // For an ordinary standing, the rules' own sentences already say all that the evidence would.
  const story = ORDINARY.includes(code)
    ? []
    : line(!inBanner && strong(`${summary} `), ...evidence.map((each) => `${each} `));
  const typed = way ? typedLine(commandsOfWay(repo, way), rect.width - FOOT_MARGIN) : [];
  const foot = way?.steps.length && lineWidth(typed) <= rect.width - FOOT_MARGIN ? line(dim('$ '), typed) : [];
  return <TextPane rect={rect} title="Why" foot={foot} lines={[line(story, text)]} />;
}

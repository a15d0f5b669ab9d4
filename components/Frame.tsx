import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { isCramped } from '../src/store/geometry.ts';
import { needsNoRepository } from '../src/store/selectors.ts';
import { Banner } from './Banner.tsx';
import { ClonesScreen } from './clones/ClonesScreen.tsx';
import { Dialog } from './Dialog.tsx';
import { DoctorScreen } from './doctor/DoctorScreen.tsx';
import { Footer } from './Footer.tsx';
import { Header } from './Header.tsx';
import { LearnScreen } from './learn/LearnScreen.tsx';
import { LessonPane } from './learn/LessonPane.tsx';
import { PromptScreen } from './learn/PromptScreen.tsx';
import { OverviewScreen } from './overview/OverviewScreen.tsx';
import { ProblemScreen } from './ProblemScreen.tsx';
import { PreviewScreen } from './preview/PreviewScreen.tsx';
import { RemoteScreen } from './remote/RemoteScreen.tsx';
import { useSelect } from './store.ts';
import { TidyScreen } from './tidy/TidyScreen.tsx';

const BODIES = {
  overview: OverviewScreen,
  preview: PreviewScreen,
  doctor: DoctorScreen,
  learn: LearnScreen,
  remote: RemoteScreen,
  tidy: TidyScreen,
  prompt: PromptScreen,
  clones: ClonesScreen,
  dialog: Dialog,
  problem: ProblemScreen,
};

export function Frame(): ReactNode {
  const columns = useSelect((state) => state.columns);
  const rows = useSelect((state) => state.rows);
  const cramped = useSelect(isCramped);
  const Body =
    BODIES[
      useSelect((state) =>
        state.dialogs.length > 0 ? 'dialog' : state.analysis || needsNoRepository(state) ? state.screen : 'problem',
      )
    ];
  if (cramped) return <Text>The window is too small. Make it larger, or press Ctrl-C.</Text>;
  return (
    <Box width={columns} height={rows}>
      <Header />
      <LessonPane />
      <Banner />
      <Body />
      <Footer />
    </Box>
  );
}

import type { ReactNode } from 'react';
import { bannerLines } from '../src/store/banner.ts';
import { padded } from './ListPane.tsx';
import { Lines } from './Pane.tsx';
import { useSelect } from './store.ts';

export function Banner(): ReactNode {
  const lines = useSelect((state) => (state.dialogs.length > 0 ? null : bannerLines(state)));
  const width = useSelect((state) => state.columns);
  return lines?.length ? <Lines rect={{ x: 0, y: 1, width, height: lines.length }} lines={lines.map(padded)} /> : null;
}

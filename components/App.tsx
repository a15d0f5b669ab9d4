import { useApp, useInput, usePaste } from 'ink';
import { type ReactNode, useEffect } from 'react';
import { paste, press } from '../src/store/input/dispatch.ts';
import type { Store } from '../src/store/state.ts';
import { Frame } from './Frame.tsx';
import { keysOf } from './keys.ts';
import { StoreContext } from './store.ts';

/** Gives up the terminal until `resume` is called. */
export type Suspend = () => Promise<{ resume(): Promise<void> }>;

export function App({ store, onReady }: { store: Store; onReady(suspend: Suspend): void }): ReactNode {
  const { suspendTerminal } = useApp();
  useInput((input, key) => {
    for (const name of keysOf(input, key)) press(store, name);
  });
  usePaste((text) => paste(store, text));
  useEffect(() => onReady(suspendTerminal), [onReady, suspendTerminal]);
  return (
    <StoreContext value={store}>
      <Frame />
    </StoreContext>
  );
}

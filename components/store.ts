import { createContext, useContext } from 'react';
import { useStore } from 'zustand';
import type { State, Store } from '../src/store/state.ts';

export const StoreContext = createContext<Store | null>(null);

/** A slice of the state. The selector must give the same value again while nothing it reads has changed. */
export function useSelect<Slice>(selector: (state: State) => Slice): Slice {
  const store = useContext(StoreContext);
  if (!store) throw new Error('A view is outside the App.');
  return useStore(store, selector);
}

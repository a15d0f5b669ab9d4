import type { State } from './state.ts';

/** A view of the state that is worked out again only when one of its inputs has changed. */
export function memo<Inputs extends unknown[], Result>(
  inputs: (state: State) => [...Inputs],
  compute: (...inputs: Inputs) => Result,
): (state: State) => Result {
  let last: { inputs: Inputs; result: Result } | undefined;
  return (state) => {
    const now = inputs(state);
    if (!last || now.some((input, index) => input !== last?.inputs[index]))
      last = { inputs: now, result: compute(...now) };
    return last.result;
  };
}

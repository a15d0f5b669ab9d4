import type { Context } from '../model/context.ts';
import { Gradual } from '../model/gradual.ts';
import type { Work } from '../model/work.ts';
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

/** The same for work that may be long, or may lack answers. Gives undefined with no context, or until it is through. */
export function gradual<Inputs extends unknown[], Result>(
  inputs: (state: State) => [context: Context | undefined, ...Inputs],
  work: (context: Context, ...inputs: Inputs) => Work<Result>,
): (state: State) => Result | undefined {
  let current: Gradual<Result> | undefined;
  const latest = memo(inputs, (context, ...rest) => {
    current?.drop();
    current = context && new Gradual(context.knowledge, () => work(context, ...rest));
    return current;
  });
  return (state) => latest(state)?.read();
}

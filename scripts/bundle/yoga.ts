/* yoga-layout without its top-level await, which a script with a code cache cannot hold. */
import { loadYoga } from 'yoga-layout/load';

const Yoga = {};

export async function loadLayoutEngine(): Promise<void> {
  Object.assign(Yoga, await loadYoga());
}

export default Yoga;

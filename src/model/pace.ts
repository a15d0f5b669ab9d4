/** Keys are answered at least this often during long work. */
const SLICE_MS = 8;

/** One is woken in each turn of the event loop, so that the slices of several jobs do not add up. */
const resting: (() => void)[] = [];

function wakeNext(): void {
  resting.shift()?.();
  if (resting.length > 0) setImmediate(wakeNext);
}

/** Cuts long work into slices: `if (pace.due) await pace.rest()`. */
export class Pace {
  private resumed = Date.now();

  get due(): boolean {
    return Date.now() - this.resumed >= SLICE_MS;
  }

  async rest(): Promise<void> {
    await new Promise<void>((resolve) => {
      if (resting.push(resolve) === 1) setImmediate(wakeNext);
    });
    this.resumed = Date.now();
  }
}

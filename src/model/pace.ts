/** Keys are answered at least this often during long work. */
const SLICE_MS = 8;

/** Cuts long work into slices: `if (pace.due) await pace.rest()`. */
export class Pace {
  private resumed = Date.now();

  get due(): boolean {
    return Date.now() - this.resumed >= SLICE_MS;
  }

  async rest(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.resumed = Date.now();
  }
}

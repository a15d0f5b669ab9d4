/** Keys are answered at least this often during long work. */
const SLICE_MS = 8;

/** When work began in this turn of the event loop. All jobs share the slice, so that theirs do not add up. */
let began: number | null = null;
/** One is woken in each turn. */
const resting: (() => void)[] = [];

function endSlice(): void {
  began = null;
}

function wakeNext(): void {
  endSlice();
  resting.shift()?.();
  if (resting.length > 0) setImmediate(wakeNext);
}

/** Cuts long work into slices: `if (pace.due) await pace.rest()`. */
export const pace = {
  get due(): boolean {
    if (began === null) setImmediate(endSlice);
    began ??= Date.now();
    return Date.now() - began >= SLICE_MS;
  },

  rest(): Promise<void> {
    return new Promise((resolve) => {
      if (resting.push(resolve) === 1) setImmediate(wakeNext);
    });
  },
};

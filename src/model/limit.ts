export type Limited = <T>(work: () => Promise<T>) => Promise<T>;

/** sshd starts to drop connections at ten that have not logged in yet. */
export const MOST_CONNECTIONS = 8;

/** Returns a function that runs the work it is given, in order, with at most `most` pieces under way at once. */
export function atMostAtOnce(most = MOST_CONNECTIONS): Limited {
  const waiting: (() => void)[] = [];
  let free = most;
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** A few screens' worth. */
const MOST_LINES = 500;

/** Remembers the work for lines seen lately, so that a frame pays only for its new ones. */
export function remembered<Result>(work: (line: string) => Result): (line: string) => Result {
  let [recent, older] = [new Map<string, Result>(), new Map<string, Result>()];
  return (line) => {
    const known = recent.get(line);
    if (known !== undefined) return known;
    const result = older.get(line) ?? work(line);
    if (recent.size >= MOST_LINES) [recent, older] = [new Map(), recent];
    recent.set(line, result);
    return result;
  };
}

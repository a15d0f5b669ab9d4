const MOST_NAMED = 3;

/** The first of some names, for a sentence. `total` is for a list that is cut already. */
export function few(names: readonly string[], total = names.length): string {
  const named = names.slice(0, MOST_NAMED);
  return named.join(', ') + (total > named.length ? ` and ${total - named.length} more` : '');
}

import { closest, distance } from 'fastest-levenshtein';

const letters = (word: string): string => [...word].sort().join('');

/** The word that `typed` is probably a slip for: one letter off, two swapped, or two off in a long word. */
export function nearWord(typed: string, words: readonly string[]): string | null {
  if (words.length === 0) return null;
  const lower = words.map((word) => word.toLowerCase());
  const wanted = typed.toLowerCase();
  const swapped = lower.find((word) => letters(word) === letters(wanted) && distance(word, wanted) <= 2);
  const best = swapped ?? closest(wanted, lower);
  return swapped || distance(best, wanted) <= (best.length >= 9 ? 2 : 1) ? (words[lower.indexOf(best)] ?? null) : null;
}

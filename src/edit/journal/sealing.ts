/* Keeping secrets out of the journal. Text that holds one is stored masked, with a digest that recognises the original. */
import { createHash } from 'node:crypto';
import { maskSecrets, unmask } from '../../model/secrets.ts';

export type Sealable = string | { masked: string; digest: string };

/** The originals, for as long as this process runs. */
const remembered = new Map<string, string>();

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

export function seal(text: string, masked = maskSecrets(text)): Sealable {
  if (masked === text) return text;
  const digest = digestOf(text);
  remembered.set(digest, text);
  return { masked, digest };
}

export const maskedText = (text: Sealable): string => (typeof text === 'string' ? text : text.masked);

export function isSame(stored: Sealable | null, actual: string | null): boolean {
  if (stored === null || actual === null || typeof stored === 'string') return stored === actual;
  return stored.digest === digestOf(actual);
}

/** The original, from memory or from text that still holds the same secret. Undefined if it is gone. */
export function unseal(text: Sealable, witnesses: readonly string[] = []): string | undefined {
  if (typeof text === 'string') return text;
  return (
    remembered.get(text.digest) ??
    witnesses.flatMap((witness) => [witness, unmask(text.masked, witness) ?? '']).find((guess) => isSame(text, guess))
  );
}

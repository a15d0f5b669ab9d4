/* Which lessons are done, and its stored form. See docs/learning.md. */

import type { Lesson } from './lessons/lesson.ts';
import { LESSONS, lessonNumbered } from './lessons/lessons.ts';

export interface Progress {
  /** Lessons by their numbers. */
  done: readonly number[];
  /** The one to go on with. */
  current: number | null;
}

export const NO_PROGRESS: Progress = { done: [], current: null };
const VERSION = 1;

export const progressText = (progress: Progress): string => `${JSON.stringify({ version: VERSION, ...progress })}\n`;

/** A damaged file gives no progress. null is for one from a later release, which has to be left as it is. */
export function parseProgress(text: string): Progress | null {
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return NO_PROGRESS;
  }
  const { version, done, current }: Partial<Record<string, unknown>> = { ...Object(stored) };
  if (typeof version === 'number' && version > VERSION) return null;
  if (version !== VERSION || !Array.isArray(done)) return NO_PROGRESS;
  return { done: done.filter(Number.isInteger), current: typeof current === 'number' ? current : null };
}

export function lessonToResume({ done, current }: Progress): Lesson | undefined {
  return lessonNumbered(current ?? 0) ?? LESSONS.find(({ number }) => !done.includes(number)) ?? LESSONS[0];
}

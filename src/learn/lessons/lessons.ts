import type { Line } from '../../text/span.ts';
import { accent, line, strong } from '../../text/span.ts';
import { COURSE } from './course.ts';
import { FURTHER } from './further.ts';
import type { Lesson } from './lesson.ts';

/** In the order in which they are taken. */
export const LESSONS: readonly Lesson[] = [...COURSE, ...FURTHER];

export const lessonNumbered = (number: number): Lesson | undefined => LESSONS.find((each) => each.number === number);

/** The next in its own series; none after the last of the course, or the last of all. */
export function lessonAfter(lesson: Lesson): Lesson | undefined {
  const series = COURSE.includes(lesson) ? COURSE : FURTHER;
  return series[series.indexOf(lesson) + 1];
}

export function lessonHeading(lesson: Lesson): string {
  const place = COURSE.indexOf(lesson) + 1;
  return `${place > 0 ? `Course, ${place} of ${COURSE.length}` : `Lesson ${lesson.number}`} · ${lesson.title}`;
}

/** A step's text, with the terms that it explains and what it says to type picked out. */
export function marked(text: string): Line {
  return line(
    ...text.split(/(\[\[.*?\]\]|`.*?`)/).map((part) => {
      if (part.startsWith('`')) return accent(part.slice(1, -1));
      return part.startsWith('[[') ? strong(part.slice(2, -2)) : part;
    }),
  );
}

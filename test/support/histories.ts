import fc from 'fast-check';
import type { Place } from './sandbox.ts';

export type History = { parents: number[]; date: number }[];

/** Merges, octopuses, unrelated roots, and dates in any order. */
export function histories(maxLength: number, honestDates = false): fc.Arbitrary<History> {
  const parentCount = fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 0);
  const commit = fc.record({
    count: parentCount,
    back: fc.array(fc.oneof(fc.nat(1), fc.nat(8)), { minLength: 3, maxLength: 3 }),
    date: fc.nat(1000),
  });
  return fc.array(commit, { minLength: 3, maxLength, size: 'max' }).map((commits) =>
    commits.map(({ count, back, date }, index) => ({
      parents: index === 0 ? [] : [...new Set(back.slice(0, count).map((steps) => Math.max(0, index - 1 - steps)))],
      date: 1_600_000_000 + (honestDates ? index : date),
    })),
  );
}

function ancestors(history: History, tips: number[]) {
  const found = new Set(tips);
  for (const index of found) for (const parent of history[index].parents) found.add(parent);
  return [...found].sort((a, b) => a - b);
}

/**
 * Writes the refs, and only the commits that they reach. A commit has the same id in every repository, and adds
 * a file of its own, so that merges never conflict. Tags whose names start with "a" are annotated.
 */
export function plant(
  place: Place,
  history: History,
  drawn: Record<string, number | undefined | null>,
  withFiles = false,
) {
  const refs = Object.entries(drawn).flatMap(([name, index]) =>
    typeof index === 'number' ? [[name, index % history.length] as const] : [],
  );
  const commits = ancestors(
    history,
    refs.map(([, index]) => index),
  ).map((index) => {
    const { parents, date } = history[index];
    const links = parents.map((parent, at) => `${at === 0 ? 'from' : 'merge'} :${parent + 1}\n`).join('');
    const files = withFiles
      ? ancestors(history, [index]).map((each) => `M 644 inline f${each}\ndata <<E\n${each}\nE\n`)
      : [];
    return `reset refs/scratch\ncommit refs/scratch\nmark :${index + 1}\ncommitter T <t@example.com> ${date} +0000\ndata <<E\nc${index}\nE\n${links}${files.join('')}\n`;
  });
  const tips = refs.map(([name, index]) =>
    name.startsWith('refs/tags/a')
      ? `tag ${name.slice('refs/tags/'.length)}\nfrom :${index + 1}\ntagger T <t@example.com> 1600000000 +0000\ndata 0\n`
      : `reset ${name}\nfrom :${index + 1}\n`,
  );
  place.feed([...commits, 'reset refs/scratch\n\n', ...tips].join(''), 'fast-import', '--quiet');
}

/** For each name, a commit or none. */
export function refsAmong(names: string[], oneAbsentIn = 3) {
  return fc.record(Object.fromEntries(names.map((name) => [name, fc.option(fc.nat(200), { freq: oneAbsentIn })])));
}

/** Config text from `key=value` settings. */
export function configText(settings: string[]) {
  return settings
    .map((setting) => {
      const [, section, subsection, name, value] = /^([^.]+)\.(?:([^=]*)\.)?([^.=]+)=(.*)$/s.exec(setting) ?? [];
      return `[${section}${subsection === undefined ? '' : ` "${subsection}"`}]\n\t${name} = ${value}\n`;
    })
    .join('');
}

/** `key=value` for any of the keys and any of the values. */
export const setting = (keys: string[], values: string[]) =>
  fc.tuple(fc.constantFrom(...keys), fc.constantFrom(...values)).map(([key, value]) => `${key}=${value}`);

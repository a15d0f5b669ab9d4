import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../src/cli/reading.ts';
import { GLOSSARY } from '../../src/learn/glossary.ts';
import { COURSE } from '../../src/learn/lessons/course.ts';
import { FURTHER } from '../../src/learn/lessons/further.ts';
import { type Lesson, shuffled } from '../../src/learn/lessons/lesson.ts';
import { LESSONS, lessonNumbered } from '../../src/learn/lessons/lessons.ts';
import { PracticeGround } from '../../src/learn/practice/ground.ts';
import { CLASSROOM } from '../../src/learn/practice/stories.ts';
import { taughtCommand } from '../../src/learn/prompt.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { runs } from '../support/properties.ts';

/** In the order in which they are read. */
const textsOf = ({ steps }: Lesson) =>
  steps.flatMap((step) => [
    step.say,
    ...('options' in step
      ? [
          ...step.options.map(({ text }) => text),
          ...step.options.toSorted((a, b) => Number(!!a.right) - Number(!!b.right)).map(({ because }) => because),
        ]
      : [step.done]),
  ]);

/** Each name in a glossary heading, the longest first, so that "push URL" is not taken for "push". */
const NAMES = GLOSSARY.flatMap(([term]) =>
  term
    .split(/, | \(|\)/)
    .filter((name) => /\w{3}/.test(name))
    .map((name) => ({ term, name })),
).sort((a, b) => b.name.length - a.name.length);

function termsIn(text: string) {
  let rest = text.replace(/\S*\.git\b\S*|--\S+|\w+\.(?!default)\w[\w.]*/g, '');
  return NAMES.filter(({ name }) => {
    const stem = name.replace(/[.{}]/g, '\\$&').replace(/e$/, 'e?');
    const used = new RegExp(`(?<![\\w@{])${stem}(s|es|ed|ted|ing)?(?!\\w)`, name.endsWith('HEAD') ? 'g' : 'gi');
    const before = rest;
    rest = rest.replace(used, '');
    return rest !== before;
  }).map(({ term }) => term);
}

function unexplained(texts: string[]) {
  const explained = new Set<string>();
  return texts.flatMap((text) => {
    for (const [, name] of text.matchAll(/\[\[(.*?)\]\]/g)) explained.add(termsIn(name)[0] ?? `no term: ${name}`);
    return [
      ...termsIn(text).filter((term) => !explained.has(term)),
      ...[...explained].filter((term) => term.startsWith('no term')),
    ].map((term) => `${term} in: ${text}`);
  });
}

test('the course has at most 1,000 words', () => {
  const words = COURSE.flatMap((lesson) => [lesson.title, ...textsOf(lesson)])
    .join(' ')
    .split(/\s+/);
  expect(words.length).toBeLessThanOrEqual(1000);
});

test('a term of the glossary is explained before it is used', () => {
  const course = COURSE.flatMap(textsOf);
  expect(unexplained(['A lease guards it.', 'A [[lease]] is a condition.'])).toHaveLength(1);
  expect(unexplained(course)).toEqual([]);
  for (const lesson of FURTHER) expect(unexplained([...course, ...textsOf(lesson)])).toEqual([]);
});

test('pulling is taught before force, and released numbers keep their topics', () => {
  const course = COURSE.flatMap(textsOf).join(' ');
  expect(course.indexOf('git pull --rebase')).toBeLessThan(course.search(/force/i));
  const topics = [/remote/, /mains/, /Fetch/, /Refspecs/, /Upstream/, /reject/, /Push URL/, /Forks/, /prun/, /Config/];
  expect(topics.map((_, index) => lessonNumbered(index + 1).title)).toEqual(
    topics.map((topic) => expect.stringMatching(topic)),
  );
  expect(LESSONS.map(({ number }) => number).sort((a, b) => a - b)).toEqual(LESSONS.map((_, index) => index + 1));
});

test('shuffling puts an option in every place', () => {
  const places = Array.from({ length: 200 }, () => shuffled(['right', 'a', 'b']).indexOf('right'));
  expect(new Set(places)).toEqual(new Set([0, 1, 2]));
});

test('whatever the prompt lets through is plain words, with no path, URL or option that runs a program', () => {
  const word = fc.constantFrom(
    'origin',
    'main',
    '-u',
    '--rebase',
    '-c',
    'a=b',
    '--upload-pack=x',
    '--exec',
    '../x',
    '/tmp',
    'h:p',
    '+main',
    ':main',
    ';',
    '$(x)',
    '--amend',
    'core.pager',
  );
  const command = fc.constantFrom('push', 'pull', 'fetch', 'config', 'commit', 'log', '-c', 'constructor');
  const property = fc.property(command, fc.array(word, { maxLength: 3 }), (name, words) => {
    let args: string[] = [];
    try {
      args = taughtCommand(['git', name, ...words].join(' '), ['origin']);
    } catch (error) {
      expect(error.code).toBe('usage');
    }
    expect(args.slice(1).filter((each) => !['origin', 'main', '-u', '--rebase', '--amend'].includes(each))).toEqual([]);
  });
  fc.assert(property, runs(500));
});

test.for([
  ['cart', ['fetch', 'push --force-with-lease'], ['pull --rebase', 'push']],
  ['menu', ['pull --no-rebase', 'push'], ['push --force-with-lease']],
  ['help', ['push origin help'], ['push -u origin help']],
  ['logo', ['pull --no-rebase', 'push'], ['pull --rebase', 'push']],
] as const)('the trouble on %s is not left by %j, but by %j', async ([branch, trap, cure]) => {
  const step = lessonNumbered(13).steps.find((each) => each.branch === branch);
  const lackingAfter = async (commands: readonly string[]) => {
    const ground = new PracticeGround(process.env);
    await ground.stage([...CLASSROOM, ...step.before]);
    for (const command of commands) expect((await ground.type(command.split(' '))).ok, command).toBe(true);
    const { context, settle } = await read(ground.git('app'), 0, () => {});
    const scene = { ...(await ground.observe()), context, overview: await settle(() => overviewOf(context)) };
    ground.remove();
    return step.lacking(scene);
  };
  expect([await lackingAfter(trap), await lackingAfter(cure)]).toEqual([expect.any(String), null]);
});

import { cpSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { applyPlan } from '../../../src/edit/apply.ts';
import { LIMITS } from '../../../src/edit/journal/entries.ts';
import { planEdit } from '../../../src/edit/plan.ts';
import { removeRemote, renameRemote } from '../../../src/edit/remote-recipes.ts';
import { undo } from '../../../src/edit/undo.ts';
import { setPushUrls, setValue } from '../../../src/edit/value-recipes.ts';
import { test } from '../../support/fixtures.ts';
import { agrees } from '../../support/properties.ts';
import type { Place } from '../../support/sandbox.ts';

const EDITS = {
  remove: (context) => removeRemote(context, context.remotes.get('origin')),
  rename: (context) => renameRemote(context, context.remotes.get('origin'), 'up'),
  pushUrls: (context) => setPushUrls(context, context.remotes.get('origin'), ['b', 'c']),
  value: () => setValue('push.default', 'current'),
};

async function edit(place: Place, name: keyof typeof EDITS) {
  const { git, context } = await place.open();
  const entry = await applyPlan(git, planEdit(context.repo, EDITS[name](context)));
  return () => undo(git, entry);
}

/** Sorted by key alone, so that the order of one key's values counts. */
const settingsOf = (place: Place) =>
  place.lines('config', '--local', '--list').sort((a, b) => a.split('=')[0].localeCompare(b.split('=')[0]));
const journalText = (place: Place) => Object.values(place.box.at(place.file('.git/refscope')).snapshot()).join();

test("undo leaves what git leaves when only the others' later changes are made", async ({ box, work }) => {
  const earlier = [
    'remote.origin.pushurl=a',
    'remote.origin.pushurl=c',
    'push.default=simple',
    'remote.pushDefault=origin',
  ];
  const later = [
    'config a.b c',
    'config branch.main.rebase true',
    'remote add other x',
    'branch topic',
    'config --unset core.bare',
    'pack-refs --all',
  ];
  const drawn = fc.tuple(
    fc.subarray(earlier),
    fc.constantFrom(...Object.keys(EDITS)),
    fc.shuffledSubarray(later, { minLength: 1 }),
  );
  work.append('.git/config', '[remote "origin"]\n\tprune\n');
  let round = 0;
  await agrees(drawn, 16, async ([settings, name, commands]) => {
    const [ours, twin] = ['ours', 'twin'].map((side) => box.at(`${side}${round++}`));
    cpSync(work.path, ours.path, { recursive: true });
    ours.set(...settings);
    cpSync(ours.path, twin.path, { recursive: true });
    const takeBack = await edit(ours, name);
    for (const place of [ours, twin]) for (const command of commands) place.git(...command.split(' '));
    await takeBack();
    expect([settingsOf(ours), ours.refs()]).toEqual([settingsOf(twin), twin.refs()]);
  });
});

test('where it cannot undo, the commands that it prints restore things, and --forget reaches older changes', async ({
  work,
}) => {
  const before = [settingsOf(work), work.refs()];
  work.refscope('set-pushurl', 'origin', 'x');
  await edit(work, 'remove');
  work.git('remote', 'add', 'origin', 'elsewhere');
  const { status, stdout } = work.refscope('undo');
  expect([status, stdout]).toEqual([2, expect.stringContaining('remote.origin.url has changed since')]);
  expect(work.spawn('sh', ['-ec', stdout.match(/(?<=\$ ).*/g).join('\n')]).status).toBe(0);
  expect([work.refscope('undo', '--forget').status, work.refscope('undo').status]).toEqual([0, 0]);
  expect([settingsOf(work), work.refs()]).toEqual(before);
});

test('the journal holds no secret, is for its owner alone, and adds no refs', async ({ work }) => {
  work.append(
    '.git/config',
    '[remote "origin"]\n\tproxy = me:SECRET@proxy\n\tapi-token = SECRET\n\tpushurl = https://me:SEC\\\nRET@h/a\n# password: SECRET\n[http]\n\textraHeader = SECRET\n',
  );
  work.git('update-ref', '-m', 'pull https://me:SECRET@example.com/a', 'refs/remotes/origin/dev', 'HEAD~1');
  const before = [work.bytes(), work.git('reflog', 'origin/dev')];
  const takeBack = await edit(work, 'remove');
  expect(journalText(work)).toContain('remote.origin.proxy');
  expect(journalText(work)).not.toMatch(/SEC|RET/);
  const [file] = readdirSync(work.file('.git/refscope'));
  expect(['', file].map((name) => statSync(work.file(`.git/refscope/${name}`)).mode & 0o777)).toEqual([0o700, 0o600]);
  expect(Object.keys(work.refs())).toEqual(['refs/heads/dev', 'refs/heads/main']);
  expect(work.refscope('undo')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('not kept after quitting'),
  });
  await takeBack();
  expect([work.bytes(), work.git('reflog', 'origin/dev')]).toEqual(before);
});

test('a secret that was added, or only moved, does not keep a change from being undone after quitting', async ({
  work,
}) => {
  const before = settingsOf(work);
  work.refscope('set-pushurl', 'origin', 'https://me:SECRET@example.com/a');
  work.refscope('set-pushurl', 'origin', 'https://me:SECRET@example.com/b');
  await edit(work, 'rename');
  work.set('a.b=c');
  expect(journalText(work)).not.toContain('SECRET');
  expect([work.refscope('undo').status, work.refscope('undo').status]).toEqual([0, 0]);
  expect(work.git('config', 'remote.origin.pushurl')).toBe('https://me:SECRET@example.com/a');
  expect([work.refscope('undo').status, settingsOf(work)]).toEqual([0, ['a.b=c', ...before]]);
});

test('a copy of a repository undoes in itself', ({ box, work }) => {
  const original = work.bytes();
  work.refscope('set-pushurl', 'origin', 'x');
  const [edited, copy] = [work.bytes(), box.at('copy')];
  cpSync(work.path, copy.path, { recursive: true });
  copy.refscope('undo');
  expect([work.bytes(), copy.bytes()]).toEqual([edited, original]);
});

test('an entry of version 1 is undone', ({ box }) => {
  const repo = box.init('sample');
  const dates = { GIT_AUTHOR_DATE: '2020-01-01T00:00Z', GIT_COMMITTER_DATE: '2020-01-01T00:00Z' };
  Object.assign(box.env, dates);
  const tip = repo.commit('first');
  repo.write('.git/refscope/1790000000000-1.done', readFileSync(new URL('version-1.jsonl', import.meta.url)));
  expect(repo.refscope('undo')).toMatchObject({ status: 0, stdout: 'Undone: Remove the remote origin.\n' });
  expect(repo.git('rev-parse', '@{upstream}', 'origin')).toBe(`${tip}\n${tip}`);
  expect([repo.git('remote', 'get-url', 'origin'), repo.git('reflog', '--format=%gs', 'origin/main')]).toEqual([
    'https://example.com/app.git',
    'fetch: storing head',
  ]);
});

test.for<[string, (text: string) => string, string]>([
  ['cut short', (text) => text.slice(0, -40), 'it is damaged'],
  ['zeroed', (text) => '\0'.repeat(text.length), 'it is damaged'],
  ['newer', (text) => text.replace('"version":1', '"version":2'), 'a newer refscope wrote it'],
  [
    'aimed at another file',
    (text) => text.replace('"files":[]', '"files":[{"path":"../x","before":"y","after":null}]'),
    'it is damaged',
  ],
])('an entry that is %s gets a message, and blocks nothing else', ([, spoil, told], { work }) => {
  work.refscope('set-pushurl', 'origin', 'one');
  const path = `.git/refscope/${readdirSync(work.file('.git/refscope'))[0]}`;
  work.write(path, spoil(work.bytes(path)));
  expect([work.refscope('set-pushurl', 'origin', 'two').status, work.refscope('undo').status]).toEqual([0, 0]);
  expect(work.refscope('undo')).toMatchObject({ status: 2, stderr: expect.stringContaining(told) });
  expect([work.refscope('show').status, work.git('config', 'remote.origin.pushurl')]).toEqual([0, 'one']);
});

test('old entries and those beyond the limit go when the next is written', ({ work }) => {
  work.refscope('set-pushurl', 'origin', 'one');
  const entries = () => readdirSync(work.file('.git/refscope')).sort();
  const path = (name: string) => work.file(`.git/refscope/${name}`);
  const old = `${Date.now() - (LIMITS.days + 1) * 86_400_000}-1.done`;
  renameSync(path(entries()[0]), path(old));
  work.refscope('set-pushurl', 'origin', 'two');
  const [only, ...others] = entries();
  expect([only === old, others]).toEqual([false, []]);
  for (let age = 1; age <= LIMITS.entries; age++) cpSync(path(only), path(`${Number.parseInt(only, 10) - age}-1.done`));
  work.refscope('set-pushurl', 'origin', 'three');
  expect([entries().length, entries().at(-2)]).toEqual([LIMITS.entries, only]);
});

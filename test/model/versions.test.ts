/* Behaviour that this machine's git may not have. The model is given the version, and a real repository. */
import { expect } from 'vitest';
import { diagnose } from '../../src/advice/doctor/doctor.ts';
import { planEdit } from '../../src/edit/plan.ts';
import { addRemote } from '../../src/edit/remote-recipes.ts';
import { setPushUrls } from '../../src/edit/value-recipes.ts';
import { Git } from '../../src/git/git.ts';
import { contextOf } from '../../src/model/context.ts';
import { Knowledge } from '../../src/model/knowledge.ts';
import { endpointsOf } from '../../src/model/live.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { previewOf } from '../../src/model/preview.ts';
import { has, parseVersion } from '../../src/model/version.ts';
import { readRepository } from '../../src/reader/repository.ts';
import { test } from '../support/fixtures.ts';
import type { Place } from '../support/sandbox.ts';

async function as(version: string, place: Place) {
  const git = new Git(place.path, place.box.env);
  git.version = async () => parseVersion(version);
  return contextOf(await readRepository(git), new Knowledge());
}
const across = <T>(versions: string[], place: Place, ask: (context: Awaited<ReturnType<typeof as>>) => T) =>
  Promise.all(versions.map(async (version) => ask(await as(version, place))));

test('the installed version is read, and no git counts as the newest', async ({ work }) => {
  expect((await work.open()).context.repo.version?.join('.')).toBe(/\d+\.\d+\.\d+/.exec(work.git('--version'))[0]);
  expect([has(null, 'pushUrlFindsRemote'), has(null, 'legacyRemotesDropped')]).toEqual([true, false]);
});

test('2.45 keeps whitespace inside a value', async ({ work }) => {
  work.append('.git/config', '[a]\n\tb = x\ty\n');
  expect(await across(['2.44', '2.45'], work, ({ repo }) => repo.config.last('a.b').value)).toEqual(['x y', 'x\ty']);
});

test('reftable needs 2.45, and some git', async ({ work }) => {
  work.append('.git/config', '[core]\n\trepositoryformatversion = 1\n[extensions]\n\trefStorage = reftable\n');
  await expect(as('2.44', work)).rejects.toThrow(/refstorage = reftable/);
  await expect(as('none', work)).rejects.toThrow(/only git can read/);
});

test('from 2.46 an empty URL clears the list, and an edit leaves what it cleared alone', async ({ work }) => {
  work.set('remote.origin.pushurl=a', 'remote.origin.pushurl=', 'remote.origin.pushurl=b');
  const pushUrls = ({ remotes }) => remotes.get('origin').pushUrls.map(({ value }) => value);
  expect(await across(['2.45', '2.46'], work, pushUrls)).toEqual([['a', '', 'b'], ['b']]);
  const context = await as('2.46', work);
  const { after } = planEdit(context.repo, setPushUrls(context, context.remotes.get('origin'), ['c']));
  expect(after.config.raw('remote.origin.pushurl').map(({ value }) => value)).toEqual(['a', '', 'c']);
});

test('from 2.48 a fetch creates a missing remote HEAD, and serverOption goes with a check', async ({ work }) => {
  const setsHead = (context) => previewOf(context, 'fetch', []).notes.some(({ rule }) => rule === 'sets-remote-head');
  work.git('remote', 'set-head', 'origin', '-d');
  work.set('remote.origin.serverOption=x');
  expect(await across(['2.47', '2.48'], work, setsHead)).toEqual([false, true]);
  expect(await across(['2.47', '2.48'], work, ({ remotes }) => endpointsOf(remotes.get('origin'))[0].settings)).toEqual(
    [[], [['serverOption', 'x']]],
  );
  work.set('fetch.followRemoteHEAD=never');
  expect(await across(['2.55', '2.56'], work, setsHead)).toEqual([true, false]);
  work.set('remote.origin.followRemoteHEAD=never');
  expect(setsHead(await as('2.48', work))).toBe(false);
});

test('worktree paths may be relative, as 2.48 writes them', async ({ box, work }) => {
  work.git('worktree', 'add', '-q', '../linked', 'dev');
  box.at('linked').write('.git', 'gitdir: ../work/.git/worktrees/linked\n');
  work.write('.git/worktrees/linked/gitdir', '../../../../linked/.git\n');
  const { repo } = await as('2.48', box.at('linked'));
  expect([repo.head.ref, repo.checkedOut.get('refs/heads/dev')]).toEqual(['refs/heads/dev', box.at('linked').path]);
});

test('from 2.51 remote names may not nest', async ({ work }) => {
  expect(addRemote(await as('2.50', work), 'origin/b', 'x').command).toContain('origin/b');
  const context = await as('2.51', work);
  expect(() => addRemote(context, 'origin/b', 'x')).toThrow(/would share/);
});

test('from 2.55 a push takes a group, and the negotiation keys are no typos', async ({ work }) => {
  work.set(
    'remote.two.url=../two',
    'remotes.both=origin two',
    'remote.two.negotiationRestrict=x',
    'remote.two.negotiationInclude=x',
  );
  expect(
    await across(['2.54', '2.55'], work, (context) =>
      previewOf(context, 'push', ['both', 'main']).places.map(({ remote }) => remote.name),
    ),
  ).toEqual([['both'], ['origin', 'two']]);
  const context = await as('2.55', work);
  expect(diagnose(context, overviewOf(context)).map(({ code }) => code)).not.toContain('unknown-key');
});

test('2.56 has includeIf worktree:, and finds the remote behind a push URL', async ({ work, server }) => {
  work.write('.git/extra', '[a]\n\tb = c\n');
  work.set(
    `includeIf.worktree:${work.path}.path=extra`,
    `branch.main.pushRemote=${server.path}`,
    'push.default=current',
  );
  expect(await across(['2.55', '2.56'], work, ({ repo }) => repo.config.last('a.b')?.value)).toEqual([undefined, 'c']);
  expect(await across(['2.55', '2.56'], work, (context) => overviewOf(context).branches[1].push.ref)).toEqual([
    null,
    'refs/remotes/origin/main',
  ]);
});

test('3.0 drops remotes/ and branches/', async ({ work }) => {
  work.write('.git/remotes/old', 'URL: x\n');
  work.write('.git/branches/older', 'y\n');
  expect(await across(['2.56', '3.0'], work, ({ remotes }) => remotes.all.map(({ name }) => name))).toEqual([
    ['old', 'older', 'origin'],
    ['origin'],
  ]);
});

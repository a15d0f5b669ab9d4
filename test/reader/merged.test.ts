// @long
import { existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import {
  askAll,
  change,
  changes,
  commitAll,
  conflicts,
  edit,
  KINDS,
  land,
  merged,
  project,
  text,
  tipOf,
} from '../support/content.ts';
import { test } from '../support/fixtures.ts';
import { agrees } from '../support/properties.ts';
import { inSandbox, type Place } from '../support/sandbox.ts';

/** topic edits the top of a twice, while main edits its end, so that only a merge of contents can prove anything. */
function overlapping(repo: Place, name = 'topic', file = 'a') {
  repo.git('switch', '-q', '-c', name);
  edit(repo, file, 1);
  edit(repo, file, 4);
  repo.git('switch', '-q', 'main');
  edit(repo, file, 18);
  return repo;
}

const removeObject = (repo: Place, name: string) =>
  rmSync(repo.file(`.git/objects/${tipOf(repo, name).replace(/^../, '$&/')}`));

test('each style of merge is found, and a further change of any kind leaves the branch unfinished', async () => {
  const drawn = fc.record({
    how: fc.constantFrom('merge', 'rebase', 'squash'),
    own: fc.array(changes(), { minLength: 1, maxLength: 3 }),
    meanwhile: fc.array(changes(['insert', 'rename', 'add', 'mode']), { maxLength: 2 }),
    later: fc.array(changes(), { maxLength: 2 }),
    further: changes(),
    attribute: fc.constantFrom('', '', 'merge=union', 'merge=ours', 'text=auto'),
  });
  const files = ['a', 'b', 'src/c'];
  await agrees(drawn, 10, ({ how, own, meanwhile, later, further, attribute }) =>
    inSandbox(async (box) => {
      const repo = project(box);
      repo.git('switch', '-q', '-c', 'topic');
      for (const [index, each] of own.entries()) change(repo, files, each, `own${index}`);
      const tip = tipOf(repo);
      repo.git('switch', '-q', '-c', 'continued');
      change(repo, files, further, 'further');
      repo.git('switch', '-q', 'main');
      for (const [index, each] of meanwhile.entries())
        change(repo, files, { ...each, line: each.line + 12 }, `main${index}`);
      const trial = repo.tryGit('merge-tree', '--write-tree', 'main', 'topic');
      fc.pre(trial.status === 0 && trial.stdout.trim() !== tipOf(repo, 'main^{tree}'));
      const landed = land(repo, 'topic', how);
      const holds = (commit: string, branch: string) =>
        repo.tryGit('merge-tree', '--write-tree', commit, branch).stdout.trim() === tipOf(repo, `${commit}^{tree}`);
      fc.pre(holds(landed, 'topic') && !existsSync(repo.file('.git/CHERRY_PICK_HEAD')));
      for (const [index, each] of later.entries()) change(repo, files, each, `later${index}`);
      const trulyContinued = !repo.lines('rev-list', 'main').some((commit) => holds(commit, 'continued'));

      const base = tipOf(repo, 'main');
      const questions = [tip, tipOf(repo, 'continued')].map((oid) => [oid, base]);
      if (attribute) repo.write('.git/info/attributes', `* ${attribute}\n`);
      repo.set('merge.ours.driver=true');
      const { answers } = await askAll(repo, 'merged', questions);
      const withoutGit = await askAll(repo, 'merged', questions, false);
      rmSync(repo.file('.git/info/attributes'), { force: true });

      // Where main made one of the branch's changes by itself, a squash and a rebase of the rest can look alike,
      // and a rebase leaves no trace of that commit.
      const shared = [own, meanwhile].every((some) => some.some(({ kind }) => kind === 'mode'));
      // If main changed a mode and then changed it back, that later commit is the first to have the branch's very file.
      const restored = [meanwhile, later].every((some) => some.some(({ kind }) => kind === 'mode'));
      const alike = how !== 'merge' && (shared || restored);
      expect(answers[0]).toMatchObject({ how: alike ? expect.stringMatching(/squash|rebase/) : how, upTo: tip });
      expect(holds(answers[0].into, 'topic')).toBe(true);
      if (trulyContinued && shared) expect(answers[1]?.upTo).not.toBe(tipOf(repo, 'continued'));
      else if (trulyContinued) expect(answers[1]).toEqual(answers[0]);
      for (const [index, answer] of withoutGit.answers.entries())
        if (answer?.how !== null) expect(answer).toEqual(answers[index]);
    }),
  );
});

test('no kind of change is too small to count, with git or without', async ({ box }) => {
  const repo = project(box);
  repo.git('switch', '-q', '-c', 'topic');
  edit(repo, 'a', 1);
  const into = land(repo, 'topic', 'squash');
  const tips = KINDS.map((kind) => {
    repo.git('switch', '-q', '--detach', 'topic');
    change(repo, ['a'], { kind, file: 0, line: 1 }, 'more');
    return tipOf(repo);
  });
  const questions = tips.map((tip) => [tip, into]);
  const continued = { how: 'squash', into, upTo: tipOf(repo, 'topic') };
  expect((await askAll(repo, 'merged', questions)).answers).toEqual(KINDS.map(() => continued));
  for (const answer of (await askAll(repo, 'merged', questions, false)).answers)
    expect([continued, { how: null, why: 'comparing its files needs git on PATH' }]).toContainEqual(answer);
});

test('an ancestor of the base is merged, by the commit that brought it in', async ({ box }) => {
  const repo = overlapping(project(box));
  const into = land(repo, 'topic', 'merge');
  edit(repo, 'b', 1);
  expect(await merged(repo, 'topic')).toEqual({ how: 'merge', into, upTo: tipOf(repo, 'topic') });
  expect(await merged(repo, 'main~1')).toEqual({ how: 'merge', into, upTo: into });
});

test('equal files prove a squash with no git; merged contents need it', async ({ box }) => {
  const repo = overlapping(project(box));
  repo.git('switch', '-q', '-c', 'plain');
  edit(repo, 'b', 1);
  const into = land(repo, 'plain', 'squash');
  land(repo, 'topic', 'squash');
  expect(await merged(repo, 'plain', false)).toEqual({ how: 'squash', into, upTo: tipOf(repo, 'plain') });
  expect(await merged(repo, 'topic', false)).toEqual({ how: null, why: 'comparing its files needs git on PATH' });
});

test('commits that cancel out are not merged, nor is an empty one, nor an unrelated history', async ({ box }) => {
  const repo = project(box);
  repo.git('switch', '-q', '-c', 'topic');
  edit(repo, 'a', 1);
  repo.git('revert', '--no-edit', 'HEAD');
  repo.git('switch', '-q', '-c', 'empty', 'main');
  commitAll(repo, 'nothing');
  repo.git('checkout', '-q', '--orphan', 'pages');
  commitAll(repo, 'the same files');
  repo.git('switch', '-q', 'main');
  edit(repo, 'b', 1);
  for (const name of ['topic', 'empty', 'pages']) expect(await merged(repo, name)).toBeNull();
});

test('a change that the base took back and a branch made again is not merged', async ({ box }) => {
  const repo = project(box);
  repo.git('switch', '-q', '-c', 'topic');
  edit(repo, 'a', 1);
  const first = tipOf(repo);
  const into = land(repo, 'topic', 'squash');
  repo.git('revert', '--no-edit', 'HEAD');
  expect(await merged(repo, 'topic')).toEqual({ how: 'squash', into, upTo: first });

  repo.git('switch', '-q', '-c', 'afresh');
  edit(repo, 'a', 1);
  expect(await merged(repo, 'afresh')).toBeNull();

  repo.git('switch', '-q', 'topic');
  repo.git('revert', '--no-edit', 'HEAD');
  edit(repo, 'a', 1);
  expect(await merged(repo, 'topic')).toEqual({ how: 'squash', into, upTo: first });

  repo.git('switch', '-q', '-c', 'from-before', `${into}^`);
  box.env.GIT_AUTHOR_DATE = `${Math.round(Date.now() / 1000) + 3600} +0000`;
  edit(repo, 'a', 1);
  expect(await merged(repo, 'from-before')).toBeNull();
});

test('deleting a file that the base has moved is not merged', async ({ box }) => {
  const repo = project(box);
  repo.git('switch', '-q', '-c', 'topic');
  repo.git('rm', '-q', 'a');
  commitAll(repo, 'remove');
  repo.git('switch', '-q', 'main');
  repo.git('mv', 'a', 'moved');
  commitAll(repo, 'move');
  expect(await merged(repo, 'topic')).toBeNull();
});

test('a squash is found in a file that the base has moved, and edited again since', async ({ box }) => {
  const repo = overlapping(project(box));
  repo.git('mv', 'a', 'moved');
  commitAll(repo, 'move');
  const into = land(repo, 'topic', 'squash');
  edit(repo, 'moved', 1, 'again');
  expect(await merged(repo, 'topic')).toMatchObject({ how: 'squash', into });
});

test('merging the base in, before or after a squash, leaves a branch merged', async ({ box }) => {
  const repo = overlapping(project(box));
  const catchUp = () => {
    repo.git('switch', '-q', 'topic');
    repo.git('merge', '-q', '--no-edit', 'main');
  };
  catchUp();
  const into = land(repo, 'topic', 'squash');
  edit(repo, 'b', 1);
  expect(await merged(repo, 'topic')).toEqual({ how: 'squash', into, upTo: tipOf(repo, 'topic') });
  catchUp();
  expect(await merged(repo, 'topic')).toEqual({ how: 'squash', into, upTo: tipOf(repo, 'topic') });
  repo.write('smuggled', 'in the merge');
  repo.git('add', '.');
  repo.git('commit', '-q', '--amend', '--no-edit');
  expect(await merged(repo, 'topic')).toEqual({ how: 'squash', into, upTo: tipOf(repo, 'topic^') });
});

test('a squash into another branch counts once the base has merged that one', async ({ box }) => {
  const repo = overlapping(project(box));
  const into = land(repo, 'topic', 'squash');
  edit(repo, 'a', 1, 'again');
  repo.git('branch', '-m', 'develop');
  repo.git('branch', 'main', 'topic~2');
  land(repo, 'develop', 'merge');
  expect(await merged(repo, 'topic')).toMatchObject({ how: 'squash', into });
});

test('with two merge bases, undoing the work of either is not merged', async ({ box }) => {
  const repo = project(box);
  for (const name of ['a', 'b']) {
    repo.git('switch', '-q', '-c', `${name}-side`, 'main');
    edit(repo, name, 1);
  }
  for (const name of ['a', 'b']) land(repo, `${name}-side`, 'merge');
  repo.git('switch', '-q', '-c', 'topic', 'a-side');
  repo.git('merge', '-q', '--no-edit', 'b-side');
  repo.git('revert', '--no-edit', 'a-side');
  edit(repo, 'src/c', 1);
  repo.git('switch', '-q', 'main');
  edit(repo, 'src/c', 1);
  expect(repo.lines('merge-base', '--all', 'main', 'topic')).toHaveLength(2);
  expect((await merged(repo, 'topic')).upTo).not.toBe(tipOf(repo, 'topic'));
});

test('edits of one size to one file are told apart, in a few processes that show progress', async ({ box }) => {
  const repo = box.init('repo');
  const count = 60;
  const file = (edited: (line: number) => boolean) =>
    Array.from({ length: count }, (_, line) => `${line} ${edited(line) ? 'new' : 'old'}\n${line}\n${line}.\n`).join('');
  const commit = (ref: string, content: string, from = '') =>
    `commit refs/heads/${ref}\ncommitter T <t@example.com> 1 +0000\ndata <<E\n${ref}\nE\n${from}M 644 inline f\ndata <<E\n${content}E\n\n`;
  const lines = [...Array(count).keys()];
  const taken = lines.filter((line) => line % 3 > 0);
  const stream = [
    commit(
      'start',
      file(() => false),
    ),
    ...lines.map((own) =>
      commit(
        `b${own}`,
        file((line) => line === own),
        'from refs/heads/start\n',
      ),
    ),
    'reset refs/heads/main\nfrom refs/heads/start\n\n',
    ...taken.map((last) =>
      commit(
        'main',
        file((line) => line <= last && line % 3 > 0),
      ),
    ),
    commit('main', 'rewritten\n'),
  ];
  repo.feed(stream.join(''), 'fast-import', '--quiet');
  const history = repo.lines('rev-list', '--reverse', 'start..main');
  const tips = repo.lines('rev-parse', ...lines.map((line) => `b${line}`));
  const questions = tips.map((tip) => [tip, history.at(-1)]);
  const { answers, processes, progress } = await askAll(repo, 'merged', questions);
  expect(answers.map((answer) => answer?.into)).toEqual(lines.map((line) => history[taken.indexOf(line)]));
  expect(processes).toBeLessThan(30);
  expect(new Set(progress).size).toBeGreaterThan(1);
});

test.for(['topic:a', 'topic^{tree}', 'topic^', 'topic'])(
  'a missing %s spoils only its own branch',
  async (lost, { box }) => {
    const repo = overlapping(overlapping(project(box)), 'other', 'b');
    land(repo, 'topic', 'squash');
    const into = land(repo, 'other', 'squash');
    const questions = ['topic', 'other'].map((name) => [tipOf(repo, name), into]);
    removeObject(repo, lost);
    const { answers } = await askAll(repo, 'merged', questions);
    expect(answers).toEqual([
      { how: null, why: expect.stringContaining('not here') },
      { how: 'squash', into, upTo: questions[1][0] },
    ]);
  },
);

test.for(['--filter=blob:none', '--filter=tree:0', '--depth=1'])(
  'a clone made with %s cannot judge, and fetches nothing',
  async (option, { box }) => {
    const server = overlapping(project(box));
    land(server, 'topic', 'squash');
    server.set('uploadpack.allowFilter=true');
    const repo = box.clone(server, 'clone', option, '--no-single-branch', '--config=maintenance.auto=false');
    const before = repo.snapshot();
    expect(await merged(repo, 'origin/topic')).toMatchObject({ how: null });
    expect(await conflicts(repo, 'merge', 'origin/topic', 'main')).toBeNull();
    expect(await conflicts(repo, 'rebase', 'origin/topic', 'main')).toBeNull();
    expect(repo.snapshot()).toEqual(before);
  },
);

test.for(['loose', 'packed', 'sha256'])(
  'looking at %s objects changes no file and runs no program',
  async (form, { box }) => {
    const repo = overlapping(project(box, undefined, `--object-format=${form === 'sha256' ? form : 'sha1'}`));
    const into = land(repo, 'topic', 'squash');
    repo.write('.gitattributes', 'a filter=spy diff=spy\nb merge=spy\n');
    repo.write('b', text('other'));
    commitAll(repo, 'attributes');
    if (form === 'packed') repo.git('gc', '-q');
    const spy = `touch ${box.root}/ran`;
    const keys = ['merge.spy.driver', 'filter.spy.clean', 'filter.spy.smudge', 'diff.spy.textconv', 'diff.external'];
    repo.set(...keys.map((key) => `${key}=${spy}`));
    repo.git('config', '--global', 'core.fsmonitor', spy);
    for (const name of Object.keys(repo.snapshot())) utimesSync(repo.file(name), 1000, 1000);
    const before = repo.snapshot();
    expect(await merged(repo, 'topic')).toMatchObject({ how: 'squash', into });
    expect(await conflicts(repo, 'merge', 'topic', 'main')).toEqual([]);
    expect(await conflicts(repo, 'rebase', 'topic', 'main')).toEqual([]);
    expect(repo.snapshot()).toEqual(before);
    expect(readdirSync(box.root).sort()).toEqual(['.gitconfig', 'repo']);
  },
);

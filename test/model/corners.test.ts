/* Rules of git that few drawn cases reach. Each preview is compared with the real command, of any version. */
import { expect } from 'vitest';
import { isBadNews } from '../../src/model/preview.ts';
import { expectAgreement } from '../support/baseline.ts';
import { test } from '../support/fixtures.ts';

const SECOND_URL = 'git clone -q --bare ../server.git ../second.git; git remote set-url --add origin ../second.git';
const GROUP =
  'git clone -q --bare ../server.git ../second.git; git remote add two ../second.git; git config remotes.both "origin two"';
const MIRROR = 'git config remote.origin.mirror true';
const ON_SERVER = 'git -C ../server.git';
const stranger = (name: string) => `git branch ${name} $(git commit-tree -m ${name} $(git mktree </dev/null))`;

test.for<[string, string, string]>([
  [
    'a later false does not turn autoSetupRemote off',
    'git checkout -qb new; git config push.autoSetupRemote true; git config --add push.autoSetupRemote false',
    'push',
  ],
  [
    'a name that fails at one URL does not stop the next',
    `${SECOND_URL}; git -C ../second.git branch only`,
    'push origin :only',
  ],
  [
    'the second URL sees the tracking refs that the first left',
    SECOND_URL,
    'push origin main:new refs/remotes/origin/n*:refs/seen/n*',
  ],
  ['a fetch that only excludes may not connect at all', 'true', 'fetch -n nowhere ^dev'],
  ['one new ref can stand in the way of the next', 'true', 'push origin main:a main:a/b'],
  ['which of three nested refs is made', 'true', 'push origin main:a/b main:a/b/c main:a'],
  ['which of three nested refs is fetched', 'true', 'fetch origin main:a/b main:a main:a/c'],
  ['--tags to a mirror is refused, or deletes the branches', `${MIRROR}; git tag v1`, 'push origin --tags'],
  ['--all to a mirror is refused, or mirrors', MIRROR, 'push origin --all'],
  ['what stops one member of a group does not stop the next', `${GROUP}; ${MIRROR}`, 'push both main:new'],
  ['a group takes no --atomic', GROUP, 'push --atomic both main:new'],
  [
    'a group hides a remote of its name',
    `${GROUP}; git config remotes.origin two; git -C ../second.git branch new`,
    'push origin main:new',
  ],
  ['a group loses a bare lease', `${GROUP}; git fetch -q two`, 'push --force-with-lease both main~:refs/heads/dev'],
  [
    'a group loses --no-follow-tags',
    `${GROUP}; git config push.followTags true; git tag -am tag v1`,
    'push --no-follow-tags both main',
  ],
  [
    'an atomic fetch that fails prunes nothing',
    `${ON_SERVER} tag v1 main; git tag v1 main~; ${ON_SERVER} branch -D dev`,
    'fetch --atomic --prune --tags',
  ],
  [
    'a tag that is pruned can be followed again',
    `${ON_SERVER} tag v1 main~; git tag v1 main`,
    'fetch --prune origin main:refs/tags/v1',
  ],
  [
    'a tag that the same pull stores needs no merge to hold it',
    `${ON_SERVER} tag -am tag v1 main; git reset -q --hard main~`,
    'pull --no-rebase origin v1 main:new',
  ],
  [
    'pull.autoStash is ignored, or lets a rebase start',
    'git config pull.autoStash true; git reset -q --hard main~; git commit -qm own --allow-empty; echo x > first',
    'pull --rebase',
  ],
  ['a followed tag can collide with a typed destination', `${ON_SERVER} tag v1 main`, 'fetch origin main:tags/v1'],
  [
    'a short merge line is found only among the refs that the remote is asked for',
    'git config --unset remote.origin.fetch; git config branch.main.merge dev',
    'pull',
  ],
  [
    'an annotated tag cannot start an unborn branch',
    `${ON_SERVER} tag -am tag v1 main; git checkout -q --orphan new; git rm -qrf .`,
    'pull origin v1',
  ],
  [
    'an untracked file stops a pull into an unborn branch',
    'git checkout -q --orphan new; git rm -qr --cached .; echo mine > first',
    'pull origin main',
  ],
  ['an unrelated head stops a merge, though it is not the first', stranger('x'), 'pull --no-rebase . dev x'],
  [
    'an octopus cannot take in an unrelated head',
    `${stranger('x')}; ${stranger('y')}`,
    'pull --no-rebase --allow-unrelated-histories . x y',
  ],
])('%s', async ([, setUp, command], { work }) => {
  expect(work.spawn('sh', ['-ec', setUp]).status).toBe(0);
  const [verb, ...words] = command.split(' ');
  const preview = await work.preview(verb as 'push', words);
  const ran = work.tryGit(verb, ...(verb === 'push' ? ['--porcelain'] : []), ...words);
  expect(isBadNews(preview), ran.stderr).toBe(ran.status !== 0);
  if (verb !== 'push') {
    const refs = work.refs();
    for (const { dst, result, oldOid, newOid } of new Map(preview.updates.map((row) => [row.dst, row])).values())
      if (dst) expect(refs[dst] ?? null, dst).toBe(result === 'rejected' ? oldOid : newOid);
    if (preview.integration?.outcome === 'merge') expect(work.lines('rev-parse', 'HEAD^@').length).toBeGreaterThan(1);
    return;
  }
  const sent = [...ran.stdout.matchAll(/^[*+-]\t.*:(.*?)\t/gm)].map(([, dst]) => dst);
  const foretold = preview.updates.filter(({ result }) => ['create', 'delete', 'forced'].includes(result));
  expect(foretold.map(({ dst }) => dst).sort()).toEqual(sent.sort());
});

test('a default remote with no url stops a push, but not @{push}', async ({ work, server }) => {
  work.git('config', '--unset', 'remote.origin.url');
  work.git('branch', '--unset-upstream');
  work.set(`remote.origin.pushurl=${server.path}`, 'push.default=current');
  expect((await expectAgreement(work, { check: true })).branch('main')).toMatchObject({
    push: { ahead: 0 },
    destinations: [],
  });
});

test('a fetch by id connects only for tags, or for a commit that is not here', async ({ work, mate }) => {
  mate.commit('theirs');
  const statuses = new Set();
  for (const flags of [[], ['--no-tags']]) {
    for (const owner of [work, mate]) {
      const words = [...flags, 'nowhere', owner.git('rev-parse', 'HEAD')];
      const preview = await work.preview('fetch', words);
      const { status } = work.tryGit('fetch', ...words);
      expect(isBadNews(preview), words.join(' ')).toBe(status !== 0);
      statuses.add(status);
    }
  }
  expect(statuses.size).toBe(2);
});

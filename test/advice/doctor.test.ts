import { readFileSync, utimesSync } from 'node:fs';
import { expect } from 'vitest';
import { diagnose } from '../../src/advice/doctor/doctor.ts';
import { runSteps } from '../../src/edit/run-steps.ts';
import { endpointsOf } from '../../src/model/live.ts';
import { overviewOf } from '../../src/model/overview.ts';
import { test } from '../support/fixtures.ts';
import type { Place, Sandbox } from '../support/sandbox.ts';

type Team = ReturnType<Sandbox['team']>;
type Fault = [code: string, fixable: boolean, plant: (team: Team) => unknown];

const set =
  (...settings: string[]) =>
  ({ work }: Team) =>
    work.set(...settings);
const run =
  (...args: string[]) =>
  ({ work }: Team) =>
    work.git(...args);
const ASKING = ['stale-tracking-ref', 'unreachable-remote', 'tag-moved', 'branches-skipped', 'case-clash'];
/** In test/git/http.test.ts and test/scan/submodules.test.ts. */
const PLANTED_ELSEWHERE = ['moved', 'submodule-url'];
const leftLock = ({ work }: Team) => utimesSync(work.write('.git/refs/remotes/origin/main.lock', ''), 1e9, 1e9);
const ZEROES = '\0'.repeat(41);

const FAULTS: Fault[] = [
  ['upstream-gone', true, run('update-ref', '-d', 'refs/remotes/origin/dev')],
  ['upstream-not-fetched', true, run('remote', 'set-branches', 'origin', 'main')],
  ['upstream-not-fetched', true, run('config', 'branch.dev.merge', 'dev')],
  ['upstream-not-fetched', true, set('remote.origin.fetch=^refs/heads/dev')],
  ['missing-remote', true, run('config', 'branch.dev.remote', 'orign')],
  ['missing-remote', true, set('remote.pushDefault=oirgin')],
  ['missing-remote', false, set('branch.dev.pushRemote=fork')],
  ['push-refused', false, run('branch', 'topic', 'origin/main')],
  ['push-refused', true, ({ work }) => [work.git('switch', '-qc', 'topic', 'origin/main'), work.commit('mine')]],
  ['locked', true, leftLock],
  [
    'branch-situation',
    true,
    ({ work }) => [work.commit('mine'), work.git('push', '-q'), work.git('reset', '-q', '--hard', 'HEAD~')],
  ],
  ['tag-moved', true, ({ work, server }) => [work.git('tag', 'v1'), server.git('tag', 'v1', 'main~')]],
  [
    'branches-skipped',
    true,
    ({ work }) => [work.git('branch', '-D', 'dev'), work.git('remote', 'set-branches', 'origin', 'main')],
  ],
  ['case-clash', true, ({ work, server }) => [work.set('core.ignoreCase=true'), server.git('branch', 'Dev')]],
  ['damaged-ref', true, ({ work }) => work.write('.git/refs/remotes/origin/main', ZEROES)],
  ['damaged-ref', true, ({ work }) => work.write('.git/refs/remotes/origin/HEAD', ZEROES)],
  ['push-other-repository', false, set('remote.origin.pushurl=https://example.com/me/app')],
  ['malformed-url', true, run('remote', 'set-url', 'origin', ' ../server.git')],
  ['secret-in-url', true, set('remote.origin.pushurl=https://me:hunter2@example.com/a')],
  ['secret-in-url', false, set('url.https://me:hunter2@example.com/.insteadOf=x:')],
  ['insecure-transport', false, run('remote', 'set-url', 'origin', 'git://example.com/a')],
  ['invalid-refspec', true, set('remote.origin.push=a:')],
  ['invalid-refspec', true, run('config', 'remote.origin.fetch', '+refs/heads/*')],
  ['refspec-collision', false, set('remote.origin.fetch=+refs/tags/*:refs/remotes/origin/*')],
  ['refspec-collision', false, set('remote.origin.fetch=refs/heads/dev:refs/remotes/origin/main')],
  ['refspec-collision', false, set('remote.origin.push=main:x', 'remote.origin.push=dev:x')],
  ['refspec-collision', true, set('remote.two.url=../two', 'remote.two.fetch=+refs/heads/*:refs/remotes/origin/*')],
  ['dangerous-refspec', true, set('remote.origin.push=+refs/heads/*:refs/heads/*')],
  ['dangerous-refspec', true, set('remote.origin.push=:refs/heads/dev')],
  ['dangerous-refspec', true, run('config', 'remote.origin.fetch', '+refs/heads/*:refs/heads/*')],
  ['no-url', false, set('remote.half.fetch=+refs/heads/*:refs/remotes/half/*')],
  ['no-fetch-refspec', true, set('remote.half.url=../half')],
  ['unknown-key', true, set('remote.origin.pushrul=../server.git')],
  ['unknown-key', true, set('push.defualt=current')],
  ['legacy-remote', true, ({ work }) => work.write('.git/branches/old', '../server.git#dev\n')],
  ['orphan-tracking-refs', true, run('update-ref', 'refs/remotes/left/main', 'HEAD')],
  ['orphan-branch-config', true, set('branch.left.remote=origin')],
  ['dangling-remote-head', true, run('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/master')],
  ['stale-tracking-ref', true, ({ mate }) => mate.git('push', '-q', 'origin', ':dev')],
  ['ambiguous-name', false, run('tag', 'dev')],
  ['ambiguous-name', false, run('branch', '--no-track', 'origin/main')],
  ['shallow-history', false, run('fetch', '-q', '--depth=1')],
  ['damaged-ref', true, ({ work }) => work.write('.git/refs/heads/dev', 'torn')],
  ['unreachable-remote', false, run('remote', 'set-url', 'origin', '../nothing-here')],
];

test.for(FAULTS)(
  '%s is found, and cured by its fix if it has one (%s)',
  async ([code, fixable, plant], { team, work }) => {
    const found = () => work.json('doctor', ...(ASKING.includes(code) ? ['--check'] : []));
    const ofCode = ({ findings }) => findings.filter((finding) => finding.code === code);
    plant(team);
    const report = found();
    const [finding] = ofCode(report);
    expect(finding?.message).toMatch(/\w.*[.?]$/);
    expect(JSON.stringify(report)).not.toContain('hunter2');
    expect(report.status).toBe(Number(report.findings.some(({ severity }) => severity !== 'note')));
    if (finding.origin)
      expect(readFileSync(finding.origin.file, 'utf8').split('\n')[finding.origin.line - 1]).toMatch(/\S/);
    expect(finding.fix.length > 0).toBe(fixable);
    if (!fixable) return;

    // The interface's way on a copy, and the commands on the original, must end alike.
    work.spawn('cp', ['-a', work.path, '../copy']);
    const copy = work.box.at('copy');
    const { git, context, settle, check } = await copy.open();
    if (ASKING.includes(code)) await check(context.remotes.all.flatMap(endpointsOf));
    const [{ goal, steps }] = (await settle(() => diagnose(context, overviewOf(context)))).find(
      (each) => each.code === code,
    ).ways;
    expect((await runSteps(git, { title: goal, steps }, {})).taken).toBe(steps.length);
    expect(work.spawn('sh', ['-ec', finding.fix.join('\n')]).status).toBe(0);
    expect(ofCode(found())).toEqual([]);
    const state = (place: Place) => [place.lines('config', '--list').sort(), place.refs()];
    expect(state(copy)).toEqual(state(work));
  },
);

test('every code has a planted fault above, and a row in the docs', () => {
  const documented = [...readFileSync('docs/doctor.md', 'utf8').matchAll(/^\| `([a-z-]+)`/gm)].map(([, code]) => code);
  expect(new Set(documented)).toEqual(new Set([...FAULTS.map(([code]) => code), ...PLANTED_ELSEWHERE]));
});

test.for<[string, (team: Team, box: Sandbox) => unknown]>([
  ['a fresh clone', () => {}],
  ['a mirror', ({ server }, box) => box.clone(server, 'mirror.git', '--mirror')],
  ['a bare clone', ({ server }, box) => box.clone(server, 'bare.git', '--bare')],
  ['a shallow clone', ({ server }, box) => box.clone(server, 'shallow', '--depth=1')],
  ['a push mirror', run('remote', 'add', '--mirror=push', 'backup', '../backup.git')],
  [
    'a fork workflow',
    ({ work, server }, box) => {
      work.git('remote', 'add', '-f', 'fork', box.clone(server, 'fork.git', '--bare').path);
      work.set('remote.pushDefault=fork');
      work.git('branch', 'topic', 'origin/main');
    },
  ],
  [
    'https to fetch and ssh to push',
    ({ work }) => {
      work.git('remote', 'set-url', 'origin', 'https://alice@example.com/team/app.git');
      work.set('remote.origin.pushurl=git@example.com:team/app');
    },
  ],
  ['pushurl=no_push', set('remote.origin.pushurl=no_push')],
  ['pull requests fetched beside branches', set('remote.origin.fetch=+refs/pull/*/head:refs/remotes/origin/pr/*')],
  [
    'keys that other tools own',
    set(
      'remote.origin.gh-resolved=base',
      'branch.main.vscode-merge-base=origin/main',
      'remote.origin.lfsurl=x',
      'branch.main.base=x',
      'remote.origin.annex-uuid=1',
      'branch.main.parent=dev',
    ),
  ],
])('nothing above a note for %s', ([, setUp], { box, team }) => {
  const made = setUp(team, box);
  const { status, findings } = (typeof made === 'object' ? (made as Place) : team.work).json('doctor');
  expect([status, findings.filter(({ severity }) => severity !== 'note')]).toEqual([0, []]);
});

test.for<[string, (team: Team) => unknown, code: string, told: RegExp]>([
  ['a left-over lock', leftLock, 'locked', /main.lock was left behind \d+ years ago/],
  [
    'a zeroed ref that origin/HEAD names',
    ({ work }) => work.write('.git/refs/remotes/origin/main', ZEROES),
    'damaged-ref',
    /damaged/,
  ],
  [
    'a renamed default branch',
    ({ work, server }) => [server.git('branch', '-m', 'main', 'trunk'), work.git('fetch', '-q', '--prune')],
    'upstream-gone',
    /renamed from main to trunk/,
  ],
  [
    'a branch that became a folder',
    ({ work, server }) => [work.git('branch', '-D', 'dev'), server.git('branch', '-m', 'dev', 'dev/x')],
    'stale-tracking-ref',
    /origin\/dev is in the way of dev\/x/,
  ],
  [
    'a slip that two branches repeat',
    ({ work }) => ['main', 'dev'].map((name) => work.git('config', `branch.${name}.remote`, 'orign')),
    'missing-remote',
    /orign/,
  ],
  [
    'a teammate who pushed first',
    ({ work, mate }) => [mate.commit('theirs'), mate.git('push', '-q'), work.commit('mine'), work.git('fetch', '-q')],
    'branch-situation',
    /Both have new commits/,
  ],
])('%s is one finding, whose fix leaves pull and push working', ([, plant, code, told], { team, work }) => {
  plant(team);
  const { findings, status } = work.json('doctor', '--check');
  expect(findings).toMatchObject([{ code, message: expect.stringMatching(told) }]);
  expect(status).toBe(code === 'branch-situation' ? 0 : 1);
  expect(work.spawn('sh', ['-ec', [...findings[0].fix, 'git pull', 'git push'].join('\n')]).status).toBe(0);
  expect(work.json('doctor', '--check').findings).toEqual([]);
});

test.for<[string, (team: Team) => unknown]>([
  ['a branch with no upstream', run('switch', '-qc', 'topic')],
  ['a detached HEAD', run('switch', '-q', '--detach')],
  ['blocked pushes', set('remote.origin.pushurl=no_push')],
  ['changed files and pull.rebase', ({ work }) => [work.set('pull.rebase=true'), work.write('first', 'changed')]],
])('with %s, pull or push fails, so something is found', ([, plant], { team, work }) => {
  plant(team);
  const { findings, status } = work.json('doctor');
  expect(work.tryGit('pull').status + work.tryGit('push').status).toBeGreaterThan(0);
  expect([status, findings.map(({ code }) => code)]).toEqual([0, ['branch-situation']]);
});

test("git-svn's refs are never called stale", ({ work }) => {
  work.set(
    'svn-remote.svn.fetch=trunk:refs/remotes/origin/trunk',
    'svn-remote.svn.tags=tags/*:refs/remotes/origin/tags/*',
  );
  for (const name of ['trunk', 'tags/1.0', 'old']) work.git('update-ref', `refs/remotes/origin/${name}`, 'HEAD');
  const [{ message, fix }] = work.json('doctor', '--check').findings;
  expect([message, work.spawn('sh', ['-ec', fix.join('\n')]).status]).toEqual([expect.stringContaining('1 branch'), 0]);
  expect(work.lines('branch', '-r', '--format=%(refname:lstrip=3)')).toEqual([
    'HEAD',
    'dev',
    'main',
    'tags/1.0',
    'trunk',
  ]);
});

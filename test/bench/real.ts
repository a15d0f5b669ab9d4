/* Counting commits on a real history, beside the quickest way that git has. */

import { deepStrictEqual } from 'node:assert';
import { existsSync, rmSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { configText } from '../support/histories.ts';
import { type Place, PROGRAM } from '../support/sandbox.ts';
import { sideBySide, timed } from './measure.ts';
import { withoutGraph } from './repositories.ts';
import { box, report } from './setting.ts';

const { REFSCOPE_BENCH_REPO, REFSCOPE_BENCH_GIT } = process.env;
const BRANCHES = 1000;
const BASE = 'refs/remotes/origin/main';

const each = (field: string) => ['for-each-ref', `--format=%(refname) %(${field})`, 'refs/heads'];

/** A copy whose branches are the source's newest pull requests, each with the default branch as its upstream. */
function prepare(source: Place) {
  const place = box.at('real');
  if (existsSync(place.file('done'))) return place;
  rmSync(place.path, { recursive: true, force: true });
  box.init('real');
  const objects = resolve(source.path, source.git('rev-parse', '--git-path', 'objects'));
  source.spawn('cp', ['-r', `${objects}/.`, place.file('.git/objects')]);
  place.spawn('sh', ['-c', 'rm -rf .git/objects/info/* .git/objects/pack/*.promisor']);
  const heads = source.lines(
    'for-each-ref',
    '--sort=-version:refname',
    `--count=${BRANCHES}`,
    '--format=%(refname:lstrip=2) %(objectname)',
    'refs/pull/*/head',
  );
  if (heads.length === 0) throw new Error(`${source.path} has no refs/pull/*/head. Clone it with --mirror.`);
  const tip = source.git('rev-parse', 'HEAD');
  const branches = [['main', tip], ...heads.map((row) => `pr/${row.replace('/head', '')}`.split(' '))];
  place.feed(
    [`create ${BASE} ${tip}\n`, ...branches.map(([name, oid]) => `create refs/heads/${name} ${oid}\n`)].join(''),
    'update-ref',
    '--stdin',
  );
  const settings = branches.flatMap(([name]) => [
    `branch.${name}.remote=origin`,
    `branch.${name}.merge=refs/heads/main`,
  ]);
  place.append(
    '.git/config',
    configText([
      'remote.origin.url=https://example.com/app.git',
      'remote.origin.fetch=+refs/heads/*:refs/remotes/origin/*',
      ...settings,
    ]),
  );
  place.git('pack-refs', '--all');
  place.git('commit-graph', 'write', '--reachable');
  place.write('done', '');
  return place;
}

export async function real() {
  if (!REFSCOPE_BENCH_REPO) return console.error('Set REFSCOPE_BENCH_REPO to a mirror, to measure on a real history.');
  const withGraph = prepare(box.at(resolve(REFSCOPE_BENCH_REPO)));
  const git = REFSCOPE_BENCH_GIT ?? 'git';
  const { PATH } = box.env;
  const slowest = timed(withGraph, 'git', each('upstream:track'));
  // Both sides have the same git.
  if (REFSCOPE_BENCH_GIT) box.env.PATH = dirname(resolve(git)) + delimiter + PATH;
  const version = withGraph.spawn(git, ['--version']).stdout.trim().replace('version ', '');
  for (const [place, label, limit] of [
    [withGraph, 'with commit-graph', 0.7],
    [withoutGraph(box, withGraph, 'real-plain'), 'without', 1.2],
  ] as const) {
    const printed = new Set<string>();
    const asGit = (json: string) =>
      JSON.parse(json)
        .branches.map(({ name, upstream }) => `refs/heads/${name} ${upstream.ahead} ${upstream.behind}\n`)
        .join('');
    const times = await sideBySide(11, {
      ours: () => timed(place, process.execPath, [PROGRAM, 'show', '--json'], (output) => printed.add(asGit(output))),
      git: () => timed(place, git, each(`ahead-behind:${BASE}`), (output) => printed.add(output)),
    });
    deepStrictEqual(printed.size, 1, "the counts differ from git's");
    report(`\`show --json\`, real, ${label}`, times.ours, `${version}, \`%(ahead-behind:)\``, times.git, limit);
    if (place === withGraph) report('the same', times.ours, '`%(upstream:track)`', slowest, null);
  }
  box.env.PATH = PATH;
}

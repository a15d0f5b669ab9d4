import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { Readable } from 'node:stream';
import { configText } from '../support/histories.ts';
import type { Place, Sandbox } from '../support/sandbox.ts';

export interface Shape {
  commits: number;
  branches: number;
  /** How much of history, from its end, the branches forked along. */
  spread?: number;
  extraRefs?: number;
  packMegabytes?: number;
}

/** A main line on which every fourth commit merges two made a little earlier, and branches that left it all along. */
function* stream({ commits, branches, spread = 1, packMegabytes = 0 }: Shape, tips: Map<string, number>) {
  let mark = 0;
  let seed = 1;
  const random = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const commit = (parents: number[], files = '') => {
    const links = parents.map((parent, at) => `${at ? 'merge' : 'from'} :${parent}\n`).join('');
    return `commit refs/scratch\nmark :${++mark}\ncommitter T <t@example.com> ${1_400_000_000 + mark * 60} +0000\ndata <<E\ncommit ${mark}\nE\n${links}${files}\n`;
  };
  yield commit([]);
  const main = [mark];
  const steps = Math.floor(commits / 4);
  let made = 0;
  for (let step = 0; step < steps; step++) {
    let text = commit([main.at(-1)]);
    main.push(mark);
    text += commit([main[Math.max(0, main.length - 2 - random(40))]]);
    text += commit([mark]);
    text += commit([main.at(-1), mark]);
    main.push(mark);
    for (; made < branches && step >= Math.min(steps - 1, steps * (1 - spread + (spread * made) / branches)); made++) {
      text += commit([main.at(-1)]);
      tips.set(`refs/remotes/fork/topic/${made}`, mark);
      for (let more = 1 + random(3); more > 0; more--) text += commit([mark]);
      tips.set(`refs/heads/topic/${made}`, mark);
    }
    yield text;
  }
  for (const name of ['refs/remotes/origin/main', 'refs/remotes/fork/main']) tips.set(name, main.at(-1));
  tips.set('refs/heads/main', main.at(-3));
  yield commit([]);
  tips.set('refs/tags/assets', mark);
  for (let megabyte = 0; megabyte < packMegabytes; megabyte++) {
    yield* [commit([mark], `M 644 inline asset${megabyte}\ndata ${2 ** 20}`), randomBytes(2 ** 20), '\n'];
    tips.set('refs/tags/assets', mark);
  }
  yield 'reset refs/scratch\n\n';
}

/** A repository as after a clone and a gc, in a fork workflow: each branch pulls from origin/main and pushes to fork. */
export async function generate(box: Sandbox, name: string, shape: Shape, graph: boolean) {
  const place = box.at(name);
  if (existsSync(place.file('done'))) return place;
  rmSync(place.path, { recursive: true, force: true });
  box.init(name);
  const tips = new Map<string, number>();
  const importer = spawn(
    'git',
    ['-c', 'pack.compression=1', 'fast-import', '--quiet', '--big-file-threshold=512k', '--export-marks=marks'],
    { cwd: place.path, env: box.env, stdio: ['pipe', 'inherit', 'inherit'] },
  );
  Readable.from(stream(shape, tips)).pipe(importer.stdin);
  if ((await once(importer, 'exit'))[0] !== 0) throw new Error('git fast-import failed');

  for (let index = 0; index < (shape.extraRefs ?? 0); index++)
    tips.set(`refs/remotes/origin/pr/${index}`, 1 + ((index * 7919) % shape.commits));
  const wanted = new Set(tips.values());
  const oids = new Map(
    [...place.bytes('marks').matchAll(/^:(\d+) (\w+)$/gm)]
      .filter(([, mark]) => wanted.has(Number(mark)))
      .map(([, mark, oid]) => [Number(mark), oid]),
  );
  rmSync(place.file('marks'));
  const packed = [...tips.keys()].sort().map((ref) => `${oids.get(tips.get(ref))} ${ref}\n`);
  place.write('.git/packed-refs', `# pack-refs with: peeled fully-peeled sorted \n${packed.join('')}`);
  const branches = [...tips.keys()]
    .filter((ref) => ref.startsWith('refs/heads/'))
    .map((ref) => ref.slice('refs/heads/'.length));
  place.append(
    '.git/config',
    configText([
      ...['origin', 'fork'].flatMap((remote) => [
        `remote.${remote}.url=https://example.com/${remote}/app.git`,
        `remote.${remote}.fetch=+refs/heads/*:refs/remotes/${remote}/*`,
      ]),
      ...['remote.pushDefault=fork', 'push.default=current'],
    ]) + branches.map((branch) => `[branch "${branch}"]\n\tremote = origin\n\tmerge = refs/heads/main\n`).join(''),
  );
  if (graph) place.git('commit-graph', 'write', '--reachable');
  place.write('done', '');
  return place;
}

export function withoutGraph(box: Sandbox, from: Place, name: string) {
  const place = box.at(name);
  if (!existsSync(place.path)) from.spawn('cp', ['-al', from.path, place.path]);
  rmSync(place.file('.git/objects/info/commit-graph'), { force: true });
  return place;
}

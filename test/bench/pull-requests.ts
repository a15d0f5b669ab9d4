import { existsSync, rmSync } from 'node:fs';
import { configText } from '../support/histories.ts';
import type { Sandbox } from '../support/sandbox.ts';

export interface Project {
  branches: number;
  /** Made on main directly; squashes and rebases come on top of these. */
  commits: number;
}

interface Edit {
  file: number;
  slot: number;
  text: string;
}

const FILES = 400;
/** A third of all edits go to these few files, so that many branches need a merge of contents. */
const BUSY_FILES = 8;
const SLOTS = 50;
const FATES = ['squash', 'squash', 'open', 'squash', 'rebase', 'squash', 'open', 'squash', 'continued', 'squash'];

const fateOf = (branch: number) => FATES[branch % FATES.length];

/** The names of the branches that are wholly merged. */
export const finishedIn = ({ branches }: Project) =>
  [...Array(branches).keys()].filter((n) => ['squash', 'rebase'].includes(fateOf(n))).map((n) => `topic/${n}`);

/** A fast-import stream. A branch has two or three commits, and meets its fate up to 20 steps after it forks. */
function* stream({ branches, commits }: Project) {
  let [mark, seed, edits] = [0, 1, 0];
  const random = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const main = Array.from({ length: FILES }, () => Array<string>(SLOTS).fill('0'));
  const turns = Array<number>(FILES).fill(0);
  const drawEdit = (): Edit => {
    const file = random(3) === 0 ? random(BUSY_FILES) : random(FILES);
    return { file, slot: turns[file]++ % SLOTS, text: `${++edits}${' + 1'.repeat(random(12))}` };
  };
  const drawCommit = () => Array.from({ length: 1 + random(2) }, drawEdit);
  const commit = (ref: string, files: string[][], made: Edit[], from = '') => {
    for (const { file, slot, text } of made) files[file] = files[file].with(slot, text);
    const written = [...new Set(made.map(({ file }) => file))].map((file) => {
      const lines = files[file].map((value, slot) => `function f${file}_${slot}() {\n  return ${value};\n}\n`);
      return `M 644 inline src/part${file % 20}/file${file}.js\ndata <<E\n${lines.join('')}E\n`;
    });
    const who = `T <t@example.com> ${1_400_000_000 + ++mark * 60} +0000`;
    return `commit ${ref}\ncommitter ${who}\ndata <<E\ncommit ${mark}\nE\n${from}${written.join('')}\n`;
  };
  const BASE = 'refs/remotes/origin/main';
  const everyFile = main.map((_, file) => ({ file, slot: 0, text: '0' }));
  yield commit(BASE, main, everyFile);

  const steps = branches + commits;
  const due: Edit[][][] = Array.from({ length: steps + 21 }, () => []);
  for (let step = 0, branch = 0; step < due.length; step++) {
    for (const made of due[step]) yield commit(BASE, main, made);
    if (step >= steps) continue;
    if (branch * steps > step * branches) {
      yield commit(BASE, main, drawCommit());
      continue;
    }
    const [ref, fate, files] = [`refs/heads/topic/${branch}`, fateOf(branch), [...main]];
    const own = Array.from({ length: 2 + random(2) }, drawCommit);
    for (const [index, made] of own.entries()) yield commit(ref, files, made, index ? '' : `from ${BASE}\n`);
    if (fate === 'continued') yield commit(ref, files, drawCommit());
    if (fate === 'open') yield `reset refs/remotes/origin/topic/${branch}\nfrom ${ref}\n\n`;
    else due[step + 1 + random(20)].push(...(fate === 'rebase' ? own : [own.flat()]));
    branch++;
  }
  yield `reset refs/heads/main\nfrom ${BASE}\n\n`;
}

/** A clone of a project that takes pull requests, after a pruning fetch and a gc. */
export function generateProject(box: Sandbox, name: string, project: Project) {
  const place = box.at(name);
  if (existsSync(place.file('done'))) return place;
  rmSync(place.path, { recursive: true, force: true });
  box.init(name);
  place.feed(Buffer.concat(Array.from(stream(project), (text) => Buffer.from(text))), 'fast-import', '--quiet');
  const names = place.lines('for-each-ref', '--format=%(refname:short)', 'refs/heads');
  const settings = [
    'remote.origin.url=https://example.com/app.git',
    'remote.origin.fetch=+refs/heads/*:refs/remotes/origin/*',
    ...names.flatMap((branch) => [`branch.${branch}.remote=origin`, `branch.${branch}.merge=refs/heads/${branch}`]),
  ];
  place.append('.git/config', configText(settings));
  place.git('repack', '-adfq');
  place.git('gc', '-q');
  place.write('done', '');
  return place;
}

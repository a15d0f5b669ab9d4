import { chmodSync, existsSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { read } from '../../src/cli/reading.ts';
import { Git } from '../../src/git/git.ts';
import { Inquirer } from '../../src/reader/inquirer.ts';
import type { Place, Sandbox } from './sandbox.ts';

/** Twenty lines that no other file has. */
export const text = (name: string) => Array.from({ length: 20 }, (_, line) => `${name} line ${line}\n`).join('');

export function commitAll(repo: Place, subject: string) {
  repo.git('add', '-A');
  repo.git('commit', '-q', '--allow-empty', '-m', subject);
}

/** A repository whose first commit on main holds these text files. */
export function project(box: Sandbox, files = ['a', 'b', 'src/c'], ...options: string[]) {
  const repo = box.init('repo', ...options);
  for (const file of files) repo.write(file, text(file));
  commitAll(repo, 'start');
  return repo;
}

export function setLine(repo: Place, file: string, line: number, change: (old: string) => string) {
  const lines = readFileSync(repo.file(file), 'utf8').split('\n');
  lines[line] = change(lines[line] ?? '');
  repo.write(file, lines.join('\n'));
}

/** Commits a change to one line. */
export function edit(repo: Place, file: string, line: number, words = `edit ${line}`) {
  setLine(repo, file, line, () => words);
  commitAll(repo, `${file}: ${words}`);
}

export const tipOf = (repo: Place, name = 'HEAD') => repo.git('rev-parse', name);

/** Takes a branch into main as a server would, leaving the branch as it is and main checked out. */
export function land(repo: Place, branch: string, how: string) {
  repo.git('switch', '-q', 'main');
  if (how === 'merge') repo.git('merge', '-q', '--no-ff', '--no-edit', branch);
  if (how === 'squash') {
    repo.git('merge', '-q', '--squash', branch);
    repo.git('commit', '-q', '-m', `Take ${branch}`);
  }
  if (how === 'rebase') {
    const picks = repo.lines('rev-list', '--reverse', '--no-merges', `main..${branch}`);
    // Another committer, so that the copies differ even within one second.
    repo.spawn('env', ['GIT_COMMITTER_NAME=Server', 'git', 'cherry-pick', '--keep-redundant-commits', ...picks]);
  }
  return tipOf(repo);
}

const CHANGES = {
  line: (repo, file, line, mark) => setLine(repo, file, line, () => mark),
  insert: (repo, file, line, mark) => setLine(repo, file, line, (old) => `${old}\n${mark}`),
  space: (repo, file, line) => setLine(repo, file, line, (old) => `${old} `),
  'carriage return': (repo, file, line) => setLine(repo, file, line, (old) => `${old}\r`),
  'last newline': (repo, file) => repo.write(file, repo.bytes(file).slice(0, -1)),
  binary: (repo, file, _line, mark) => repo.append(file, `\0${mark}`),
  mode: (repo, file) => chmodSync(repo.file(file), statSync(repo.file(file)).mode & 0o100 ? 0o644 : 0o755),
  rename: (repo, file, _line, mark) => repo.git('mv', file, `${file}-${mark}`),
  remove: (repo, file) => rmSync(repo.file(file)),
  add: (repo, file, _line, mark) => repo.write(`${file}.new`, text(mark)),
  empty: (repo, file, _line, mark) => repo.write(`${file}.${mark}`, ''),
  link: (repo, file, _line, mark) => symlinkSync(mark, repo.file(`${file}.link-${mark}`)),
  folder: (repo, file, _line, mark) => {
    rmSync(repo.file(file));
    repo.write(`${file}/inside`, text(mark));
  },
  submodule: (repo, file, _line, mark) => {
    repo.box.at(repo.path).spawn('mkdir', [`${file}.module`]);
    const oid = Buffer.from(mark).toString('hex').padEnd(40, '1');
    repo.git('update-index', '--add', '--cacheinfo', `160000,${oid},${file}.module`);
  },
} satisfies Record<string, (repo: Place, file: string, line: number, mark: string) => unknown>;

export const KINDS = Object.keys(CHANGES);

export const changes = (kinds = KINDS) =>
  fc.record({ kind: fc.constantFrom('line', 'line', 'line', ...kinds), file: fc.nat(11), line: fc.nat(7) });

/** Commits a change of some kind to one of the files that still exist; `mark` makes it unlike any other. */
export function change(repo: Place, files: string[], { kind, file, line }, mark: string) {
  const present = files.filter((name) => existsSync(repo.file(name)) && statSync(repo.file(name)).isFile());
  if (present.length > 0) CHANGES[kind](repo, present[file % present.length], line, mark);
  else repo.write(mark, mark);
  commitAll(repo, `${kind} ${mark}`);
}

/** Asks all the questions in one batch. */
export async function askAll(repo: Place, kind: 'merged' | 'conflicts', questions: string[][], withGit = true) {
  const git = new Git(repo.path, withGit ? repo.box.env : { ...repo.box.env, PATH: repo.box.root });
  const reading = await read(git, 20_000, () => {});
  const { knowledge } = reading.context;
  const ask = () => questions.map((args) => knowledge.ask(kind, ...args));
  const progress: number[] = [];
  ask();
  await new Inquirer(git, reading.context.repo).answer(knowledge, (done) => progress.push(done));
  for (const args of questions) if (knowledge.failure(kind, ...args)) throw new Error(knowledge.failure(kind, ...args));
  return { answers: ask(), processes: git.log.length, progress };
}

export async function merged(repo: Place, branch: string, withGit = true) {
  return (await askAll(repo, 'merged', [repo.lines('rev-parse', branch, 'main')], withGit)).answers[0];
}

export async function conflicts(repo: Place, how: string, ...names: string[]) {
  return (await askAll(repo, 'conflicts', [[how, ...repo.lines('rev-parse', ...names)]])).answers[0];
}

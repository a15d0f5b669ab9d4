import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { showJson } from '../../src/cli/json.ts';
import { read } from '../../src/cli/reading.ts';
import { Git } from '../../src/git/git.ts';
import { everyEndpoint, overviewOf } from '../../src/model/overview.ts';
import { previewOf } from '../../src/model/preview.ts';

export const PROGRAM = resolve(import.meta.dirname, '../../dist/refscope.cjs');

/** A temporary home with no system config, in which git reaches only files. */
export class Sandbox {
  root = realpathSync(mkdtempSync(join(tmpdir(), 'refscope-test-')));
  env: Record<string, string | undefined> = {
    PATH: process.env.PATH,
    HOME: this.root,
    TMPDIR: this.root,
    LANG: 'C.UTF-8',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CEILING_DIRECTORIES: dirname(this.root),
    GIT_ALLOW_PROTOCOL: 'file',
    GIT_AUTHOR_NAME: 'Test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'Test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
    GIT_EDITOR: 'true',
  };

  at(path: string) {
    return new Place(this, resolve(this.root, path));
  }

  init(path: string, ...options: string[]) {
    this.at('.').git('init', '-q', '--template=', '-b', 'main', ...options, path);
    return this.at(path);
  }

  /** A bare server with main and dev, a teammate's clone, and the user's clone. */
  team(...initOptions: string[]) {
    const server = this.init('server.git', '--bare', ...initOptions);
    const mate = this.init('mate', ...initOptions);
    mate.git('remote', 'add', 'origin', server.path);
    mate.commit('first');
    mate.commit('second');
    mate.git('branch', 'dev');
    mate.git('push', '-q', '-u', 'origin', 'main', 'dev');
    const work = this.clone(server, 'work');
    work.git('branch', 'dev', 'origin/dev');
    return { server, mate, work };
  }

  clone(from: Place, path: string, ...options: string[]) {
    const shallow = options.some((option) => /^--(depth|filter)/.test(option));
    this.at('.').git('clone', '-q', '--template=', ...options, shallow ? `file://${from.path}` : from.path, path);
    return this.at(path);
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A directory in a sandbox, usually a repository. */
export class Place {
  constructor(
    readonly box: Sandbox,
    readonly path: string,
  ) {}

  spawn(program: string, args: string[], input?: string | Buffer) {
    return spawnSync(program, args, { cwd: this.path, env: this.box.env, encoding: 'utf8', input, maxBuffer: 2 ** 30 });
  }

  tryGit(...args: string[]) {
    return this.spawn('git', args);
  }

  git(...args: string[]) {
    return this.feed(undefined, ...args);
  }

  feed(input: string | Buffer | undefined, ...args: string[]) {
    const { status, stdout, stderr } = this.spawn('git', args, input);
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`);
    return stdout.trimEnd();
  }

  lines(...args: string[]) {
    return this.git(...args)
      .split('\n')
      .filter(Boolean);
  }

  /** Adds config values, each written `key=value`. */
  set(...settings: string[]) {
    for (const setting of settings) this.git('config', '--add', ...setting.split(/=(.*)/s, 2));
  }

  commit(subject: string) {
    this.write(subject.replace(/\W/g, '_'), subject);
    this.git('add', '.');
    this.git('commit', '-q', '-m', subject);
    return this.git('rev-parse', 'HEAD');
  }

  file(path: string) {
    return resolve(this.path, path);
  }

  write(path: string, content: string | Buffer, mode?: number) {
    mkdirSync(dirname(this.file(path)), { recursive: true });
    writeFileSync(this.file(path), content, { mode });
    return this.file(path);
  }

  append(path: string, content: string | Buffer) {
    appendFileSync(this.file(path), content);
  }

  bytes(path = '.git/config') {
    return readFileSync(this.file(path), 'latin1');
  }

  refs() {
    return Object.fromEntries(
      this.lines('for-each-ref', '--format=%(refname) %(objectname)%(symref)').map((line) => line.split(' ')),
    );
  }

  /** The true set differences, from full listings: git's own counts trust commit dates. */
  trueCounts(ours: string, theirs: string) {
    const [left, right] = [ours, theirs].map((tip) => new Set(this.lines('rev-list', tip, '--')));
    const only = (these: Set<string>, those: Set<string>) => [...these].filter((oid) => !those.has(oid)).length;
    return { ahead: only(left, right), behind: only(right, left) };
  }

  /** The built program. */
  refscope(...args: string[]) {
    return this.spawn(process.execPath, [PROGRAM, ...args]);
  }

  /** The built program's `--json` document, with its exit status. */
  json(...args: string[]) {
    const { stdout, stderr, status } = this.refscope(...args, '--json');
    if (!stdout) throw new Error(stderr);
    return { ...JSON.parse(stdout), status };
  }

  /** Every file below here, with its content and the time it was last written. */
  snapshot() {
    const files = readdirSync(this.path, { recursive: true, encoding: 'utf8' }).filter((name) =>
      statSync(this.file(name), { throwIfNoEntry: false })?.isFile(),
    );
    return Object.fromEntries(files.map((name) => [name, `${statSync(this.file(name)).mtimeMs} ${this.bytes(name)}`]));
  }

  open(warn = (_message: string) => {}) {
    return read(new Git(this.path, this.box.env), 20_000, warn);
  }

  /** The document of `show --json`, made in this process. */
  async show({ check = false } = {}) {
    const reading = await this.open();
    const { context } = reading;
    if (check) await reading.check(everyEndpoint(context));
    const overview = await reading.settle(() => overviewOf(context));
    const shown = JSON.parse(JSON.stringify(showJson(context.repo, overview, check)));
    const named = (list: { name: string }[]) => (name: string) => list.find((item) => item.name === name);
    return { ...shown, branch: named(shown.branches), remote: named(shown.remotes) };
  }

  async preview(command: 'fetch' | 'pull' | 'push', words: string[], { check = true } = {}) {
    const reading = await this.open();
    const compute = () => previewOf(reading.context, command, words);
    if (check)
      await reading.check(
        compute()
          .places.filter(({ basis }) => basis !== 'live')
          .map(({ endpoint }) => endpoint),
      );
    return reading.settle(compute);
  }
}

export async function inSandbox<T>(work: (box: Sandbox) => T | Promise<T>) {
  const box = new Sandbox();
  try {
    return await work(box);
  } finally {
    box.remove();
  }
}

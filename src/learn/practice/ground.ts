import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Git, outputOf } from '../../git/git.ts';
import type { Environment } from '../../model/config/environment.ts';
import { blocksPushes } from '../../model/url.ts';
import type { Actor, Exchange, Happening, Observation } from '../lessons/lesson.ts';

const GLOBAL_CONFIG = `[user]
	name = Practice
	email = practice@example.com
[init]
	defaultBranch = main
[maintenance]
	auto = false
`;

/** Throw-away repositories in a temporary home. Nothing of the user's applies there, and git can reach only files. */
export class PracticeGround {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'refscope-demo-')));
  private readonly env: Environment;
  /** By commit id, so that a commit keeps its label from one look to the next. */
  private readonly labels = new Map<string, string>();

  constructor(outside: Environment) {
    const inherited = Object.entries(outside).filter(
      ([name]) => name === 'GIT_EXEC_PATH' || !/^(GIT_|XDG_CONFIG_HOME$|PWD$)/.test(name),
    );
    this.env = {
      ...Object.fromEntries(inherited),
      HOME: this.root,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_ALLOW_PROTOCOL: 'file',
      GIT_CEILING_DIRECTORIES: this.root,
    };
    process.on('exit', this.remove);
    writeFileSync(join(this.root, '.gitconfig'), GLOBAL_CONFIG);
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  };

  git(actor: Actor): Git {
    const directory = join(this.root, actor);
    mkdirSync(directory, { recursive: true });
    return new Git(directory, this.env);
  }

  async stage(happenings: readonly Happening[]): Promise<void> {
    for (const happening of happenings) {
      const git = this.git(happening.in);
      const run = async (...args: readonly string[]): Promise<string> => outputOf(await git.run(args));
      if ('git' in happening) await run(...happening.git);
      else if ('write' in happening) {
        mkdirSync(dirname(join(git.cwd, happening.write)), { recursive: true });
        writeFileSync(join(git.cwd, happening.write), happening.text);
      } else {
        // A file for each commit, so that no two conflict.
        appendFileSync(join(git.cwd, `${happening.commit.replace(/\W+/g, '-')}.txt`), `${happening.commit}\n`);
        await run('add', '.');
        await run('commit', '-m', happening.commit);
      }
    }
  }

  /** Runs what the learner typed, in their clone. */
  async type(args: readonly string[]): Promise<Pick<Exchange, 'ok' | 'output'>> {
    const git = this.git('app');
    const urls = [...outputOf(await git.look(['remote', '-v'])).matchAll(/\t(.*) \(\w+\)$/gm)].map(
      ([, url = '']) => url,
    );
    const outside = urls.find((url) => !/^\.\.\/[\w-]+\.git$/.test(url) && !blocksPushes(url));
    if (outside && ['fetch', 'pull', 'push'].includes(args[0] ?? ''))
      return { ok: null, output: `${outside} is none of the practice repositories, so that is not run.` };
    let output = '';
    const take = (text: string | Buffer): void => {
      output += text;
    };
    const { status } = await git.run(args, { env: { GIT_EDITOR: ':' }, onOutput: take, onMessage: take });
    return { ok: status === 0, output };
  }

  private labelOf(oid: string, subject: string): string {
    let label = this.labels.get(oid);
    if (label !== undefined) return label;
    label = /^.'*/.exec(subject)?.[0] ?? '?';
    while ([...this.labels.values()].includes(label)) label += "'";
    this.labels.set(oid, label);
    return label;
  }

  async observe(): Promise<Observation> {
    const [chains, reach] = [new Map<string, string[]>(), new Map<string, string[]>()];
    const look = async (actor: Actor): Promise<void> => {
      const git = this.git(actor);
      const [log, refs] = await Promise.all([
        git.look(['log', '--all', '--format=%H,%P,%s']),
        git.look(['for-each-ref', '--format=%(refname) %(objectname)']),
      ]);
      const commits = new Map(
        Array.from(outputOf(log).matchAll(/^(\w+),([\w ]*),(.*)/gm), ([, oid = '', parents = '', subject = '']) => [
          oid,
          { parents: parents.split(' '), label: this.labelOf(oid, subject) },
        ]),
      );
      /** Newest first. */
      const labelsFrom = (tip: string, parents: number): string[] => {
        const oids = new Set([tip]);
        for (const oid of oids)
          for (const parent of commits.get(oid)?.parents.slice(0, parents) ?? []) oids.add(parent);
        return [...oids].flatMap((oid) => commits.get(oid)?.label ?? []);
      };
      for (const [, name, oid = ''] of outputOf(refs).matchAll(/^(\S+) (\w+)$/gm)) {
        chains.set(`${actor} ${name}`, labelsFrom(oid, 1).reverse());
        reach.set(`${actor} ${name}`, labelsFrom(oid, Number.POSITIVE_INFINITY));
      }
    };
    await Promise.all((['app', 'team.git', 'fork.git'] as const).map(look));
    return { chains, reach };
  }
}

import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Git, outputOf } from '../../git/git.ts';
import type { Environment } from '../../model/config/environment.ts';
import type { Actor, Happening, Observation } from '../lessons/lesson.ts';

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

  async observe(): Promise<Observation> {
    const chains = new Map<string, string[]>();
    const look = async (actor: Actor): Promise<void> => {
      const git = this.git(actor);
      const [log, refs] = await Promise.all([
        git.look(['log', '--all', '--format=%H,%P,%s']),
        git.look(['for-each-ref', '--format=%(refname) %(objectname)']),
      ]);
      const commits = new Map(
        [...outputOf(log).matchAll(/^(\w+),(\w*)[\w ]*,(.)/gm)].map(([, oid, parent, letter = '']) => [
          oid,
          { parent, letter },
        ]),
      );
      for (const [, name, oid] of outputOf(refs).matchAll(/^(\S+) (\w+)$/gm)) {
        const chain: string[] = [];
        for (let commit = commits.get(oid); commit; commit = commits.get(commit.parent)) chain.unshift(commit.letter);
        chains.set(`${actor} ${name}`, chain);
      }
    };
    await Promise.all((['app', 'team.git', 'fork.git'] as const).map(look));
    return { chains };
  }
}

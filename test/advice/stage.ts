import { expect } from 'vitest';
import { NEXT_ROWS, nextLines } from '../../src/advice/way-text.ts';
import { textOf } from '../../src/text/span.ts';
import { actingAs, adviceFor, follow, type } from '../support/advice.ts';
import { inSandbox, type Place, type Sandbox } from '../support/sandbox.ts';

export class Stage {
  server: Place;
  ann: Place;
  me: Place;

  /** A server whose main has one commit, Ann's clone of it, and the user's. */
  constructor(readonly box: Sandbox) {
    this.server = box.init('server.git', '--bare');
    this.ann = actingAs(box.init('ann'), 'Ann');
    this.ann.git('remote', 'add', 'origin', this.server.path);
    this.ann.commit('start');
    this.ann.git('push', '-u', 'origin', 'main');
    this.me = this.clone('me');
  }

  clone(path: string, ...options: string[]) {
    return actingAs(actingAs(this.box.at('.'), 'Me').box.clone(this.server, path, ...options), 'Me');
  }

  /** The user's pushed branch `topic`, with these commits. */
  topic(...subjects: string[]) {
    this.me.git('switch', '-c', 'topic');
    for (const subject of subjects) this.me.commit(subject);
    this.me.git('push', '-u', 'origin', 'topic');
  }

  annPushes(branch: string, ...subjects: string[]) {
    this.annOn(branch);
    for (const subject of subjects) this.ann.commit(subject);
    this.ann.git('push', 'origin', branch);
  }

  annOn(branch: string) {
    this.ann.git('fetch');
    if (this.ann.tryGit('switch', '-C', branch, `origin/${branch}`).status !== 0)
      this.ann.git('switch', '-C', branch, 'origin/main');
  }

  /** Ann amends her commit on topic, where you have commits before and after a merge of main. The last two share a file. */
  amendedUnderMerge(annWrites: string) {
    this.annPushes('topic', 'hers');
    this.annPushes('main', 'meanwhile');
    this.me.git('fetch');
    this.me.git('switch', 'topic');
    this.me.commit('below');
    this.me.git('merge', '--no-edit', 'origin/main');
    this.me.commit('a b');
    this.me.commit('a-b');
    this.annOn('topic');
    this.amend(this.ann, annWrites);
    this.ann.git('push', '--force', 'origin', 'topic');
    this.me.git('fetch');
  }

  amend(who = this.me, file = 'amendment') {
    who.write(file, file);
    who.git('add', file);
    who.git('commit', '--amend', '--no-edit');
  }

  /** Ann merges topic into main. */
  merge(how: 'merge' | 'rebase' | 'squash', { deleting = true } = {}) {
    const { ann } = this;
    this.annPushes('main', 'meanwhile');
    if (how === 'rebase') ann.git('cherry-pick', 'main..origin/topic');
    else ann.git('merge', how === 'merge' ? '--no-ff' : '--squash', 'origin/topic');
    if (how === 'squash') ann.git('commit', '-m', 'squashed');
    ann.git('push', 'origin', 'main', ...(deleting ? [':topic'] : []));
  }

  subjects = (branch: string, place = this.server) => place.lines('log', '--no-merges', '--format=%s', branch).sort();
  files = (branch: string, place = this.server) => place.lines('ls-tree', '--name-only', branch);
  branches = (place = this.server) => place.lines('for-each-ref', '--format=%(refname:short)', 'refs/heads');

  /** Checks the situation and its first way, follows first ways to the end, and checks that pull and push then work. */
  async leads(
    code: string,
    commands: (string | RegExp)[] | null,
    { branch = null as string | null, check = false, works = true } = {},
  ) {
    const rounds = await follow(this.me, branch, { check });
    const [first] = rounds;
    expect(first.code).toBe(code);
    if (commands)
      expect(first.commands).toEqual(
        commands.map((text) => (typeof text === 'string' ? text : expect.stringMatching(text))),
      );
    expect(first.summary.length).toBeLessThanOrEqual(79);
    expect(first.label.length).toBeLessThanOrEqual(18);
    // The first screen, at 60 and at 80 columns, shows the first command whole.
    const { repo } = first;
    for (const width of first.commands.length > 0 ? [58, 78] : []) {
      const shown = nextLines(repo, first.ways[0], width, NEXT_ROWS).map(textOf).join('').replaceAll(' ', '');
      expect(shown).toContain(first.commands[0].replaceAll(' ', ''));
    }
    if (works) {
      const { pull, push } = branch === null ? rounds[rounds.length - 1] : await adviceFor(this.me);
      expect([pull.ok, push.ok]).toEqual([true, true]);
      const { ok, said } = type(this.me, ['git pull', 'git push']);
      expect(ok, said).toBe(true);
      expect(said).toContain('Everything up-to-date');
    }
    return first;
  }
}

export const staged = (story: (stage: Stage) => Promise<unknown>) => () =>
  inSandbox(async (box) => void (await story(new Stage(box))));

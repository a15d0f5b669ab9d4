/* The store's ports, wired to the real disk and the real git. */

import { applyPlan } from '../edit/apply.ts';
import { runPreview } from '../edit/run-preview.ts';
import { runSteps } from '../edit/run-steps.ts';
import { applyTidy } from '../edit/tidy.ts';
import { finish, forget, prospectOf, readJournal, undo } from '../edit/undo.ts';
import { openInBrowser } from '../git/browser.ts';
import type { Git } from '../git/git.ts';
import { listRemote } from '../git/list-remote.ts';
import { tryWriting } from '../git/try-writing.ts';
import { PracticeGround } from '../learn/practice/ground.ts';
import { CLASSROOM, TOUR } from '../learn/practice/stories.ts';
import type { Environment } from '../model/config/environment.ts';
import { Inquirer } from '../reader/inquirer.ts';
import { readRepository } from '../reader/repository.ts';
import { strandedBy } from '../reader/stranded.ts';
import { watchRepository } from '../reader/watch.ts';
import type { Practice, Workspace } from '../store/ports.ts';

export function workspaceOn(git: Git, timeoutMs: number): Workspace {
  return {
    async read() {
      const repo = await readRepository(git);
      return { repo, answerer: new Inquirer(git, repo), journal: readJournal(repo.location.commonDir) };
    },
    list: (endpoint, attempt) => listRemote(git, endpoint, { ...attempt, timeoutMs }),
    tryWriting: (endpoint, attempt, read) => tryWriting(git, endpoint, { ...attempt, timeoutMs }, read),
    // A hook may be silent for long, so a run has no time limit. Esc cancels it.
    run: (execution, attempt) => runPreview(git, execution, attempt),
    runSteps: (errand, attempt) => runSteps(git, errand, attempt),
    stranded: async (repo, changes) => (changes.length > 0 ? strandedBy(git, repo, changes) : 0),
    apply: (plan) => applyPlan(git, plan),
    tidy: (moves) => applyTidy(git, moves),
    browse: (address) => openInBrowser(address, git.env),
    prospect: prospectOf,
    undo: (entry) => undo(git, entry),
    finish: (entry) => finish(git, entry),
    forget,
    watch: watchRepository,
    log: git.log,
  };
}

export async function openPractice(
  story: 'tour' | 'classroom',
  env: Environment,
  timeoutMs: number,
): Promise<Practice> {
  const ground = new PracticeGround(env);
  await ground.stage(story === 'tour' ? TOUR : CLASSROOM);
  return {
    workspace: workspaceOn(ground.git('app'), timeoutMs),
    stage: (happenings) => ground.stage(happenings),
    type: (args) => ground.type(args),
    observe: () => ground.observe(),
    remove: ground.remove,
  };
}

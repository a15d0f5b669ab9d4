/* The repositories in the pictures. Nothing reaches their example URLs. */
import type { Place, Sandbox } from '../support/sandbox.ts';

/** A fork workflow with a branch in each state. */
export function forkWorkflow(box: Sandbox) {
  const { server, mate } = box.team();
  mate.git('push', '-q', 'origin', 'main:docs', 'main:old-fix', 'main:release/2.1');
  const fork = box.clone(server, 'fork.git', '--bare');
  fork.git('branch', '-D', 'old-fix');
  const app = box.clone(server, 'src/app');
  app.git('remote', 'add', '-f', 'fork', fork.path);
  app.git('remote', 'add', '--mirror=push', 'backup', 'ssh://backup.example.org/~me/app.git');
  app.set('remote.pushDefault=fork', 'push.default=current', 'remote.origin.fetch=^refs/heads/wip/*');
  for (const name of ['dev', 'docs', 'old-fix']) app.git('branch', name, `origin/${name}`);
  app.git('checkout', '-q', '-b', 'login-form', 'origin/main');
  app.commit('Add a login form');
  app.git('push', '-q');
  app.commit('Check the password');
  mate.commit('Fix a crash at start-up');
  mate.git('checkout', '-q', 'dev');
  for (const subject of ['Index the titles', 'Rank the results', 'Cache the index']) mate.commit(subject);
  mate.git('push', '-q', 'origin', 'main', 'dev', ':old-fix');
  mate.git('push', '-q', fork.path, 'dev');
  app.git('fetch', '-q', '--prune', '--multiple', 'fork', 'origin');
  app.git('remote', 'set-url', 'origin', 'https://example.com/team/app.git');
  app.git('remote', 'set-url', 'fork', 'git@example.com:me/app.git');
  return app;
}

/** What the teammate commits meanwhile is theirs. */
function asTeammate({ env }: Sandbox, work: () => void) {
  const own = { ...env };
  for (const role of ['AUTHOR', 'COMMITTER'])
    Object.assign(env, { [`GIT_${role}_NAME`]: 'Teammate', [`GIT_${role}_EMAIL`]: 'teammate@example.com' });
  work();
  Object.assign(env, own);
}

/** A teammate rebased and force-pushed the branch that you had added a commit to. */
export function forcePushed(box: Sandbox) {
  const { mate, work } = box.team();
  asTeammate(box, () => {
    mate.git('switch', '-qc', 'search');
    for (const subject of ['Index the titles', 'Rank the results']) mate.commit(subject);
    mate.git('push', '-qu', 'origin', 'search');
  });
  work.git('fetch', '-q');
  work.git('switch', '-q', 'search');
  work.commit('Highlight the matches');
  asTeammate(box, () => {
    mate.git('switch', '-q', 'main');
    mate.commit('Fix a crash at start-up');
    mate.git('rebase', '-q', 'main', 'search');
    mate.git('push', '-qf', 'origin', 'main', 'search');
  });
  work.git('remote', 'set-url', 'origin', '../server.git');
  work.git('fetch', '-q');
  return work;
}

/** Branches that were merged in each style, one that went on afterwards, and one that was given up. */
export function untidy(box: Sandbox) {
  const { mate, work } = box.team();
  const names = ['dark-mode', 'fix-crash', 'login-form', 'search', 'spike'];
  for (const name of names) {
    work.git('switch', '-qc', name, 'main');
    for (const verb of ['Start', 'Finish']) work.commit(`${verb} ${name}`);
    work.git('push', '-qu', 'origin', name);
  }
  mate.git('fetch', '-q');
  mate.commit('Update the manual');
  mate.git('merge', '-q', '--no-edit', 'origin/dark-mode');
  mate.git('cherry-pick', 'main..origin/fix-crash');
  for (const name of ['login-form', 'search']) {
    mate.git('merge', '-q', '--squash', `origin/${name}`);
    mate.git('commit', '-qm', `Add ${name}`);
  }
  mate.git('push', '-q', 'origin', 'main', ...names.map((name) => `:${name}`));
  work.git('switch', '-q', 'search');
  work.commit('Cache the index');
  work.git('switch', '-q', 'main');
  work.git('fetch', '-q', '--prune');
  return work;
}

const UNSAVED: Record<string, (clone: Place) => unknown> = {
  api: (clone) => ['Add paging', 'Test paging'].map((subject) => clone.commit(subject)),
  app: (clone) => clone.write('first', 'changed'),
  blog: (clone) => clone.write('draft.md', ''),
  docs: () => {},
  infra: (clone) => clone.git('reset', '-q', '--hard', 'HEAD~'),
  site: (clone) => [clone.write('first', 'changed'), clone.git('stash', '-q')],
  tools: () => {},
};

/** A folder of clones, each with another kind of unsaved work, or none. */
export function clones(box: Sandbox) {
  const { server } = box.team();
  for (const [name, leave] of Object.entries(UNSAVED)) {
    const clone = box.clone(server, `src/${name}`);
    clone.git('fetch', '-q');
    leave(clone);
    clone.git('remote', 'set-url', 'origin', `git@example.com:team/${name}.git`);
  }
  return box.at('src');
}

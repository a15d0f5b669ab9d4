import { expect } from 'vitest';
import { resolveSubmoduleUrl } from '../../src/advice/doctor/submodules.ts';
import { test } from '../support/fixtures.ts';
import { COMMIT, folderOfClones } from './folder.ts';

const WITH_SUBMODULE = 'git submodule -q add ../app.git lib; git commit -qm lib';

test('a relative URL is resolved as git submodule init does it', ({ box }) => {
  const app = folderOfClones(box).clone('app', WITH_SUBMODULE);
  for (const around of ['https://host/a/b.git', 'https://host/a/b/', 'git@host:a/b', 'ssh://host:22/a/b', '/srv/a/b']) {
    for (const url of ['../lib.git', '../../c/lib', './lib', './../lib/', 'https://other/lib']) {
      const script = `git remote set-url origin ${around}; git config -f .gitmodules submodule.lib.url ${url}; git config --unset submodule.lib.url; git submodule -q init; git config submodule.lib.url`;
      expect(resolveSubmoduleUrl(url, around), `${url} from ${around}`).toBe(
        app.spawn('sh', ['-c', script]).stdout.trim(),
      );
    }
  }
});

test.for([
  ['.gitmodules has changed', 'git config -f .gitmodules submodule.lib.url ../moved.git'],
  ['the URL around it has changed', 'git remote set-url origin /elsewhere/app.git'],
  ['its own remote has changed', 'git -C lib remote set-url origin /elsewhere/lib.git'],
])('the doctor finds a submodule where %s, and its fix cures that from any folder', ([, script], { box }) => {
  const { clone, sh } = folderOfClones(box);
  const app = clone('app', `${WITH_SUBMODULE}; mkdir docs`);
  const found = () => app.json('doctor').findings.filter(({ code }) => code === 'submodule-url');
  expect(found()).toEqual([]);
  sh(app, script);
  const [{ fix }] = found();
  sh(box.at('src/app/docs'), fix.join('\n'));
  expect(found()).toEqual([]);
  expect(app.git('-C', 'lib', 'remote', 'get-url', 'origin')).toBe(app.git('config', 'submodule.lib.url'));
});

test("a push preview warns just where git's own check would refuse", ({ box }) => {
  const { clone, sh } = folderOfClones(box);
  const app = clone('app', WITH_SUBMODULE);
  const steps = [':', `(cd lib; ${COMMIT}); git commit -qam bump`, 'git -C lib push -q origin HEAD:refs/heads/lib'];
  const verdicts = steps.map((script) => {
    sh(app, script);
    const warns = app.json('preview', 'push').verdict.includes('is on no remote');
    expect(warns).toBe(app.tryGit('push', '--dry-run', '--recurse-submodules=check').status !== 0);
    return warns;
  });
  expect(verdicts).toEqual([false, true, false]);
});

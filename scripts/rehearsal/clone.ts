import fs from 'node:fs';
import { join } from 'node:path';
import git from 'isomorphic-git';

const CONFIG = `[remote "origin"]
url = https://example.com/app.git
fetch = +refs/heads/*:refs/remotes/origin/*
[branch "main"]
remote = origin
merge = refs/heads/main
`;

/** A packed clone with a commit to push, and a second branch. It is made without git, which a build must not need. */
export async function makeClone(dir: string): Promise<void> {
  const author = { name: 'refscope', email: 'refscope@example.com' };
  const commit = (message: string): Promise<string> => git.commit({ fs, dir, author, message });
  await git.init({ fs, dir, defaultBranch: 'main' });
  const oids = [await commit('Start'), await commit('Go on')];
  const { filename } = await git.packObjects({ fs, dir, oids, write: true });
  await git.indexPack({ fs, dir, filepath: `.git/objects/pack/${filename}` });
  for (const oid of oids) fs.rmSync(join(dir, '.git/objects', oid.slice(0, 2), oid.slice(2)));
  await commit('Go further');
  fs.writeFileSync(join(dir, '.git/packed-refs'), `${oids[0]} refs/heads/topic\n${oids[1]} refs/remotes/origin/main\n`);
  fs.appendFileSync(join(dir, '.git/config'), CONFIG);
}

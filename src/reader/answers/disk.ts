import { resolve } from 'node:path';
import { workTreeChanges } from '../../git/plumbing.ts';
import type { DiskAnswers } from '../../model/questions/disk.ts';
import { statOf } from '../files.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

export function diskAnswers({ git, repo }: Sources): Batches<DiskAnswers> {
  return {
    workTree: oneByOne(() => workTreeChanges(git, repo.config)),
    pathExists: oneByOne(async (url) => {
      const path = resolve(repo.location.workTree ?? git.cwd, repo.configSources.expandHome(url) ?? url);
      return [path, `${path}.git`].some(statOf);
    }),
  };
}

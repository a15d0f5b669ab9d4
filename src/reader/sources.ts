import type { Git } from '../git/git.ts';
import type { Repository } from '../model/repository.ts';
import type { Sources } from './answers/batch.ts';
import type { Folders } from './folder.ts';
import { History } from './history/history.ts';
import { openObjects } from './objects.ts';
import type { Compare } from './scan/compare.ts';

export function openSources(git: Git, repo: Repository, folders: Folders, compare?: Compare): Sources {
  const objects = openObjects(git, repo);
  return { git, repo, objects, history: new History(repo, objects), folders, compare };
}

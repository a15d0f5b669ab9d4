import type { AccessAnswers } from '../../model/questions/access.ts';
import { type Batches, oneByOne, type Sources } from './batch.ts';

/** Loaded on first use, since most readings ask none of these. */
export function accessAnswers({ git, repo }: Sources): Batches<AccessAnswers> {
  return {
    sshRoute: oneByOne(async (destination, port, checked) =>
      (await import('../ssh-route.ts')).readSshRoute(git, repo, destination, port, checked !== ''),
    ),
    httpRoute: oneByOne(async (url, remote) =>
      (await import('../../model/access/http.ts')).resolveHttpRoute(repo.config, git.env, url, remote),
    ),
  };
}

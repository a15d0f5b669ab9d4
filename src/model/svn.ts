import type { Repository } from './repository.ts';

/** git-svn keeps its own refs under refs/remotes, often in a remote's folder. No remote has them, yet they are not stale. */
export function ownedBySvn({ config }: Repository, ref: string): boolean {
  const mappings = config
    .subsections('svn-remote')
    .flatMap((name) => ['fetch', 'branches', 'tags'].flatMap((key) => config.raw(`svn-remote.${name}.${key}`)));
  return mappings.some(({ value }) => {
    const [prefix = '', ...afterStars] = value.slice(value.lastIndexOf(':') + 1).split('*');
    return afterStars.length > 0 ? ref.startsWith(prefix) : ref === prefix;
  });
}

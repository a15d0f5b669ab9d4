import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Repository } from '../model/repository.ts';
import { listDirectory, realPath } from './files.ts';

/** git changes several files for one command; this lets it finish. */
const QUIET_MS = 80;
/** Watches are a scarce kernel resource. Shallow folders come first, and a fetch always touches FETCH_HEAD. */
const MAX_REF_FOLDERS = 1000;
const STATE_FILES = [
  'HEAD',
  'FETCH_HEAD',
  'MERGE_HEAD',
  'index',
  'packed-refs',
  'shallow',
  'remotes',
  'branches',
  'worktrees',
];

function refFolders(commonDir: string): string[] {
  const folders = [join(commonDir, 'refs')];
  for (const folder of folders) {
    for (const entry of listDirectory(folder))
      if (entry.isDirectory() && folders.length < MAX_REF_FOLDERS) folders.push(join(folder, entry.name));
  }
  return [...folders, ...['remotes', 'branches', 'reftable'].map((name) => join(commonDir, name))];
}

/** Calls back when something that the repository was read from changes. The kernel tells; nothing polls. */
export function watchRepository({ location, config }: Repository, changed: () => void): () => void {
  /** For each folder, the names in it that matter; null for all. */
  const interests = new Map<string, Set<string> | null>(refFolders(location.commonDir).map((folder) => [folder, null]));
  const stateFiles = [location.gitDir, location.commonDir].flatMap((folder) =>
    STATE_FILES.map((name) => join(folder, name)),
  );
  for (const path of [...stateFiles, ...[...config.files.keys()].flatMap((file) => [file, realPath(file)])]) {
    if (!interests.has(dirname(path))) interests.set(dirname(path), new Set());
    interests.get(dirname(path))?.add(basename(path));
  }
  let timer: NodeJS.Timeout | undefined;
  const watchers = [...interests].flatMap(([folder, names]): FSWatcher[] => {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => {
        if (name && (names ? !names.has(name) : name.endsWith('.lock'))) return;
        clearTimeout(timer);
        timer = setTimeout(changed, QUIET_MS);
      });
      return [watcher.on('error', () => watcher.close())];
    } catch {
      // The folder does not exist, or watches have run out. R still reloads.
      return [];
    }
  });
  // Not at once: a change made during the reading that replaces this watch must still be heard.
  return () =>
    setTimeout(() => {
      for (const watcher of watchers) watcher.close();
    }, QUIET_MS).unref();
}

import { trimmed } from './bytes.ts';
import type { Setting } from './config/config.ts';
import { HEADS } from './refname.ts';
import type { LegacyFile, Repository } from './repository.ts';
import { has } from './version.ts';

/** What a file in `remotes/` or `branches/` defines. */
export interface LegacyRemote {
  kind: LegacyFile['kind'];
  path: string;
  urls: Setting[];
  fetch: Setting[];
  push: Setting[];
}

function define(file: LegacyFile, defaultBranch: string): LegacyRemote {
  const at = (value: string, line: number): Setting => ({ value, origin: { file: file.path, line }, scope: 'local' });
  const lines = file.text.split('\n');
  const { kind, path } = file;
  if (kind === 'remotes-file') {
    const labelled = (label: string): Setting[] =>
      lines.flatMap((line, index) =>
        line.startsWith(label) ? [at(trimmed(line.slice(label.length)), index + 1)] : [],
      );
    return { kind, path, urls: labelled('URL:'), fetch: labelled('Pull:'), push: labelled('Push:') };
  }
  const first = trimmed(lines[0] ?? '');
  const [, url = '', branch = defaultBranch] = /^([^#]*)(?:#(.*))?$/s.exec(first) ?? [];
  return {
    kind,
    path,
    urls: first ? [at(url, 1)] : [],
    fetch: [at(`${HEADS}${branch}:${HEADS}${file.name}`, 1)],
    push: [at(`HEAD:${HEADS}${branch}`, 1)],
  };
}

/** The file that gives this name a URL; `remotes/` wins over `branches/`. */
export function readLegacyFile(repo: Repository, name: string): LegacyRemote | null {
  if (has(repo.version, 'legacyRemotesDropped')) return null;
  const defaultBranch = repo.config.last('init.defaultbranch')?.value ?? 'master';
  const defined = repo.legacyFiles
    .filter((file) => file.name === name)
    .map((file) => define(file, defaultBranch))
    .filter(({ urls }) => urls.length > 0);
  return defined.find(({ kind }) => kind === 'remotes-file') ?? defined[0] ?? null;
}

import type { Bytes } from '../bytes.ts';
import { gitPath, PLATFORM, type Platform, pathsOn } from '../platform.ts';
import { Problem } from '../problem.ts';
import { type GitVersion, has } from '../version.ts';
import { badValue, Config, type Entry, type Scope, splitKey } from './config.ts';
import { type ConfigFile, parseConfig } from './parse.ts';
import { wildmatch } from './wildmatch.ts';

const MAX_INCLUDE_DEPTH = 10;
export const MAX_CONFIG_BYTES = 16 * 1024 * 1024;
/** Includes that fan out multiply, even within the depth limit. */
const MAX_ENTRIES = 2_000_000;

/** All that decides the config. The functions are handed in, so an edit can be tried on files that are not written. */
export interface ConfigSources {
  files: readonly { scope: Scope; path: string }[];
  commandEntries: readonly Entry[];
  version: GitVersion;
  /** The git directory with links resolved, and as the shell names it. Empty outside a repository. */
  gitDirs: readonly string[];
  workTree: string | null;
  branch: string | null;
  read(path: string): Bytes | null;
  realPath(path: string): string;
  /** Expands a leading `~` or `~user`; null if there is no such home. */
  expandHome(path: string): string | null;
}

const HASCONFIG = 'hasconfig:remote.*.url:';
const isRemoteUrl = (entry: Entry): boolean => /^remote\..*\.url$/s.test(entry.key);
const withinDirectory = (pattern: string): string => (pattern.endsWith('/') ? `${pattern}**` : pattern);

/** One file's own entries, with no includes followed. */
export function entriesOf({ path, assignments }: ConfigFile, scope: Scope): Entry[] {
  return assignments.map((assignment) => {
    const { key, value, line } = assignment;
    return { key, value: value ?? '', bare: value === null, origin: { file: path, line }, scope, assignment };
  });
}

class Resolver {
  readonly files = new Map<string, ConfigFile | null>();
  private remoteUrls: string[] | undefined;

  constructor(
    private readonly sources: ConfigSources,
    private readonly platform: Platform,
  ) {}

  /** With `scouting`, every hasconfig condition holds: that pass collects the URLs they are tested against. */
  entries(scouting: boolean): Entry[] {
    const found: Entry[] = [];
    const add = (entry: Entry, depth: number, conditional: boolean): void => {
      if (scouting && conditional && isRemoteUrl(entry)) {
        const cause = "A remote's url is set in a conditionally included file, which git forbids beside hasconfig.";
        throw new Problem('config', cause, 'Move the url to a file that is always read.', entry.origin);
      }
      if (found.push(entry) > MAX_ENTRIES) {
        const cause = `The config has more than ${MAX_ENTRIES} entries.`;
        throw new Problem('config', cause, 'Look for a file that is included many times.', entry.origin);
      }
      const path = this.includedBy(entry, scouting);
      if (path === null || !this.parse(path)) return;
      if (depth >= MAX_INCLUDE_DEPTH) {
        const cause = `Includes go more than ${MAX_INCLUDE_DEPTH} deep, at ${path}. This is usually an include loop.`;
        throw new Problem('config', cause, 'Remove the include that leads back to an earlier file.', entry.origin);
      }
      addFile(path, entry.scope, depth + 1, conditional || entry.key !== 'include.path');
    };
    const addFile = (path: string, scope: Scope, depth: number, conditional: boolean): void => {
      const file = this.parse(path);
      for (const entry of file ? entriesOf(file, scope) : []) add(entry, depth, conditional);
    };
    for (const { path, scope } of this.sources.files) addFile(path, scope, 0, false);
    for (const entry of this.sources.commandEntries) add(entry, 0, false);
    return found;
  }

  private parse(path: string): ConfigFile | null {
    if (!this.files.has(path)) {
      const bytes = this.sources.read(path);
      this.files.set(path, bytes === null ? null : parseConfig(path, bytes, this.sources.version));
    }
    return this.files.get(path) ?? null;
  }

  private includedBy(entry: Entry, scouting: boolean): string | null {
    if (!entry.key.startsWith('include')) return null;
    if (entry.key !== 'include.path') {
      const { section, subsection, name } = splitKey(entry.key);
      if (section !== 'includeif' || subsection === null) return null;
      if (!this.holds(subsection, entry, scouting) || name !== 'path') return null;
    }
    const { dirname, isAbsolute } = pathsOn(this.platform);
    const path = entry.bare ? null : this.sources.expandHome(entry.value);
    if (path === null) throw badValue(entry, 'the path of a config file');
    if (isAbsolute(path)) return this.tidy(path);
    if (!entry.origin) throw badValue(entry, 'an absolute path');
    return this.tidy(`${dirname(entry.origin.file)}/${path}`);
  }

  /** Removes `..`, unless a symbolic link on the way makes it lead elsewhere. */
  private tidy(path: string): string {
    const plain = pathsOn(this.platform).normalize(path);
    return this.sources.realPath(plain) === this.sources.realPath(path) ? plain : this.sources.realPath(path);
  }

  private matchesPath(condition: string, entry: Entry, paths: readonly string[]): boolean {
    const { sources, platform } = this;
    const { dirname, isAbsolute } = pathsOn(platform);
    const real = (path: string): string => gitPath(sources.realPath(path), platform);
    const written = condition.slice(condition.indexOf(':') + 1);
    let pattern = written.replace(/^~[^/]*/, (tilde) => real(sources.expandHome(tilde) ?? tilde));
    if (pattern.startsWith('./')) {
      if (!entry.origin) return false;
      pattern = dirname(real(entry.origin.file)).replace(/[*?[\\]/g, '\\$&') + pattern.slice(1);
    } else if (!isAbsolute(pattern)) pattern = `**/${pattern}`;
    const ignoreCase = /^\w+\/i:/.test(condition);
    return paths.some((path) => wildmatch(withinDirectory(pattern), gitPath(path, platform), ignoreCase));
  }

  private holds(condition: string, entry: Entry, scouting: boolean): boolean {
    const { gitDirs, workTree, branch, version } = this.sources;
    if (/^gitdir(\/i)?:/.test(condition)) return this.matchesPath(condition, entry, gitDirs);
    if (/^worktree(\/i)?:/.test(condition) && has(version, 'includeIfWorktree')) {
      return workTree !== null && this.matchesPath(condition, entry, [workTree]);
    }
    if (condition.startsWith('onbranch:')) {
      return branch !== null && wildmatch(withinDirectory(condition.slice('onbranch:'.length)), branch);
    }
    if (!condition.startsWith(HASCONFIG) || !has(version, 'includeIfHasconfig')) return false;
    if (scouting) return true;
    this.remoteUrls ??= this.entries(true)
      .filter(isRemoteUrl)
      .map(({ value }) => value);
    return this.remoteUrls.some((url) => wildmatch(condition.slice(HASCONFIG.length), url));
  }
}

/** Reads every scope in git's order, following includes. */
export function resolveConfig(sources: ConfigSources, platform = PLATFORM): Config {
  const resolver = new Resolver(sources, platform);
  return new Config(resolver.entries(false), resolver.files);
}

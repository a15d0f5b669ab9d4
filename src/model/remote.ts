import { type Config, type Entry, type Flag, type Setting, splitKey } from './config/config.ts';
import { readLegacyFile } from './legacy.ts';
import { byName } from './refname.ts';
import { type Direction, isValid, type ParsedRefspec, parseRefspec, type Refspec } from './refspec.ts';
import type { LegacyFile, Repository } from './repository.ts';
import { has } from './version.ts';

export interface Rewrite {
  kind: 'insteadOf' | 'pushInsteadOf';
  /** What takes the place of the prefix that `rule` holds. */
  base: string;
  rule: Entry;
}

export interface RemoteUrl {
  /** After rewriting. */
  value: string;
  configured: string;
  key: 'url' | 'pushurl';
  /** null for a URL given in the place of a remote's name. */
  setting: Setting | null;
  rewrite: Rewrite | null;
}

export interface Remote {
  name: string;
  /** `url` is a URL or path standing where a remote's name may. */
  source: 'config' | LegacyFile['kind'] | 'url';
  /** git fetches from the first. */
  urls: RemoteUrl[];
  /** The `pushurl` lines in force. */
  pushUrlLines: readonly Entry[];
  /** Everywhere a push goes. */
  pushUrls: RemoteUrl[];
  refspecs: Record<Direction, ParsedRefspec[]>;
  /** The valid ones among `refspecs`. */
  fetch: Refspec[];
  push: Refspec[];
  tagOpt: Entry | undefined;
  mirror: Flag | undefined;
  prune: Flag | undefined;
  pruneTags: Flag | undefined;
  skipFetchAll: Flag | undefined;
  uploadPack: Entry | undefined;
  receivePack: Entry | undefined;
  proxy: Entry | undefined;
  proxyAuthMethod: Entry | undefined;
  vcs: Entry | undefined;
  serverOptions: readonly Entry[];
}

function rewritesOf(config: Config, kind: Rewrite['kind']): Rewrite[] {
  const suffix = `.${kind.toLowerCase()}`;
  const keys = new Set(
    config.entries.map(({ key }) => key).filter((key) => key.startsWith('url.') && key.endsWith(suffix)),
  );
  return [...keys].flatMap((key) => {
    const base = splitKey(key).subsection;
    return base === null ? [] : config.list(key).map((rule) => ({ kind, base, rule }));
  });
}

/** The longest prefix wins; among equals, the first. */
function rewritten(
  configured: string,
  key: RemoteUrl['key'],
  setting: Setting | null,
  rules: readonly Rewrite[],
): RemoteUrl {
  let rewrite: Rewrite | null = null;
  for (const candidate of rules) {
    const prefix = candidate.rule.value;
    if (configured.startsWith(prefix) && prefix.length > (rewrite?.rule.value.length ?? -1)) rewrite = candidate;
  }
  const value = rewrite ? rewrite.base + configured.slice(rewrite.rule.value.length) : configured;
  return { value, configured, key, setting, rewrite };
}

/** A repository's remotes, however they are defined. */
export class Remotes {
  /** Sorted by name. */
  readonly all: Remote[];
  /** Names that have any `remote.<name>.*` key, in config order. git counts these to find "the only remote". */
  readonly configuredNames: string[];
  private readonly known = new Map<string, Remote>();
  private readonly insteadOf: Rewrite[];
  private readonly pushInsteadOf: Rewrite[];

  constructor(private readonly repo: Repository) {
    this.insteadOf = rewritesOf(repo.config, 'insteadOf');
    this.pushInsteadOf = rewritesOf(repo.config, 'pushInsteadOf');
    this.configuredNames = repo.config.subsections('remote').filter((name) => !name.startsWith('/'));
    const names = new Set([...this.configuredNames, ...repo.legacyFiles.map(({ name }) => name)]);
    this.all = [...names]
      .map((name) => this.get(name))
      .filter(({ source }) => source !== 'url')
      .sort(byName);
  }

  /** What git makes of a word in the place of a remote's name: a remote, or else a URL. */
  get(name: string): Remote {
    const remote = this.known.get(name) ?? this.build(name);
    this.known.set(name, remote);
    return remote;
  }

  find(name: string): Remote | undefined {
    return this.all.find((remote) => remote.name === name);
  }

  /** The members of `remotes.<name>`. */
  group(name: string): string[] {
    return this.repo.config.list(`remotes.${name}`).flatMap(({ value }) => value.split(/[ \t\n]+/).filter(Boolean));
  }

  /** Where `url` leads when git is given it for this direction. */
  rewrite(url: string, direction: Direction): RemoteUrl {
    const forPush = rewritten(url, 'url', null, direction === 'push' ? this.pushInsteadOf : []);
    return forPush.rewrite ? forPush : rewritten(url, 'url', null, this.insteadOf);
  }

  private urlList(key: string): readonly Entry[] {
    const entries = this.repo.config.list(key);
    if (!has(this.repo.version, 'emptyUrlClearsList')) return entries;
    return entries.slice(entries.findLastIndex(({ value }) => value === '') + 1);
  }

  private build(name: string): Remote {
    const { config, oidLength } = this.repo;
    const configured = this.configuredNames.includes(name);
    const key = (last: string): string => (configured ? `remote.${name}.${last}` : '');
    const vcs = config.last(key('vcs'));
    const urlLines = this.urlList(key('url'));
    const legacy = urlLines.length > 0 || vcs ? null : readLegacyFile(this.repo, name);
    const source = legacy?.kind ?? (configured ? 'config' : 'url');
    const written: (Setting | null)[] = source === 'url' ? [null] : [...(legacy?.urls ?? urlLines)];
    const through = (rules: Rewrite[]): RemoteUrl[] =>
      written.map((line) => rewritten(line?.value ?? name, 'url', line, rules));

    const urls = through(this.insteadOf);
    const pushUrlLines = this.urlList(key('pushurl'));
    const pushUrls = pushUrlLines.map((line) => rewritten(line.value, 'pushurl', line, this.insteadOf));
    if (pushUrls.length === 0 || legacy) pushUrls.push(...through(this.pushInsteadOf).filter(({ rewrite }) => rewrite));

    const refspecsOf = (direction: Direction): ParsedRefspec[] =>
      [...config.list(key(direction)), ...(legacy?.[direction] ?? [])].map((line) =>
        parseRefspec(line.value, direction, oidLength, line),
      );
    const refspecs = { fetch: refspecsOf('fetch'), push: refspecsOf('push') };
    const skips = [config.flag(key('skipdefaultupdate')), config.flag(key('skipfetchall'))];
    const position = (flag: Flag | undefined): number =>
      config.entries.findLastIndex((entry) => entry.key === flag?.key);
    return {
      name,
      source,
      urls,
      pushUrlLines,
      pushUrls: pushUrls.length > 0 ? pushUrls : urls,
      refspecs,
      fetch: refspecs.fetch.filter(isValid),
      push: refspecs.push.filter(isValid),
      tagOpt: config.list(key('tagopt')).findLast(({ value }) => value === '--tags' || value === '--no-tags'),
      mirror: config.flag(key('mirror')),
      prune: config.flag(key('prune')),
      pruneTags: config.flag(key('prunetags')),
      skipFetchAll: skips.filter(Boolean).sort((a, b) => position(b) - position(a))[0],
      // Unlike other keys, the first of these wins.
      uploadPack: config.list(key('uploadpack'))[0],
      receivePack: config.list(key('receivepack'))[0],
      proxy: config.last(key('proxy')),
      proxyAuthMethod: config.last(key('proxyauthmethod')),
      vcs,
      serverOptions: has(this.repo.version, 'serverOption') ? config.list(key('serveroption')) : [],
    };
  }
}

/* How git reaches a URL over ssh: the command that it starts, and what ssh's own config makes of the host. */
import type { Config, Entry } from '../config/config.ts';
import type { Environment } from '../config/environment.ts';
import type { Context } from '../context.ts';
import { wasAsked } from '../live.ts';
import { quoteForPosix, splitWords } from '../shell.ts';
import { overSsh, parseUrl, sameRepository } from '../url.ts';

export interface SshCommand {
  /** For a POSIX shell. */
  text: string;
  /** What names it; null for the ssh on PATH. */
  source: Entry | 'GIT_SSH_COMMAND' | 'GIT_SSH' | null;
}

export interface SshSettings {
  host: string;
  port: number;
  user: string;
  jump: string | null;
  proxyCommand: string | null;
  keys: { path: string; exists: boolean }[];
  /** Whether an agent is named, which may hold further keys. */
  agent: boolean;
  /** What the host's key is filed under, and in which files. */
  knownAs: string;
  knownHostsFiles: string;
}

/** `unknown` completes "Not known, because …". */
export type SshRoute = { command: SshCommand } & ({ settings: SshSettings } | { settings: null; unknown: string });

export function sshCommandText(env: Environment, configured: string | undefined): string {
  return env.GIT_SSH_COMMAND ?? configured ?? (env.GIT_SSH === undefined ? 'ssh' : quoteForPosix(env.GIT_SSH));
}

export function sshCommandOf(config: Config, env: Environment): SshCommand {
  const setting = config.raw('core.sshcommand').at(-1);
  const text = sshCommandText(env, setting?.value);
  if (env.GIT_SSH_COMMAND !== undefined) return { text, source: 'GIT_SSH_COMMAND' };
  return { text, source: setting ?? (env.GIT_SSH === undefined ? null : 'GIT_SSH') };
}

export const isRepositorysOwn = ({ source }: SshCommand): boolean =>
  typeof source === 'object' && (source?.scope === 'local' || source?.scope === 'worktree');

/** PuTTY's programs have no `-G`, and would connect. */
export function takesOpenSshOptions({ text }: SshCommand, config: Config, env: Environment): boolean {
  const variant = env.GIT_SSH_VARIANT ?? config.raw('ssh.variant').at(-1)?.value ?? 'auto';
  if (variant !== 'auto') return !/^(simple|plink|putty|tortoiseplink)$/.test(variant);
  return !/plink(\.exe)?$/i.test(splitWords(text, 'posix')[0]?.text ?? '');
}

/** ssh hands these names to a shell in `Match exec`, and they come from the repository. */
export const isPlainDestination = (destination: string): boolean => /^[\w:][\w.:+@-]*$/.test(destination);

export interface LocalAccount {
  name: string;
  /** ssh's own idea of it, which ignores HOME. */
  home: string;
  env: Environment;
  exists(path: string): boolean;
}

/** Reads what `ssh -G` prints. null if it is something else. */
export function parseSshSettings(output: string, { name, home, env, exists }: LocalAccount): SshSettings | null {
  const lines = output.split(/\r?\n/);
  const all = (key: string): string[] =>
    lines.flatMap((line) => (line.startsWith(`${key} `) ? line.slice(key.length + 1) : []));
  const one = (key: string): string | null => all(key).find((value) => value !== 'none') ?? null;
  const [host, port, user] = [one('hostname'), one('port'), one('user')];
  if (!host || !port || !user) return null;
  const tokens: Record<string, string | null> = {
    '%': '%',
    d: home,
    h: host,
    n: one('host'),
    p: port,
    r: user,
    u: name,
  };
  const expanded = (path: string): string =>
    path
      .replace(/^~(?=[\\/])/, () => home)
      .replace(
        /%(.)|\$\{(\w+)\}/g,
        (whole, token?: string, variable?: string) => tokens[token ?? ''] ?? env[variable ?? ''] ?? whole,
      );
  const agent = all('identityagent')[0] ?? 'SSH_AUTH_SOCK';
  return {
    host,
    port: Number(port),
    user,
    jump: one('proxyjump'),
    proxyCommand: one('proxycommand'),
    keys: all('identityfile')
      .filter((path) => path !== 'none')
      .map(expanded)
      .map((path) => ({ path, exists: exists(path) })),
    agent: agent === 'SSH_AUTH_SOCK' ? Boolean(env.SSH_AUTH_SOCK) : agent !== 'none',
    knownAs: one('hostkeyalias') ?? (port === '22' ? host : `[${host}]:${port}`),
    knownHostsFiles: (one('userknownhostsfile') ?? '').replaceAll('~', () => home),
  };
}

/** undefined for a URL that is not reached over ssh, and until the reader has answered. */
export function sshRouteOf({ knowledge, live }: Context, url: string): SshRoute | undefined {
  const parts = parseUrl(url);
  if (!overSsh(parts)) return undefined;
  const { user, host, port } = parts;
  return knowledge.ask(
    'sshRoute',
    user ? `${user}@${host}` : (host ?? ''),
    port ?? '',
    wasAsked(live, url) ? 'checked' : '',
  );
}

/** Whether two URLs appear to name one repository, where an ssh alias counts as its real host. */
export function oneRepository(context: Context, first: string, second: string): boolean {
  return sameRepository(first, second, (url) => sshRouteOf(context, url)?.settings);
}

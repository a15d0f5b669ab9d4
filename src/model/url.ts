import { PLATFORM } from './platform.ts';
import { withoutLogin } from './secrets.ts';

export type Transport =
  'ssh' | 'scp' | 'git' | 'http' | 'https' | 'ftp' | 'ftps' | 'file' | 'path' | 'helper' | 'rsync';

/** A git URL taken apart. Parts that its form lacks are null. */
export interface UrlParts {
  transport: Transport;
  /** The `x` of `git-remote-x`, for `x::address` and for schemes that git does not speak itself. */
  helper: string | null;
  user: string | null;
  host: string | null;
  port: string | null;
  path: string;
  /** `~` or `~user`, where the path starts in a home directory. */
  home: string | null;
  /** Starts with a drive letter: a path on Windows, but a host name to git elsewhere. */
  drive: boolean;
  bundle: boolean;
}

const SCHEMES = new Map<string, Transport>([
  ...(['ssh', 'git', 'http', 'https', 'ftp', 'ftps', 'file'] as const).map((name) => [name, name] as const),
  ['git+ssh', 'ssh'],
  ['ssh+git', 'ssh'],
]);
const DEFAULT_PORTS: Partial<Record<Transport, string>> = { ssh: '22', git: '9418', http: '80', https: '443' };

function splitAuthority(authority: string): Pick<UrlParts, 'user' | 'host' | 'port'> {
  const at = authority.lastIndexOf('@');
  const user = at < 0 ? null : (authority.slice(0, at).split(':')[0] ?? null);
  const [, host = '', port] = /^(\[[^\]]*\]|.*?)(?::(\d*))?$/s.exec(authority.slice(at + 1)) ?? [];
  return { user, host: host.replace(/^\[(.*)\]$/s, '$1'), port: port || null };
}

function parts(transport: Transport, path: string, more: Partial<UrlParts> = {}): UrlParts {
  const home = /^(https?|ftps?|helper)$/.test(transport) ? null : (/^\/?(~[^/]*)/.exec(path)?.[1] ?? null);
  const bundle = transport === 'path' && /\.(bundle|bdl)$/.test(path);
  return { transport, helper: null, user: null, host: null, port: null, path, home, drive: false, bundle, ...more };
}

/** Any text is some kind of URL to git, so this never fails. */
export function parseUrl(url: string, windows = PLATFORM === 'windows'): UrlParts {
  const helper = /^([A-Za-z0-9][A-Za-z0-9+.-]*)::(.*)$/s.exec(url);
  if (helper) return parts('helper', helper[2] ?? '', { helper: helper[1] ?? null });
  if (url.startsWith('rsync:')) return parts('rsync', url.slice('rsync:'.length));
  const [, scheme, authority = '', path = ''] = /^([A-Za-z0-9][A-Za-z0-9+.-]*):\/\/([^/]*)(.*)$/s.exec(url) ?? [];
  if (scheme === 'file') return parts('file', path);
  if (scheme) {
    const transport = SCHEMES.get(scheme);
    return parts(transport ?? 'helper', path, { helper: transport ? null : scheme, ...splitAuthority(authority) });
  }
  const drive = /^[A-Za-z]:[\\/]/.test(url);
  const scp = /^((?:[^/:[]*@)?\[[^\]/]*\]|[^/:]*):(.*)$/s.exec(url);
  if (!scp || (drive && windows)) return parts('path', url, { drive });
  // [host:port] and [user@host:port] are how this form carries a port; [::1] is an address.
  const [, login = '', bracketed] = /^(.*?)\[([^:]*(?::\d+)?)\]$/s.exec(scp[1] ?? '') ?? [];
  return parts('scp', scp[2] ?? '', { drive, ...splitAuthority(bracketed ? login + bracketed : (scp[1] ?? '')) });
}

const bareName = (path: string): string => path.replace(/\/+$/, '').replace(/\/?\.git$/, '');

export const overSsh = ({ transport }: UrlParts): boolean => transport === 'ssh' || transport === 'scp';
export const overHttp = ({ transport }: UrlParts): boolean => transport === 'http' || transport === 'https';
export const portOf = ({ port, transport }: UrlParts): string | null => port ?? DEFAULT_PORTS[transport] ?? null;

/** Hosts offer ssh under a second name, such as ssh.example.com. */
const siteOf = ({ host }: UrlParts): string => (host ?? '').toLowerCase().replace(/^(www|ssh|altssh)\./, '');
const sameServer = (a: UrlParts, b: UrlParts): boolean =>
  siteOf(a) === siteOf(b) && (a.transport !== b.transport || portOf(a) === portOf(b));

/**
 * Whether two URLs, whatever their transports, appear to name one repository. `realHost` resolves an ssh alias, and is
 * called only where all but the server is alike.
 */
export function sameRepository(
  first: string,
  second: string,
  realHost?: (url: string) => { host: string; port: number } | null | undefined,
): boolean {
  if (first === second) return true;
  const [a, b] = [parseUrl(first), parseUrl(second)];
  if (a.helper !== b.helper) return false;
  if (a.host === null || b.host === null) return a.host === b.host && bareName(a.path) === bareName(b.path);
  const path = (url: UrlParts): string => bareName(url.path).replace(/^\/+/, '');
  if (path(a) !== path(b)) return false;
  const resolved = (url: string, written: UrlParts): UrlParts => {
    const real = realHost?.(url);
    return real ? { ...written, host: real.host, port: String(real.port) } : written;
  };
  if (sameServer(a, b)) return true;
  // One of the two may be written with the very name that the other is an alias for.
  const [realA, realB] = [resolved(first, a), resolved(second, b)];
  return (
    sameServer(realA, realB) || (siteOf(realA) !== siteOf(realB) && (sameServer(realA, b) || sameServer(a, realB)))
  );
}

/** A bare word such as `no_push` or `DISABLED`, the usual way to make pushes fail on purpose. */
export function blocksPushes(url: string): boolean {
  return /^(no[\s_-]?push\w*|no|none|disabled?|do[\s_-]?n.?t[\s_-]?push|read[\s_-]?only|blocked|\/dev\/null)$/i.test(
    url,
  );
}

/** `git@host:path` for an http(s) or git URL. */
export function sshFormOf(url: string): string | null {
  const { transport, host, path } = parseUrl(withoutLogin(url));
  if (!/^(https?|git)$/.test(transport) || !host || path.length < 2) return null;
  return `git@${host.includes(':') ? `[${host}]` : host}:${path.slice(1).replace(/\?.*/s, '')}`;
}

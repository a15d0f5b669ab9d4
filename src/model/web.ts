/* The web pages that hosts keep for a repository and its branches. */
import { withoutLogin } from './secrets.ts';
import { parseUrl } from './url.ts';

const HOSTS = [
  { kind: 'GitHub', named: /github/, branches: 'tree', tags: 'tree' },
  { kind: 'GitLab', named: /gitlab/, branches: '-/tree', tags: '-/tree' },
  { kind: 'Bitbucket', named: /bitbucket/, branches: 'branch', tags: 'src' },
  { kind: 'Gitea', named: /gitea|forgejo|codeberg/, branches: 'src/branch', tags: 'src/tag' },
] as const;

export interface WebPage {
  /** null where the page is the same on every kind of host. */
  kind: string | null;
  address: string;
}

const encoded = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

function homePage(url: string): string | null {
  const { transport, host, port, path } = parseUrl(withoutLogin(url));
  if (!/^(https?|ssh|scp|git)$/.test(transport) || !host || !/^[\w.-]+$/.test(host)) return null;
  const overWeb = transport.startsWith('http');
  const site = overWeb
    ? `${transport}://${host}${port ? `:${port}` : ''}`
    : `https://${host.replace(/^(ssh|altssh)\./, '')}`;
  const name = path.replace(/[?#].*/s, '').replace(/^\/+|(\.git)?\/*$/g, '');
  // A web URL's path is encoded already.
  return name ? `${site}/${overWeb ? name.replace(/[^\w%/.~-]/gu, encodeURIComponent) : encoded(name)}` : null;
}

/** Never with a login or a query. Where the host's name does not tell its kind, a ref has a page for each. */
export function webPagesOf(url: string, ref: string | null): WebPage[] {
  const home = homePage(url);
  const [, folder, name] = /^refs\/(heads|tags)\/(.*)$/s.exec(ref ?? '') ?? [];
  if (!home || !name) return home ? [{ kind: null, address: home }] : [];
  const known = HOSTS.filter(({ named }) => named.test(home.split('/')[2] ?? ''));
  return (known.length > 0 ? known.slice(0, 1) : HOSTS).map(({ kind, branches, tags }) => ({
    kind,
    address: `${home}/${folder === 'heads' ? branches : tags}/${encoded(name)}`,
  }));
}
